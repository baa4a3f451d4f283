"""The description of a picture of one event, in terms that the terminal, SVG and DOT can each draw.

A `GraphLayout` says where the vertices are. A `Scene` adds how each vertex and edge looks at one
event. The scenes of successive events share a layout, so that the picture does not jump.

A point is a complex number, whose imaginary part grows downwards. As in the paper, X is the hitting
set so far, and H is what remains of the graph after removing X and shaving.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from attrs import field, frozen

from core.events import Exact, Label
from tracer.render.layout.packing import bounding_box
from tracer.replay.documents.topics import View as View
from tracer.state.graph import Ends, Neighbours

VIEWS: tuple[View, ...] = ("input", "reduced", "support", "cacti")

VertexStyle = Literal[
    "branch",
    "internal",
    "support",
    "support-internal",
    "tight",
    "removed",
    "dropped",
    "shaved",
    "remaining",
]
VERTEX_LEGEND: Mapping[VertexStyle, str] = {
    "removed": "removed",
    "tight": "tight",
    "dropped": "put back",
    "support": "support",
    "support-internal": "support, internal",
    "branch": "branch",
    "internal": "internal",
    "shaved": "shaved",
    "remaining": "remains",
}
"""The legend's text for each style. Vertices of an earlier style are labelled first."""

EdgeStyle = Literal[
    "cut", "cactus", "bridge", "live", "diamond", "cycle", "bond", "gap", "support", "witness"
]
EDGE_LEGEND: Mapping[EdgeStyle, str] = {
    "cut": "at a removed vertex",
    "cactus": "in no diamond",
    "bridge": "bridge",
    "live": "may be in a diamond",
    "diamond": "still in a diamond",
    "cycle": "cycle of a cactus",
    "bond": "bond",
    "gap": "abridged",
    "support": "support",
    "witness": "the diamond that it would close",
}
"""The legend's text for each style. Edges of a later style are drawn on top.

`cactus` and `live` are for pictures that do not compute the blocks of the graph, such as an excerpt
of a large one. `witness` marks a diamond that a vertex of X would close if it were put back, or
a cycle of a toll cut.
"""

FaceKind = Literal["cycle", "tied", "special"]
"""A plain cycle, one with t(C) = b(C), or the special cycle of an inequality (Section 5.2.3)."""
FACE_LEGEND: Mapping[FaceKind, str] = {
    "special": "special cycle: both handles count 1",
    "tied": "tied cycle: its handles are equally cheap",
}

Polyline = tuple[complex, ...]
LayoutAlgorithm = Callable[[Neighbours], Mapping[Label, complex]]


class Link(NamedTuple):
    """All parallel edges between two vertices, with one style for each."""

    u: Label
    v: Label
    styles: tuple[EdgeStyle, ...]
    bends: Polyline = ()
    """The points between the ends, if the link is not straight."""


class Face(NamedTuple):
    """The inside of a cycle, to be filled with a colour."""

    outline: Polyline
    kind: FaceKind


class Annotation(NamedTuple):
    """A text in the drawing that is not a label, such as "tied" or "+3 cycles"."""

    at: complex
    text: str
    beside: bool = False
    """Whether the text goes next to its point, and not on it."""
    on_edge: bool = False
    """Whether it is the note of an edge, which it hides."""


class VertexList(NamedTuple):
    """Vertices that are listed below the drawing, such as the removed ones."""

    title: str
    styles: dict[Label, VertexStyle]
    omitted: int = 0
    """How many more belong to the list."""


class GraphLayout:
    """A graph to draw, with the positions of its vertices. They are computed on first use."""

    def __init__(
        self,
        graph: Neighbours,
        algorithm: LayoutAlgorithm,
        *,
        whole: bool = True,
        routed_links: Sequence[Link] | None = None,
    ) -> None:
        self.graph = graph
        self.whole = whole
        """Whether this is all that the view has to show, and not an excerpt."""
        self.routed_links = routed_links
        """The links with their bends. Only the schematic of a support has these."""
        self.has_notes = bool(routed_links)
        """Whether most labels will have a note, and so need more room."""
        self._algorithm = algorithm

    @cached_property
    def positions(self) -> Mapping[Label, complex]:
        """The position of each vertex."""
        return self._algorithm(self.graph)

    @cached_property
    def bounding_box(self) -> tuple[complex, complex]:
        """The top left corner and the size of the drawing."""
        bends = (point for link in self.routed_links or () for point in link.bends)
        return bounding_box([*self.positions.values(), *bends])

    @cached_property
    def links(self) -> Sequence[Link]:
        """The links of the graph. Their styles are placeholders, which a scene replaces."""
        if self.routed_links is not None:
            return self.routed_links
        one_edge: tuple[EdgeStyle, ...] = ("live",)
        return [
            Link(u, v, one_edge * edges)
            for u, neighbours in self.graph.items()
            for v, edges in neighbours.items()
            if u < v
        ]


@frozen
class Scene:
    """Everything that one view shows at one event."""

    view: View
    caption: str
    layout: GraphLayout
    costs: Mapping[Label, Exact]
    vertex_styles: dict[Label, VertexStyle] = field(factory=dict)
    """The style of each vertex that is drawn. The layout may have further vertices."""
    links: Sequence[Link] = ()
    focus: Sequence[Label] = ()
    """The vertices that the event is about."""
    notes: Mapping[Label, str] = field(factory=dict)
    """A second line for the label of a vertex, such as its coefficient and residual cost."""
    edge_notes: Mapping[Ends, str] = field(factory=dict)
    """A text on a link, such as its toll. If not all have room, the first ones are shown."""
    faces: Sequence[Face] = ()
    annotations: Sequence[Annotation] = ()
    vertex_lists: Sequence[VertexList] = ()
    extra_positions: Mapping[Label, complex] = field(factory=dict)
    """The positions of vertices that only this scene adds to the layout."""
    remark: str = ""
    """How to read the picture, or why it is empty."""
    vertex_meanings: Mapping[VertexStyle, str] = field(factory=dict)
    edge_meanings: Mapping[EdgeStyle, str] = field(factory=dict)
    """What some styles mean in this scene, if not the usual. An empty text gets no legend."""

    def vertex_legend(self) -> dict[VertexStyle, str]:
        """Return the meaning of each style of vertex that is drawn."""
        used = set(self.vertex_styles.values())
        meanings = {**VERTEX_LEGEND, **self.vertex_meanings}
        return {style: text for style, text in meanings.items() if text and style in used}

    def edge_legend(self) -> dict[EdgeStyle, str]:
        """Return the meaning of each style of edge that is drawn, the topmost first."""
        used = {style for link in self.links for style in link.styles}
        meanings = reversed({**EDGE_LEGEND, **self.edge_meanings}.items())
        return {style: text for style, text in meanings if text and style in used}

    def position(self, v: Label) -> complex:
        """Return where a vertex is drawn."""
        return self.extra_positions[v] if v in self.extra_positions else self.layout.positions[v]

    def by_importance(self, first: Iterable[Label] = ()) -> list[Label]:
        """Return the drawn vertices: `first`, the focus, then by style and by falling degree."""
        ranks = {style: rank for rank, style in enumerate(VERTEX_LEGEND)}
        graph = self.layout.graph
        rest = sorted(
            self.vertex_styles, key=lambda v: (ranks[self.vertex_styles[v]], -len(graph.get(v, ())))
        )
        return [v for v in dict.fromkeys([*first, *self.focus, *rest]) if v in self.vertex_styles]


def share_of_vertices(vertices: Collection[Label], total: int) -> str:
    """Return a phrase such as "8 of 19 vertices"."""
    return f"{len(vertices):,} of {total:,} vertices"
