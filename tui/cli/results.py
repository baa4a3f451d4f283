"""What the report on an answer or a certificate has beyond that on a trace."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import asdict

from core.events import Exact
from tracer.log import text
from tracer.log.numbers import decimal, exact_text
from tracer.replay.explanations.optimality import OPTIMAL, noting_optimality
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Violation
from tui.cli.output import paint

_MOST_SHOWN = 60


def place(report: ResultReport, found: Violation) -> str:
    if report.subject == "answer":
        return ""
    return f"row {found.seq}, " * bool(found.seq) + f"line {found.line}, "


def finding(report: ResultReport) -> str:
    """Of a report without a violation or an error."""
    said = f"lower bound {text.number(report.lower_bound)}"
    if report.cost is not None:
        said = f"cost {text.number(report.cost)}, {said}"
        said = noting_optimality(said, report.cost, report.lower_bound)
    if rows := [str(each.row) for each in report.undecided]:
        named = f"row{'s' * (len(rows) > 1)} {', '.join(rows[:5])}{', ...' * (len(rows) > 5)}"
        return f"{named} cannot be decided; without {'them' if rows[1:] else 'it'}, {said}"
    return said


def undecided_rows(report: ResultReport) -> list[str]:
    return [f"row {each.row}, line {each.line}: {each.message}" for each in report.undecided]


def lines(report: ResultReport) -> Iterator[str]:
    fields = list(_fields(report))
    for name, value in fields:
        yield f"{paint(f'{name:<12}', 'bold')} {text.printable(value)}"
    yield from [""] * bool(fields)


def _fields(report: ResultReport) -> Iterator[tuple[str, str]]:
    for place, path in enumerate(report.diamond or ()):
        yield "" if place else "Diamond", " - ".join(map(text.label, path))
    if report.hitting_set is not None and report.cost is not None:
        yield "Answer", text.count(len(report.hitting_set), "vertex", "vertices")
        yield "Cost", text.number(report.cost)
        spare = ": any one of them can be put back" * (len(report.needless) > 1)
        yield "Needless", _some(report.needless) + spare if report.needless else "none"
    if report.subject == "certificate" or report.cost is not None:
        yield "Lower bound", text.number(report.lower_bound)
    if report.cost is not None:
        yield "Distance", _distance(report.cost, report.lower_bound)
    for found in report.violations:
        if found.rule == "row":
            yield "Invalid", f"row {found.seq}, by the hitting set {{{_some(found.vertices)}}}"
    rows = undecided_rows(report)
    yield from (("Undecided", row) for row in rows[:_MOST_SHOWN])
    if len(rows) > _MOST_SHOWN:
        yield "Undecided", f"{len(rows) - _MOST_SHOWN:,} more rows, which --json lists"


def _some(vertices: Sequence[str]) -> str:
    more = len(vertices) - _MOST_SHOWN
    return text.labels(vertices[:_MOST_SHOWN]) + f" and {more:,} more (see --json)" * (more > 0)


def _distance(cost: Fraction, bound: Fraction) -> str:
    if cost == bound:
        return f"0: {OPTIMAL}"
    said = f"at most {text.number(cost - bound)} above the optimum"
    if not bound:
        return said
    hundredths = -(-100 * cost // bound)
    return f"{said}, and at most {decimal(Exact(hundredths, 100))} times it"


def as_json(report: ResultReport) -> dict[str, object]:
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
