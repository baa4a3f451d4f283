"""The HTML report of a run: one page that fetches nothing.

It has the verdict, the player, pictures of the answer, a plot of cost and lower bound, the worst
ratios and the checker's rules. Only the player needs JavaScript.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from core.events import Exact
from tracer.log.numbers import brief, decimal
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.player import CONTENT_SECURITY_POLICY, player
from tracer.render.exports.svg import svg
from tracer.render.exports.svg_styles import COLOURS, escape_text
from tracer.replay.explanations.optimality import range_text, ratio_text
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.ratios import RatioRow, Ratios
from tracer.replay.replay import Replay
from tracer.verify.report import Report, displayed_result
from tracer.verify.rules import RULES

_LIMITS = SceneLimits(vertices=1500, excerpt=120)
_MAX_RATIO_ROWS = 15
_MAX_LISTED = 5000
"""The removed vertices that the report names."""
_MAX_EXPANDED = 200
"""A longer list of removed vertices starts collapsed."""
_PLOT_STEPS = 500
_PLOT_LEFT, _PLOT_WIDTH = 90, 830
_PLOT_BOTTOM, _PLOT_HEIGHT = 240, 200
_VERDICT_MEANINGS = {
    "verified": "The answer hits every diamond, and no answer costs less than the lower bound. An "
    "independent checker has confirmed both in exact arithmetic.",
    "violated": "The trace breaks a rule. The figures below are only what it claims.",
    "incomplete": "The trace is sound as far as it goes, but the run has not finished.",
    "unreadable": "The trace is sound up to a line that cannot be read.",
}


def report_page(replay: Replay, report: Report) -> Iterator[str]:
    """Yield the lines of the page for a trace and the checker's report on it."""
    name = escape_text(PurePath(report.trace).name)
    start = replay.start
    yield from _head(f"{name}: {report.verdict}")
    yield "<main>"
    yield f'<h1>{name}</h1><p class="quiet">Remove a cheap set of vertices so that no two cycles '
    yield f"share an edge. Algorithm {start.algorithm}, {start.vertices:,} vertices, "
    yield f"{start.edges:,} edges, {len(replay):,} events.</p>"
    yield from _verdict_section(replay, report)
    yield from player(replay, report)
    yield from _answer_sections(replay)
    yield from _plot_section(replay)
    yield from _ratios_section(replay)
    yield from _rules_section(report)
    yield '<p class="quiet">Made by Diamond Tracer. The algorithms are from the paper'
    yield "<cite>Hitting Diamonds and Growing Cacti</cite> by Fiorini, Joret and Pietropaoli.</p>"
    yield "</main></body></html>"


def player_page(replay: Replay, report: Report | None, max_frames: int) -> Iterator[str]:
    """Yield the lines of a page that has only the player."""
    yield from _head("Replay")
    yield '<main class="alone"><noscript>The replay needs JavaScript.</noscript>'
    yield from player(replay, report, max_frames)
    yield "</main></body></html>"


def _head(title: str) -> Iterator[str]:
    yield '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{CONTENT_SECURITY_POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    yield f"<title>{title}</title><style>{style}</style></head><body>"


def _verdict_section(replay: Replay, report: Report) -> Iterator[str]:
    state = replay.state_at(-1)
    yield f'<section class="verdict {report.verdict}"><h2>{report.verdict.capitalize()}</h2>'
    yield f"<p>{_VERDICT_MEANINGS[report.verdict]}</p>"
    for violation in report.violations:
        where = f"Event {violation.seq}, line {violation.line}, rule <code>{violation.rule}</code>"
        yield f"<p>{where}: {escape_text(violation.message)}</p>"
    yield from (f"<p>Event {gap.seq}: {escape_text(gap.message)}.</p>" for gap in report.gaps)
    if report.error is not None:
        yield f"<p>{escape_text(report.error.removeprefix(report.trace).lstrip(',: '))}</p>"
    cost, bound = Exact(state.cost), Exact(state.lower_bound)
    figures = {
        "Removed": f"{len(state.hitting_set):,}",
        "Cost": brief(cost, rounding="up"),
        "Lower bound": brief(bound, rounding="down"),
    }
    if replay.finished and bound > 0:
        verified = report.verdict == "verified"
        claimed = decimal(cost / bound, rounding="up")
        figures["Cost / bound"] = ratio_text(cost, bound) if verified else claimed
        if verified and cost != bound:
            yield f"<p>So {range_text(cost, bound)}. <code>diamonds solve</code> narrows that with "
            yield "<code>--exact</code>, or with more seconds of <code>--improve</code>.</p>"
    if replay.history.improvement_start < len(replay):
        before = replay.state_at(replay.history.improvement_start - 1)
        yield f"<p>The paper's algorithm gave the cost {brief(before.cost, rounding='up')} and the "
        yield f"lower bound {brief(before.lower_bound, rounding='down')}. Local search and cutting "
        yield "planes went on from there.</p>"
    items = (f"<div><dt>{name}</dt><dd>{value}</dd></div>" for name, value in figures.items())
    yield f"<dl>{''.join(items)}</dl></section>"


def _answer_sections(replay: Replay) -> Iterator[str]:
    builder = SceneBuilder(replay)
    end = Moment(replay, -1)
    yield "<section><h2>The cacti that remain</h2>"
    yield from svg(builder.scene("cacti", end, _LIMITS))
    yield "</section><section><h2>The graph</h2>"
    yield from svg(builder.scene("input", end, _LIMITS))
    removed = end.state.hitting_set
    listed = " ".join(f"<code>{escape_text(v)}</code>" for v in removed[:_MAX_LISTED]) or "None"
    if len(removed) > _MAX_LISTED:
        listed += f" and {len(removed) - _MAX_LISTED:,} more"
    details = "<details open>" if len(removed) <= _MAX_EXPANDED else "<details>"
    yield f"{details}<summary>Removed vertices</summary>"
    yield f"<p>{listed}</p></details></section>"


def _plot_section(replay: Replay) -> Iterator[str]:
    """Yield a step plot of the cost of X and the lower bound, sampled at evenly spaced events."""
    last = len(replay) - 1
    seqs = sorted({last * step // _PLOT_STEPS for step in range(_PLOT_STEPS + 1)})
    states = [replay.state_at(seq) for seq in seqs]
    costs = [Exact(state.cost) for state in states]
    bounds = [Exact(state.lower_bound) for state in states]
    top = max(*costs, *bounds) or Exact(1)

    def y_of(value: Exact) -> float:
        return _PLOT_BOTTOM - _PLOT_HEIGHT * float(max(value / top, Exact(0)))

    def curve(values: list[Exact], name: str, colour: str, dashes: str, legend_x: int) -> str:
        steps = "".join(
            f"H{_PLOT_LEFT + _PLOT_WIDTH * seq / max(last, 1):.1f}V{y_of(value):.1f}"
            for seq, value in zip(seqs, values, strict=True)
        )
        return (
            f'<path fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}" '
            f'd="M{_PLOT_LEFT} {_PLOT_BOTTOM}{steps}M{legend_x} 14h28"/>'
            f'<text x="{legend_x + 34}" y="18">{name}</text>'
        )

    grey = COLOURS["grey"]
    right = _PLOT_LEFT + _PLOT_WIDTH
    yield "<section><h2>Cost and lower bound over the run</h2>"
    yield '<svg class="diamonds" viewBox="0 0 930 270" font-size="13" role="img">'
    yield f'<g fill="{grey}">'
    for tick in (Exact(0), top / 2, top):
        y = y_of(tick)
        text = brief(tick, rounding="up") if tick.denominator == 1 else decimal(tick, 1, "up")
        yield f'<path d="M{_PLOT_LEFT} {y}H{right}" stroke="{grey}" stroke-width="0.3"/>'
        yield f'<text x="{_PLOT_LEFT - 8}" y="{y + 4}" text-anchor="end">{text}</text>'
    yield curve(costs, "cost of X", COLOURS["red"], "none", _PLOT_LEFT)
    yield curve(bounds, "lower bound", COLOURS["green"], "7 4", _PLOT_LEFT + 140)
    yield (
        f'<text x="{_PLOT_LEFT}" y="260">event 0</text>'
        f'<text x="{right}" y="260" text-anchor="end">{last:,}</text>'
    )
    yield "</g></svg></section>"


def _ratios_section(replay: Replay) -> Iterator[str]:
    ratios = Ratios(replay)
    worst = [ratios[position] for position in ratios.worst_first[:_MAX_RATIO_ROWS]]
    at = "the answer of the paper's algorithm" if ratios.final else "X so far"
    yield f"<section><h2>Ratios</h2><p>An inequality's ratio is its left-hand side at {at}, over "
    yield "its right-hand side. The guarantee holds if each is within its bound. These are the "
    yield f"{len(worst)} of {len(ratios):,} that come nearest.</p>"
    yield from _table(
        ("iteration", "kind", "y", "ratio", "bound", "share of the bound"), map(_ratio_cells, worst)
    )
    yield "</section>"


def _ratio_cells(row: RatioRow) -> tuple[object, ...]:
    share = max(min((row.ratio or Exact(0)) / Exact(float(row.bound)), Exact(1)), Exact(0))
    ratio = "none" if row.ratio is None else decimal(row.ratio, rounding="up")
    if row.exceeded:
        ratio = f'<b class="violated">{ratio}, too high</b>'
    meter = f'<meter value="{float(share):.3f}"></meter>'
    return row.iteration, row.event.kind, brief(row.y), ratio, row.bound, meter


def _rules_section(report: Report) -> Iterator[str]:
    rows = []
    for rule in report.rules:
        result = displayed_result(report, rule)
        badge = f'<span class="{result}">{result}</span>'
        rows.append((badge, rule, report.cases[rule], escape_text(RULES[rule])))
    yield "<section><h2>Rules</h2>"
    yield from _table(("result", "rule", "cases", "holds when"), rows)
    yield "</section>"


def _table(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Yield the lines of a table. The cells are HTML, and are not escaped here."""
    yield f"<table><tr>{''.join(f'<th>{column}</th>' for column in columns)}</tr>"
    yield from (f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    yield "</table>"
