"""The input graph and the reduced graph at one event."""

from collections import Counter
from collections.abc import Sequence

from core.events import Label, ReverseDelete
from tracer.log.text import count
from tracer.render.drawing.scene import Ground, Link, Look, Scene, Stroke, share
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, among
from tracer.replay.queries.support import SupportGraph
from tracer.state.diamonds import Diamond
from tracer.state.graph import Ends, ends_of

_SETTLED: tuple[Look, ...] = ("shaved", "dropped", "remaining")


def look_of(moment: Moment, v: Label, support: SupportGraph | None = None) -> Look:
    role = moment.state.role(v)
    if role == "chosen":
        return "removed"
    if role == "dropped" and isinstance(moment.event, ReverseDelete):
        return role
    if moment.after_loop or role == "dropped":
        return "remaining"
    if role == "shaved":
        return role
    if not moment.state.residual(v):
        return "tight"
    if support is not None and v in support:
        return "support" if role == "branch" else "support-internal"
    return role


def edges_of(diamond: Diamond | None) -> Counter[Ends]:
    return Counter(ends_of(*edge) for edge in diamond.edges) if diamond else Counter()


def input_scene(
    moment: Moment,
    ground: Ground,
    remainder: Blocks | None,
    focus: Sequence[Label],
    diamond: Diamond | None,
) -> Scene:
    """`remainder` has the blocks of all that is not removed, if they can be afforded."""
    support, index = moment.support, moment.replay.history
    looks = {v: look_of(moment, v, support) for v in ground.graph}
    shown, links = edges_of(diamond), []
    for u, v, plain, _ in ground.links:
        stroke = remainder.kind(u, v) if remainder else _guess(looks[u], looks[v])
        strokes: list[Stroke] = ["witness"] * shown[u, v]
        if support is not None and stroke != "cut":
            strokes += ["support"] * support.edges(u, v, len(plain))
        links.append(Link(u, v, (*strokes, *[stroke] * (len(plain) - len(strokes)))))
    caption = f"Around event {moment.seq}: {share(looks, len(index.labels))}"
    if ground.whole:
        removed = [v for v in looks if looks[v] == "removed"]
        caption = f"{standing(moment)}: {share(removed, len(looks))} removed"
    remark = "" if looks else "The graph has no vertex."
    return Scene("input", caption, ground, index.state.costs, looks, links, focus, remark=remark)


def reduced_scene(moment: Moment, ground: Ground, focus: Sequence[Label]) -> Scene:
    state, support, index = moment.state, moment.support, moment.replay.history
    looks = {v: look_of(moment, v, support) for v in ground.graph if state.role(v) == "branch"}
    links = []
    for u in looks:
        for v, edges in among(state.reduced_neighbours(u, looks), looks):
            if u < v:
                direct = min(index.neighbours[u].get(v, 0), edges)
                held = support.edges(u, v, direct) if support else 0
                strokes: list[Stroke] = ["support"] * held
                strokes += ["live"] * (direct - held)
                strokes += ["bond"] * (edges - direct)
                links.append(Link(u, v, tuple(strokes)))
    size = count(len(looks), "branch vertex", "branch vertices")
    caption = (
        f"The reduced graph at event {moment.seq}: {'' if ground.whole else 'around it, '}{size}"
    )
    remark = "" if looks else f"The reduced graph is empty{'' if ground.whole else ' around here'}."
    return Scene("reduced", caption, ground, index.state.costs, looks, links, focus, remark=remark)


def standing(moment: Moment) -> str:
    last = moment.replay.finished and moment.seq == len(moment.replay) - 1
    return "The answer" if last else f"X at event {moment.seq}"


def _guess(one: Look, other: Look) -> Stroke:
    if "removed" in (one, other):
        return "cut"
    return "cactus" if one in _SETTLED or other in _SETTLED else "live"
