"""Branch and cut, which proves lower bounds for the parts of the graph.

`solver.py` is the method, on one part; read it first. It solves the LP of `relaxation.py`, turns
the dual values into exact bounds with `safe_bounds.py`, and is tuned by `settings.py`.
`scheduler.py` shares the time among the parts.

All that runs in a worker process, which reports through the messages of `updates.py`. The main
process collects them in `proof_tree.py`, so it holds a whole proof whenever the worker is stopped.

A part is an independent piece of the graph (see `core.improve.parts`).
"""
