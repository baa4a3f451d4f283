"""The result of checking a trace: a `Report`, with its verdict and any violations."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from attrs import field, frozen

from core.events import Exact, short_repr
from tracer.log.numbers import brief, to_fraction
from tracer.log.text import printable
from tracer.verify.ratio_bounds import Bound
from tracer.verify.rules import RuleError, Value, shown

Verdict = Literal["verified", "violated", "incomplete", "unreadable"]
RuleResult = Literal["passed", "violated", "unfinished"]
"""A rule is unfinished if it held for every event checked, but checking stopped before the end."""

_MAX_SHOWN = 200
"""The most characters that are shown of a report's summary."""


@frozen
class Violation:
    """An event that breaks a rule, at position `seq` of the trace and line `line` of its file.

    `message` is complete by itself. The fields after it hold its details for programs: the vertices
    involved, the value in the trace, the value that the checker expects, and claimed - recomputed.
    """

    seq: int
    line: int
    rule: str
    message: str
    vertices: tuple[str, ...] = field(repr=short_repr)
    claimed: Fraction | str | None = field(repr=short_repr)
    recomputed: Fraction | str | None = field(repr=short_repr)
    difference: Fraction | None = field(repr=short_repr)
    source: str | None = field(default=None, kw_only=True, repr=False)
    """The place in the paper that the event departs from, or None for a rule of our own."""
    details: tuple[str, ...] = field(default=(), kw_only=True, repr=False)
    """The sentences with which `message` ends: what the paper prescribes here, term by term."""

    @property
    def headline(self) -> str:
        """The message without its details."""
        return self.message.removesuffix(_as_ending(self.details))


@frozen
class Gap:
    """A step that the paper allows, but that its proofs overlook. It is not a violation."""

    seq: int
    iteration: int
    message: str


@frozen
class Ratio:
    """How near the inequalities of one kind come to the paper's bound on their ratio.

    The ratio of an inequality is its left-hand side at the answer, divided by its right-hand side.
    """

    count: int
    """The number of inequalities of this kind."""
    worst: Fraction | None
    """The largest ratio, or None unless the run has reached an answer that hits every diamond."""
    worst_iteration: int | None
    bound: Bound


@frozen(repr=False)
class Report:
    """The verdict on one trace.

    `lower_bound` is what the trace proves up to its end, or to a fault that stops the checker.
    `hitting_set` and `cost` are None unless the answer was reached and found to hit every diamond.
    """

    trace: str
    """The name of the file or stream."""
    verdict: Verdict
    violations: tuple[Violation, ...]
    """The violations, earliest first."""
    ratios: Mapping[str, Ratio]
    """The ratios, by kind of inequality."""
    rules: Mapping[str, RuleResult]
    """The result of each rule that was checked, by its name."""
    events: int
    """The number of events that were read."""
    lower_bound: Fraction
    hitting_set: tuple[str, ...] | None
    cost: Fraction | None
    error: str | None
    """Why a line of the trace could not be read, or None."""
    cases: Mapping[str, int] = field(factory=dict, kw_only=True)
    """How many events, vertices, triples or pieces each rule had to check. A rule that had none
    counts as passed."""
    gaps: tuple[Gap, ...] = field(default=(), kw_only=True)
    """The steps at which the run leaves what the paper's proofs cover."""

    def __repr__(self) -> str:
        if self.violations:
            first = self.violations[0]
            summary = f"line {first.line}, rule {first.rule}: {first.headline}"
        elif self.error is not None:
            summary = self.error
        else:
            summary = f"lower bound {brief(Exact(self.lower_bound), rounding='down')}"
            if self.cost is not None:
                summary = f"cost {brief(Exact(self.cost), rounding='up')}, {summary}"
        return f"<{type(self).__name__} {self.verdict}: {printable(summary)[:_MAX_SHOWN]}>"


def displayed_result(report: Report, rule: str) -> str:
    """Return the result of a rule for display: "unused" if it passed with nothing to check."""
    result = report.rules[rule]
    return "unused" if result == "passed" and report.cases.get(rule) == 0 else result


def to_violation(seq: int, line: int, error: RuleError) -> Violation:
    """Return the Violation that reports `error` at the given event and line."""
    claimed, recomputed = error.claimed, error.recomputed
    message = error.text
    difference = None
    if claimed is not None and recomputed is not None:
        message += f": claimed {shown(claimed)}, recomputed {shown(recomputed)}"
        if not isinstance(claimed, str) and not isinstance(recomputed, str):
            difference = to_fraction(Exact(claimed - recomputed))
            message += f", difference {shown(claimed - recomputed)}"
    if error.source is not None:
        message += f" ({error.source})"
    details = tuple(error.details)
    return Violation(
        seq=seq,
        line=line,
        rule=error.rule,
        message=message + _as_ending(details),
        vertices=error.vertices,
        claimed=_for_report(claimed),
        recomputed=_for_report(recomputed),
        difference=difference,
        source=error.source,
        details=details,
    )


def _as_ending(details: tuple[str, ...]) -> str:
    """Return the details as the end of a message, which has no final full stop."""
    return f". {' '.join(details).removesuffix('.')}" if details else ""


def _for_report(value: Value | None) -> Fraction | str | None:
    """Convert a number to a Fraction, the type that the public API uses."""
    return value if value is None or isinstance(value, str) else to_fraction(Exact(value))
