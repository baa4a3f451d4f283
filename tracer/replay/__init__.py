"""Replay with random access: the events of a trace, and the state of the run after any of them.

Read `replay.py` first, and then `snapshot.py`. `index/` records when each thing changed, which is
what makes a snapshot cheap. `queries/` answers questions about a run, `explanations/` puts the
answers into sentences, and `documents/` into whole pages, such as the proofs. Nothing here checks a
trace: a faulty one is shown as it is written.
"""
