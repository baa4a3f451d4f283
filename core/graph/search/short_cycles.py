"""The cycles of at most five edges, on which a sparsity inequality depends (Section 6.3).

Each such cycle of the reduced graph lowers the load of its vertices and the right-hand side of the
inequality. (The load of a vertex is its degree, less a share for each such cycle through it.) Two
parallel edges count as a cycle of length 2.

A sparsity inequality is used only when there is no diamond of at most nine edges. Then no two short
cycles share an edge, so it is enough to remember one cycle for each pair of adjacent vertices. A
cycle can appear or disappear only where the number of edges has changed, so an update looks only
at those pairs, with at most one search for each.
"""

from core.graph.bonds import Pair, pair
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import ArrayMirror, GraphArrays
from core.graph.search.paths import find_cycle, new_workspace

ShortCycle = tuple[int, ...]
"""The vertices of a cycle, in their order around it."""

_MAX_LENGTH = 5
"""The most edges of a short cycle: the paper's q."""
LOAD_TENTHS = {2: 8, 3: 6, 4: 2, 5: 1}
"""What a cycle of length i takes from the load of each of its vertices: lambda_i, in tenths."""
RHS_TENTHS = {2: 8, 3: 6, 4: 4, 5: 2}
"""What a cycle of length i takes from the right-hand side: (q - i + 1) / q, in tenths."""


def _pairs_of(cycle: ShortCycle) -> list[Pair]:
    return [pair(cycle[index - 1], v) for index, v in enumerate(cycle)]


class ShortCycles:
    """The short cycles of the reduced graph, and what they take from a sparsity inequality."""

    def __init__(self, graph: ReducedGraph, mirror: ArrayMirror) -> None:
        self._graph = graph
        self._mirror = mirror
        self._work = new_workspace(graph.input_vertex_count)
        self._changes = JournalCursor(graph.changed_pairs)
        self._cycle_through: dict[Pair, ShortCycle] = {}
        self.load_discount = [0] * graph.input_vertex_count
        """The degree of each vertex minus its load, in tenths."""
        self.rhs_discount = 0
        """What all short cycles together take from the right-hand side, in tenths."""

    def update(self) -> tuple[list[int], list[Pair]]:
        """Catch up with the graph, which must have no diamond of at most nine edges.

        Return the vertices whose load may have changed, and the pairs that have changed and are
        now joined by two edges.
        """
        adjacency = self._graph.adjacency
        arrays = self._mirror.current()
        changed = dict.fromkeys(self._changes.read())
        affected = [v for ends in changed for v in ends]

        # Forget the cycles through the changed pairs.
        for ends in changed:
            if (cycle := self._cycle_through.get(ends)) is not None:
                self._add_discounts(cycle, -1)
                affected += cycle
                for edge in set(_pairs_of(cycle)):
                    del self._cycle_through[edge]

        # Find the cycles that run through them now.
        double_edges = []
        for ends in changed:
            u, v = ends
            if v not in adjacency.get(u, ()) or ends in self._cycle_through:
                continue
            if (cycle := self._find(arrays, u, v)) is not None:
                self._add_discounts(cycle, 1)
                affected += cycle
                self._cycle_through.update(dict.fromkeys(_pairs_of(cycle), cycle))
                if len(cycle) == 2:
                    double_edges.append(ends)
        return affected, double_edges

    def _find(self, arrays: GraphArrays, u: int, v: int) -> ShortCycle | None:
        """Return the short cycle through the edge uv, if there is one."""
        if self._graph.adjacency[u][v] == 2:
            return u, v
        length = find_cycle(arrays, self._work, u, v, _MAX_LENGTH)
        return tuple(self._work.result(length)) if length else None

    def _add_discounts(self, cycle: ShortCycle, sign: int) -> None:
        """Count a cycle in the discounts if `sign` is 1, or take it out again if it is -1."""
        self.rhs_discount += sign * RHS_TENTHS[len(cycle)]
        for v in cycle:
            self.load_discount[v] += sign * LOAD_TENTHS[len(cycle)]
