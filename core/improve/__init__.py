"""Beyond the paper: a cheaper answer and a higher lower bound, for `--improve` and `--exact`.

`parts.py` splits the graph into independent parts. On each, `heuristics/` looks for cheaper hitting
sets. `tolls/` and `branch_and_cut/` raise the lower bound with the inequalities of `cuts/`, in the
turns that `scheduler.py` and `race.py` give them. `search.py` keeps the best answer and the best
bound, and writes them to the trace; read it first.

The search computes in floats and goes by the clock, so two runs may differ. What it writes is
exact: cuts are built in rationals or integers, and `proof/` derives every bound again.
"""
