"""A picture of one event, in terms that the terminal, SVG and DOT can each draw."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from attrs import field, frozen

from core.events import Exact, Label
from tracer.render.drawing.packing import box_of
from tracer.state.graph import Neighbours

View = Literal["input", "reduced", "support", "cacti"]
VIEWS: tuple[View, ...] = ("input", "reduced", "support", "cacti")

Look = Literal[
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
LOOKS: Mapping[Look, str] = {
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
"""What each means. The labels of the earlier ones matter more."""

Stroke = Literal[
    "cut", "cactus", "bridge", "live", "diamond", "cycle", "bond", "gap", "support", "witness"
]
STROKES: Mapping[Stroke, str] = {
    "cut": "at a removed vertex",
    "cactus": "in no diamond",
    "bridge": "bridge",
    "live": "in H",
    "diamond": "still in a diamond",
    "cycle": "cycle of a cactus",
    "bond": "bond",
    "gap": "abridged",
    "support": "support",
    "witness": "the diamond that it would close",
}
"""What each means. Later ones cover earlier ones. `cactus` and `live` are for an excerpt of a
large graph, which does not tell whether an edge is on a cycle."""

Route = tuple[complex, ...]


class Link(NamedTuple):
    """The parallel edges between two vertices."""

    u: Label
    v: Label
    strokes: tuple[Stroke, ...]
    route: Route = ()
    """The points between its ends, if it is not straight."""


class Face(NamedTuple):
    """The inside of a cycle."""

    outline: Route
    kind: Literal["cycle", "tied", "special"]


class Tag(NamedTuple):
    """A word of ours at a point, or beside it."""

    at: complex
    text: str
    beside: bool = False


class Shelf(NamedTuple):
    """Vertices that are set apart from the drawing."""

    title: str
    looks: dict[Label, Look]
    more: int = 0


class Ground:
    """Where things go. Scenes that share one keep still from one event to the next.

    A point is a complex number, whose imaginary part grows downwards.
    """

    def __init__(
        self,
        graph: Neighbours,
        arrange: Callable[[Neighbours], Mapping[Label, complex]],
        *,
        whole: bool = True,
        routed: Sequence[Link] | None = None,
    ) -> None:
        self.graph = graph
        self.whole = whole
        """False for an excerpt."""
        self.routed = routed
        """The links of a schematic."""
        self._arrange = arrange

    @cached_property
    def places(self) -> Mapping[Label, complex]:
        return self._arrange(self.graph)

    @cached_property
    def box(self) -> tuple[complex, complex]:
        """The top left corner, and the size."""
        bends = (point for link in self.routed or () for point in link.route)
        return box_of([*self.places.values(), *bends])

    @cached_property
    def links(self) -> Sequence[Link]:
        """All that any scene may draw."""
        if self.routed is not None:
            return self.routed
        pairs = ((u, v, count) for u, near in self.graph.items() for v, count in near.items())
        plain: tuple[Stroke, ...] = ("live",)
        return [Link(u, v, plain * count) for u, v, count in pairs if u < v]


@frozen
class Scene:
    view: View
    caption: str
    ground: Ground
    costs: Mapping[Label, Exact]
    looks: dict[Label, Look] = field(factory=dict)
    links: Sequence[Link] = ()
    focus: Sequence[Label] = ()
    """What the event is about."""
    notes: Mapping[Label, str] = field(factory=dict)
    """What goes with a label."""
    faces: Sequence[Face] = ()
    tags: Sequence[Tag] = ()
    shelves: Sequence[Shelf] = ()
    visitors: Mapping[Label, complex] = field(factory=dict)
    """The places of vertices that are not on the ground."""
    remark: str = ""
    """How to read it, or why it is empty."""

    def at(self, v: Label) -> complex:
        return self.visitors[v] if v in self.visitors else self.ground.places[v]

    def by_importance(self, first: Iterable[Label] = ()) -> list[Label]:
        """The event's vertices, the answer's, and then the rest, hubs first."""
        ranks, graph = {look: rank for rank, look in enumerate(LOOKS)}, self.ground.graph
        rest = sorted(self.looks, key=lambda v: (ranks[self.looks[v]], -len(graph.get(v, ()))))
        return [v for v in dict.fromkeys([*first, *self.focus, *rest]) if v in self.looks]


def share(shown: Collection[Label], order: int) -> str:
    return f"{len(shown):,} of {order:,} vertices"
