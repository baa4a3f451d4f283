"""The cycles of at most five edges, on which the loads of a sparsity inequality depend."""

from collections.abc import Container

from core.graph.bonds import Pair
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.search.cycles import Walk, cycles_through, edges_of

LOAD_TENTHS = {2: 8, 3: 6, 4: 2, 5: 1}
"""The paper's lambda: what a cycle of each length takes from the load of each of its vertices."""
RHS_TENTHS = {2: 8, 3: 6, 4: 4, 5: 2}
"""What a cycle of each length takes from the right-hand side."""


class ShortCycles:
    """Follows the short cycles of a graph that has no small diamond whenever it is consulted."""

    def __init__(self, graph: ReducedGraph, candidates: Container[int]) -> None:
        """`candidates` must hold each vertex of a short cycle at those times."""
        self._candidates = candidates
        self._graph = graph
        self._changes = Cursor(graph.changed)
        self._cycle_on: dict[Pair, Walk] = {}
        self.load_discount = [0] * len(graph.degree)
        self.rhs_discount = 0

    def refresh(self) -> tuple[list[int], list[Pair]]:
        """Catch up. Gives the vertices whose load may have changed, and the new double edges."""
        adjacency = self._graph.adjacency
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
            if (cycle := self._find(u, v)) is not None:
                self._count(cycle, 1)
                affected += cycle
                self._cycle_on.update(dict.fromkeys(edges_of(cycle), cycle))
                if len(cycle) == 2:
                    doubles.append(ends)
        return affected, doubles

    def _find(self, u: int, v: int) -> Walk | None:
        adjacency = self._graph.adjacency
        if adjacency[u][v] == 2:
            return u, v
        for length in (3, 4, 5) if u in self._candidates and v in self._candidates else ():
            for cycle in cycles_through(adjacency, u, v, length):
                return cycle
        return None

    def _count(self, cycle: Walk, sign: int) -> None:
        self.rhs_discount += sign * RHS_TENTHS[len(cycle)]
        for v in cycle:
            self.load_discount[v] += sign * LOAD_TENTHS[len(cycle)]
