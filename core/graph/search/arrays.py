"""A copy of the reduced graph in flat arrays, since compiled loops cannot read dictionaries.

The layout is compressed sparse rows: each vertex owns a range of slots, and each slot in use holds
one neighbour with the number of parallel edges to it. No reduction gives a vertex more neighbours
than it had, so the ranges never have to grow. The copy is made once, and then brought up to date
from the graph's journal (its append-only list of changed pairs).

An edge is found or updated by scanning the slots of one of its ends. That is too slow at a hub, a
vertex with very many neighbours (see hubs.py). So a dictionary gives the slot of each neighbour of
a hub, and the edges between two hubs are also kept in a table.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain, count
from typing import NamedTuple

from core.graph.bonds import Pair
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph
from core.graph.search.hubs import storage_hub_threshold
from core.jit import JitLoop

_NO_NEIGHBOURS: dict[int, int] = {}


class GraphArrays(NamedTuple):
    """A multigraph whose vertex v has its neighbours in `used[v]` slots from `start[v]` on."""

    start: array[int]
    """The first slot of each vertex."""
    used: array[int]
    """The number of slots in use for each vertex, which is its number of distinct neighbours."""
    target: array[int]
    """The neighbour in each slot."""
    width: array[int]
    """The number of parallel edges to the neighbour in each slot."""
    hub_index: array[int]
    """Entry v + 1 is the index of v among the hubs, or -1. Entry 0 is the number of hubs."""
    hub_widths: array[int]
    """The number of edges between each two hubs: a square matrix, stored row by row."""


def zeros(size: int) -> array[int]:
    """Return an array of integers that are all 0."""
    return array("i", [0]) * size


def to_arrays(adjacency: Sequence[Mapping[int, int]], hubs: Sequence[int] = ()) -> GraphArrays:
    """Return the arrays of the graph in which u and v are joined by `adjacency[u][v]` edges."""
    used = array("i", map(len, adjacency))
    hub_index = array("i", [len(hubs)]) + array("i", [-1]) * len(adjacency)
    for index, v in enumerate(hubs):
        hub_index[v + 1] = index
    return GraphArrays(
        start=array("i", accumulate(used, initial=0)),
        used=used,
        target=array("i", chain.from_iterable(adjacency)),
        width=array("i", chain.from_iterable(neighbours.values() for neighbours in adjacency)),
        hub_index=hub_index,
        hub_widths=array("i", [adjacency[u].get(v, 0) for u in hubs for v in hubs]),
    )


class ArrayMirror:
    """The arrays of a reduced graph, copied when first needed and updated on demand after that.

    The slots of a vertex that is no longer a branch vertex are stale, but no edge leads to them.
    """

    def __init__(self, graph: ReducedGraph) -> None:
        self._graph = graph
        self._changes = JournalCursor(graph.changed_pairs)
        self._arrays: GraphArrays | None = None
        self._hub_slots: dict[int, dict[int, int]] = {}
        """For each hub, the slot of each neighbour."""

    def rebuild(self, order: Iterable[int] | None = None) -> GraphArrays:
        """Copy the whole graph, and return the arrays.

        If an `order` of all branch vertices is given, each vertex has its neighbours in that order.
        """
        graph = self._graph
        adjacency = self._adjacency_in(order)
        self._changes.skip()
        threshold = storage_hub_threshold(graph.edge_count)
        hubs = [v for v, neighbours in graph.adjacency.items() if len(neighbours) > threshold]
        self._arrays = arrays = to_arrays(adjacency, hubs)
        self._hub_slots = {
            hub: dict(zip(adjacency[hub], count(arrays.start[hub]), strict=False)) for hub in hubs
        }
        return arrays

    def current(self) -> GraphArrays:
        """Bring the arrays up to date with the graph, and return them."""
        if self._arrays is None:
            return self.rebuild()
        if changed := self._changes.read():
            updates = self._updates_for(changed)
            if self._hub_slots:
                for i in range(0, len(updates), 3):
                    if updates[i] in self._hub_slots:
                        self._update_hub(self._arrays, *updates[i : i + 3])
            _update_non_hubs(self._arrays, array("i", updates))
        return self._arrays

    def _adjacency_in(self, order: Iterable[int] | None) -> list[dict[int, int]]:
        """Return the neighbours of every vertex of the input, in this order if there is one."""
        adjacency, vertex_count = self._graph.adjacency, self._graph.input_vertex_count
        if order is None:
            return [adjacency.get(v, _NO_NEIGHBOURS) for v in range(vertex_count)]
        ordered = [_NO_NEIGHBOURS] * vertex_count
        for v in adjacency:
            ordered[v] = {}
        for v in order:
            for w, edges in adjacency[v].items():
                ordered[w][v] = edges
        return ordered

    def _updates_for(self, changed: list[Pair]) -> list[int]:
        """Return the updates as one flat list: a vertex, a neighbour, their width, and so on.

        Deletions, which have the width 0, come first, since they free the slots for new neighbours.
        """
        adjacency = self._graph.adjacency
        deletions: list[int] = []
        others: list[int] = []
        for u, v in changed:
            if edges := adjacency.get(u, _NO_NEIGHBOURS).get(v, 0):
                others += u, v, edges, v, u, edges
                continue
            if u in adjacency:
                deletions += u, v, 0
            if v in adjacency:
                deletions += v, u, 0
        return deletions + others

    def _update_hub(self, arrays: GraphArrays, hub: int, v: int, edges: int) -> None:
        """Set the number of edges from a hub to v, in constant time."""
        start, used, target, width, hub_index, hub_widths = arrays
        slots = self._hub_slots[hub]
        if hub_index[v + 1] >= 0:
            hub_widths[hub_index[hub + 1] * hub_index[0] + hub_index[v + 1]] = edges
        if edges:
            slot = slots.setdefault(v, start[hub] + len(slots))
            target[slot], width[slot] = v, edges
        elif v in slots:
            # The last neighbour moves into the slot that v leaves.
            slot, last = slots[v], start[hub] + len(slots) - 1
            slots[target[last]] = slot
            target[slot], width[slot] = target[last], width[last]
            del slots[v]
        used[hub] = len(slots)


@JitLoop
def _update_non_hubs(graph: GraphArrays, updates: array[int]) -> None:
    """Apply the updates (vertex, neighbour, width) whose vertex is not a hub.

    The neighbours that stay keep their order, and a new one comes last.
    """
    start, used, target, width, hub_index, _ = graph
    for i in range(0, len(updates), 3):
        u, v, edges = updates[i], updates[i + 1], updates[i + 2]
        if hub_index[u + 1] >= 0:
            continue
        slot, stop = start[u], start[u] + used[u]
        while slot < stop and target[slot] != v:
            slot += 1
        if edges:
            target[slot], width[slot] = v, edges
            if slot == stop:
                used[u] += 1
        elif slot < stop:
            used[u] -= 1
            for later in range(slot + 1, stop):
                target[later - 1], width[later - 1] = target[later], width[later]
