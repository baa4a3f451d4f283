"""The HTML report of a run: one page that fetches nothing.

It has the verdict, the player, the proofs, pictures of the answer, a plot of cost and lower bound,
the worst ratios and the checker's rules. Only the player and some pictures need JavaScript.
"""

from collections.abc import Iterable, Iterator
from pathlib import PurePath

from core.events import Exact
from tracer.log.numbers import brief, decimal
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.svg_styles import escape_text
from tracer.render.pages.figures import Figures, Store
from tracer.render.pages.markup import badge
from tracer.render.pages.page import page
from tracer.render.pages.player import player
from tracer.render.pages.plot import plot
from tracer.render.pages.proofs import Proofs
from tracer.replay.explanations.optimality import range_text, ratio_text
from tracer.replay.figures import down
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
_VERDICT_MEANINGS = {
    "verified": "The answer hits every diamond, and no answer costs less than the lower bound. An "
    "independent checker has confirmed both in exact arithmetic.",
    "violated": "The trace breaks a rule. The figures below are only what it claims.",
    "incomplete": "The trace is sound as far as it goes, but the run has not finished.",
    "unreadable": "The trace is sound up to a line that cannot be read.",
}


def report_page(replay: Replay, report: Report) -> Iterator[str]:
    """Yield the lines of the page for a trace and the checker's report on it."""
    name, store = PurePath(report.trace).name, Store()
    return page(f"{name}: {report.verdict}", _body(name, replay, report, store), store)


def player_page(replay: Replay, report: Report | None, max_frames: int) -> Iterator[str]:
    """Yield the lines of a page that has only the player."""
    store = Store()
    body = [
        '<main class="alone"><noscript>The replay needs JavaScript.</noscript>',
        *player(replay, report, store, {}, max_frames),
        "</main>",
    ]
    return page("Replay", body, store)


def _body(name: str, replay: Replay, report: Report, store: Store) -> Iterator[str]:
    start, proofs = replay.start, Proofs(replay, report, store)
    yield f'<main><h1>{escape_text(name)}</h1><p class="dim">Remove a cheap set of vertices so that'
    yield f"no two cycles share an edge. Algorithm {start.algorithm}, {start.vertices:,} vertices, "
    yield f"{start.edges:,} edges, {len(replay):,} events."
    yield "Click or tap a term with a dotted line to see what it means.</p>"
    contents = {"guarantee": "The guarantee"}
    if replay.state_at(-1).inequality_count:
        contents["inequalities"] = "The inequalities"
    if replay.history.proofs.best is not None:
        contents["bound"] = "The improved bound"
    contents |= {"cacti": "The cacti", "rules": "The rules"}
    links = " ".join(f'<a href="#{anchor}">{title}</a>' for anchor, title in contents.items())
    yield f"<nav>{links}</nav>"
    yield from _verdict_section(replay, report)
    yield from player(replay, report, store, proofs.anchors)
    yield from proofs.sections()
    yield from _answer_sections(replay)
    yield "<section><h2>Cost and lower bound over the run</h2>"
    yield from plot(replay)
    yield "</section>"
    yield from _ratios_section(replay)
    yield from _rules_section(report)
    yield '<p class="dim">Made by Diamond Tracer. The algorithms are from the paper'
    yield "<cite>Hitting Diamonds and Growing Cacti</cite> by Fiorini, Joret and Pietropaoli.</p>"
    yield "</main>"


def _verdict_section(replay: Replay, report: Report) -> Iterator[str]:
    state, verified = replay.state_at(-1), report.verdict == "verified"
    yield f'<section class="verdict {report.verdict}"><h2>{badge(report.verdict)}</h2>'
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
    caveat = "" if verified else ", claimed" if report.violations else " so far"
    items = (f"<div><dt>{name}{caveat}</dt><dd>{text}</dd></div>" for name, text in figures.items())
    yield f"<dl>{''.join(items)}</dl></section>"


def _answer_sections(replay: Replay) -> Iterator[str]:
    builder, figures = SceneBuilder(replay), Figures()
    end = Moment(replay, -1)
    yield '<section id="cacti"><h2>The cacti that remain</h2>'
    yield figures.html(builder.scene("cacti", end, _LIMITS))
    yield "</section><section><h2>The graph</h2>"
    yield figures.html(builder.scene("input", end, _LIMITS))
    removed = end.state.hitting_set
    listed = " ".join(f"<code>{escape_text(v)}</code>" for v in removed[:_MAX_LISTED]) or "None"
    if len(removed) > _MAX_LISTED:
        listed += f" and {len(removed) - _MAX_LISTED:,} more"
    details = "<details open>" if len(removed) <= _MAX_EXPANDED else "<details>"
    yield f"{details}<summary>Removed vertices</summary>"
    yield f"<p>{listed}</p></details></section>"


def _ratios_section(replay: Replay) -> Iterator[str]:
    ratios = Ratios(replay)
    worst = [ratios[position] for position in ratios.worst_first[:_MAX_RATIO_ROWS]]
    at = "the answer of the paper's algorithm" if ratios.final else "X so far"
    yield f"<section><h2>Ratios</h2><p>An inequality's ratio is its left side at {at}, over "
    yield "its right side. The guarantee holds if each is within its bound. These are the "
    yield f"{len(worst)} of {len(ratios):,} that come nearest.</p>"
    yield from _table(
        ("iteration", "kind", "y", "ratio", "bound", "share of the bound"), map(_ratio_cells, worst)
    )
    yield "</section>"


def _ratio_cells(row: RatioRow) -> tuple[object, ...]:
    share = max(min((row.ratio or Exact(0)) / Exact(float(row.bound)), Exact(1)), Exact(0))
    ratio = "none" if row.ratio is None else decimal(row.ratio, rounding="up")
    if row.exceeded:
        ratio = f'<b class="bad">{ratio}, too high</b>'
    meter = f'<meter value="{float(share):.3f}"></meter>'
    return row.iteration, row.event.kind, down(row.y), ratio, row.bound, meter


def _rules_section(report: Report) -> Iterator[str]:
    rows = (
        (badge(displayed_result(report, rule)), rule, report.cases[rule], escape_text(RULES[rule]))
        for rule in report.rules
    )
    yield '<section id="rules"><h2>Rules</h2>'
    yield from _table(("result", "rule", "cases", "holds when"), rows)
    yield "</section>"


def _table(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Yield the lines of a table. The cells are HTML, and are not escaped here."""
    yield '<div class="scrolls"><table>'
    yield f"<tr>{''.join(f'<th>{title}</th>' for title in columns)}</tr>"
    yield from (f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    yield "</table></div>"
