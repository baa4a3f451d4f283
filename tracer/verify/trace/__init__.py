"""The checker of traces. It replays a trace on its own copy of the graph, in exact arithmetic, and
believes nothing that it can recompute.

Read `checker.py` first, then `dispatch.py`, which hands each event to its rules, and
`iteration.py`, which follows one iteration of the main loop. Most other modules check a few rules,
and state them at the top. The table in `tracer/verify/rules.py` leads from a rule to its module.

Sections, lemmas and algorithms are those of Fiorini, Joret and Pietropaoli, "Hitting Diamonds and
Growing Cacti" (arXiv:0911.4366). As there, G is the input graph, X the growing hitting set, H the
shaving of G - X, S the support graph of an inequality, and L the list of triples.
docs/algorithms.md has a glossary of the terms.
"""
