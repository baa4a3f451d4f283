"""What an import gives."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from attrs import field, frozen

from core.events import Event, short_repr
from tracer.verify.report import Report

Cause = Literal["formula", "rounding"]


@frozen
class Diagnosis:
    """Why a run in floats first differs from the exact one."""

    cause: Cause
    """Either a wrong formula or step, or rounding that has changed a decision."""
    message: str


class Omission(NamedTuple):
    """A type of event that a log lacks, and without which it gives only a certificate."""

    event: str
    consequence: str
    """A clause on such a log, which does not depend on the graph."""


@frozen
class Imported:
    """The trace or certificate that is proposed for a log, and the verdict on it."""

    report: Report
    """The verdict, under the rules of `--audit` too. Its lines are those of the log."""
    form: Literal["trace", "certificate"] | None = None
    """What `output` is, or None if the log is unreadable."""
    output: bytes = field(default=b"", repr=short_repr)
    """The file. The trace of a faulty run ends at its first violation."""
    events: Sequence[Event] = field(default=(), repr=short_repr)
    """The events of the trace. A certificate has none."""
    notes: Sequence[str] = ()
    """How the log was read, and what was done to its numbers."""
    filled_in: Mapping[str, int] = field(factory=dict)
    """How many events of each type the trace has that the log has not."""
    unchecked: Sequence[str] = ()
    """What the verdict does not cover."""
    diagnosis: Diagnosis | None = None
    """The cause of the first violation, if the log has floats."""
    doubt: str | None = None
    """The note that says so, if the first violation depends on a support that is not logged."""
    omissions: Sequence[Omission] = ()
    """What the program must log as well to get a trace in place of the certificate."""

    @property
    def is_papers_run(self) -> bool:
        """Whether the log is verified as a run of the paper's algorithm, not only as a proof."""
        return self.form == "trace" and self.report.verdict == "verified"
