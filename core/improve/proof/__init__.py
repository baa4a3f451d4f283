"""The exact proof of a part's lower bound, built from the floats of the searches.

The searches run in a worker process, and see the costs as `scaling.py` gives them. `safe_bounds.py`
turns their dual values into exact bounds; read it first. The worker reports these through the
messages of `updates.py`, and the main process collects them in `tree.py`, so it holds a whole proof
whenever the worker is stopped.

A part is an independent piece of the graph (see `core.improve.parts`).
"""
