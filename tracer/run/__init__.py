"""Runs the solver and the checker, in this process or in a child process.

Read `recording.py` first: it runs the solver and writes its trace, and calls `improvement.py` for
`--improve`, which writes when `write_schedule.py` says so. `repeatable_run.py` keeps a run for
`tracer.replay(solution)`. `compiling/` compiles the solver's inner loops in the background.

`checker_process.py` checks a trace in a child process, and `live_trace.py` uses that
to read and check a trace in the background for the replay app. `external_trace.py` has the public
`Writer`, with which other implementations write traces.
"""
