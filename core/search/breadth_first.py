"""The search for a diamond of at most 6 log n + 8 edges."""

from collections.abc import Callable
from itertools import islice

from core.events import Exact
from core.graph.bonds import Pair, pair
from core.graph.reduced import Adjacency, ReducedGraph
from core.search.roots import Roots

_BREADTH = 32
"""How many neighbours of one vertex are looked at. The bound on the size needs only three."""


class BreadthFirstSearch:
    def __init__(self, graph: ReducedGraph, residual: Callable[[int], Exact]) -> None:
        self._graph = graph
        self._roots = Roots(graph, residual)

    def find(self) -> set[int] | None:
        """The vertices of a short diamond; None only if the reduced graph is empty."""
        if self._roots.best() is None:
            for v in self._graph.adjacency:
                self._roots.add(v)
        root = self._roots.best()
        return None if root is None else first_diamond(self._graph.adjacency, root, _BREADTH)


def first_diamond(adjacency: Adjacency, root: int, breadth: int) -> set[int] | None:
    """Grow a breadth-first tree until two of the cycles that close on it share an edge.

    Until then the explored graph is a cactus. Where every vertex has three neighbours, a cactus
    doubles every two levels, so the depth d is at most 2 log2(n) + 2, and the two cycles have at
    most 4d + 5 edges: fewer than 6 log n + 8 to the base 3/2.
    """
    parent = {root: root}
    cycle_above: dict[int, list[int]] = {}
    chords: set[Pair] = set()
    queue = [root]
    for u in queue:
        above, near = parent[u], adjacency[u]
        for v, edges in near.items() if len(near) <= breadth else islice(near.items(), breadth):
            if v not in parent:
                parent[v] = u
                queue.append(v)
                if edges > 2:
                    return {u, v}
                if edges == 2:
                    cycle_above[v] = [v, u]
            elif v != above and (chord := pair(u, v)) not in chords:
                chords.add(chord)
                cycle = _climb(u, v, parent)
                if edges > 1:
                    return set(cycle) if edges == 2 else {u, v}
                for w in cycle[:-1]:
                    if w in cycle_above:
                        return {*cycle, *cycle_above[w]}
                    cycle_above[w] = cycle
    return None


def _climb(u: int, v: int, parent: dict[int, int]) -> list[int]:
    """The vertices of the tree's path from u to v, with the highest one last."""
    one, other = [u], [v]
    for path in (one, other):
        while parent[path[-1]] != path[-1]:
            path.append(parent[path[-1]])
    while one and other and one[-1] == other[-1]:
        top, _ = one.pop(), other.pop()
    return [*one, *other, top]
