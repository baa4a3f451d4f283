"""The choice of the vertex at which to look for a diamond, which the paper leaves free.

We prefer a vertex with a low residual cost / (degree - 1), as a greedy algorithm would. The
residual cost is what the vertex has not yet paid of its cost. Deleting the vertex takes away its
edges but also one vertex, and so lowers m - n, a measure of the cycles left, by degree - 1.

Putting such vertices into inequalities early makes them join the hitting set early, and reverse
delete tends to keep what joined early. This is a heuristic of our own: it tends to make answers
cheaper, and no guarantee depends on it.
"""

from collections.abc import Callable
from heapq import heappop, heappush, heapreplace

from core.events import Exact
from core.float_keys import float_key
from core.graph.reduced import ReducedGraph


class RootQueue:
    """A queue of branch vertices, roughly in ascending order of residual cost / (degree - 1).

    A key is recomputed only when its vertex reaches the front. So a vertex whose key has risen
    moves back, but one whose key has fallen does not move up.

    The branch vertices are the vertices of the reduced graph, and are exactly the keys of its
    `adjacency`. Use the queue only while that graph is fully shaved and reduced: every degree is
    then at least 3, so no key divides by 0.
    """

    def __init__(self, graph: ReducedGraph, residual: Callable[[int], Exact]) -> None:
        self._graph = graph
        self._residual = residual
        self._heap: list[tuple[float, int]] = []

    def add(self, v: int) -> None:
        """Put a branch vertex into the queue."""
        heappush(self._heap, (self._key(v), v))

    def fill(self) -> list[int]:
        """Replace the contents by all branch vertices, and return them in the queue's order."""
        self._heap = sorted((self._key(v), v) for v in self._graph.adjacency)
        return [v for _, v in self._heap]

    def first(self) -> int | None:
        """Return the first vertex that is still a branch vertex, or None. It stays in the queue."""
        heap = self._heap
        while heap:
            stored_key, v = heap[0]
            if v not in self._graph.adjacency:
                heappop(heap)
            elif (key := self._key(v)) > stored_key:
                heapreplace(heap, (key, v))
            else:
                return v
        return None

    def drop_first(self) -> None:
        """Remove the vertex that `first` has just returned."""
        heappop(self._heap)

    def _key(self, v: int) -> float:
        return float_key(self._residual(v) / (self._graph.degree[v] - 1))
