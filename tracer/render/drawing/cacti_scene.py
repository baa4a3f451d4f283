"""The scene of the cacti that a run leaves in the graph, with the other vertices listed below."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice

from core.events import Exact, Label
from tracer.log.text import count
from tracer.render.drawing.graph_scenes import diamond_edges, hitting_set_title, vertex_style
from tracer.render.drawing.scene import (
    EdgeStyle,
    Face,
    GraphLayout,
    Link,
    Scene,
    VertexList,
    VertexStyle,
    share_of_vertices,
)
from tracer.render.layout.extra_vertex import place_extra_vertex
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced
from tracer.state.diamonds import Diamond

_MAX_LISTED = 200
"""The vertices that a list below the drawing names. The rest are only counted."""
_MAX_NEIGHBOURS = 50
"""The neighbours of one vertex that an excerpt considers for these lists."""
_WITNESS_EDGE: tuple[EdgeStyle, ...] = ("witness",)


def cacti_scene(
    moment: Moment,
    layout: GraphLayout,
    remainder: Blocks | None,
    focus: Sequence[Label],
    witness: Diamond | None,
) -> Scene:
    """Return the cacti at an event, and the `witness` diamond that a removed vertex would close.

    The layout may also have vertices that join the cacti later, so that the cacti grow in place.
    `remainder` has the blocks of the graph without X. Only an excerpt needs them.
    """
    history = moment.replay.history
    styles: dict[Label, VertexStyle] = {v: "remaining" for v in layout.graph if moment.in_cacti(v)}
    if focus and focus[0] in styles and vertex_style(moment, focus[0]) == "dropped":
        styles[focus[0]] = "dropped"
    links, faces = _links_and_faces(layout, styles, remainder)
    outside = _vertices_outside(moment, layout, styles, focus)
    removed = [v for v in outside if outside[v] == "removed"]
    still_in_h = [v for v in outside if outside[v] != "removed"]
    vertex_lists = [
        _vertex_list(title if layout.whole else f"{title}, nearby", vertices, outside, focus)
        for title, vertices in (("Removed", removed), ("Still to work on", still_in_h))
        if vertices
    ]

    order = len(history.labels)
    if layout.whole:
        caption = (
            f"{hitting_set_title(moment)}: {share_of_vertices(removed, order)} removed, "
            f"{count(len(faces), 'cycle')} in the cacti"
        )
    else:
        caption = f"The cacti around event {moment.seq}: {share_of_vertices(styles, order)}"
    remark = "" if styles else "No cactus yet: a vertex joins them when it is shaved off H."
    if styles and not layout.whole and remainder is not None and moment.after_loop:
        remark = _share_of_cycles(faces, remainder.cycles)

    extra_positions: dict[Label, complex] = {}
    if witness is not None:
        missing = [v for v in witness.vertices if v not in styles]
        if len(missing) == 1:
            (kept,) = missing
            links = _with_witness(links, witness)
            extra_positions[kept] = _place(kept, links, {v: layout.positions[v] for v in styles})
            styles[kept] = "removed"
        else:
            remark = "The diamond that it would close is too large for this picture."
    return Scene(
        "cacti",
        caption,
        layout,
        history.state.costs,
        styles,
        links,
        focus,
        faces=faces,
        vertex_lists=vertex_lists,
        extra_positions=extra_positions,
        remark=remark if order else "The graph has no vertex.",
    )


def answer_scene(
    layout: GraphLayout,
    costs: Mapping[Label, Exact],
    removed: list[Label],
    cycles: Sequence[list[Label]],
) -> Scene:
    """Return the cacti of an answer that comes without a trace. `cycles` has all their cycles."""
    styles: dict[Label, VertexStyle] = dict.fromkeys(layout.graph, "remaining")
    links, faces = _links_and_faces(layout, styles, None)
    caption = f"The answer: {share_of_vertices(removed, len(costs))} removed"
    if not layout.whole:
        caption += f". These are {len(styles):,} of those that remain"
    lists = []
    if removed:
        lists.append(_vertex_list("Removed", removed, dict.fromkeys(removed, "removed"), ()))
    return Scene(
        "cacti",
        caption,
        layout,
        costs,
        styles,
        links,
        faces=faces,
        vertex_lists=lists,
        remark="" if layout.whole else _share_of_cycles(faces, cycles),
    )


def _share_of_cycles(faces: Sequence[Face], cycles: Sequence[list[Label]]) -> str:
    """Say how many of the cycles that remain an excerpt shows."""
    if not cycles:
        return "No cycle remains."
    if not faces:
        shortest = min(map(len, cycles))
        return f"{count(len(cycles), 'cycle')} not drawn: the shortest has {shortest:,} vertices."
    return f"Drawn: {len(faces):,} of {count(len(cycles), 'cycle')}."


def _links_and_faces(
    layout: GraphLayout, drawn: Collection[Label], remainder: Blocks | None
) -> tuple[list[Link], list[Face]]:
    """Return the links between the drawn vertices, and a face for each of their cycles."""
    drawn_blocks = Blocks(induced(layout.graph, drawn))
    links = []
    for u, v, placeholders, _ in layout.links:
        if u in drawn and v in drawn:
            style: EdgeStyle = drawn_blocks.kind(u, v)
            # A bridge of an excerpt may lie on a cycle that leaves the excerpt.
            if style == "bridge" and not layout.whole:
                style = "cactus" if remainder is None else remainder.kind(u, v)
            links.append(Link(u, v, (style,) * len(placeholders)))
    outlines = (tuple(layout.positions[v] for v in cycle) for cycle in drawn_blocks.cycles)
    return links, [Face(outline, "cycle") for outline in outlines]


def _vertices_outside(
    moment: Moment, layout: GraphLayout, drawn: Collection[Label], focus: Sequence[Label]
) -> dict[Label, VertexStyle]:
    """Return the vertices outside the cacti, with styles. An excerpt gets only those near it."""
    history = moment.replay.history
    candidates: Iterable[Label] = history.labels
    if not layout.whole:
        neighbours = (w for v in drawn for w in islice(history.neighbours[v], _MAX_NEIGHBOURS))
        candidates = dict.fromkeys([*focus, *neighbours])
    return {v: vertex_style(moment, v) for v in candidates if not moment.in_cacti(v)}


def _vertex_list(
    title: str, vertices: list[Label], styles: Mapping[Label, VertexStyle], focus: Sequence[Label]
) -> VertexList:
    """Return a list of the first vertices. It never leaves out the first vertex of the focus."""
    shown = vertices[:_MAX_LISTED]
    if focus and focus[0] not in shown and focus[0] in vertices:
        shown.insert(0, focus[0])
    return VertexList(title, {v: styles[v] for v in shown}, len(vertices) - len(shown))


def _with_witness(links: Iterable[Link], witness: Diamond) -> list[Link]:
    """Return the links with the diamond's edges marked, and with its missing edges added."""
    unmarked = diamond_edges(witness)
    result = []
    for link in links:
        edges = unmarked.pop((link.u, link.v), 0)
        result.append(link._replace(styles=_WITNESS_EDGE * edges + link.styles[edges:]))
    return result + [Link(u, v, _WITNESS_EDGE * edges) for (u, v), edges in unmarked.items()]


def _place(v: Label, links: list[Link], positions: Mapping[Label, complex]) -> complex:
    """Return a position for v, which is the only end of the links that has none yet."""
    neighbours, other_edges = [], []
    for link in links:
        if link.u == v:
            neighbours.append(positions[link.v])
        elif link.v == v:
            neighbours.append(positions[link.u])
        else:
            other_edges.append((positions[link.u], positions[link.v]))
    return place_extra_vertex(neighbours, positions.values(), other_edges)
