"""A forest of cacti that both gains and loses vertices."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

_ROOT = -1


class _Cycle(NamedTuple):
    chord: tuple[int, int]
    vertices: list[int]


Entries = list[tuple[int, int]]
"""The edges from a vertex into one component: each one's end, and where the way up from that end
first meets the way up from an earlier one. The first way meets nothing, and names the root."""


class LivingForest:
    """A rooted spanning forest, in which each edge up knows the cycle that it lies on, if any.

    An operation climbs from the neighbours of one vertex to their roots.
    """

    def __init__(self, neighbours: Sequence[list[int]], removed: Iterable[int]) -> None:
        order = len(neighbours)
        self._neighbours = neighbours
        self.present = [True] * order
        for v in removed:
            self.present[v] = False
        self._parent = [_ROOT] * order
        self._cycle: list[_Cycle | None] = [None] * order
        self._climbs = 0
        self._climbed = [0] * order
        """The number of the latest climb through each vertex."""
        self._span()

    def survey(self, v: int) -> list[Entries]:
        """Where the edges of an absent vertex lead."""
        parent, present, climbed = self._parent, self.present, self._climbed
        first = climb = self._climbs + 1
        components: list[Entries] = []
        of_climb: list[Entries] = []
        for end in self._neighbours[v]:
            if present[end]:
                w = end
                while climbed[w] < first:
                    climbed[w] = climb
                    if parent[w] < 0:
                        components.append(entries := [(end, w)])
                        break
                    w = parent[w]
                else:
                    (entries := of_climb[climbed[w] - first]).append((end, w))
                of_climb.append(entries)
                climb += 1
        self._climbs = climb
        return components

    def conflicts(self, components: list[Entries]) -> list[Entries]:
        """Those in which the vertex would close a diamond."""
        return [
            entries
            for entries in components
            if len(entries) > 2 or (len(entries) == 2 and self._crosses_a_cycle(entries))
        ]

    def path(self, entries: Entries) -> list[int]:
        """The vertices between the first two ends, with the highest one last."""
        parent, top, path = self._parent, entries[1][1], []
        for w in (entries[0][0], entries[1][0]):
            while w != top:
                path.append(w)
                w = parent[w]
        path.append(top)
        return path

    def add(self, v: int, components: list[Entries]) -> None:
        """`components` is its survey, which has no conflict."""
        parent, cycle_of = self._parent, self._cycle
        self.present[v], parent[v], cycle_of[v] = True, _ROOT, None
        for entries in components:
            end = entries[0][0]
            ring = [*self.path(entries), v] if len(entries) == 2 else None
            if parent[v] < 0 and ring is None:
                parent[v] = end
                continue
            self._hang(end, v)
            if ring is not None:
                cycle = _Cycle((entries[1][0], v), ring)
                for w in ring[:-1]:
                    cycle_of[w] = cycle

    def remove(self, v: int) -> None:
        parent, cycle_of = self._parent, self._cycle
        self.present[v] = False
        children = [w for w in self._neighbours[v] if parent[w] == v]
        chords = []
        for w in (v, *children):
            if (cycle := cycle_of[w]) is not None:
                low, high = cycle.chord
                below = low
                while below != v and cycle_of[below] is cycle:
                    below = parent[below]
                if v != low and v != high:
                    chords.append((low, high) if below == v else (high, low))
                for u in cycle.vertices:
                    if cycle_of[u] is cycle:
                        cycle_of[u] = None
        for w in (v, *children):
            parent[w] = _ROOT
        for low, high in chords:
            self._hang(low, high)

    def _crosses_a_cycle(self, entries: Entries) -> bool:
        parent, cycle_of, top = self._parent, self._cycle, entries[1][1]
        for w in (entries[0][0], entries[1][0]):
            while w != top:
                if cycle_of[w] is not None:
                    return True
                w = parent[w]
        return False

    def _hang(self, v: int, above: int) -> None:
        """Make v the root of its tree, and then hang that from a vertex of another."""
        parent, cycle_of, cycle = self._parent, self._cycle, None
        while v >= 0:
            parent[v], cycle_of[v], cycle, above, v = above, cycle, cycle_of[v], v, parent[v]

    def _span(self) -> None:
        """Breadth first, so that the trees start shallow."""
        parent, present, depth = self._parent, self.present, [-1] * len(self._parent)
        done = [False] * len(parent)
        for root in range(len(parent)):
            if not present[root] or depth[root] >= 0:
                continue
            depth[root], queue = 0, [root]
            for u in queue:
                done[u] = True
                for w in self._neighbours[u]:
                    if present[w] and depth[w] < 0:
                        parent[w], depth[w] = u, depth[u] + 1
                        queue.append(w)
                    elif present[w] and not done[w]:
                        self._close(u, w, depth)

    def _close(self, u: int, w: int, depth: list[int]) -> None:
        cycle = _Cycle((u, w), [])
        while u != w:
            u, w = (u, w) if depth[u] >= depth[w] else (w, u)
            cycle.vertices.append(u)
            self._cycle[u], u = cycle, self._parent[u]
        cycle.vertices.append(u)
