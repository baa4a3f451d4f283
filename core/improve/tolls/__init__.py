"""The toll inequality: one global cut that bounds large sparse parts, and how it is found.

Give each node a *level* p(v) >= 0 and each edge a *toll* d(e) >= 0, such that every cycle has a
total toll of at least the least level on it. This is the *cycle condition*. Let the *weight* of an
edge uv be w(uv) = max(min(p(u), p(v)) - d(uv), 0). Then every hitting set satisfies

    sum over v of (weights at v - p(v)) x(v)  >=  sum of all weights - sum of all levels.

docs/improve.md has the proof. Read `solver.py` first. It alternates between `first_order.py`, which
optimises the levels and tolls together with the dual values of local cuts, and `sweep.py`, which
finds the cycles that violate the condition and raises tolls until none does.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""
