"""What the checker finds."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

from attrs import field, frozen

from core.events import Exact, abridged
from tracer.log.numbers import brief, to_fraction
from tracer.log.text import printable
from tracer.system.errors import excerpt
from tracer.verify.ratio_bounds import Bound
from tracer.verify.rules import RuleError, Value

Verdict = Literal["verified", "violated", "incomplete", "unreadable"]
RuleResult = Literal["passed", "violated", "unfinished"]
"""A rule is unfinished if it held as far as the trace could be judged, but that was not its end."""


@frozen
class Violation:
    """An event that breaks a rule. The message repeats all that follows it here."""

    seq: int
    line: int
    rule: str
    message: str
    vertices: tuple[str, ...] = field(repr=abridged)
    claimed: Fraction | str | None = field(repr=abridged)
    recomputed: Fraction | str | None = field(repr=abridged)
    difference: Fraction | None = field(repr=abridged)


@frozen
class Gap:
    """A step that the paper allows, but that its proofs overlook. It is no violation."""

    seq: int
    iteration: int
    message: str


@frozen
class Ratio:
    """How near the inequalities of one kind come to their bound. Unknown before the answer is."""

    count: int
    worst: Fraction | None
    worst_iteration: int | None
    bound: Bound


@frozen(repr=False)
class Report:
    """The verdict on one trace.

    `lower_bound` is what the trace proves up to its first fault or its end. `hitting_set` and
    `cost` are None unless the answer was reached and found to hit every diamond.
    """

    trace: str
    verdict: Verdict
    violations: tuple[Violation, ...]
    ratios: Mapping[str, Ratio]
    rules: Mapping[str, RuleResult]
    events: int
    lower_bound: Fraction
    hitting_set: tuple[str, ...] | None
    cost: Fraction | None
    error: str | None
    """Why the trace is unreadable."""
    cases: Mapping[str, int] = field(factory=dict, kw_only=True)
    """How many things each rule had to judge. One that had none has passed for that alone."""
    gaps: tuple[Gap, ...] = field(default=(), kw_only=True)

    def __repr__(self) -> str:
        totals = {"cost": self.cost, "lower bound": self.lower_bound}
        said = ", ".join(f"{k} {brief(Exact(v))}" for k, v in totals.items() if v is not None)
        if self.violations:
            first = self.violations[0]
            said = f"line {first.line}, rule {first.rule}: {first.message}"
        elif self.error is not None:
            said = self.error
        return f"<{type(self).__name__} {self.verdict}: {printable(said)[:200]}>"


def standing(report: Report, rule: str) -> str:
    """A rule's result as it is shown to people, who should not read "passed" where nothing was."""
    result = report.rules[rule]
    return "unused" if result == "passed" and not report.cases[rule] else result


def violation(seq: int, line: int, breach: RuleError) -> Violation:
    claimed, recomputed = breach.claimed, breach.recomputed
    message, difference = breach.text, None
    if claimed is not None and recomputed is not None:
        message += f": claimed {_shown(claimed)}, recomputed {_shown(recomputed)}"
        if not isinstance(claimed, str) and not isinstance(recomputed, str):
            difference = to_fraction(Exact(claimed - recomputed))
            message += f", difference {_shown(claimed - recomputed)}"
    values = _public(claimed), _public(recomputed), difference
    return Violation(seq, line, breach.rule, message, breach.vertices, *values)


def _public(value: Value | None) -> Fraction | str | None:
    return value if value is None or isinstance(value, str) else to_fraction(Exact(value))


def _shown(value: Value) -> str:
    if isinstance(value, str):
        return excerpt(value)
    text = str(value)
    return text if len(text) <= 200 else f"{text[:40]}...{text[-40:]} ({len(text)} characters)"
