"""Heuristics that find cheaper hitting sets of a part. They prove nothing about the optimum.

`annealing.py` is the local search, with the compiled moves of `moves.py`. `greedy.py` gives it
starting points, and makes its results minimal.
"""
