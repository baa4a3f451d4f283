"""The lemmas that prove an inequality valid: true of every hitting set of the graph.

Each lemma is one function, with its proof above it. It checks its premise on a set of vertices and
returns the inequality that follows, with x(v) = 1 for the vertices of the hitting set and 0 for the
others. `catalogue.py` lists the lemmas and applies one to a minor. The checker of traces uses them
for cuts, and the checker of certificates for every inequality.
"""
