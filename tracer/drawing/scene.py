"""What each vertex and edge of a picture looks like at one event."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from typing import Literal, NamedTuple

from core.events import Label
from tracer.history.replay import Replay
from tracer.history.snapshot import Snapshot
from tracer.queries.support import SupportGraph
from tracer.queries.witness import Diamond
from tracer.state.graph import ends_of

Mode = Literal["input", "reduced", "support"]
Look = Literal[
    "branch", "internal", "support", "support-internal", "tight", "removed", "dropped", "shaved"
]
Stroke = Literal["cut", "cactus", "live", "bond", "support", "witness"]
"""An edge at a removed vertex, at a shaved one, or in H; a bond; and two kinds of highlight."""


class Link(NamedTuple):
    """The parallel edges between two vertices."""

    u: Label
    v: Label
    strokes: tuple[Stroke, ...]


class Scene(NamedTuple):
    looks: dict[Label, Look]
    links: list[Link]


def look_of(state: Snapshot, v: Label, support: SupportGraph | None = None) -> Look:
    role = state.role(v)
    if role == "chosen":
        return "removed"
    if role == "dropped" or role == "shaved":
        return role
    if not state.residual(v):
        return "tight"
    if support is not None and v in support:
        return "support" if role == "branch" else "support-internal"
    return role


def scene_of(
    replay: Replay,
    seq: int,
    vertices: Collection[Label],
    mode: Mode = "input",
    support: SupportGraph | None = None,
    diamond: Diamond | None = None,
) -> Scene:
    """The part of the graph that `vertices` induce."""
    state, graph = replay.state_at(seq), replay.history.neighbours
    if mode == "reduced":
        vertices = [v for v in vertices if state.role(v) == "branch"]
    elif mode == "support":
        vertices = [v for v in vertices if support is not None and v in support]
    looks = {v: look_of(state, v, support) for v in vertices}
    shown = Counter(ends_of(*edge) for edge in diamond.edges) if diamond else Counter()
    links = []
    for u in looks:
        near = state.reduced_neighbours(u, looks) if mode == "reduced" else graph[u]
        for v, count in among(near, looks):
            if u < v:
                direct = min(graph[u].get(v, 0), count)
                strokes: list[Stroke] = ["witness"] * shown[u, v]
                strokes += ["support"] * (support.edges(u, v, direct) if support else 0)
                stroke = _stroke(looks[u], looks[v])
                strokes = [stroke] * len(strokes) if stroke == "cut" and not shown else strokes
                if mode != "support":
                    strokes += [stroke] * (direct - len(strokes)) + ["bond"] * (count - direct)
                if strokes:
                    links.append(Link(u, v, tuple(strokes)))
    return Scene(looks, links)


def among(near: Mapping[Label, int], vertices: Collection[Label]) -> Iterator[tuple[Label, int]]:
    """The neighbours that are among some vertices, without a walk through all those of a hub."""
    candidates = list(near) if len(near) < len(vertices) else vertices
    return ((v, near[v]) for v in candidates if v in near and v in vertices)


def neighbourhood(replay: Replay, seeds: Iterable[Label], most: int) -> list[Label]:
    """The seeds, and the input graph around them. A hub adds only a few of its neighbours."""
    queue = list(islice(dict.fromkeys(seeds), most))
    seen = set(queue)
    for v in queue:
        for w in list(islice(replay.history.neighbours[v], 6)):
            if len(queue) >= most:
                return queue
            if w not in seen:
                seen.add(w)
                queue.append(w)
    return queue


def _stroke(one: Look, other: Look) -> Stroke:
    if "removed" in (one, other):
        return "cut"
    return "cactus" if {one, other} & {"shaved", "dropped"} else "live"
