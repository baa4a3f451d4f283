"""Beyond the paper: a cheaper answer and a higher lower bound, for `--improve` and `--exact`.

`parts.py` splits the graph into independent parts. On each, `heuristics/` looks for cheaper hitting
sets, and `branch_and_cut/` raises the lower bound with the inequalities of `cuts/`. `search.py`
keeps the best of both and writes them to the trace; read it first.

The search computes in floats and goes by the clock, so two runs may differ. What it writes is
exact: cuts are built in rationals, and `proof/safe_bounds.py` derives every bound again.
"""
