"""The interactive replay inside an HTML report or a notebook, with the guided tour.

Every picture and sentence is made here, and put into the page's `Store`. `player.js` only shows
them. A frame is what the player shows for one event. A long run gets frames for only some events.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from core.events import Label
from tracer.log.numbers import brief
from tracer.render.drawing.scene import VIEWS, Scene
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.svg import legend_entries
from tracer.render.exports.svg_styles import escape_text
from tracer.render.pages.documents import DocumentRenderer
from tracer.render.pages.figures import Figures, Store
from tracer.render.pages.markup import as_far_as_checked, labelled, verdict_badge, with_terms
from tracer.render.pages.page import json_element
from tracer.render.pages.proofs import SEARCH_BUDGET
from tracer.replay.documents.standing import named_at
from tracer.replay.documents.text import text_lines
from tracer.replay.documents.topics import AnswerPicture, Topic, ViewPicture
from tracer.replay.documents.tour import tour_of
from tracer.replay.documents.tour_step import TourStep
from tracer.replay.explanations.glossary import GLOSSARY, terms_in
from tracer.replay.explanations.story import story
from tracer.replay.queries.moment import Moment
from tracer.replay.replay import Replay
from tracer.verify.report import Report

_MAX_FRAMES = 400
"""The default for a small graph. A large one, where each picture is new, gets a quarter of it."""
_LIMITS = SceneLimits(vertices=160, edges=600, excerpt=45, chain_width=8, aspect=1.9)
_MAX_VIOLATION_VERTICES = 20
"""The vertices of one violation that a picture emphasises."""
_UNWRAPPED = 1000
"""A width of text at which no term is broken across lines."""

_BUTTONS = {
    "first": ("|&lt;", "To the start (Home)"),
    "back": ("&lt;", "Step back (←)"),
    "play": ("Play", "Play or pause (Space)"),
    "forward": ("&gt;", "Step forward (→)"),
    "last": ("&gt;|", "To the end (End)"),
}
"""The text and the tooltip of the button for each action of the script."""


def player(
    replay: Replay,
    report: Report | None,
    store: Store,
    anchors: Mapping[Topic, str],
    max_frames: int = _MAX_FRAMES,
) -> Iterator[str]:
    """Yield the HTML of the player, which stays hidden until its script runs.

    Without a report, the player says that the trace has not been checked. The tour links to the
    topics in `anchors`.
    """
    if len(replay.history.labels) > _LIMITS.vertices or replay.start.edges > _LIMITS.edges:
        max_frames //= 4
    tour = tour_of(replay, report)
    seqs = _choose_events(replay, report, tour, max_frames)
    yield '<section id="player" hidden>'
    yield from _controls(report, has_tour=bool(tour))
    yield '<div id="screen"><div id="words"><p id="where" class="dim"></p>'
    yield '<div id="story" aria-live="polite"></div></div><div id="stage"></div></div>'
    yield '<p id="pointed" class="dim"></p><p class="dim keys only-tour">'
    yield "Keys: ← → step, t or Esc leave the tour, ? terms, f full screen.</p>"
    yield '<p class="dim only-replay"><span class="keys">Keys: ← → step, [ ] iteration, Home, End,'
    yield f"Space play, 1 to 4 or m the view, {'t tour, ' * bool(tour)}? terms,"
    yield "f full screen.</span>"
    if len(seqs) < len(replay):
        included = ""
        if report and report.violations:
            has_all = {violation.seq for violation in report.violations} <= set(seqs)
            included = ", with every violation" if has_all else ", with the first violation"
        yield f"The run is long: this keeps {len(seqs):,} of its {len(replay):,} events{included}."
        yield "<code>diamonds view</code> has them all."
    yield "</p>"
    yield from _glossary()
    yield "</section>"
    content = _Content(replay, report, store, anchors)
    frames, steps = list(map(content.frame, seqs)), list(map(content.step, tour))
    yield json_element("run", {"frames": frames, "steps": steps})


def _controls(report: Report | None, *, has_tour: bool) -> Iterator[str]:
    """Yield the two bars above the picture: the verdict and the views, and the navigation."""
    yield f'<div class="bar"><h2>Replay</h2>{verdict_badge(report)}'
    if has_tour:
        yield '<button data-do="tour" title="Key t">Guided tour</button>'
    yield '<button data-do="terms" title="Key ?">Terms</button>'
    yield '<button data-do="fullScreen" title="Key f">Full screen</button>'
    yield '<span class="right only-replay">'
    for key, view in enumerate(VIEWS, 1):
        yield f'<button data-view="{view}" title="Key {key}">{view}</button>'
    yield '</span></div><div class="bar">'
    for action, (text, title) in _BUTTONS.items():
        yield f'<button data-do="{action}" title="{title}" aria-label="{title}">{text}</button>'
    yield '<input type="range" min="0" aria-label="Position">'
    yield '<select class="only-replay" aria-label="Speed"><option value="1">1/s</option>'
    yield '<option value="4">4/s</option><option value="15">15/s</option></select>'
    if report and report.violations:
        yield '<button class="only-replay" data-do="violation" title="Key !">Violation</button>'
    yield "</div>"


def _glossary() -> Iterator[str]:
    """Yield a dialog with all terms. The script hides those that are not on screen."""
    yield '<dialog id="terms"><div class="bar"><h2>Terms on screen</h2>'
    yield '<label><input type="checkbox"> and all others</label>'
    yield '<button class="right" data-close title="Key Esc">Close</button></div><dl>'
    for entry in GLOSSARY:
        yield f"<div><dt>{escape_text(entry.term)}</dt><dd>{escape_text(entry.meaning)}</dd></div>"
    yield "</dl></dialog>"


def _choose_events(
    replay: Replay, report: Report | None, tour: Sequence[TourStep], max_frames: int
) -> list[int]:
    """Return the events that get a frame, in order.

    If not all fit, the priority is: violations and gaps of the paper, the ends of the phases, the
    steps of the tour, the event before each violation or gap, a sample of the raises of y, and an
    even spread of the rest.
    """
    history = replay.history
    last = len(replay) - 1
    if last < max_frames:
        return list(range(last + 1))
    flagged = []
    if report:
        flagged = [violation.seq for violation in report.violations]
        flagged += [gap.seq for gap in report.gaps]
    phases = [0, last, history.declaration_end, history.loop_end, history.improvement_start]
    # Two frames are reserved for the first and the last event, and raises take about a quarter.
    wanted = [*flagged[: max_frames - 2], *phases, *(step.seq for step in tour)]
    wanted += [seq - 1 for seq in flagged]
    wanted += history.raise_times[:: 1 + 4 * len(history.raise_times) // max_frames]
    chosen = set(list(dict.fromkeys(seq for seq in wanted if 0 <= seq <= last))[:max_frames])
    spare = max_frames - len(chosen)
    stride = max(last // (4 * max_frames), 1)
    others = [seq for seq in range(0, last, stride) if seq not in chosen]
    return sorted([*chosen, *(others[i * len(others) // spare] for i in range(spare))])


class _Content:
    """Makes the JSON of frames and of steps of the tour.

    Both have a `story` and pictures. Each of those is a pair: the number of its HTML in the store,
    and the positions in the glossary of the terms that it uses.
    """

    def __init__(
        self, replay: Replay, report: Report | None, store: Store, anchors: Mapping[Topic, str]
    ) -> None:
        self._replay, self._report, self._store = replay, report, store
        self._builder, self._figures = SceneBuilder(replay), Figures()
        self._renderer = DocumentRenderer(
            lambda picture: self._figures.html(self._builder.picture(picture, _LIMITS)), anchors
        )

    def frame(self, seq: int) -> dict[str, object]:
        replay, report = self._replay, self._report
        moment = Moment(replay, seq, SEARCH_BUDGET)
        violations = [each for each in report.violations if each.seq == seq] if report else []
        named = [
            Label(v)
            for violation in violations
            for v in violation.vertices[:_MAX_VIOLATION_VERTICES]
            if v in replay.history.declared
        ]
        cycle = named_at(report, seq)
        text = as_far_as_checked(story(replay, seq, moment.witness), report)
        pieces = [
            *(_note("bad fault", f"{each.rule}: {each.message}") for each in violations),
            *(_note("caveat", caveat) for caveat in _caveats(moment, report)),
            *("<p>", *with_terms(text, set()), "</p>"),
        ]
        return {
            "seq": seq,
            "iteration": moment.iteration,
            "where": _status_line(moment),
            "violation": bool(violations),
            "story": self._stored(pieces, text),
            "pictures": {
                view: self._picture(
                    self._builder.scene(view, moment, _LIMITS, named or None, cycle=cycle)
                )
                for view in VIEWS
            },
        }

    def step(self, step: TourStep) -> dict[str, object]:
        pieces = [f"<h3>{labelled(step.title)}</h3>"]
        if self._report is None:
            pieces.append(_note("caveat", "This trace has not been checked."))
        elif self._report.violations:
            first = self._report.violations[0].seq
            pieces.append(_note("bad", f"This trace breaks a rule at event {first:,}."))
        pieces += ["<p>", *with_terms(step.text, set()), "</p>"]
        if step.topic is not None and step.topic in self._renderer.anchors:
            pieces.append(f"<p>{self._renderer.link(step.topic, 'The same in full')}</p>")
        if step.exhibit is None:
            picture = self._picture(self._builder.picture(step.picture, _LIMITS, SEARCH_BUDGET))
        else:
            words = " ".join(line.text for line in text_lines(step.exhibit, _UNWRAPPED))
            title = f"<h3>{labelled(step.exhibit_title)}</h3>"
            html = f'<div class="exhibit">{title}{self._renderer.html(step.exhibit)}</div>'
            picture = self._stored([html], words)
        view = "support" if isinstance(step.picture, AnswerPicture) else "input"
        return {
            "seq": step.seq,
            "view": step.picture.view if isinstance(step.picture, ViewPicture) else view,
            "story": self._stored(pieces, f"{step.title}. {step.text}"),
            "picture": picture,
        }

    def _picture(self, scene: Scene) -> tuple[int, list[int]]:
        words = [scene.caption, scene.remark, *(entry.text for entry in legend_entries(scene))]
        words += [vertex_list.title for vertex_list in scene.vertex_lists]
        return self._stored(self._figures.pieces(scene), ". ".join(words))

    def _stored(self, pieces: Iterable[str], words: str) -> tuple[int, list[int]]:
        return self._store.add(pieces), list(map(GLOSSARY.index, terms_in(words)))


def _note(classes: str, text: str) -> str:
    return f'<p class="{classes}">{escape_text(text)}</p>'


def _status_line(moment: Moment) -> str:
    parts = [f"Event {moment.seq:,} of {len(moment.replay) - 1:,}", moment.event.type]
    if moment.iteration:
        parts.append(f"iteration {moment.iteration:,}")
    parts.append(f"cost {brief(moment.state.cost, rounding='up')}")
    parts.append(f"lower bound {brief(moment.state.lower_bound, rounding='down')}")
    return " · ".join(parts)


def _caveats(moment: Moment, report: Report | None) -> Iterator[str]:
    """Yield what a reader should know before believing the explanation of an event."""
    is_last = moment.seq == len(moment.replay) - 1
    if report is not None:
        if report.violations and (first := report.violations[0].seq) < moment.seq:
            yield f"After the violation at event {first:,}, this is only a claim."
        yield from (f"{gap.message}." for gap in report.gaps if gap.seq == moment.seq)
    elif is_last:
        yield "This is what the trace claims. It has not been checked here."
    if is_last and not moment.replay.finished:
        yield "The trace breaks off here, before the run has finished."
