"""The reduced graph once more, as flat arrays, which compiled loops can read."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain, count
from math import isqrt
from typing import NamedTuple

from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.graph.search.compiling import Loop

_NONE: dict[int, int] = {}


class Arrays(NamedTuple):
    """The neighbours of v are in `valence[v]` slots from `start[v]` on.

    No reduction gives a vertex more neighbours than it had, so its slots always suffice.
    """

    start: array[int]
    valence: array[int]
    target: array[int]
    width: array[int]
    """The number of parallel edges."""
    hubs: array[int]
    """At 0 their number k, and at v + 1 the rank of v among them, or -1."""
    between: array[int]
    """The widths between hubs, k by k, since their rows are too long to look through."""


def longest_row(edges: int) -> int:
    """A vertex with more neighbours is a hub. So there are no more pairs of hubs than slots."""
    return max(200, isqrt(2 * edges))


def zeros(size: int) -> array[int]:
    return array("i", [0]) * size


def arrays_of(rows: Sequence[Mapping[int, int]], hubs: Sequence[int] = ()) -> Arrays:
    """The vertices are the positions of the rows."""
    valence = array("i", map(len, rows))
    ranks = array("i", [len(hubs)]) + array("i", [-1]) * len(rows)
    for rank, v in enumerate(hubs):
        ranks[v + 1] = rank
    return Arrays(
        array("i", accumulate(valence, initial=0)),
        valence,
        array("i", chain.from_iterable(rows)),
        array("i", chain.from_iterable(row.values() for row in rows)),
        ranks,
        array("i", [rows[u].get(v, 0) for u in hubs for v in hubs]),
    )


class Mirror:
    """Copies the graph when it is first asked for, and follows its journal from then on."""

    def __init__(self, graph: ReducedGraph) -> None:
        self._graph = graph
        self._changes = Cursor(graph.changed)
        self._arrays: Arrays | None = None
        self._slots: dict[int, dict[int, int]] = {}
        """For each hub, the slot of each neighbour."""

    def copy(self, order: Iterable[int] | None = None) -> Arrays:
        """A search meets each vertex's neighbours in this `order`, or else in the graph's."""
        adjacency = self._graph.adjacency
        rows = [_NONE if order else adjacency.get(v, _NONE) for v in range(self._graph.order)]
        if order:
            for v in adjacency:
                rows[v] = {}
            for v in order:
                for w, edges in adjacency[v].items():
                    rows[w][v] = edges
        self._changes.skip()
        longest = longest_row(self._graph.size)
        hubs = [v for v, near in adjacency.items() if len(near) > longest]
        self._arrays = arrays = arrays_of(rows, hubs)
        self._slots = {v: dict(zip(rows[v], count(arrays.start[v]), strict=False)) for v in hubs}
        return arrays

    def current(self) -> Arrays:
        if self._arrays is None:
            return self.copy()
        if news := self._changes.news():
            adjacency = self._graph.adjacency
            lost: list[int] = []
            present: list[int] = []
            for u, v in news:
                if edges := adjacency.get(u, _NONE).get(v, 0):
                    present += u, v, edges, v, u, edges
                else:
                    lost += (u, v, 0) if u in adjacency else ()
                    lost += (v, u, 0) if v in adjacency else ()
            triples = lost + present
            for i in range(0, len(triples) if self._slots else 0, 3):
                if triples[i] in self._slots:
                    self._set_at_hub(self._arrays, *triples[i : i + 3])
            _set_widths(self._arrays, array("i", triples))
        return self._arrays

    def _set_at_hub(self, arrays: Arrays, hub: int, v: int, edges: int) -> None:
        """The last neighbour takes the place of one that goes."""
        start, valence, target, width, hubs, between = arrays
        slots = self._slots[hub]
        if hubs[v + 1] >= 0:
            between[hubs[hub + 1] * hubs[0] + hubs[v + 1]] = edges
        if edges:
            slot = slots.setdefault(v, start[hub] + len(slots))
            target[slot], width[slot] = v, edges
        elif v in slots:
            last = start[hub] + len(slots) - 1
            slot = slots[target[last]] = slots[v]
            target[slot], width[slot] = target[last], width[last]
            del slots[v]
        valence[hub] = len(slots)


@Loop
def _set_widths(graph: Arrays, triples: array[int]) -> None:
    """Each is a vertex, a neighbour and a width. Neighbours keep their order. Hubs are left out."""
    start, valence, target, width, hubs, _ = graph
    for i in range(0, len(triples), 3):
        u, v, edges = triples[i], triples[i + 1], triples[i + 2]
        if hubs[u + 1] >= 0:
            continue
        slot, stop = start[u], start[u] + valence[u]
        while slot < stop and target[slot] != v:
            slot += 1
        if edges:
            target[slot], width[slot] = v, edges
            valence[u] += slot == stop
        elif slot < stop:
            valence[u] -= 1
            for later in range(slot + 1, stop):
                target[later - 1], width[later - 1] = target[later], width[later]
