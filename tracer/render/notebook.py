"""The HTML that a Jupyter notebook displays for our results. A large graph gets an excerpt."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from core.events import Exact, Label
from tracer.log.numbers import brief, decimal
from tracer.render.drawing.cacti_scene import answer_scene
from tracer.render.drawing.excerpts import CactiSample
from tracer.render.drawing.scene import GraphLayout, Scene, View
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.explanation import report_on
from tracer.render.exports.svg_projection import shorten_label
from tracer.render.exports.svg_styles import escape_text
from tracer.render.layout.cactus import cactus_layout
from tracer.render.pages.figures import Figures
from tracer.render.pages.markup import as_far_as_checked, badge
from tracer.render.pages.page import notebook_output
from tracer.render.pages.report import player_page
from tracer.replay.explanations.marks import plain
from tracer.replay.explanations.optimality import range_text, ratio_text
from tracer.replay.explanations.story import story
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.graph import Neighbours
from tracer.verify.report import Report, displayed_result
from tracer.verify.trace.declaration import KnownGraph

if TYPE_CHECKING:
    from fractions import Fraction

_LIMITS = SceneLimits(vertices=160, edges=600, excerpt=60)
_MAX_WHOLE_CACTI = 320
_CACTI_EXCERPT_SIZE = 100
"""A solution that leaves more than `_MAX_WHOLE_CACTI` vertices shows this many of them."""
_SEARCH_BUDGET = 20_000
"""The steps that a search of the graph may take for one picture."""
_MAX_LISTED = 30
"""The vertices, or the violations, that a table names."""
_MAX_GAPS = 3
_MAX_MESSAGE_LENGTH = 1000
_MAX_FRAMES = 160
_MAX_CHECKED_SIZE = 30_000
"""A replay with at most this many vertices, edges and events in total is checked for display."""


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
    *,
    interrupted: bool = False,
) -> str:
    """Return the totals of a solution, with a picture of its cacti if the graph is known."""
    totals = list(_totals(cost, lower_bound))
    if interrupted:
        totals.append(
            ("not proved", f"the search was interrupted: {range_text(cost, lower_bound)}")
        )
    elif cost != lower_bound:
        advice = "exact=True, or more seconds of improve=, narrows that"
        totals.append(("gap", f"{range_text(cost, lower_bound)}: {advice}"))
    if graph is None:
        return notebook_output(_table([*totals, ("removed", _vertex_names(removed))]))
    return notebook_output(_table(totals) + Figures().html(_solution_scene(graph, set(removed))))


def _solution_scene(graph: KnownGraph, removed: set[Label]) -> Scene:
    costs = {Label(v): cost for v, cost in graph.costs.items()}
    neighbours: Neighbours = {v: {} for v in costs}
    for u, v in ((Label(u), Label(v)) for u, v in graph.edges):
        neighbours[u][v] = neighbours[v][u] = neighbours[u].get(v, 0) + 1
    remaining = [v for v in costs if v not in removed]
    shown = induced(neighbours, remaining)
    cycles = Blocks(shown).cycles
    whole = len(remaining) <= _MAX_WHOLE_CACTI
    if not whole:
        seeds = remaining[:_CACTI_EXCERPT_SIZE]
        sample = CactiSample(neighbours, lambda v: v not in removed, (), seeds, lambda: cycles)
        shown = sample.most_informative(_CACTI_EXCERPT_SIZE)
    layout = GraphLayout(shown, cactus_layout, whole=whole)
    return answer_scene(layout, costs, [v for v in costs if v in removed], cycles)


def report_html(report: Report) -> str:
    """Return the verdict, and a table of the violations, the totals, the ratios and the rules."""
    rows: list[tuple[str, object]] = [("file", report.trace)]
    for violation in report.violations[:_MAX_LISTED]:
        where = f"line {violation.line}, {violation.rule}"
        rows.append((where, violation.message[:_MAX_MESSAGE_LENGTH]))
    rows += [("gap of the paper", gap.message) for gap in report.gaps[:_MAX_GAPS]]
    if report.error is not None:
        rows.append(("error", report.error))
    rows += _totals(report.cost, report.lower_bound, proved=report.verdict == "verified")
    if report.hitting_set is not None:
        rows.append(("removed", _vertex_names(report.hitting_set)))
    for kind, ratio in report.ratios.items():
        worst = "unknown" if ratio.worst is None else decimal(Exact(ratio.worst), 2, "up")
        rows.append((f"worst {kind} ratio", f"{worst}, of at most {ratio.bound}"))
    rules_by_result: dict[str, list[str]] = {}
    for rule in report.rules:
        rules_by_result.setdefault(displayed_result(report, rule), []).append(rule)
    rows += [(f"rules {result}", ", ".join(rules)) for result, rules in rules_by_result.items()]
    return notebook_output(f"<h2>{badge(report.verdict)}</h2>{_table(rows)}")


def snapshot_html(replay: Replay, seq: int) -> str:
    """Return an event in words, with a picture of the input or, after the main loop, the cacti."""
    moment = Moment(replay, seq, _SEARCH_BUDGET)
    view: View = "cacti" if moment.after_loop else "input"
    rows = [
        (f"event {seq:,}", plain(as_far_as_checked(story(replay, seq, moment.witness), None))),
        ("cost of X", brief(moment.state.cost, rounding="up")),
        ("lower bound", brief(moment.state.lower_bound, rounding="down")),
    ]
    scene = SceneBuilder(replay).scene(view, moment, _LIMITS)
    return notebook_output(_table(rows) + Figures().html(scene))


def replay_html(replay: Replay) -> str:
    """Return the player in a sandboxed iframe, which cannot reach the notebook or its keys."""
    if not replay:
        return notebook_output(_table([("events", 0)]))
    report = None
    if replay.start.vertices + replay.start.edges + len(replay) <= _MAX_CHECKED_SIZE:
        report = report_on(replay)
    page = escape("\n".join(player_page(replay, report, _MAX_FRAMES)))
    style = "width:100%;height:820px;border:0"
    return notebook_output(
        f'<iframe sandbox="allow-scripts" allow="fullscreen *" style="{style}" srcdoc="{page}">'
        f"</iframe><p>{escape_text(repr(replay))} Click on it to use the keys.</p>"
    )


def _totals(
    cost: "Fraction | None", bound: "Fraction", *, proved: bool = True
) -> Iterator[tuple[str, object]]:
    """Yield table rows for the cost and the bound, and for their ratio if both are `proved`."""
    if cost is not None:
        yield "cost", brief(cost, rounding="up")
    yield "lower bound", brief(bound, rounding="down")
    if cost is not None and proved and (bound > 0 or cost == bound):
        yield "cost / bound", ratio_text(cost, bound)


def _vertex_names(vertices: Collection[str]) -> str:
    names = ", ".join(shorten_label(Label(v)) for v in islice(vertices, _MAX_LISTED)) or "nothing"
    if len(vertices) > _MAX_LISTED:
        names += f" and {len(vertices) - _MAX_LISTED:,} more"
    return names


def _table(rows: Iterable[tuple[str, object]]) -> str:
    html_rows = (
        f"<tr><th>{escape_text(name)}</th><td>{escape_text(str(value))}</td></tr>"
        for name, value in rows
    )
    return f'<div class="scrolls"><table>{"".join(html_rows)}</table></div>'
