"""One page of HTML, with nothing to fetch. Only its replay needs a script."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from core.events import Exact
from tracer.log.numbers import brief, decimal
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.render.exports.player import POLICY, player
from tracer.render.exports.svg import svg
from tracer.render.exports.svg_styles import COLOURS, as_text
from tracer.replay.explanations.optimality import ratio_text
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.ratios import RatioRow, Ratios
from tracer.replay.replay import Replay
from tracer.verify.report import Report, standing
from tracer.verify.rules import RULES

_ROOM = Room(vertices=1500, excerpt=120)
_MOST_ROWS = 15
_MOST_LABELS = 5000
_MEANINGS = {
    "verified": "The answer hits every diamond, and no answer costs less than the lower bound. An "
    "independent checker has confirmed both in exact arithmetic.",
    "violated": "The trace breaks a rule. The figures below are only what it claims.",
    "incomplete": "The trace is sound as far as it goes, but the run has not finished.",
    "unreadable": "The trace is sound up to a line that cannot be read.",
}


def report_page(replay: Replay, report: Report) -> Iterator[str]:
    name, start = as_text(PurePath(report.trace).name), replay.start
    yield from _head(f"{name}: {report.verdict}")
    yield "<main>"
    yield f'<h1>{name}</h1><p class="quiet">Remove a cheap set of vertices so that no two cycles '
    yield f"share an edge. Algorithm {start.algorithm}, {start.vertices:,} vertices, "
    yield f"{start.edges:,} edges, {len(replay):,} events.</p>"
    for section in (
        _verdict(replay, report),
        player(replay, report),
        _answer(replay),
        _plot(replay),
        _ratios(replay),
        _rules(report),
    ):
        yield from section
    yield (
        '<p class="quiet">Made by Diamond Tracer. The algorithms are from the paper <cite>Hitting '
    )
    yield (
        "Diamonds and Growing Cacti</cite> by Fiorini, Joret and "
        "Pietropaoli.</p></main></body></html>"
    )


def player_page(replay: Replay, report: Report | None, moments: int) -> Iterator[str]:
    yield from _head("Replay")
    yield '<main class="alone"><noscript>The replay needs JavaScript.</noscript>'
    yield from player(replay, report, moments)
    yield "</main></body></html>"


def _head(title: str) -> Iterator[str]:
    yield '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    yield f"<title>{title}</title><style>{style}</style></head><body>"


def _verdict(replay: Replay, report: Report) -> Iterator[str]:
    state = replay.state_at(-1)
    yield f'<section class="verdict {report.verdict}"><h2>{report.verdict.capitalize()}</h2>'
    yield f"<p>{_MEANINGS[report.verdict]}</p>"
    for found in report.violations:
        where = f"Event {found.seq}, line {found.line}, rule <code>{found.rule}</code>"
        yield f"<p>{where}: {as_text(found.message)}</p>"
    yield from (f"<p>Event {gap.seq}: {as_text(gap.message)}.</p>" for gap in report.gaps)
    if report.error is not None:
        yield f"<p>{as_text(report.error.removeprefix(report.trace).lstrip(',: '))}</p>"
    cost, bound = Exact(state.cost), Exact(state.lower_bound)
    figures = {
        "Removed": f"{len(state.hitting_set):,}",
        "Cost": brief(cost),
        "Lower bound": brief(bound),
    }
    if replay.finished and bound > 0:
        verified = report.verdict == "verified"
        figures["Cost / bound"] = ratio_text(cost, bound) if verified else decimal(cost / bound)
    if (start := replay.history.improvement_start) < len(replay):
        before = replay.state_at(start - 1)
        yield f"<p>The paper's algorithm gave the cost {brief(before.cost)} and the lower bound "
        yield (
            f"{brief(before.lower_bound)}. Local search and cutting planes went on from there.</p>"
        )
    items = (f"<div><dt>{name}</dt><dd>{value}</dd></div>" for name, value in figures.items())
    yield f"<dl>{''.join(items)}</dl></section>"


def _answer(replay: Replay) -> Iterator[str]:
    stage, end, chosen = Stage(replay), Moment(replay, -1), replay.state_at(-1).hitting_set
    yield "<section><h2>The cacti that remain</h2>"
    yield from svg(stage.scene("cacti", end, _ROOM))
    yield "</section><section><h2>The graph</h2>"
    yield from svg(stage.scene("input", end, _ROOM))
    more = f" and {len(chosen) - _MOST_LABELS:,} more" * (len(chosen) > _MOST_LABELS)
    listed = " ".join(f"<code>{as_text(v)}</code>" for v in chosen[:_MOST_LABELS]) or "None"
    yield f"<details{' open' * (len(chosen) <= 200)}><summary>Removed vertices</summary>"
    yield f"<p>{listed}{more}</p></details></section>"


def _plot(replay: Replay) -> Iterator[str]:
    last = len(replay) - 1
    times = sorted({last * step // 500 for step in range(501)})
    states = [replay.state_at(seq) for seq in times]
    series = {
        ("cost of X", COLOURS["red"], "none"): [Exact(state.cost) for state in states],
        ("lower bound", COLOURS["green"], "7 4"): [Exact(state.lower_bound) for state in states],
    }
    top = max(value for values in series.values() for value in values) or Exact(1)
    yield "<section><h2>Cost and lower bound over the run</h2>"
    quiet = COLOURS["quiet"]
    yield '<svg class="diamonds" viewBox="0 0 930 270" font-size="13" role="img">'
    yield f'<g fill="{quiet}">'
    for share in (Exact(0), Exact(1, 2), Exact(1)):
        y, tick = 240 - 200 * float(share), top * share
        yield f'<path d="M90 {y}H920" stroke="{quiet}" stroke-width="0.3"/>'
        shown = brief(tick) if tick.denominator == 1 else decimal(tick, 1)
        yield f'<text x="82" y="{y + 4}" text-anchor="end">{shown}</text>'
    for place, ((name, colour, dashes), values) in enumerate(series.items()):
        steps = "".join(
            f"H{90 + 830 * seq / max(last, 1):.1f}"
            f"V{240 - 200 * float(max(value / top, Exact(0))):.1f}"
            for seq, value in zip(times, values, strict=True)
        )
        pen, x = (
            f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"',
            90 + 140 * place,
        )
        yield f'<path {pen} d="M90 240{steps}M{x} 14h28"/><text x="{x + 34}" y="18">{name}</text>'
    yield (
        '<text x="90" y="260">event 0</text><text x="920" y="260" '
        f'text-anchor="end">{last:,}</text>'
    )
    yield "</g></svg></section>"


def _ratios(replay: Replay) -> Iterator[str]:
    ratios = Ratios(replay)
    worst = [ratios[position] for position in ratios.worst_first[:_MOST_ROWS]]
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
    ratio = "none" if row.ratio is None else decimal(row.ratio)
    ratio = f'<b class="violated">{ratio}, too high</b>' if row.exceeded else ratio
    meter = f'<meter value="{float(share):.3f}"></meter>'
    return row.iteration, row.event.kind, brief(row.y), ratio, row.bound, meter


def _rules(report: Report) -> Iterator[str]:
    results = {rule: standing(report, rule) for rule in report.rules}
    rows = (
        (f'<span class="{result}">{result}</span>', rule, report.cases[rule], as_text(RULES[rule]))
        for rule, result in results.items()
    )
    yield "<section><h2>Rules</h2>"
    yield from _table(("result", "rule", "cases", "holds when"), rows)
    yield "</section>"


def _table(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield f"<table><tr>{''.join(f'<th>{column}</th>' for column in columns)}</tr>"
    yield from (f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    yield "</table>"
