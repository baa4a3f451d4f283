"""Cuts: inequalities that every hitting set satisfies, and heuristics that find violated ones.

Each kind of cut is one file of its name, with one `Separator`; `clique.py` is the shortest.
`separator.py` is their interface, and `portfolio.py` lists them and shares the time among them. The
other files serve one separator each. A node is a vertex of a part: see `core.improve.parts`.

A separator works in floats only to choose a set of nodes. It then builds the cut on that set
exactly. The checker proves each cut again, by the lemma of the same name in `tracer.verify.lemmas`.
"""
