"""The exact search for a diamond of at most nine edges."""

from collections.abc import Callable

from core.events import Exact
from core.graph.bonds import Pair, pair
from core.graph.journal import Cursor
from core.graph.reduced import Adjacency, ReducedGraph
from core.search.cycles import cycles_through, edges_of
from core.search.roots import Roots

MAX_EDGES = 9
_RADIUS = 3
"""Two edges of a small diamond share a cycle of at most 8 edges, which lies within this radius."""
_HUB = 24
"""The neighbours of a vertex with more than this many are not worth listing."""


class SmallDiamondSearch:
    """Finds small diamonds for as long as there are any.

    Every small diamond has a suspect edge: an edge is cleared only when it lies in none, and a
    diamond that appears later uses a new edge, which starts as a suspect.
    """

    def __init__(self, graph: ReducedGraph, residual: Callable[[int], Exact]) -> None:
        self._graph = graph
        self._changes = Cursor(graph.changed)
        self._roots = Roots(graph, residual)
        self._suspects: set[Pair] = set()
        self._waiting: dict[int, list[int]] = {}
        """For each root, the other ends of its suspect edges. The last is tried first."""

    def find(self) -> set[int] | None:
        """The vertices of a diamond of at most nine edges, or None if there is no such diamond."""
        self._suspect_new_edges()
        adjacency = self._graph.adjacency
        while (u := self._roots.best()) is not None:
            waiting = self._waiting[u]
            while waiting:
                v = waiting[-1]
                if (ends := pair(u, v)) in self._suspects:
                    if v in adjacency[u] and (diamond := diamond_through(adjacency, u, v)):
                        return diamond
                    self._suspects.remove(ends)
                waiting.pop()
            del self._waiting[u]
            self._roots.drop_best()
        return None

    def _suspect_new_edges(self) -> None:
        """Queue quiet neighbours ahead of busy ones, which are worth a diamond of their own."""
        adjacency, degree = self._graph.adjacency, self._graph.degree
        arrivals: dict[int, list[int]] = {}
        for ends in self._changes.news():
            u, v = ends
            if v in adjacency.get(u, ()) and ends not in self._suspects:
                self._suspects.add(ends)
                arrivals.setdefault(u, []).append(v)
                arrivals.setdefault(v, []).append(u)
        for u, others in arrivals.items():
            if u not in self._waiting:
                self._waiting[u] = []
                self._roots.add(u)
            self._waiting[u] += sorted(others, key=degree.__getitem__, reverse=True)


def diamond_through(adjacency: Adjacency, u: int, v: int) -> set[int] | None:
    """A small diamond near the edge uv; None only if the edge lies in no small diamond.

    An edge of a diamond lies on two of its cycles, and the diamond is their union.
    """
    if adjacency[u][v] >= 3:
        return {u, v}
    near: Adjacency | None = adjacency
    seen: list[set[Pair]] = []
    for length in range(3, MAX_EDGES):
        if length == 4:
            near = _cyclic_neighbourhood(adjacency, u, v)
        if near is None:
            break
        for cycle in cycles_through(near, u, v, length):
            edges = set(edges_of(cycle))
            if any(adjacency[a][b] > 1 for a, b in edges):
                return set(cycle)
            for other in seen:
                if len(union := edges | other) <= MAX_EDGES:
                    return {w for edge in union for w in edge}
            seen.append(edges)
    return None


def _cyclic_neighbourhood(adjacency: Adjacency, u: int, v: int) -> Adjacency | None:
    """A subgraph that holds every small diamond through uv, or None if there can be none."""
    parent = {u: v, v: u}
    level = [u, v]
    chords: list[Pair] = []
    for _ in range(_RADIUS):
        inner, level = level, []
        for a in inner:
            near = adjacency[a]
            if len(near) > _HUB:
                return adjacency
            for b in near:
                if b not in parent:
                    parent[b] = a
                    level.append(b)
                elif b != parent[a]:
                    chords.append((a, b))
    rim = set(level)
    for a in level:
        if not adjacency[a].keys().isdisjoint(rim):
            chords += [(a, b) for b in sorted(adjacency[a].keys() & rim)]
    if not chords:
        return None
    # Every cycle here is made of chords and of the tree's paths from them to uv.
    cyclic: Adjacency = {u: {v: 1}, v: {u: 1}}
    for chord in chords:
        for end in chord:
            path = [end]
            while path[-1] not in cyclic:
                path.append(parent[path[-1]])
            for a, b in zip(path[::-1], path[-2::-1], strict=False):
                cyclic[a][b] = 1
                cyclic[b] = {a: 1}
        a, b = chord
        cyclic[a][b] = cyclic[b][a] = 1
    return cyclic
