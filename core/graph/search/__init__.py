"""Searches of the reduced graph for diamonds and short cycles.

- breadth_first.py: a diamond of logarithmic size, for Algorithms 1 and 2 (read this first)
- small_diamonds.py: a diamond of at most nine edges if there is one, for Algorithm 3
- short_cycles.py: the cycles of at most five edges, for the sparsity inequality
- roots.py: the vertex at which a search starts
- paths.py: the inner loops of small_diamonds.py and short_cycles.py
- arrays.py: a copy of the graph in flat arrays, which the inner loops read
- hubs.py: from what degree on a vertex gets special treatment
"""
