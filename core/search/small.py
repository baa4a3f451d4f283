"""The exact search for a diamond of at most nine edges."""

from collections.abc import Callable

from core.events import Exact
from core.graph.bonds import Pair, pair
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph, induced
from core.search.balls import around_edge, corridors, ear
from core.search.cycles import Walk, cycles_through, edges_of
from core.search.roots import Roots

MAX_EDGES = 9


class SmallDiamondSearch:
    """Finds small diamonds for as long as there are any.

    A small diamond is a *short* cycle, of at most six edges, with an ear. Each edge is a suspect
    once it appears. It is cleared when no short cycle through it has a small ear, and those cycles
    are remembered. A diamond that appears later has a new edge: on its short cycle, or on the ear
    of one that is remembered. So only cycles are searched that are short, and these are rare.
    """

    def __init__(self, graph: ReducedGraph, residual: Callable[[int], Exact]) -> None:
        self._graph = graph
        self._changes = Cursor(graph.changed)
        self._roots = Roots(graph, residual)
        self._suspects: set[Pair] = set()
        self._recent: list[Pair] = []
        """Edges that are newer than some remembered cycle, and may be on an ear of it."""
        self._waiting: dict[int, list[int]] = {}
        """For each root, the other ends of its suspect edges. The last is tried first."""
        self._earless: dict[int, dict[frozenset[Pair], Walk]] = {}
        """The remembered cycles through each vertex."""
        self._doubtful: dict[frozenset[Pair], Walk] = {}
        """Remembered cycles that may have gained an ear."""
        self._shortest: dict[int, int] = {}
        """None of them is shorter than this."""

    def __contains__(self, v: object) -> bool:
        """Once `find` has given None: whether v may be on a short cycle."""
        return v in self._earless

    def find(self) -> set[int] | None:
        """The vertices of a diamond of at most nine edges, or None if there is no such diamond."""
        self._suspect_new_edges()
        return self._find_at_roots() or self._find_new_ear()

    def _find_at_roots(self) -> set[int] | None:
        adjacency = self._graph.adjacency
        while (u := self._roots.best()) is not None:
            waiting = self._waiting[u]
            while waiting:
                v = waiting[-1]
                if (ends := pair(u, v)) in self._suspects:
                    if v in adjacency[u] and (diamond := self._diamond_at(u, v)):
                        return diamond
                    self._suspects.remove(ends)
                waiting.pop()
            del self._waiting[u]
            self._roots.drop_best()
        return None

    def _find_new_ear(self) -> set[int] | None:
        """This comes last, when the graph is thinnest and many of the edges have gone again."""
        if 4 * len(self._recent) > len(self._earless):
            # It is quicker to try every cycle than to look around every edge.
            self._doubtful = {e: c for each in self._earless.values() for e, c in each.items()}
            self._recent = []
        while self._doubtful:
            edges, cycle = self._doubtful.popitem()
            known = edges in self._earless.get(cycle[0], ())
            if known and self._is_whole(edges, cycle) and (diamond := self._with_ear(cycle)):
                self._doubtful[edges] = cycle
                return diamond
        while self._recent:
            u, v = self._recent[-1]
            if self._earless and v in self._graph.adjacency.get(u, ()):
                for cycle in self._remembered_near(u, v):
                    if diamond := self._with_ear(cycle):
                        return diamond
            self._recent.pop()
        return None

    def _suspect_new_edges(self) -> None:
        """Queue quiet neighbours ahead of busy ones, which are worth a diamond of their own."""
        adjacency, degree = self._graph.adjacency, self._graph.degree
        arrivals: dict[int, list[int]] = {}
        for ends in dict.fromkeys(self._changes.news()):
            u, v = ends
            if v in adjacency.get(u, ()):
                if ends not in self._suspects:
                    self._suspects.add(ends)
                    arrivals.setdefault(u, []).append(v)
                    arrivals.setdefault(v, []).append(u)
                if self._earless:
                    self._recent.append(ends)
        for u, others in arrivals.items():
            if u not in self._waiting:
                self._waiting[u] = []
                self._roots.add(u)
            self._waiting[u] += sorted(others, key=degree.__getitem__, reverse=True)

    def _diamond_at(self, u: int, v: int) -> set[int] | None:
        """Two short cycles through the edge make the smallest diamonds, so they are tried first."""
        adjacency = self._graph.adjacency
        if adjacency[u][v] >= 3:
            return {u, v}
        found: dict[frozenset[Pair], Walk] = {}
        for length, corridor in enumerate(corridors(self._graph, u, v, 2 * MAX_EDGES // 3), 3):
            if corridor is not None and not corridor:
                continue
            near = adjacency if corridor is None else induced(adjacency, corridor)
            for cycle in cycles_through(near, u, v, length):
                edges = frozenset(edges_of(cycle))
                if any(adjacency[a][b] > 1 for a, b in edges):
                    return set(cycle)
                for other in found:
                    if len(union := edges | other) <= MAX_EDGES:
                        return {w for edge in union for w in edge}
                found[edges] = cycle
        if adjacency[u][v] == 2:
            found[frozenset([pair(u, v)])] = u, v
        known = self._earless.get(u, ())
        fresh = {edges: cycle for edges, cycle in found.items() if edges not in known}
        for cycle in fresh.values():
            if diamond := self._with_ear(cycle):
                return diamond
        for edges, cycle in fresh.items():
            for w in cycle:
                self._earless.setdefault(w, {})[edges] = cycle
                self._shortest[w] = min(len(cycle), self._shortest.get(w, MAX_EDGES))
        return None

    def _remembered_near(self, u: int, v: int) -> list[Walk]:
        """Those that are near enough to both ends of the edge for it to lie on a small ear."""
        cycles = {}
        sides = around_edge(self._graph, u, v, self._earless.keys(), MAX_EDGES - 4)
        for side, other in (sides, sides[::-1]):
            for distance, level in enumerate(side):
                # A cycle that is nearer to the other end is met from there.
                room = MAX_EDGES - 1 - distance
                longest = room - min(distance, len(other))
                for w in sorted(w for w in level if self._shortest[w] <= longest):
                    for edges, cycle in self._earless[w].items():
                        spare = room - len(cycle)
                        if len(cycle) <= longest and (
                            spare >= len(other)
                            or any(far.intersection(cycle) for far in other[: spare + 1])
                        ):
                            cycles[edges] = cycle
        return [cycle for edges, cycle in cycles.items() if self._is_whole(edges, cycle)]

    def _is_whole(self, edges: frozenset[Pair], cycle: Walk) -> bool:
        """A remembered cycle that has lost an edge is forgotten."""
        adjacency = self._graph.adjacency
        if all(adjacency.get(a, {}).get(b, 0) > (len(cycle) == 2) for a, b in edges):
            return True
        for w in cycle:
            del self._earless[w][edges]
            if not self._earless[w]:
                del self._earless[w]
        return False

    def _with_ear(self, cycle: Walk) -> set[int] | None:
        adjacency, vertices = self._graph.adjacency, set(cycle)
        inside = sum(adjacency[a].get(b, 0) for a in cycle for b in cycle) // 2
        if inside > len(cycle):
            return vertices
        path = ear(self._graph, cycle, MAX_EDGES - len(cycle))
        return None if path is None else vertices.union(path)
