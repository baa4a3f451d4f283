"""The replay in a report. Every picture and sentence is made here: the script only shows them."""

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
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.render.exports.svg import svg
from tracer.render.exports.svg_geometry import Plate
from tracer.replay.explanations import marks
from tracer.replay.explanations.story import story
from tracer.replay.queries.moment import Moment
from tracer.replay.replay import Replay
from tracer.verify.report import Report

T = TypeVar("T", bound=Hashable)

MOST_MOMENTS = 400
"""Of a small graph. A large one, whose every picture is a new excerpt, has a quarter of that."""
_ROOM = Room(vertices=160, edges=600, excerpt=45, across=8, aspect=1.9)
_WIDEST = 1100
_BUDGET = 20_000
SCRIPT = Path(__file__).with_name("player.js").read_text("utf-8")
POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; "
    f"script-src 'sha256-{b64encode(sha256(SCRIPT.encode()).digest()).decode()}'"
)
"""The page fetches nothing, and runs no script but this one."""
_BUTTONS = {
    "first": ("|&lt;", "First event (Home)"),
    "back": ("&lt;", "Step back (←)"),
    "play": ("Play", "Play or pause (Space)"),
    "forward": ("&gt;", "Step forward (→)"),
    "last": ("&gt;|", "Last event (End)"),
}


def moments_of(replay: Replay, report: Report | None, most: int) -> list[int]:
    """The violations and what precedes them, the ends of the phases, and then an even spread."""
    last, index = len(replay) - 1, replay.history
    if last < most:
        return list(range(last + 1))
    faults = [v.seq for v in report.violations] + [gap.seq for gap in report.gaps] if report else []
    phases = [0, last, index.declaration_end, index.loop_end, index.improvement_start]
    wanted = [*faults[: most - 2], *phases, *(seq - 1 for seq in faults)]
    wanted += index.raise_times[:: 1 + 4 * len(index.raise_times) // most]
    kept = list(dict.fromkeys(seq for seq in wanted if 0 <= seq <= last))[:most]
    taken, spare = set(kept), most - len(kept)
    others = [seq for seq in range(0, last, max(last // (4 * most), 1)) if seq not in taken]
    return sorted(kept + [others[i * len(others) // spare] for i in range(spare)])


def player(replay: Replay, report: Report | None, most: int = MOST_MOMENTS) -> Iterator[str]:
    """Hidden until its script runs. Without a report, it says that nothing was checked."""
    small = len(replay.history.labels) <= _ROOM.vertices and replay.start.edges <= _ROOM.edges
    seqs = moments_of(replay, report, most if small else most // 4)
    verdict = report.verdict if report else "unchecked"
    yield '<section id="player" hidden><div class="bar"><h2>Replay</h2>'
    yield f'<b class="badge {verdict}">{verdict}</b><span class="views">'
    yield from (
        f'<button data-view="{view}" title="Key {key}">{view}</button>'
        for key, view in enumerate(VIEWS, 1)
    )
    yield '</span></div><div class="bar">'
    for action, (sign, title) in _BUTTONS.items():
        yield f'<button data-do="{action}" title="{title}" aria-label="{title}">{sign}</button>'
    yield f'<input type="range" min="0" max="{len(seqs) - 1}" aria-label="Moment">'
    yield '<select aria-label="Speed"><option value="1">1/s</option><option value="4">4/s</option>'
    yield '<option value="15">15/s</option></select>'
    if report and report.violations:
        yield '<button data-do="violation" title="Key !">Violation</button>'
    yield '</div><p id="where" class="quiet"></p><div id="story" aria-live="polite"></div>'
    yield '<div id="stage"></div><p id="pointed" class="quiet"></p><p class="quiet">'
    yield "Keys: ← → step, [ ] iteration, Home, End, Space play, 1 to 4 or m the view."
    if len(seqs) < len(replay):
        faults = {found.seq for found in report.violations} if report else set()
        among = f", with {'every' if faults <= set(seqs) else 'the first'} violation" * bool(faults)
        yield f"The run is long: this keeps {len(seqs):,} of its {len(replay):,} moments{among}."
        yield "<code>diamonds view</code> has them all."
    yield '</p></section><script type="application/json" id="run">'
    # Without a <, no label can end the element or open a comment.
    yield orjson.dumps(_recording(replay, report, seqs)).decode().replace("<", "\\u003c")
    yield f"</script><script>{SCRIPT}</script>"


def _recording(replay: Replay, report: Report | None, seqs: Sequence[int]) -> dict[str, object]:
    """Pictures have most of their elements in common, so each element is kept once."""
    stage = Stage(replay)
    plates: dict[View, Plate] = {}
    elements: dict[str, int] = {}
    pictures: dict[tuple[int, ...], int] = {}

    def picture(view: View, moment: Moment, accused: list[Label]) -> int:
        scene = stage.scene(view, moment, _ROOM, accused or None)
        known = (plate for plate in plates.values() if plate.ground is scene.ground)
        plates[view] = next(known, None) or Plate(scene.ground, _WIDEST)
        return _number(
            pictures, tuple(_number(elements, line) for line in svg(scene, plates[view]))
        )

    moments = []
    for seq in seqs:
        moment = Moment(replay, seq, _BUDGET)
        here = [found for found in report.violations if found.seq == seq] if report else []
        named = (Label(v) for found in here for v in found.vertices[:20])
        accused = [v for v in named if v in replay.history.declared]
        moments.append(
            {
                "seq": seq,
                "iteration": moment.iteration,
                "where": _where(moment),
                "faults": [printable(f"{found.rule}: {found.message}") for found in here],
                "notes": list(_notes(moment, report)),
                "story": list(marks.parts(story(replay, seq, moment.witness))),
                "pictures": {view: picture(view, moment, accused) for view in VIEWS},
            }
        )
    return {"moments": moments, "pictures": list(pictures), "elements": list(elements)}


def _number(numbers: dict[T, int], thing: T) -> int:
    return numbers.setdefault(thing, len(numbers))


def _where(moment: Moment) -> str:
    state = moment.state
    parts = [f"Event {moment.seq:,} of {len(moment.replay) - 1:,}", moment.event.type]
    parts += [f"iteration {moment.iteration:,}"] if moment.iteration else []
    return " · ".join(
        [*parts, f"cost {brief(state.cost)}", f"lower bound {brief(state.lower_bound)}"]
    )


def _notes(moment: Moment, report: Report | None) -> Iterator[str]:
    if report is not None:
        if report.violations and (first := report.violations[0].seq) < moment.seq:
            yield f"After the violation at event {first:,}, this is only a claim."
        yield from (printable(f"{gap.message}.") for gap in report.gaps if gap.seq == moment.seq)
    elif moment.seq == len(moment.replay) - 1:
        yield "This is what the trace claims. It has not been checked here."
    if moment.seq == len(moment.replay) - 1 and not moment.replay.finished:
        yield "The trace breaks off here, before the run has finished."
