"""Checks a user's answer, and bounds its distance from the optimum.

The lower bound comes from a run of our solver, and counts only if the checker verifies that run.
"""

import tempfile
from collections.abc import Callable

from core.events import Exact, Label
from core.problem import Instance
from tracer.run.recording import record
from tracer.system.errors import InputError
from tracer.verify.certificate.findings import Findings
from tracer.verify.certificate.report import ResultReport
from tracer.verify.trace.checker import check_trace
from tracer.verify.trace.declaration import KnownGraph


def check_answer_with_bound(
    name: str,
    read: Callable[[], list[Label]],
    instance: Instance,
    improve: float | None = None,
    progress: Callable[[str, int, int], object] | None = None,
) -> ResultReport:
    """Check that the answer hits every diamond and, if so, add a verified lower bound.

    `read` returns the answer. If it raises InputError, the verdict is `unreadable`. `improve` is
    the number of seconds to spend on raising the bound.
    """
    known = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    found = Findings(name, "answer", known)
    try:
        found.check_answer(read(), 1)
    except InputError as error:
        return found.report(error)
    if found.answer:
        with tempfile.TemporaryFile() as trace:
            record(instance, trace, improve=improve, progress=progress)
            trace.seek(0)
            run = check_trace(trace, graph=known, progress=progress).report()
        if run.verdict == "verified":
            found.lower_bound = found.rounded(Exact(run.lower_bound))
    return found.report()
