"""The sentences that lead from a violation to the bug: what the paper prescribes, term by term.

No verdict depends on this folder. A rule hands one of these generators to its `RuleError`, and it
runs only if that violation is reported, before the state changes. So it may take a pass over the
graph or the trace, but it names only a few vertices, however large they are.

`phrases.py` describes handles, cycles and pieces. The other modules follow the steps of a run.
"""
