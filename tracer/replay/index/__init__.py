"""The index that lets a replay find the state at any event by binary search.

Read `history.py` first. Most other modules are data structures that it or `Replay` uses.
"""
