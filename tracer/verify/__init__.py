"""The checkers. They believe nothing that they can recompute, and share no code with the solver.

`trace/` checks a trace against the rules of `rules.py`, event by event. `certificate/` checks a
result that comes without a trace. Both prove inequalities valid with `lemmas/`, check
branch-and-bound trees with `parts.py`, and return the `Report` of `report.py`.
"""
