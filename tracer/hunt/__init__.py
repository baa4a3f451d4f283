"""Randomised testing of a solver, ours or another: `diamonds hunt` and `diamonds shrink`.

Read `trial.py` first: it solves one graph and audits the run. `search.py` repeats that on many
graphs, looking for violations and for high ratios. `branches.py` lists what it has to reach,
`coverage.py` reads that from the traces, and `steering.py` chooses the next graph by it.
`shrink.py` makes a graph that shows a fault as small as it can. None of this is in the paper.
"""
