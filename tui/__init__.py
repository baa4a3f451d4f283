"""Everything that a user sees in a terminal: the command line in `cli`, the replay app in `view`.

Start at `cli/main.py`, the entry point of the command `diamonds`.
"""
