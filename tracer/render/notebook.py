"""How results display in a notebook. A large one displays an excerpt."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from core.events import Exact, Label
from tracer.log.numbers import brief, decimal
from tracer.render.drawing.cacti import answer_scene
from tracer.render.drawing.excerpts import Cacti
from tracer.render.drawing.outerplanar import cactus_layout
from tracer.render.drawing.scene import Ground, Scene, View
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.render.exports.report import player_page
from tracer.render.exports.svg import svg
from tracer.render.exports.svg_geometry import Plate, shortened
from tracer.render.exports.svg_styles import as_text
from tracer.replay.explanations.marks import plain
from tracer.replay.explanations.optimality import ratio_text
from tracer.replay.explanations.story import story
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import induced
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.graph import Neighbours
from tracer.verify.report import Report, standing
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

if TYPE_CHECKING:
    from fractions import Fraction

_ROOM = Room(vertices=160, edges=600, excerpt=60)
_BUDGET = 20_000
_MOST_LISTED = 30
_MOST_MOMENTS = 160
_CHECKED_UP_TO = 30_000
"""Vertices, edges and events together."""
_Rows = Iterable[tuple[str, object]]


def result_html(result: Report | Replay | Snapshot) -> str | None:
    """Return the HTML that a notebook shows for a result, or None if it should show the repr."""
    if isinstance(result, Report):
        return report_html(result)
    if isinstance(result, Replay):
        return replay_html(result)
    return snapshot_html(result.replay, result.seq) if isinstance(result.replay, Replay) else None


def solution_html(
    removed: Collection[Label],
    cost: "Fraction",
    lower_bound: "Fraction",
    graph: KnownGraph | None,
) -> str:
    rows = [*_totals(cost, lower_bound), ("removed", _listed(removed))]
    if graph is None:
        return _table(rows)
    costs = {Label(v): cost for v, cost in graph.costs.items()}
    neighbours: Neighbours = {v: {} for v in costs}
    for u, v in ((Label(u), Label(v)) for u, v in graph.edges):
        neighbours[u][v] = neighbours[v][u] = neighbours[u].get(v, 0) + 1
    gone = set(removed)
    left = [v for v in costs if v not in gone]
    whole = len(left) <= 2 * _ROOM.vertices
    if whole:
        shown = induced(neighbours, left)
    else:
        shown = Cacti(neighbours, lambda v: v not in gone, (), left[:100]).the_best(100)
    ground = Ground(shown, cactus_layout, whole=whole)
    return _table(rows[:-1]) + _picture(
        answer_scene(ground, costs, [v for v in costs if v in gone])
    )


def report_html(report: Report) -> str:
    rows: list[tuple[str, object]] = [("file", report.trace), ("verdict", report.verdict)]
    for found in report.violations[:_MOST_LISTED]:
        rows.append((f"line {found.line}, {found.rule}", found.message[:1000]))
    rows += [("gap of the paper", gap.message) for gap in report.gaps[:3]]
    rows += [("error", report.error)] * (report.error is not None)
    rows += _totals(report.cost, report.lower_bound, proved=report.verdict == "verified")
    if report.hitting_set is not None:
        rows.append(("removed", _listed(report.hitting_set)))
    for kind, ratio in report.ratios.items():
        worst = "unknown" if ratio.worst is None else decimal(Exact(ratio.worst))
        rows.append((f"worst {kind} ratio", f"{worst}, of at most {ratio.bound}"))
    standings: dict[str, list[str]] = {}
    for rule in report.rules:
        standings.setdefault(standing(report, rule), []).append(rule)
    return _table(
        [*rows, *((f"rules {word}", ", ".join(rules)) for word, rules in standings.items())]
    )


def snapshot_html(replay: Replay, seq: int) -> str:
    """The view that suits the phase of the run."""
    moment = Moment(replay, seq, _BUDGET)
    view: View = "cacti" if moment.after_loop else "input"
    rows = [
        (f"event {seq:,}", plain(story(replay, seq, moment.witness))),
        ("cost of X", brief(moment.state.cost)),
        ("lower bound", brief(moment.state.lower_bound)),
    ]
    return _table(rows) + _picture(Stage(replay).scene(view, moment, _ROOM))


def replay_html(replay: Replay) -> str:
    """In a frame of its own, which can reach neither the notebook nor its keys."""
    if not replay:
        return _table([("events", 0)])
    report = None
    if replay.start.vertices + replay.start.edges + len(replay) <= _CHECKED_UP_TO:
        checker = Checker("replay")
        for seq in range(len(replay)):
            checker.feed(replay.recorded(seq), replay.line_number(seq))
        checker.close()
        report = checker.report()
    page = escape("\n".join(player_page(replay, report, _MOST_MOMENTS)))
    style = "width:100%;height:820px;border:0"
    frame = f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
    return f"<div>{frame}<p>{as_text(repr(replay))} Click on it to use the keys.</p></div>"


def _totals(
    cost: "Fraction | None", bound: "Fraction", *, proved: bool = True
) -> Iterator[tuple[str, object]]:
    if cost is not None:
        yield "cost", brief(cost)
    yield "lower bound", brief(bound)
    if cost is not None and proved and (bound > 0 or cost == bound):
        yield "cost / bound", ratio_text(cost, bound)


def _listed(vertices: Collection[str]) -> str:
    shown = ", ".join(shortened(Label(v)) for v in islice(vertices, _MOST_LISTED)) or "nothing"
    return shown + f" and {len(vertices) - _MOST_LISTED:,} more" * (len(vertices) > _MOST_LISTED)


def _table(rows: _Rows) -> str:
    """The classes keep MathJax from reading a label as a formula."""
    left = ' style="text-align:left"'
    cells = (
        f"<tr><th{left}>{as_text(a)}</th><td{left}>{as_text(str(b))}</td></tr>" for a, b in rows
    )
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'


def _picture(scene: Scene) -> str:
    picture = "".join(svg(scene, Plate(scene.ground, 1000)))
    picture = picture.replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
    return f'<div class="tex2jax_ignore mathjax_ignore">{picture}</div>'
