"""The cycles of at most five edges, on which the loads of a sparsity inequality depend."""

from core.graph.bonds import Pair, pair
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import Arrays, Mirror
from core.graph.search.paths import scratch_for, short_cycle

Walk = tuple[int, ...]

LOAD_TENTHS = {2: 8, 3: 6, 4: 2, 5: 1}
"""The paper's lambda: what a cycle of each length takes from the load of each of its vertices."""
RHS_TENTHS = {2: 8, 3: 6, 4: 4, 5: 2}
"""What a cycle of each length takes from the right-hand side."""


def edges_of(cycle: Walk) -> list[Pair]:
    return [pair(cycle[index - 1], v) for index, v in enumerate(cycle)]


class ShortCycles:
    """Follows the short cycles of a graph that has no small diamond whenever it is consulted."""

    def __init__(self, graph: ReducedGraph, mirror: Mirror) -> None:
        self._graph, self._mirror = graph, mirror
        self._scratch = scratch_for(graph.order)
        self._changes = Cursor(graph.changed)
        self._cycle_on: dict[Pair, Walk] = {}
        self.load_discount = [0] * len(graph.degree)
        self.rhs_discount = 0

    def refresh(self) -> tuple[list[int], list[Pair]]:
        """Catch up. Gives the vertices whose load may have changed, and the new double edges."""
        adjacency, arrays = self._graph.adjacency, self._mirror.current()
        changed = dict.fromkeys(self._changes.news())
        affected = [v for ends in changed for v in ends]
        doubles = []
        for ends in changed:
            if (cycle := self._cycle_on.get(ends)) is not None:
                self._count(cycle, -1)
                affected += cycle
                for edge in set(edges_of(cycle)):
                    del self._cycle_on[edge]
        for ends in changed:
            u, v = ends
            if v not in adjacency.get(u, ()) or ends in self._cycle_on:
                continue
            if (cycle := self._find(arrays, u, v)) is not None:
                self._count(cycle, 1)
                affected += cycle
                self._cycle_on.update(dict.fromkeys(edges_of(cycle), cycle))
                if len(cycle) == 2:
                    doubles.append(ends)
        return affected, doubles

    def _find(self, arrays: Arrays, u: int, v: int) -> Walk | None:
        if self._graph.adjacency[u][v] == 2:
            return u, v
        length = short_cycle(arrays, self._scratch, u, v, 5)
        return tuple(self._scratch.found[:length]) if length else None

    def _count(self, cycle: Walk, sign: int) -> None:
        self.rhs_discount += sign * RHS_TENTHS[len(cycle)]
        for v in cycle:
            self.load_discount[v] += sign * LOAD_TENTHS[len(cycle)]
