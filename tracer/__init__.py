"""Solve, record, replay and check. The names in `__all__` are the public Python API."""

from tracer.api import Solution, check, replay, solve
from tracer.checker.report import Ratio, Report, Violation
from tracer.errors import InputError
from tracer.history.replay import Replay
from tracer.history.snapshot import Snapshot

__all__ = [
    "InputError",
    "Ratio",
    "Replay",
    "Report",
    "Snapshot",
    "Solution",
    "Violation",
    "check",
    "replay",
    "solve",
]
