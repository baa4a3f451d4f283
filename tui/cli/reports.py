"""Formats the checker's reports, as text and as JSON.

`result_reports.py` adds what is particular to the report on an answer or a certificate.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from textwrap import wrap

from attrs import asdict

from tracer.log import text
from tracer.log.numbers import decimal, exact_text
from tracer.replay.explanations.optimality import noting_optimality
from tracer.verify.certificate.report import RULES as RESULT_RULES
from tracer.verify.certificate.report import ResultReport
from tracer.verify.report import Ratio, Report, Verdict, Violation, displayed_result
from tracer.verify.rules import RULES
from tui.cli import result_reports
from tui.cli.output import Status, paint, path_text, table

STATUS_OF_VERDICT: dict[Verdict, Status] = {
    "verified": Status.OK,
    "violated": Status.VIOLATED,
    "unreadable": Status.UNUSABLE,
    "incomplete": Status.UNFINISHED,
}
_DETAILS_WIDTH = 100
_STYLE = {
    "verified": "green",
    "passed": "green",
    "violated": "red",
    "unreadable": "red",
    "incomplete": "yellow",
    "unfinished": "dim",
    "unused": "dim",
}
"""The style of each verdict, and of each result of a rule."""


def verdict_line(report: Report) -> str:
    """Return `VERDICT PATH: DETAIL`. It has no timings, so the same file gives the same line."""
    verdict = paint(f"{report.verdict:<10}", _STYLE[report.verdict])
    rest = text.printable(f"{report.trace}: {verdict_detail(report)}")
    return f"{verdict} {rest}"


def verdict_detail(report: Report) -> str:
    """Return the reason for the verdict: the first violation, the error, or what was proved."""
    detail = _main_finding(report)
    if report.gaps:
        detail += "; the run takes a step that the paper's proofs overlook"
    return detail


def _main_finding(report: Report) -> str:
    bound = text.number(report.lower_bound, "down")
    if report.violations:
        first = report.violations[0]
        return _located(report, first, first.headline)
    if report.error is not None:
        return report.error.removeprefix(report.trace).lstrip(",: ")
    if isinstance(report, ResultReport):
        return result_reports.what_is_proved(report)
    if report.verdict == "verified" and report.cost is not None:
        totals = f"cost {text.number(report.cost, 'up')}, lower bound {bound}"
        return noting_optimality(totals, report.cost, report.lower_bound)
    events = text.count(report.events, "event")
    return f"no violation in {events}, which prove the lower bound {bound}"


def violation_text(report: Report, found: Violation) -> str:
    """Return the whole message of a violation, with its location and its rule."""
    return _located(report, found, found.message)


def _violation_lines(report: Report) -> Iterator[str]:
    """Yield each violation's headline. Only the first of each rule has its details below it."""
    explained = set()
    for found in report.violations:
        yield text.printable(_located(report, found, found.headline))
        if found.rule not in explained:
            explained.add(found.rule)
            for sentence in found.details:
                yield from wrap(
                    text.printable(sentence),
                    _DETAILS_WIDTH,
                    initial_indent="  - ",
                    subsequent_indent="    ",
                    break_long_words=False,
                    break_on_hyphens=False,
                )


def _located(report: Report, found: Violation, message: str) -> str:
    if isinstance(report, ResultReport):
        location = result_reports.location(report, found)
    else:
        location = [f"seq {found.seq}", f"line {found.line}"]
    return ", ".join([*location, f"rule {found.rule}: {message}"])


def full_report(report: Report) -> Iterator[str]:
    """Yield the lines of the report on one file: rules, ratios, violations, notes and verdict."""
    if report.verdict != "unreadable":
        yield from _tables(report)
    if len(report.violations) > 1 or any(found.details for found in report.violations):
        yield from _violation_lines(report)
        yield ""
    for gap in report.gaps:
        yield f"{paint('note:', 'yellow')} seq {gap.seq}: {text.printable(gap.message)}"
        yield ""
    # The verdict line gives the error only if there is no violation.
    if report.violations and report.error is not None:
        yield text.printable(report.error)
    yield verdict_line(report)


def _tables(report: Report) -> Iterator[str]:
    if isinstance(report, ResultReport):
        if report.subject == "certificate":
            yield from _rule_lines(report, RESULT_RULES)
            yield ""
        yield from result_reports.summary_lines(report)
    elif report.events:
        yield from _rule_lines(report, RULES)
        yield ""
    if report.ratios:
        rows = [_ratio_row(kind, ratio) for kind, ratio in report.ratios.items()]
        header, *lines = table([("inequality", "count", "worst ratio", "bound"), *rows])
        yield paint(header, "bold")
        yield from lines
        yield ""


def _rule_lines(report: Report, meanings: Mapping[str, str]) -> Iterator[str]:
    """Yield a table with each rule's result, the number of things it checked, and its meaning."""
    rows = [(rule, f"{report.cases[rule]:,}") for rule in report.rules]
    width = max(map(len, ["rule", *report.rules]))
    digits = max(map(len, ["cases", *(cases for _, cases in rows)]))
    yield paint(f"{'result':<10} {'rule':<{width}}  {'cases':>{digits}}  holds when", "bold")
    for rule, cases in rows:
        result = displayed_result(report, rule)
        shown = paint(f"{result:<10}", _STYLE[result])
        yield f"{shown} {rule:<{width}}  {cases:>{digits}}  {meanings[rule]}"


def _ratio_row(kind: str, ratio: Ratio) -> tuple[str, ...]:
    worst = "unknown without an answer"
    if ratio.worst is not None:
        worst = f"{text.number(ratio.worst, 'up')} in iteration {ratio.worst_iteration}"
    bound = str(ratio.bound)
    if ratio.bound.factor:
        bound += f" ({decimal(ratio.bound.rounded_down())})"
    return kind, f"{ratio.count:,}", worst, bound


def as_json(report: Report) -> dict[str, object]:
    """Return what `check --json` prints for one file."""
    fields: dict[str, object] = {
        "trace": path_text(report.trace),
        "verdict": report.verdict,
        "violations": [_violation_json(found) for found in report.violations],
        "error": report.error and path_text(report.error),
        "events": report.events,
        "cost": _json_value(report.cost),
        "lower_bound": _json_value(report.lower_bound),
        "ratios": {
            kind: {
                "count": ratio.count,
                "worst": _json_value(ratio.worst),
                "worst_iteration": ratio.worst_iteration,
                "bound": str(ratio.bound),
            }
            for kind, ratio in report.ratios.items()
        },
        "rules": report.rules,
        "cases": report.cases,
        "gaps": [asdict(gap) for gap in report.gaps],
    }
    if isinstance(report, ResultReport):
        fields |= result_reports.as_json(report)
    return fields


def _violation_json(found: Violation) -> dict[str, object]:
    return {
        "seq": found.seq,
        "rule": found.rule,
        "message": found.message,
        "line": found.line,
        "vertices": found.vertices,
        "claimed": _json_value(found.claimed),
        "recomputed": _json_value(found.recomputed),
        "difference": _json_value(found.difference),
        "source": found.source,
        "details": found.details,
    }


def _json_value(value: Fraction | str | None) -> str | None:
    return value if value is None or isinstance(value, str) else exact_text(value)
