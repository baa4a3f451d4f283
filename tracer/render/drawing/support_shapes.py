"""The positions of a support graph's vertices and edges in its schematic.

The drawing follows the shape of the support (Lemma 5.1), and not the layout of the input. A diamond
is three paths between two vertices. A necklace is a ring, with each top handle above its bottom
handle. Anything else is drawn on a skeleton: the branch vertices are laid out as a graph, and the
pieces run between them. That includes all of H, which is the support of a sparsity inequality
(Section 6.4). Long chains are abridged, so the picture does not grow with the support.
"""

from collections.abc import Collection, Set
from itertools import accumulate, combinations

from core.events import Label, SupportType
from tracer.render.drawing.abridging import ChainElement, abridge, reverse_chain, total_width
from tracer.render.drawing.chain_drawing import ChainDrawing
from tracer.render.layout.stress import stress_layout
from tracer.replay.queries.handles import SupportCycles
from tracer.replay.queries.pieces import Chain, Segment, paths_of
from tracer.state.graph import Ends, Neighbours

_MAX_PARALLEL_CHAINS = 7
"""The most chains that are drawn between two branch vertices."""
_SKELETON_CHAIN_WIDTH = 3
"""The width, in edges, to which a chain between two vertices of a skeleton is abridged."""
_LARGE_SKELETON = 40
"""From this many branch vertices on, the skeleton gets a quick layout."""
_CYCLE_AT_BEND_PENALTY = 0.9
"""A cycle next to a bend of a ring is as bad as this difference in width between the halves."""
_K4_POSITIONS = (0j, 2.1 - 3.3j, 4.2 + 0j, 2.1 - 1.15j)
"""A triangle with the fourth vertex inside it."""


class SupportShape:
    """Draws one support. Its `support_type` is None if it is all of H.

    A chain is abridged to about `max_width` edges, and the `decisive` vertices are left out last.
    """

    def __init__(
        self,
        support_type: SupportType | None,
        branch_vertices: Collection[Label],
        handles: SupportCycles,
        decisive: Set[Label],
        max_width: float,
    ) -> None:
        self._support_type = support_type
        self._branch_vertices = branch_vertices
        self._handles = handles
        self._decisive = decisive
        self._max_width = max_width
        self._drawing = ChainDrawing()

    def draw(self, chains: list[Chain], *, careful: bool) -> ChainDrawing:
        """Return the drawing of the support's chains. Unless `careful`, prefer a quick layout."""
        chains = [list(map(self._handles.top_first, chain)) for chain in chains]
        paths = None if self._support_type is None else paths_of(chains)
        if paths is None:
            self._draw_on_skeleton(chains, careful=careful)
        elif len(paths) == 1:
            self._draw_necklace(paths[0])
        else:
            self._draw_diamond(paths)
        return self._drawing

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
        if self._support_type == 4 and len(skeleton) == 4:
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
