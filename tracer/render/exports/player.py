"""The interactive replay inside an HTML report or a notebook.

Every picture and sentence is made here, and embedded in the page as JSON. `player.js` only shows
them. A frame is what the player shows for one event. A long run gets frames for only some events.
"""

from base64 import b64encode
from collections.abc import Hashable, Iterator, Sequence
from hashlib import sha256
from pathlib import Path
from typing import TypeVar

import orjson

from core.events import Label
from tracer.log.numbers import brief
from tracer.log.text import printable
from tracer.render.drawing.scene import VIEWS, View
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.svg import svg
from tracer.render.exports.svg_projection import SvgProjection
from tracer.replay.explanations import marks
from tracer.replay.explanations.story import story
from tracer.replay.queries.moment import Moment
from tracer.replay.replay import Replay
from tracer.verify.report import Report

T = TypeVar("T", bound=Hashable)

_MAX_FRAMES = 400
"""The default for a small graph. A large one, where each picture is new, gets a quarter of it."""
_LIMITS = SceneLimits(vertices=160, edges=600, excerpt=45, chain_width=8, aspect=1.9)
_MAX_PICTURE_WIDTH = 1100
_SEARCH_BUDGET = 20_000
"""The steps that a search of the graph may take for one frame."""
_MAX_VIOLATION_VERTICES = 20
"""The vertices of one violation that a picture emphasises."""

_SCRIPT = Path(__file__).with_name("player.js").read_text("utf-8")
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; "
    f"script-src 'sha256-{b64encode(sha256(_SCRIPT.encode()).digest()).decode()}'"
)
"""Under this policy the page fetches nothing, and runs no script but the player's."""
_BUTTONS = {
    "first": ("|&lt;", "First event (Home)"),
    "back": ("&lt;", "Step back (←)"),
    "play": ("Play", "Play or pause (Space)"),
    "forward": ("&gt;", "Step forward (→)"),
    "last": ("&gt;|", "Last event (End)"),
}
"""The text and the tooltip of the button for each action of the script."""


def player(replay: Replay, report: Report | None, max_frames: int = _MAX_FRAMES) -> Iterator[str]:
    """Yield the HTML of the player, which stays hidden until its script runs.

    Without a report, the player says that the trace has not been checked.
    """
    if len(replay.history.labels) > _LIMITS.vertices or replay.start.edges > _LIMITS.edges:
        max_frames //= 4
    seqs = _choose_events(replay, report, max_frames)
    yield '<section id="player" hidden>'
    yield from _controls(report, len(seqs))
    yield '<p id="where" class="quiet"></p><div id="story" aria-live="polite"></div>'
    yield '<div id="stage"></div><p id="pointed" class="quiet"></p><p class="quiet">'
    yield "Keys: ← → step, [ ] iteration, Home, End, Space play, 1 to 4 or m the view."
    if len(seqs) < len(replay):
        included = ""
        if report and report.violations:
            has_all = {violation.seq for violation in report.violations} <= set(seqs)
            included = ", with every violation" if has_all else ", with the first violation"
        yield f"The run is long: this keeps {len(seqs):,} of its {len(replay):,} events{included}."
        yield "<code>diamonds view</code> has them all."
    yield '</p></section><script type="application/json" id="run">'
    # Without a <, no label can end the element or open a comment.
    yield orjson.dumps(_player_data(replay, report, seqs)).decode().replace("<", "\\u003c")
    yield f"</script><script>{_SCRIPT}</script>"


def _controls(report: Report | None, frames: int) -> Iterator[str]:
    """Yield the two bars above the picture: the verdict and the views, and the navigation."""
    verdict = report.verdict if report else "unchecked"
    yield '<div class="bar"><h2>Replay</h2>'
    yield f'<b class="badge {verdict}">{verdict}</b><span class="views">'
    for key, view in enumerate(VIEWS, 1):
        yield f'<button data-view="{view}" title="Key {key}">{view}</button>'
    yield '</span></div><div class="bar">'
    for action, (text, title) in _BUTTONS.items():
        yield f'<button data-do="{action}" title="{title}" aria-label="{title}">{text}</button>'
    yield f'<input type="range" min="0" max="{frames - 1}" aria-label="Event">'
    yield '<select aria-label="Speed"><option value="1">1/s</option><option value="4">4/s</option>'
    yield '<option value="15">15/s</option></select>'
    if report and report.violations:
        yield '<button data-do="violation" title="Key !">Violation</button>'
    yield "</div>"


def _choose_events(replay: Replay, report: Report | None, max_frames: int) -> list[int]:
    """Return the events that get a frame, in order.

    If not all fit, the priority is: violations and gaps of the paper, the ends of the phases, the
    event before each violation or gap, a sample of the raises of y, and an even spread of the rest.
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
    wanted = [*flagged[: max_frames - 2], *phases, *(seq - 1 for seq in flagged)]
    wanted += history.raise_times[:: 1 + 4 * len(history.raise_times) // max_frames]
    chosen = set(list(dict.fromkeys(seq for seq in wanted if 0 <= seq <= last))[:max_frames])
    spare = max_frames - len(chosen)
    stride = max(last // (4 * max_frames), 1)
    others = [seq for seq in range(0, last, stride) if seq not in chosen]
    return sorted([*chosen, *(others[i * len(others) // spare] for i in range(spare))])


def _player_data(replay: Replay, report: Report | None, seqs: Sequence[int]) -> dict[str, object]:
    """Return the JSON that the script reads.

    Pictures have most of their SVG elements in common. So each distinct element is stored once, a
    picture is a list of indices of elements, and a frame has the index of a picture for each view.
    """
    builder = SceneBuilder(replay)
    projections: dict[View, SvgProjection] = {}
    elements: dict[str, int] = {}
    pictures: dict[tuple[int, ...], int] = {}

    def picture(view: View, moment: Moment, focus: list[Label] | None) -> int:
        scene = builder.scene(view, moment, _LIMITS, focus)
        reusable = (each for each in projections.values() if each.layout is scene.layout)
        projections[view] = next(reusable, None) or SvgProjection(scene.layout, _MAX_PICTURE_WIDTH)
        lines = svg(scene, projections[view])
        return _intern(pictures, tuple(_intern(elements, line) for line in lines))

    all_violations = report.violations if report else ()
    frames = []
    for seq in seqs:
        moment = Moment(replay, seq, _SEARCH_BUDGET)
        violations = [violation for violation in all_violations if violation.seq == seq]
        named = [
            Label(v)
            for violation in violations
            for v in violation.vertices[:_MAX_VIOLATION_VERTICES]
            if v in replay.history.declared
        ]
        frames.append(
            {
                "seq": seq,
                "iteration": moment.iteration,
                "where": _status_line(moment),
                "faults": [printable(f"{each.rule}: {each.message}") for each in violations],
                "notes": list(_caveats(moment, report)),
                "story": list(marks.split_at_labels(story(replay, seq, moment.witness))),
                "pictures": {view: picture(view, moment, named or None) for view in VIEWS},
            }
        )
    return {"moments": frames, "pictures": list(pictures), "elements": list(elements)}


def _intern(indices: dict[T, int], value: T) -> int:
    """Return the index of a value, giving it the next one if it is new."""
    return indices.setdefault(value, len(indices))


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
        yield from (printable(f"{gap.message}.") for gap in report.gaps if gap.seq == moment.seq)
    elif is_last:
        yield "This is what the trace claims. It has not been checked here."
    if is_last and not moment.replay.finished:
        yield "The trace breaks off here, before the run has finished."
