"""The checker's reports, for people and as JSON."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from attrs import asdict

from core.events import Exact
from tracer.log import text
from tracer.log.numbers import decimal, exact_text
from tracer.replay.explanations.optimality import noting_optimality
from tracer.verify.certificate.report import RULES as RESULT_RULES
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Ratio, Report, Verdict, Violation, standing
from tracer.verify.rules import RULES
from tui.cli import results
from tui.cli.output import Status, paint, path_text, table

STATUS: dict[Verdict, Status] = {
    "verified": Status.OK,
    "violated": Status.VIOLATED,
    "unreadable": Status.UNUSABLE,
    "incomplete": Status.UNFINISHED,
}
_STYLE = {
    "verified": "green",
    "passed": "green",
    "violated": "red",
    "unreadable": "red",
    "incomplete": "yellow",
    "unfinished": "dim",
    "unused": "dim",
}


def verdict_line(report: Report) -> str:
    """`VERDICT PATH: DETAIL`, with nothing in it that differs from one check to the next."""
    verdict = paint(f"{report.verdict:<10}", _STYLE[report.verdict])
    return f"{verdict} {text.printable(f'{report.trace}: {detail(report)}')}"


def detail(report: Report) -> str:
    return _finding(report) + "; it falls into the paper's own gap" * bool(report.gaps)


def _finding(report: Report) -> str:
    bound = text.number(report.lower_bound)
    if report.violations:
        return describe(report, report.violations[0])
    if report.error is not None:
        return report.error.removeprefix(report.trace).lstrip(",: ")
    if isinstance(report, ResultReport):
        return results.finding(report)
    if report.verdict == "verified" and report.cost is not None:
        totals = f"cost {text.number(report.cost)}, lower bound {bound}"
        return noting_optimality(totals, report.cost, report.lower_bound)
    return f"sound for {text.count(report.events, 'event')}, which prove the lower bound {bound}"


def describe(report: Report, found: Violation) -> str:
    place = f"seq {found.seq}, line {found.line}, "
    if isinstance(report, ResultReport):
        place = results.place(report, found)
    return f"{place}rule {found.rule}: {found.message}"


def in_full(report: Report) -> Iterator[str]:
    if isinstance(report, ResultReport) and report.verdict != "unreadable":
        if report.subject == "certificate":
            yield from (*_rule_lines(report, RESULT_RULES), "")
        yield from results.lines(report)
    elif report.events and report.verdict != "unreadable":
        yield from (*_rule_lines(report, RULES), "")
    if report.ratios and report.verdict != "unreadable":
        rows = [_ratio_row(kind, ratio) for kind, ratio in report.ratios.items()]
        header, *lines = table([("inequality", "count", "worst ratio", "bound"), *rows])
        yield from (paint(header, "bold"), *lines, "")
    if len(report.violations) > 1:
        yield from (text.printable(describe(report, found)) for found in report.violations)
        yield ""
    for gap in report.gaps:
        yield from (f"{paint('note:', 'yellow')} seq {gap.seq}: {text.printable(gap.message)}", "")
    if report.violations and report.error is not None:
        yield text.printable(report.error)
    yield verdict_line(report)


def _rule_lines(report: Report, meanings: Mapping[str, str]) -> Iterator[str]:
    rows = [(rule, f"{report.cases[rule]:,}") for rule in report.rules]
    wide, digits = (max(map(len, column)) for column in zip(("rule", "cases"), *rows, strict=True))
    yield paint(f"{'result':<10} {'rule':<{wide}}  {'cases':>{digits}}  holds when", "bold")
    for rule, cases in rows:
        result = standing(report, rule)
        shown = paint(f"{result:<10}", _STYLE[result])
        yield f"{shown} {rule:<{wide}}  {cases:>{digits}}  {meanings[rule]}"


def _ratio_row(kind: str, ratio: Ratio) -> tuple[str, ...]:
    worst = "unknown without an answer"
    if ratio.worst is not None:
        worst = f"{text.number(ratio.worst)} in iteration {ratio.worst_iteration}"
    bound = str(ratio.bound)
    if ratio.bound.factor:
        bound += f" ({decimal(Exact(float(ratio.bound)))})"
    return kind, f"{ratio.count:,}", worst, bound


def as_json(report: Report) -> dict[str, object]:
    return {
        "trace": path_text(report.trace),
        "verdict": report.verdict,
        "violations": [violation_json(found) for found in report.violations],
        "error": report.error and path_text(report.error),
        "events": report.events,
        "cost": _value(report.cost),
        "lower_bound": _value(report.lower_bound),
        "ratios": {
            kind: {
                "count": ratio.count,
                "worst": _value(ratio.worst),
                "worst_iteration": ratio.worst_iteration,
                "bound": str(ratio.bound),
            }
            for kind, ratio in report.ratios.items()
        },
        "rules": report.rules,
        "cases": report.cases,
        "gaps": [asdict(gap) for gap in report.gaps],
        **(results.as_json(report) if isinstance(report, ResultReport) else {}),
    }


def violation_json(found: Violation) -> dict[str, object]:
    return {
        "seq": found.seq,
        "rule": found.rule,
        "message": found.message,
        "line": found.line,
        "vertices": found.vertices,
        "claimed": _value(found.claimed),
        "recomputed": _value(found.recomputed),
        "difference": _value(found.difference),
    }


def _value(value: Fraction | str | None) -> str | None:
    return value if value is None or isinstance(value, str) else exact_text(value)
