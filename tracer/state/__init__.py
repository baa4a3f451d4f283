"""The state of a run, rebuilt from its events. Replay and the checker both use it.

Nothing here checks a rule, and only the events are shared with the solver. Read `fold.py` first:
its `State` applies one event at a time, and holds the graph H (`graph.py`), the working LP and its
dual solution (`ledger.py`), and what `--improve` adds (`improvement.py`). `blocks.py`,
`diamonds.py` and `minors.py` are plain graph algorithms. Section numbers refer to Fiorini, Joret
and Pietropaoli, "Hitting Diamonds and Growing Cacti" (arXiv:0911.4366).
"""
