"""Branch and cut, which proves lower bounds for the parts of the graph, up to their optimum.

`solver.py` is the method, on one part; read it first. It solves the LP of `relaxation.py`, and
`refinement.py` gives that as many digits as the costs need.

A part is an independent piece of the graph (see `core.improve.parts`).
"""
