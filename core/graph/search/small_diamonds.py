"""The search for a small diamond, one of at most nine edges, which Algorithm 3 needs.

The search must be exact: a sparsity inequality has the ratio 8 only if the reduced graph has no
small diamond at all (Lemma 6.4 of the paper). Searching the whole graph in every iteration would be
quadratic, so the search resumes where it stopped. Its two phases are our own.

1. The sweep. Each edge of a diamond lies on two of its three cycles, so their lengths add up to at
   most 18, and a small diamond is a cycle of at most six edges with an ear (its third path). The
   sweep takes each vertex in turn and looks for such a diamond whose cycle runs through it. When
   there is none left, the vertex is cleared, and later cycles avoid it. After the sweep, no small
   diamond is left whose edges were all there from the start.
2. New edges. Bond reductions add edges, and any other small diamond has a newest edge. That edge
   lies on one of the diamond's cycles, which may have up to eight edges. This deeper search is
   costlier, so it waits until the sweep is over, when many of the new edges have gone again.

An edge is dropped from its list after one search that fails, and a search that succeeds yields an
inequality. So the number of searches is linear in the edges, the changes to them, and the
iterations. paths.py says what one search costs.
"""

from collections.abc import Callable

from core.events import Exact
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import ArrayMirror, GraphArrays
from core.graph.search.paths import CLEARED, find_diamond, new_workspace
from core.graph.search.roots import RootQueue

MAX_EDGES = 9
"""The most edges of a small diamond: the paper's 2q - 1."""


class SmallDiamondSearch:
    """A search that finds small diamonds as the graph shrinks, for as long as there are any."""

    def __init__(
        self, graph: ReducedGraph, mirror: ArrayMirror, residual: Callable[[int], Exact]
    ) -> None:
        self._graph = graph
        self._mirror = mirror
        self._changes = JournalCursor(graph.changed_pairs)
        self._work = new_workspace(graph.input_vertex_count)
        self._started = False
        self._sweep_roots = RootQueue(graph, residual)
        """The vertices that the sweep has not cleared yet."""
        self._sweep_edges: dict[int, list[int]] = {}
        """For each root that the sweep has begun, a stack of the neighbours still to be tried."""
        self._new_edge_roots = RootQueue(graph, residual)
        """The keys of `_new_edges`."""
        self._new_edges: dict[int, list[int]] = {}
        """The new edges still to be tried. Each is on the stack of its end of higher degree."""

    def find(self) -> set[int] | None:
        """Return the vertices of a diamond of at most nine edges, or None if there is none.

        The graph must have been shaved and reduced.
        """
        if not self._started:
            self._started = True
            # The sweep covers the edges that exist now, so they do not count as new.
            self._changes.skip()
            # With the neighbours in the order of the roots, a diamond tends to be closed through
            # vertices that are cheap for their degree.
            self._mirror.rebuild(self._sweep_roots.fill())
        arrays = self._mirror.current()
        return self._continue_sweep(arrays) or self._search_new_edges(arrays)

    def _continue_sweep(self, arrays: GraphArrays) -> set[int] | None:
        """Clear one vertex after another, until a diamond is found or all are cleared."""
        max_cycle_edges = 2 * MAX_EDGES // 3
        while (root := self._sweep_roots.first()) is not None:
            if root not in self._sweep_edges:
                self._sweep_edges[root] = self._uncleared_neighbours(root)
            untried = self._sweep_edges[root]
            if diamond := self._search_at(arrays, root, untried, max_cycle_edges, CLEARED):
                return diamond
            self._work.marks[root] = CLEARED
            del self._sweep_edges[root]
            self._sweep_roots.drop_first()
        return None

    def _uncleared_neighbours(self, root: int) -> list[int]:
        """Return the neighbours that are not cleared, as a stack with the lowest degree on top.

        A neighbour of high degree is worth a diamond of its own, so it is tried later.
        """
        marks = self._work.marks
        uncleared = (v for v in self._graph.adjacency[root] if not marks[v])
        return sorted(uncleared, key=self._graph.degree.__getitem__, reverse=True)

    def _search_new_edges(self, arrays: GraphArrays) -> set[int] | None:
        """Try the edges that have appeared since the sweep began, until one gives a diamond."""
        self._collect_new_edges()
        while (root := self._new_edge_roots.first()) is not None:
            if diamond := self._search_at(arrays, root, self._new_edges[root], MAX_EDGES - 1, 0):
                return diamond
            del self._new_edges[root]
            self._new_edge_roots.drop_first()
        return None

    def _collect_new_edges(self) -> None:
        """Add to `_new_edges` every pair that has changed and is still adjacent."""
        adjacency, degree = self._graph.adjacency, self._graph.degree
        for u, v in dict.fromkeys(self._changes.read()):
            if v in adjacency.get(u, ()):
                root, other = (u, v) if degree[u] >= degree[v] else (v, u)
                if root not in self._new_edges:
                    self._new_edge_roots.add(root)
                self._new_edges.setdefault(root, []).append(other)

    def _search_at(
        self, arrays: GraphArrays, root: int, untried: list[int], max_cycle_edges: int, avoid: int
    ) -> set[int] | None:
        """Return a small diamond through an edge from the root to a vertex of the stack `untried`.

        Vertices whose edge gives none are popped. One whose edge gives a diamond stays, since the
        edge may lie in another. `max_cycle_edges` and `avoid` are those of `find_diamond`.
        """
        neighbours, work = self._graph.adjacency[root], self._work
        while untried:
            v = untried[-1]
            if v in neighbours:
                size = find_diamond(arrays, work, root, v, max_cycle_edges, MAX_EDGES, avoid)
                if size:
                    return set(work.result(size))
            untried.pop()
        return None
