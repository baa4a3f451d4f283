"""The cacti that remain, with the removed vertices set apart."""

from cmath import rect
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice
from math import tau

from core.events import Exact, Label
from tracer.log.text import count
from tracer.render.drawing.graph import edges_of, look_of, standing
from tracer.render.drawing.scene import Face, Ground, Link, Look, Scene, Shelf, Stroke, share
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.state.diamonds import Diamond

_ON_A_SHELF = 200
_FROM_A_HUB = 50
_WITNESS: tuple[Stroke, ...] = ("witness",)


def cacti_scene(
    moment: Moment,
    ground: Ground,
    remainder: Blocks | None,
    focus: Sequence[Label],
    diamond: Diamond | None,
) -> Scene:
    """The ground may have vertices that join the cacti later, so that these grow in place."""
    index = moment.replay.history
    looks: dict[Label, Look] = {
        v: "dropped" if v in focus[:1] and look_of(moment, v) == "dropped" else "remaining"
        for v in ground.graph
        if moment.in_cacti(v)
    }
    links, faces = forest_of(ground, looks, None if ground.whole else remainder)
    near = (w for v in looks for w in islice(index.neighbours[v], _FROM_A_HUB))
    others = index.labels if ground.whole else dict.fromkeys([*focus, *near])
    apart = {v: look_of(moment, v) for v in others if not moment.in_cacti(v)}
    removed = [v for v in apart if apart[v] == "removed"]
    waiting = [v for v in apart if apart[v] != "removed"]
    caption = f"The cacti around event {moment.seq}: {share(looks, len(index.labels))}"
    if ground.whole:
        cycles = count(len(faces), "cycle")
        gone = share(removed, len(index.labels))
        caption = f"{standing(moment)}: {gone} removed, {cycles} in the cacti"
    shelves = [
        shelf(title if ground.whole else f"{title}, nearby", vertices, apart, focus)
        for title, vertices in (("Removed", removed), ("Still in H", waiting))
        if vertices
    ]
    visitors: dict[Label, complex] = {}
    remark = "" if looks else "No cactus yet: a vertex joins them when it is shaved off H."
    outside = [v for v in diamond.vertices if v not in looks] if diamond else []
    if diamond is not None and len(outside) == 1:
        links = _closed(links, diamond)
        visitors[outside[0]] = _beside(outside[0], links, {v: ground.places[v] for v in looks})
        looks[outside[0]] = "removed"
    elif diamond is not None:
        remark = "The diamond that it would close is too large for this picture."
    return Scene(
        "cacti",
        caption,
        ground,
        index.state.costs,
        looks,
        links,
        focus,
        faces=faces,
        shelves=shelves,
        visitors=visitors,
        remark=remark if index.labels else "The graph has no vertex.",
    )


def answer_scene(ground: Ground, costs: Mapping[Label, Exact], removed: list[Label]) -> Scene:
    """For an answer that comes without its run."""
    looks: dict[Label, Look] = dict.fromkeys(ground.graph, "remaining")
    links, faces = forest_of(ground, looks, None)
    caption = f"The answer: {share(removed, len(costs))} removed"
    caption += "" if ground.whole else f". These are {len(looks):,} of those that remain"
    apart = [shelf("Removed", removed, dict.fromkeys(removed, "removed"), ())] if removed else []
    return Scene("cacti", caption, ground, costs, looks, links, faces=faces, shelves=apart)


def forest_of(
    ground: Ground, present: Collection[Label], remainder: Blocks | None
) -> tuple[list[Link], list[Face]]:
    """In an excerpt, only the `remainder` can tell a bridge from an edge of a longer cycle."""
    own, links = Blocks(induced(ground.graph, present)), []
    for u, v, plain, _ in ground.links:
        if u in present and v in present:
            stroke: Stroke = own.kind(u, v)
            if stroke == "bridge" and not ground.whole:
                stroke = "cactus" if remainder is None else remainder.kind(u, v)
            links.append(Link(u, v, (stroke,) * len(plain)))
    outlines = (tuple(ground.places[v] for v in cycle) for cycle in own.cycles)
    return links, [Face(outline, "cycle") for outline in outlines]


def shelf(
    title: str, vertices: list[Label], looks: Mapping[Label, Look], focus: Sequence[Label]
) -> Shelf:
    shown = vertices[:_ON_A_SHELF]
    shown[:0] = [v for v in focus[:1] if v not in shown and v in vertices]
    return Shelf(title, {v: looks[v] for v in shown}, len(vertices) - len(shown))


def _closed(links: Iterable[Link], diamond: Diamond) -> list[Link]:
    edges, marked = edges_of(diamond), []
    for link in links:
        held = edges.pop((link.u, link.v), 0)
        marked.append(link._replace(strokes=_WITNESS * held + link.strokes[held:]))
    return marked + [Link(u, v, _WITNESS * held) for (u, v), held in edges.items()]


def _beside(v: Label, links: list[Link], places: Mapping[Label, complex]) -> complex:
    """A free place near its neighbours, from which its edges cross the fewest others."""
    ends = [places[link.v if link.u == v else link.u] for link in links if v in link[:2]]
    middle = sum(ends) / len(ends)
    reach = 3 + max(abs(end - middle) for end in ends)
    lines = [(places[a], places[b]) for a, b, *_ in links if v not in (a, b)]
    lines = sorted(lines, key=lambda line: _distance(middle, *line))[:40]
    points = sorted(places.values(), key=lambda point: abs(point - middle))[:40]
    xs, ys = [p.real for p in places.values()], [p.imag for p in places.values()]
    low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def flaws(at: complex) -> float:
        outside = max(
            low.real - at.real, at.real - high.real, low.imag - at.imag, at.imag - high.imag
        )
        near = min([abs(at - p) for p in points] + [1.5 * _distance(at, *line) for line in lines])
        crossings = sum(_cross(at, end, *line) for end in ends for line in lines)
        grazed = sum(p != end and _distance(p, at, end) < 0.3 for end in ends for p in points)
        length = sum(abs(at - end) for end in ends) / len(ends)
        return (
            8 * crossings
            + 4 * grazed
            + 20 * max(0.8 - near, 0)
            + length
            + 30 * max(outside - 0.4, 0)
        )

    radii = (0, 0.5, 1, 1.5, reach - 2, reach - 1)
    return min((middle + rect(r, i * tau / 10) for r in radii for i in range(10)), key=flaws)


def _distance(point: complex, start: complex, end: complex) -> float:
    along = max(0, min(((point - start) / (end - start or 1)).real, 1))
    return abs(point - start - along * (end - start))


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    def parts(p: complex, q: complex, r: complex, s: complex) -> bool:
        across = (q - p).conjugate()
        return ((r - p) * across).imag * ((s - p) * across).imag < -1e-9

    return parts(a, b, c, d) and parts(c, d, a, b)
