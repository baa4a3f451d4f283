"""The support graph of an iteration as a schematic, with its coefficients and residual costs.

The drawing follows the shape of the support (Lemma 5.1), and not the layout of the input. A diamond
is three paths between two vertices. A necklace is a ring, with each top handle above its bottom
handle. Anything else is drawn on a skeleton: the branch vertices are laid out as a graph, and the
pieces run between them. That includes all of H, which is the support of a sparsity inequality
(Section 6.4). Long chains are abridged, so the picture does not grow with the support.
"""

from collections.abc import Sequence, Set
from itertools import accumulate, combinations

from attrs import evolve

from core.events import Label, SupportChosen
from tracer.log.text import count
from tracer.render.drawing.abridging import ChainElement, abridge, reverse_chain, total_width
from tracer.render.drawing.chain_drawing import ChainDrawing
from tracer.render.drawing.graph_scenes import vertex_style
from tracer.render.drawing.piece_numbers import piece_numbers
from tracer.render.drawing.scene import (
    Annotation,
    EdgeStyle,
    Face,
    GraphLayout,
    Link,
    Scene,
    VertexList,
    VertexStyle,
)
from tracer.render.layout.stress import stress_layout
from tracer.replay.documents.walk import Walk
from tracer.replay.explanations.marks import names, plain
from tracer.replay.explanations.summary import SHAPES
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.handles import SupportCycles
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.pieces import BondWalker, Chain, Segment, paths_of
from tracer.state.graph import Ends, Neighbours

_MAX_PARALLEL_CHAINS = 7
"""The most chains that are drawn between two branch vertices."""
_SKELETON_CHAIN_WIDTH = 3
"""The width, in edges, to which a chain between two vertices of a skeleton is abridged."""
_LARGE_SKELETON = 40
"""From this many branch vertices on, the skeleton gets a quick layout."""
_MAX_LISTED = 60
"""The most vertices of the answer that are listed because they are not drawn."""
_CYCLE_AT_BEND_PENALTY = 0.9
"""A cycle next to a bend of a ring is as bad as this difference in width between the halves."""
_K4_POSITIONS = (0j, 2.1 - 3.3j, 4.2 + 0j, 2.1 - 1.15j)
"""A triangle with the fourth vertex inside it."""


class Schematic:
    """The drawing of one iteration's support, which makes a scene for each event of the iteration.

    A chain is abridged to about `max_width` edges. If the support is all of H, only the given
    `branch_vertices` are drawn, and `whole` says whether H has no others. The `decisive`
    vertices are the last to be left out. By default they are those that end the iteration.
    """

    def __init__(
        self,
        moment: Moment,
        max_width: float,
        branch_vertices: Sequence[Label] = (),
        *,
        whole: bool = True,
        decisive: Set[Label] | None = None,
    ) -> None:
        replay, support = moment.replay, moment.support
        if support is None or moment.iteration is None:
            raise ValueError(f"event {moment.seq} is not in an iteration")
        self._max_width = max_width
        event = replay.recorded(support.state.seq)
        self._support_event = event if isinstance(event, SupportChosen) else None

        bonds = BondWalker(replay.history.neighbours, support.state, 4 * moment.budget)
        pieces = (
            self._support_event.pieces
            if self._support_event
            else bonds.pieces_among(dict.fromkeys(branch_vertices))
        )
        piece_ends = (v for piece in pieces for v in piece.ends)
        self._branch_vertices = dict.fromkeys([*branch_vertices, *piece_ends])
        chains = [chain for piece in pieces for chain in bonds.chains_of(piece)]
        self._handles = SupportCycles(replay, moment.iteration, support.state, chains)
        self._decisive = self._handles.decisive if decisive is None else decisive
        chains = [list(map(self._handles.top_first, chain)) for chain in chains]

        self._drawing = drawing = ChainDrawing()
        paths = paths_of(chains) if self._support_event else None
        if paths is None:
            self._draw_on_skeleton(chains, careful=whole)
        elif len(paths) == 1:
            self._draw_necklace(paths[0])
        else:
            self._draw_diamond(paths)
        graph: Neighbours = {v: {} for v in drawing.positions}
        for u, v, *_ in drawing.links:
            graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
        self.layout = GraphLayout(
            graph, lambda _: drawing.positions, whole=whole, routed_links=drawing.links
        )

    def scene(self, moment: Moment, focus: Sequence[Label]) -> Scene:
        """Return the schematic with the numbers and styles of one event of its iteration."""
        drawing, handles = self._drawing, self._handles
        styles = {v: vertex_style(moment, v) for v in drawing.positions}
        has_inequality = handles.has_inequality_at(moment.seq)
        faces, annotations = self._faces(moment, has_inequality)
        notes = {v: f"({up(moment.state.residual(v), NARROW)})" for v in styles}
        remark = "(residual)"
        if has_inequality:
            notes = {v: f"×{up(handles.coefficient(v), 6)} {notes[v]}" for v in styles}
            remark = f"×coefficient {remark}"
        if faces:
            remark += "; a cycle's cheaper handle is above"

        def styled(link: Link) -> Link:
            style: EdgeStyle = "support" if self._support_event else "live"
            if link.styles == ("gap",):
                style = "gap"
            elif "removed" in (styles[link.u], styles[link.v]):
                style = "cut"
            return link._replace(styles=(style,))

        return Scene(
            "support",
            self._caption(moment),
            self.layout,
            moment.replay.history.state.costs,
            styles,
            list(map(styled, drawing.links)),
            focus,
            notes=notes,
            faces=faces,
            annotations=annotations + drawing.annotations,
            remark=remark,
            edge_meanings={"live": "support"},
        )

    def answer_scene(
        self, moment: Moment, inequality: InequalityBreakdown, *, assigned: bool = False
    ) -> Scene:
        """Return the schematic with the run's answer on it. `moment` adds the inequality.

        A vertex of the answer shows what it adds or, if `assigned`, the piece that it takes.
        """
        drawing, answer = self._drawing, inequality.answer
        styles: dict[Label, VertexStyle] = {}
        for v in drawing.positions:
            role: VertexStyle = "branch" if v in self._branch_vertices else "internal"
            styles[v] = "removed" if v in answer else role
        counted = [v for v in inequality.vertices if v in answer]
        hidden = [v for v in counted if v not in styles]
        listed: dict[Label, VertexStyle] = dict.fromkeys(hidden[:_MAX_LISTED], "removed")
        title = f"Not drawn, adding {up(sum(map(inequality.coefficient, hidden)))}"
        faces, annotations = self._faces(moment, has_inequality=True)
        notes = {v: f"+{up(inequality.coefficient(v), 6)}" for v in styles if v in answer}
        remark = "+ what it adds to the left side"
        if self._support_event and self._support_event.support_type in (1, 2):
            walk = Walk(inequality.pieces)
            annotations += piece_numbers(drawing, inequality.pieces, walk.numbers)
            if assigned:
                taken = dict(walk.taken_by)
                for piece, number in zip(inequality.pieces, walk.numbers, strict=True):
                    taken.update(dict.fromkeys(piece.among(answer), number))
                notes = {v: f"takes {taken[v]}" for v in notes if v in taken}
            remark = "[number of a piece]" if assigned else f"{remark}; [piece]"
        whose = "the answer" if inequality.final else "X so far"
        return Scene(
            "support",
            f"Inequality {inequality.iteration} with {whose} on it: left side "
            f"{up(inequality.left_side)}, right side {down(inequality.event.rhs)}"
            f"{'' if self.layout.whole else ' (an excerpt)'}",
            self.layout,
            moment.replay.history.state.costs,
            styles,
            [
                link if link.styles == ("gap",) else link._replace(styles=("support",))
                for link in drawing.links
            ],
            [v for v in counted if v in styles],
            notes=notes,
            faces=faces,
            annotations=annotations + drawing.annotations,
            vertex_lists=[VertexList(title, listed, len(hidden) - len(listed))] if hidden else [],
            remark=remark,
            vertex_meanings={
                "removed": f"in {whose}",
                "branch": "end of a piece",
                "internal": "inside a piece",
            },
            edge_meanings={"support": ""},
        )

    def supposed_scene(
        self, moment: Moment, inequality: InequalityBreakdown, vertices: Sequence[Label]
    ) -> Scene:
        """Return the schematic with its coefficients, as it would be without these vertices."""
        scene, gone = self.scene(moment, vertices), set(vertices)
        styles: dict[Label, VertexStyle] = {
            v: "removed" if v in gone else "remaining" for v in scene.vertex_styles
        }
        caption = f"Support {inequality.iteration}"
        if vertices:
            total = up(sum(map(inequality.coefficient, vertices)))
            caption += f", supposing that it loses {plain(names(vertices, 3))}: left side {total}"
        return evolve(
            scene,
            caption=caption,
            vertex_styles=styles,
            links=[
                link._replace(styles=("cut",)) if gone & {link.u, link.v} else link
                for link in scene.links
            ],
            notes={v: f"×{up(inequality.coefficient(v), 6)}" for v in styles},
            remark="×coefficient",
            vertex_meanings={"removed": "if removed", "remaining": ""},
            edge_meanings={"support": "what would remain", "cut": ""},
        )

    def _caption(self, moment: Moment) -> str:
        event = self._support_event
        shape = f"a {SHAPES[event.support_type]}" if event else "all that is left"
        if not self.layout.whole:
            size = count(len(self._branch_vertices), "branch vertex", "branch vertices")
            shape += f", here at {size}"
        return f"The support of iteration {moment.iteration} at event {moment.seq}: {shape}"

    def _faces(self, moment: Moment, has_inequality: bool) -> tuple[list[Face], list[Annotation]]:
        """Return a face for each drawn cycle, and annotations for the special and the tied ones."""
        faces, annotations = [], []
        for cycle, outline, centre in self._drawing.cycles:
            tied = self._handles.is_tied(cycle, moment.state)
            if has_inequality and self._handles.is_special(cycle):
                faces.append(Face(outline, "special"))
                annotations.append(Annotation(centre, "special, tied" if tied else "special"))
            elif tied:
                faces.append(Face(outline, "tied"))
                annotations.append(Annotation(centre, "tied"))
            else:
                faces.append(Face(outline, "cycle"))
        return faces, annotations

    def _abridge(self, chain: Chain, max_width: float) -> list[ChainElement]:
        """Abridge a chain, and leave out the decisive vertices last."""
        handles = self._handles
        cheapest = handles.cheapest_of(chain)

        # Vertices and cycles are ranked on one scale, with 0 for the most important.
        def rank_vertex(v: Label) -> int:
            if v in self._decisive:
                return 0
            if v in self._branch_vertices:
                return 3
            return 4 if v in cheapest else 6

        def rank_cycle(cycle: Segment) -> int:
            if any(v in self._decisive for handle in cycle.handles for v in handle):
                return 0
            if handles.is_special(cycle):
                return 1
            return 2 if handles.is_tied(cycle) else 5

        return abridge(chain, max_width, rank_vertex, rank_cycle)

    def _draw_diamond(self, paths: list[Chain]) -> None:
        """Draw the shortest of three paths straight, with the other two arching over and under."""
        abridged = (self._abridge(path, self._max_width) for path in paths)
        middle, lower, upper = sorted(abridged, key=total_width)
        length = max(4, 0.9 * total_width(upper), 1.1 * total_width(middle)) * 1.15
        height = 0.9 + 0.09 * length
        self._drawing.add_chain(upper, 0, length, height)
        self._drawing.add_chain(middle, 0, length, 0)
        self._drawing.add_chain(lower, 0, length, -height)

    def _draw_necklace(self, ring: Chain) -> None:
        """Cut a ring into two halves, and draw the one with more cycles above the other."""
        elements = self._abridge(ring, 2 * self._max_width)
        if len(elements) == 1:
            self._drawing.add_chain(elements, 0, 4, 0)
            return
        offsets = [0, *accumulate(element.width for element in elements)]

        def penalty(joints: tuple[int, int]) -> float:
            """Prefer halves of equal width, and keep cycles away from the bends between them."""
            imbalance = abs(offsets[-1] - 2 * (offsets[joints[1]] - offsets[joints[0]]))
            at_bends = [elements[k] for joint in joints for k in (joint - 1, joint)]
            return imbalance + _CYCLE_AT_BEND_PENALTY * _count_cycles(at_bends)

        i, j = min(combinations(range(len(elements)), 2), key=penalty)
        halves = [elements[i:j], reverse_chain(elements[j:] + elements[:i])]
        upper, lower = sorted(halves, key=_count_cycles, reverse=True)
        arch_length = max(5.6, 1.15 * max(map(total_width, halves)))
        height = 1.1 + 0.08 * arch_length
        width = arch_length - 0.95 * height
        self._drawing.add_chain(upper, 0, width, height, ring=True)
        self._drawing.add_chain(lower, 0, width, -height, ring=True)

    def _draw_on_skeleton(self, chains: list[Chain], *, careful: bool) -> None:
        """Draw a support of type 3 or 4, all of H, or whatever a faulty trace calls a support."""
        skeleton: Neighbours = {v: {} for v in self._branch_vertices}
        between: dict[Ends, list[list[ChainElement]]] = {}
        for chain in chains:
            u, v = chain[0].start, chain[-1].end
            if u != v:
                skeleton[u][v] = skeleton[v][u] = 1
                elements = self._abridge(chain, _SKELETON_CHAIN_WIDTH)
                if v < u:
                    u, v = v, u
                    elements = reverse_chain(elements)
                between.setdefault((u, v), []).append(elements)

        widths = (total_width(elements) for parallel in between.values() for elements in parallel)
        widest = min(max(widths, default=1), _SKELETON_CHAIN_WIDTH)
        scale = 4 if len(skeleton) <= 3 else 1 + 0.4 * widest
        if self._support_event and self._support_event.support_type == 4 and len(skeleton) == 4:
            positions = dict(zip(skeleton, _K4_POSITIONS, strict=True))
        else:
            unscaled = stress_layout(skeleton, careful=careful and len(skeleton) < _LARGE_SKELETON)
            positions = {v: point * scale for v, point in unscaled.items()}
        self._drawing.positions.update(positions)

        for (u, v), parallel in between.items():
            if len(parallel) > _MAX_PARALLEL_CHAINS:
                shown = _MAX_PARALLEL_CHAINS - 1
                parallel[shown:] = [[ChainElement(u, v, gap=f"+{len(parallel) - shown:,} more")]]
            spacing = 1.3 if any(map(_count_cycles, parallel)) else 0.15 * scale
            for i, elements in enumerate(parallel):
                height = spacing * ((len(parallel) - 1) / 2 - i)
                self._drawing.add_chain(elements, positions[u], positions[v], height)


def _count_cycles(elements: list[ChainElement]) -> int:
    return sum(1 for element in elements if element.handles)
