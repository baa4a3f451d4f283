"""The scenes of the input graph and of the reduced graph, and the style of a vertex at an event."""

from collections import Counter
from collections.abc import Sequence

from attrs import evolve

from core.events import Label, ReverseDelete
from tracer.log.text import count
from tracer.render.drawing.scene import (
    EdgeStyle,
    GraphLayout,
    Link,
    Scene,
    VertexStyle,
    share_of_vertices,
)
from tracer.replay.figures import NARROW, up
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, neighbours_among
from tracer.replay.queries.support import SupportGraph
from tracer.state.diamonds import Diamond
from tracer.state.graph import Ends, ends_of

_IN_CACTI: tuple[VertexStyle, ...] = ("shaved", "dropped", "remaining")


def vertex_style(moment: Moment, v: Label, support: SupportGraph | None = None) -> VertexStyle:
    """Return how a vertex is drawn at an event, with the vertices of `support` highlighted."""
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


def diamond_edges(diamond: Diamond | None) -> Counter[Ends]:
    """Return how many edges of the diamond join each pair of vertices."""
    return Counter(ends_of(*edge) for edge in diamond.edges) if diamond else Counter()


def hitting_set_title(moment: Moment) -> str:
    """Return what a caption calls the removed vertices at an event."""
    is_last = moment.replay.finished and moment.seq == len(moment.replay) - 1
    return "The answer" if is_last else f"X at event {moment.seq}"


def input_scene(
    moment: Moment,
    layout: GraphLayout,
    remainder: Blocks | None,
    focus: Sequence[Label],
    witness: Diamond | None,
) -> Scene:
    """Return the input graph with X, the support and the `witness` diamond marked.

    `remainder` has the blocks of the graph without X, or is None if they take too long to compute.
    """
    support, history = moment.support, moment.replay.history
    styles = {v: vertex_style(moment, v, support) for v in layout.graph}
    in_witness = diamond_edges(witness)
    links = []
    for u, v, placeholders, _ in layout.links:
        edges = len(placeholders)
        plain = remainder.kind(u, v) if remainder else _style_from_ends(styles[u], styles[v])
        edge_styles: list[EdgeStyle] = ["witness"] * in_witness[u, v]
        if support is not None and plain != "cut":
            edge_styles += ["support"] * support.edges(u, v, edges)
        edge_styles += [plain] * (edges - len(edge_styles))
        links.append(Link(u, v, tuple(edge_styles)))
    if layout.whole:
        removed = [v for v in styles if styles[v] == "removed"]
        caption = f"{hitting_set_title(moment)}: {share_of_vertices(removed, len(styles))} removed"
    else:
        caption = f"Around event {moment.seq}: {share_of_vertices(styles, len(history.labels))}"
    remark = "" if styles else "The graph has no vertex."
    return Scene("input", caption, layout, history.state.costs, styles, links, focus, remark=remark)


def diamond_scene(moment: Moment, layout: GraphLayout, diamond: Diamond) -> Scene:
    """Return the input graph with nothing marked but X and one diamond, and with the costs."""
    costs, marked = moment.replay.history.state.costs, diamond_edges(diamond)
    styles: dict[Label, VertexStyle] = {
        v: "removed" if moment.removed(v) else "remaining" for v in layout.graph
    }
    links = []
    for u, v, placeholders, _ in layout.links:
        edge_styles: list[EdgeStyle] = ["witness"] * marked[u, v]
        edge_styles += ["cactus"] * (len(placeholders) - len(edge_styles))
        links.append(Link(u, v, tuple(edge_styles)))
    return Scene(
        "input",
        "A diamond: three paths between two vertices",
        layout,
        costs,
        styles,
        links,
        diamond.vertices,
        notes={v: f"({up(costs[v], NARROW)})" for v in styles},
        remark="(cost)",
        vertex_meanings={"removed": "in the answer", "remaining": ""},
        edge_meanings={"witness": "a diamond", "cactus": ""},
    )


def reduced_scene(moment: Moment, layout: GraphLayout, focus: Sequence[Label]) -> Scene:
    """Return the branch vertices of H, with the edges and bonds between them (Section 3.2)."""
    state, support, history = moment.state, moment.support, moment.replay.history
    styles = {
        v: vertex_style(moment, v, support) for v in layout.graph if state.role(v) == "branch"
    }
    links = []
    for u in styles:
        for v, edges in neighbours_among(state.reduced_neighbours(u, styles), styles):
            if u < v:
                input_edges = min(history.neighbours[u].get(v, 0), edges)
                in_support = support.edges(u, v, input_edges) if support else 0
                edge_styles: list[EdgeStyle] = ["support"] * in_support
                edge_styles += ["live"] * (input_edges - in_support)
                edge_styles += ["bond"] * (edges - input_edges)
                links.append(Link(u, v, tuple(edge_styles)))
    size = count(len(styles), "branch vertex", "branch vertices")
    if layout.whole:
        caption = f"The reduced graph at event {moment.seq}: {size}"
        if_empty = "The reduced graph is empty."
    else:
        caption = f"The reduced graph at event {moment.seq}: around it, {size}"
        if_empty = "The reduced graph is empty around here."
    remark = "" if styles else if_empty
    costs = history.state.costs
    scene = Scene("reduced", caption, layout, costs, styles, links, focus, remark=remark)
    return evolve(
        scene,
        vertex_meanings={"branch": "branch vertex"},
        edge_meanings={"live": "edge of the input"},
    )


def _style_from_ends(one: VertexStyle, other: VertexStyle) -> EdgeStyle:
    """Return the style of an edge as far as its ends tell, without knowing its block."""
    if "removed" in (one, other):
        return "cut"
    return "cactus" if one in _IN_CACTI or other in _IN_CACTI else "live"
