"""Seeded graphs with costs, for `diamonds generate`, `diamonds hunt`, tests and benchmarks.

Read `families.py` first: it turns a `Recipe` (`recipes.py`) into an instance, using the edge lists
that `shapes.py` and `expanders.py` build. `mixed.py` draws small graphs of many shapes for finding
bugs, and `targeted.py` and `skeletons.py` build those that aim at one rare branch each. The same
seed must give the same graph, so the order of the random draws must not change.
"""
