"""The checkers. They believe nothing that they can recompute, and use none of the solver's logic.

`trace/` checks a trace against the rules of `rules.py`, event by event. `certificate/` checks a
result that comes without a trace. Both prove inequalities valid with `lemmas/`, check
branch-and-bound trees with `parts.py`, and return the `Report` of `report.py`.

They share only `core.events` with the solver. docs/algorithms.md has a glossary of the terms.
"""
