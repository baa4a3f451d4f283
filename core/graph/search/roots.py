"""The choice of where to look for a diamond, which the paper leaves free."""

from collections.abc import Callable
from heapq import heappop, heappush, heapreplace

from core.events import Exact
from core.float_keys import rough
from core.graph.reduced import ReducedGraph


class Roots:
    """Branch vertices, the cheapest for its degree first.

    These are the vertices that a greedy would take. Charging them early puts them early in X,
    where reverse delete tends to keep them.
    """

    def __init__(self, graph: ReducedGraph, residual: Callable[[int], Exact]) -> None:
        self._graph = graph
        self._residual = residual
        self._queue: list[tuple[float, int]] = []

    def add(self, v: int) -> None:
        heappush(self._queue, (self._price(v), v))

    def fill(self) -> list[int]:
        """Start again with every branch vertex, and give them in order."""
        self._queue = sorted((self._price(v), v) for v in self._graph.adjacency)
        return [v for _, v in self._queue]

    def best(self) -> int | None:
        """The first vertex, which stays in the queue. Prices are refreshed only at its head."""
        queue = self._queue
        while queue:
            price, v = queue[0]
            if v not in self._graph.adjacency:
                heappop(queue)
            elif (current := self._price(v)) > price:
                heapreplace(queue, (current, v))
            else:
                return v
        return None

    def drop_best(self) -> None:
        heappop(self._queue)

    def _price(self, v: int) -> float:
        return rough(self._residual(v) / (self._graph.degree[v] - 1))
