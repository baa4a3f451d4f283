"""Solve, record, replay and check. The names in `__all__` are the public Python API.

Read `api.py` first: it defines the public functions, and docs/python.md documents them.

`tracer.replay` is a public function and also an internal package. The attribute is always the
function, so reach the package with `from tracer.replay.snapshot import ...`.
"""

# This comes first, to explain the error if another package named `core` hides ours.
from tracer.system import import_path as _import_path  # noqa: F401

# isort: split

from tracer import old_pickles as _old_pickles  # noqa: F401
from tracer.api import (
    Solution,
    check,
    check_answer,
    check_certificate,
    explain,
    read_graph,
    replay,
    solve,
)
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.run.external_trace import Writer
from tracer.system.errors import InputError
from tracer.verify.certificate.report import ResultReport, Undecided
from tracer.verify.report import Gap, Ratio, Report, Violation

__all__ = [
    "Gap",
    "InputError",
    "Ratio",
    "Replay",
    "Report",
    "ResultReport",
    "Snapshot",
    "Solution",
    "Undecided",
    "Violation",
    "Writer",
    "check",
    "check_answer",
    "check_certificate",
    "explain",
    "read_graph",
    "replay",
    "solve",
]
