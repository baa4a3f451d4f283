"""The exact search for a diamond of at most nine edges."""

from collections.abc import Callable, Iterable

from core.events import Exact
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import Arrays, Mirror
from core.graph.search.paths import CLEARED, diamond, scratch_for
from core.graph.search.roots import Roots

MAX_EDGES = 9


class SmallDiamondSearch:
    """Finds small diamonds for as long as there are any.

    A small diamond is a cycle of at most six edges with an ear. One sweep clears each vertex in
    turn: it looks for such cycles through it, among the vertices not yet cleared. That finds every
    diamond whose edges were there from the start. Any other has a newest edge, which lies on one of
    its cycles, of at most eight edges. That costlier search waits until the graph is thinnest, when
    many of the new edges have gone again.
    """

    def __init__(
        self, graph: ReducedGraph, mirror: Mirror, residual: Callable[[int], Exact]
    ) -> None:
        self._graph, self._mirror = graph, mirror
        self._changes = Cursor(graph.changed)
        self._scratch = scratch_for(graph.order)
        self._uncleared, self._renewed = Roots(graph, residual), Roots(graph, residual)
        self._begun = False
        self._waiting: dict[int, list[int]] = {}
        """For a root of the sweep, the other ends of its edges. The last is tried first."""
        self._new: dict[int, list[int]] = {}
        """Likewise for the new edges, each at one of its ends."""

    def find(self) -> set[int] | None:
        """The vertices of a diamond of at most nine edges, or None if there is no such diamond."""
        if not self._begun:
            self._begun = True
            self._changes.skip()
            self._mirror.copy(self._uncleared.fill())
        arrays = self._mirror.current()
        return self._sweep(arrays) or self._at_new_edges(arrays)

    def _sweep(self, arrays: Arrays) -> set[int] | None:
        marks = self._scratch.marks
        while (u := self._uncleared.best()) is not None:
            if u not in self._waiting:
                others = (v for v in self._graph.adjacency[u] if not marks[v])
                self._waiting[u] = self._quiet_last(others)
            if found := self._at(arrays, u, self._waiting[u], 2 * MAX_EDGES // 3, CLEARED):
                return found
            marks[u] = CLEARED
            del self._waiting[u]
            self._uncleared.drop_best()
        return None

    def _at_new_edges(self, arrays: Arrays) -> set[int] | None:
        adjacency, degree = self._graph.adjacency, self._graph.degree
        for u, v in dict.fromkeys(self._changes.news()):
            if v in adjacency.get(u, ()):
                root, other = (u, v) if degree[u] >= degree[v] else (v, u)
                if root not in self._new:
                    self._renewed.add(root)
                self._new.setdefault(root, []).append(other)
        while (w := self._renewed.best()) is not None:
            if found := self._at(arrays, w, self._new[w], MAX_EDGES - 1, 0):
                return found
            del self._new[w]
            self._renewed.drop_best()
        return None

    def _quiet_last(self, vertices: Iterable[int]) -> list[int]:
        """Busy neighbours are worth a diamond of their own, so they are tried later."""
        return sorted(vertices, key=self._graph.degree.__getitem__, reverse=True)

    def _at(
        self, arrays: Arrays, u: int, others: list[int], longest: int, avoid: int
    ) -> set[int] | None:
        """Drops from `others` the ends of those edges that give none."""
        near, scratch = self._graph.adjacency[u], self._scratch
        while others:
            v = others[-1]
            if v in near and (size := diamond(arrays, scratch, u, v, longest, MAX_EDGES, avoid)):
                return set(scratch.found[:size])
            others.pop()
        return None
