"""The reduced graph of Section 3 of the paper, kept up to date as vertices are removed.

- reduced.py: the reduced graph itself (read this first)
- bonds.py: the bonds that its edges stand for
- shaving.py: when to shave a vertex, and when to make it internal
- journal.py: how the rest of the solver learns what has changed
- blocks.py: the blocks of a multigraph
- cacti.py: a growing forest of cacti, which tells whether a vertex would close a diamond
- search/: the searches for diamonds and short cycles
"""
