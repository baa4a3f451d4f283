"""The scene of an event in the proof of an improved bound: its decisions and cuts, on its part.

A part is drawn as the minor that the proof is about, so a node may stand for several vertices. A
cut outside the parts is drawn on the input graph. Cuts overlap, so where a leaf has several, the
note at each node names those that contain it.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping
from itertools import islice

from attrs import evolve

from core.events import Branched, CutAdded, Exact, Label
from tracer.log.text import count
from tracer.render.drawing.scene import (
    EdgeStyle,
    GraphLayout,
    Link,
    Scene,
    VertexList,
    VertexStyle,
)
from tracer.render.drawing.toll_scene import with_tolls
from tracer.replay.documents.topics import ProofPicture
from tracer.replay.explanations.marks import name, names, plain
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.higher_bound import costs_of_nodes, leaf_at, part_at
from tracer.replay.queries.tolls import TollCycle, toll_cut_at
from tracer.replay.queries.trees import decisions_at
from tracer.replay.replay import Replay
from tracer.state.graph import ends_of

_MAX_CUTS_NAMED = 4
"""A node that is in more cuts only has them counted."""
_MAX_LISTED = 60
_MAX_REMARK_LENGTH = 40
_DECIDED_STYLES: dict[bool, VertexStyle] = {True: "removed", False: "dropped"}


class ProofStep:
    """What there is to draw at an event."""

    def __init__(self, replay: Replay, picture: ProofPicture) -> None:
        seq, only_cut = picture.seq, picture.cut
        cut_times = [seq]
        event, place = replay.recorded(seq), part_at(replay, seq)
        self.part = None if place is None else place[1]
        self._costs: Mapping[Label, Exact] = replay.history.state.costs
        self._decisions: dict[Label, bool] = {}
        self._cuts: dict[int, CutAdded] = {}
        self._focus = [event.vertex] if isinstance(event, Branched) else []
        self._caption = f"Event {seq}"
        if place is not None:
            self._costs = costs_of_nodes(replay, *place)
            self._decisions = {} if seq == place[1].opened_at else decisions_at(replay, seq)
            self._caption = f"Part {place[1].number} at event {seq}"
        if isinstance(event, CutAdded) and (proof := replay.history.proofs.at(seq)) is not None:
            number = bisect_right((self.part or proof).cut_times, seq)
            self._cuts = {number: event}
            self._caption += f": {_cut_caption(number, event, event.y)}"
        elif isinstance(event, Branched):
            self._caption += f": branching on {plain(name(event.vertex))}"
        elif (leaf := leaf_at(replay, seq)) is not None:
            terms = [term for term in leaf.terms if term.number == only_cut] or leaf.terms
            self._cuts = {term.number: leaf.cut(term.number) for term in terms}
            cut_times = [term.seq for term in terms]
            self._caption = f"Part {leaf.part.number}, leaf {leaf.number}: "
            if only_cut in self._cuts:
                self._caption += _cut_caption(only_cut, self._cuts[only_cut], terms[0].y)
            else:
                self._caption += f"{count(len(terms), 'cut')}, bound {down(leaf.claimed)}"
        self._tolls = toll_cut_at(replay, cut_times[0]) if len(self._cuts) == 1 else None
        self.cycle: TollCycle | None = None
        """If one toll cut is drawn, the cycle that shows its cycle condition."""
        if self._tolls is not None:
            self.cycle = self._tolls.violated_cycle(picture.cycle) or self._tolls.example

    @property
    def is_drawn(self) -> bool:
        """Whether the event has a picture: it is in a part, or it adds a cut."""
        return self.part is not None or bool(self._cuts)

    @property
    def seeds(self) -> list[Label]:
        """The vertices to build an excerpt around, the most important first."""
        decided = [*self._focus, *reversed(self._decisions)]
        if self.cycle is not None:
            return self.cycle.nodes
        # A toll cut is spread over its whole part, so it tells nothing about where to look.
        in_cuts = [
            v
            for cut in self._cuts.values()
            for v in islice(cut.coefficients, 1 if cut.kind == "toll" else None)
        ]
        return list(dict.fromkeys(in_cuts + decided if len(self._cuts) == 1 else decided + in_cuts))

    def scene(self, layout: GraphLayout, order: int) -> Scene:
        """Return the picture on a layout of the graph, which has `order` vertices in all."""
        cuts_at = {
            v: [number for number, cut in self._cuts.items() if v in cut.coefficients]
            for v in layout.graph
        }
        styles = {v: self._style(v, cuts_at[v]) for v in layout.graph}
        notes = {v: note for v in layout.graph if (note := self._note(v, cuts_at[v]))}
        caption = self._caption
        if len(styles) < order:
            caption += f" ({len(styles):,} of {order:,} {'nodes' if self.part else 'vertices'})"
        scene = Scene(
            "support",
            caption,
            layout,
            self._costs,
            styles,
            self._links(layout, cuts_at),
            self._focus,
            notes=notes,
            vertex_lists=self._not_drawn(layout),
            remark=self._remark() if styles else "These nodes are no minor of the graph.",
            vertex_meanings={
                "removed": "in the answer",
                "dropped": "out of the answer",
                "support": "undecided, in a cut" if self.part else "in the cut",
                "branch": "undecided" if self.part else "",
            },
            edge_meanings={"support": "within a cut", "cactus": ""},
        )
        if self._tolls is not None and styles:
            scene = with_tolls(scene, self._tolls, self.cycle)
        return evolve(scene, remark=scene.remark + self._merged(layout))

    def _style(self, v: Label, cuts: list[int]) -> VertexStyle:
        if v in self._decisions:
            return _DECIDED_STYLES[self._decisions[v]]
        return "support" if cuts else "branch"

    def _note(self, v: Label, cuts: list[int]) -> str:
        if not self._cuts:
            return f"({down(self._costs[v], NARROW)})"
        if len(self._cuts) == 1:
            return f"×{up(self._cuts[cuts[0]].coefficients[v], 6)}" if cuts else ""
        if len(cuts) > _MAX_CUTS_NAMED:
            return count(len(cuts), "cut")
        return f"[{','.join(map(str, cuts))}]" if cuts else ""

    def _remark(self) -> str:
        if not self._cuts:
            return "(cost)"
        return "×coefficient" if len(self._cuts) == 1 else "[the cuts that it is in]"

    def _merged(self, layout: GraphLayout) -> str:
        """Return a remark on the drawn nodes that are several vertices, if there are any."""
        nodes = self.part.content.opened.nodes if self.part else ()
        merged = [node for node in nodes if len(node) > 1 and node[0] in layout.graph]
        text = plain("".join(f"; {name(v)} includes {names(rest, 3)}" for v, *rest in merged[:3]))
        if len(merged) > 3 or len(text) > _MAX_REMARK_LENGTH:
            return f"; {count(len(merged), 'merged node')}"
        return text

    def _links(self, layout: GraphLayout, cuts_at: Mapping[Label, list[int]]) -> list[Link]:
        """Mark the edges that a cut is about: those between its nodes, unless it deletes them."""
        deleted = {
            number: Counter(ends_of(*edge) for edge in cut.dropped)
            for number, cut in self._cuts.items()
        }
        marked: tuple[EdgeStyle, ...] = ("support",)
        unmarked: tuple[EdgeStyle, ...] = ("cactus",)
        links = []
        for u, v, placeholders, _ in layout.links:
            edges = len(placeholders)
            shared = set(cuts_at[u]).intersection(cuts_at[v])
            used = max([0, *(edges - deleted[number][u, v] for number in shared)])
            links.append(Link(u, v, marked * used + unmarked * (edges - used)))
        return links

    def _not_drawn(self, layout: GraphLayout) -> list[VertexList]:
        """List the decided nodes that an excerpt leaves out."""
        missing = [v for v in self._decisions if v not in layout.graph and v in self._costs]
        styles = {v: _DECIDED_STYLES[self._decisions[v]] for v in missing[:_MAX_LISTED]}
        return [VertexList("Also decided", styles, len(missing) - len(styles))] if missing else []


def _cut_caption(number: int, cut: CutAdded, y: Exact) -> str:
    return f"cut {number} ({cut.kind}), right side {down(cut.rhs)}, y = {down(y)}"
