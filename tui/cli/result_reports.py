"""Formats what the report on an answer or a certificate has beyond the report on a trace."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import asdict

from tracer.log import text
from tracer.log.numbers import exact_text
from tracer.replay.explanations.optimality import OPTIMAL, noting_optimality, ratio_text
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Violation
from tui.cli.output import field_line

_MAX_LISTED = 60
"""A list of vertices, or of undecided inequalities, is cut short after this many."""
_MAX_IN_VERDICT = 5
"""The verdict line names at most this many undecided inequalities."""


def location(report: ResultReport, found: Violation) -> list[str]:
    """Return the words that locate a violation in a certificate. An answer needs none."""
    if report.subject == "answer":
        return []
    # Here `seq` is the number of an inequality, or 0 if the violation is not about one.
    if found.seq:
        return [f"inequality {found.seq}", f"line {found.line}"]
    return [f"line {found.line}"]


def what_is_proved(report: ResultReport) -> str:
    """Return the cost and the bound of a report that has neither a violation nor an error."""
    totals = f"lower bound {text.number(report.lower_bound, 'down')}"
    if report.cost is not None:
        totals = f"cost {text.number(report.cost, 'up')}, {totals}"
        totals = noting_optimality(totals, report.cost, report.lower_bound)
    numbers = [str(each.row) for each in report.undecided]
    if not numbers:
        return totals
    if len(numbers) == 1:
        return f"inequality {numbers[0]} cannot be decided; without it, {totals}"
    if len(numbers) > _MAX_IN_VERDICT:
        numbers = [*numbers[:_MAX_IN_VERDICT], "..."]
    return f"inequalities {', '.join(numbers)} cannot be decided; without them, {totals}"


def undecided_lines(report: ResultReport) -> list[str]:
    """Return a line for each inequality that was neither proved nor refuted."""
    return [f"inequality {each.row}, line {each.line}: {each.message}" for each in report.undecided]


def summary_lines(report: ResultReport) -> list[str]:
    """Return the findings as named fields, followed by a blank line if there are any."""
    lines = [field_line(name, value) for name, value in _fields(report)]
    return [*lines, ""] if lines else []


def _fields(report: ResultReport) -> Iterator[tuple[str, str]]:
    for position, path in enumerate(report.diamond or ()):
        name = "Diamond" if position == 0 else ""
        yield name, " - ".join(map(text.label, path))
    if report.hitting_set is not None and report.cost is not None:
        yield "Answer", text.count(len(report.hitting_set), "vertex", "vertices")
        yield "Cost", text.number(report.cost, "up")
        yield "Needless", _needless_text(report.needless)
    if report.subject == "certificate" or report.cost is not None:
        yield "Lower bound", text.number(report.lower_bound, "down")
    if report.cost is not None:
        yield "Distance", _distance_text(report.cost, report.lower_bound)
        if report.subject == "answer" and report.cost != report.lower_bound:
            yield "", "the bound may be weak: more seconds of --improve can raise it"
    for found in report.violations:
        if found.rule == "row":
            vertices = _vertex_list(found.vertices)
            yield "Invalid", f"inequality {found.seq}, violated by the hitting set {{{vertices}}}"
    undecided = undecided_lines(report)
    for line in undecided[:_MAX_LISTED]:
        yield "Undecided", line
    if len(undecided) > _MAX_LISTED:
        yield "Undecided", f"{len(undecided) - _MAX_LISTED:,} more, which --json lists"


def _needless_text(vertices: Sequence[str]) -> str:
    if not vertices:
        return "none"
    if len(vertices) == 1:
        return _vertex_list(vertices)
    return f"{_vertex_list(vertices)}: any one of them can be put back"


def _vertex_list(vertices: Sequence[str]) -> str:
    listed = text.labels(vertices[:_MAX_LISTED])
    if len(vertices) > _MAX_LISTED:
        listed += f" and {len(vertices) - _MAX_LISTED:,} more (see --json)"
    return listed


def _distance_text(cost: Fraction, bound: Fraction) -> str:
    """Say how far above the optimum the cost can be, as a difference and as a factor."""
    if cost == bound:
        return f"0: {OPTIMAL}"
    difference = f"at most {text.number(cost - bound, 'up')} above the optimum"
    if not bound:
        return difference
    return f"{difference}, and at most {ratio_text(cost, bound)} times it"


def as_json(report: ResultReport) -> dict[str, object]:
    """Return the further JSON fields of this kind of report."""
    cost, bound = report.cost, report.lower_bound
    return {
        "subject": report.subject,
        "hitting_set": report.hitting_set,
        "needless": report.needless,
        "diamond": report.diamond,
        "distance": None if cost is None else exact_text(cost - bound),
        "optimal": cost == bound,
        "undecided": [asdict(each) for each in report.undecided],
    }
