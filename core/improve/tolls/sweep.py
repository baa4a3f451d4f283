"""Makes levels and tolls meet the cycle condition, and lists the cycles that violated it.

The level of an edge is the lesser level of its ends. The edges are inserted in the order of falling
level, so an edge uv has the least level of every cycle that it closes. Those cycles all meet the
condition unless the earlier edges have a u-v path whose toll is less than the level of uv less its
own toll, which is its weight. Dijkstra's algorithm from both ends, cut off at that distance, finds
the cheapest such path. The toll of uv is then raised by what the path lacks. An edge of weight 0
pays for any cycle alone, and is left out. An edge that joins two components needs no search.

All numbers are integers, so the result is exact. A search may visit the whole graph, but with a
toll of 1/g of the level on each edge it goes only about g/2 edges deep. The checker makes the same
searches, so the *work* that is counted here also says how long it will take.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.improve.tolls.edges import Edges, Indices, Integers
from core.jit import JitLoop, jit_helper

_WORK_PER_CALL = 1 << 21
"""The compiled loop returns after about this much work, some 20 ms, so that it can be paused."""
_PLAIN_WORK_PER_CALL = 1 << 12
_CYCLE_ENTRIES_PER_EDGE = 8
"""There is room to list this many edges of cycles for each edge. Further cycles are only mended."""
_NONE = -1


class Cycles(NamedTuple):
    """Cycle i has the edges `edges[starts[i] : starts[i + 1]]`, and the least level at a node."""

    starts: Indices
    edges: Indices
    lowest_nodes: Indices


class _Inserted(NamedTuple):
    """The edges inserted so far. Those at v are in the slots from `first[v]` to before `end[v]`."""

    first: Indices
    end: Indices
    neighbours: Indices
    edges: Indices
    tolls: Integers
    leaders: Indices
    """The union-find structure of the components."""


class _Search(NamedTuple):
    """The state of a search from two sides. Node v has the entry 2 v + side in the first three."""

    visits: Indices
    """The latest search that reached the node. Searches have rising numbers, so none is cleared."""
    distances: Integers
    via: Indices
    """The edge by which it was reached."""
    heap_keys: Integers
    heap_nodes: Indices
    """Two binary heaps, one in each row."""
    counters: Integers


_POSITION, _WORK, _CYCLE_COUNT, _MEETING_EDGE, _MEETING_NODE = range(5)
"""The entries of `counters`. The meeting node is the meeting edge's end on side 0."""


class Sweep:
    """One sweep, which lowers `weights` in place as it raises their tolls."""

    def __init__(self, edges: Edges, levels: Integers, weights: Integers) -> None:
        """No weight may be negative, or exceed the level of its edge."""
        order, size = edges.order, len(weights)
        edge_levels = np.minimum(levels[edges.tails], levels[edges.heads])
        used = np.flatnonzero(weights)
        queue = used[np.argsort(-edge_levels[used], kind="stable")].astype(np.int32)
        degrees = edges.sums_at_nodes(weights > 0).astype(np.int32)
        first = (np.cumsum(degrees) - degrees).astype(np.int32)
        slots = 2 * len(used)
        inserted = _Inserted(
            first,
            first.copy(),
            np.empty(slots, np.int32),
            np.empty(slots, np.int32),
            np.empty(slots, np.int64),
            np.arange(order, dtype=np.int32),
        )
        self._search = _Search(
            np.full(2 * order, _NONE, np.int32),
            np.empty(2 * order, np.int64),
            np.empty(2 * order, np.int32),
            np.empty((2, slots + 1), np.int64),
            np.empty((2, slots + 1), np.int32),
            np.zeros(5, np.int64),
        )
        room = _CYCLE_ENTRIES_PER_EDGE * size + order
        self._cycles = Cycles(
            np.zeros(size + 1, np.int32), np.empty(room, np.int32), np.empty(size, np.int32)
        )
        self._arguments = edges, levels, weights, queue, inserted, self._search, self._cycles
        self._length = len(queue)

    @staticmethod
    def is_compiled() -> bool:
        return _insert_edges.is_compiled

    @property
    def work(self) -> int:
        """How many edges the searches have looked at so far."""
        return int(self._search.counters[_WORK])

    @property
    def cycles(self) -> Cycles:
        """The violated cycles that were found so far."""
        starts, edges, lowest_nodes = self._cycles
        count = self._search.counters[_CYCLE_COUNT]
        return Cycles(starts[: count + 1], edges[: starts[count]], lowest_nodes[:count])

    def steps(self) -> Iterator[None]:
        """Sweep, with pauses. The condition holds only once the last step is over."""
        while self._search.counters[_POSITION] < self._length:
            work = _WORK_PER_CALL if _insert_edges.is_compiled else _PLAIN_WORK_PER_CALL
            _insert_edges(*self._arguments, self.work + work)
            yield


@JitLoop
def _insert_edges(
    edges: Edges,
    levels: Integers,
    weights: Integers,
    queue: Indices,
    inserted: _Inserted,
    search: _Search,
    cycles: Cycles,
    most_work: int,
) -> None:
    """Go on inserting the edges of the queue, until it ends or the work reaches `most_work`."""
    counters = search.counters
    while counters[_POSITION] < len(queue) and counters[_WORK] < most_work:
        e = queue[counters[_POSITION]]
        u, v = edges.tails[e], edges.heads[e]
        level = min(levels[u], levels[v])
        if edges.copies[e] > 1:  # Two copies are a cycle.
            weights[e] = min(weights[e], level // 2)
        leader_u, leader_v = _leader(inserted.leaders, u), _leader(inserted.leaders, v)
        if leader_u != leader_v:
            inserted.leaders[leader_u] = leader_v
        else:
            distance = _distance(inserted, search, u, v, weights[e])
            if distance < weights[e]:
                weights[e] = distance
                _list_cycle(edges, search, cycles, e, u if levels[u] == level else v)
        if weights[e] > 0:
            for end, other in ((u, v), (v, u)):
                slot = inserted.end[end]
                inserted.end[end] += 1
                inserted.neighbours[slot], inserted.edges[slot] = other, e
                inserted.tolls[slot] = level - weights[e]
        counters[_POSITION] += 1
        counters[_WORK] += 1


@jit_helper
def _leader(leaders: Indices, v: int) -> int:
    while leaders[v] != v:
        leaders[v] = leaders[leaders[v]]
        v = leaders[v]
    return v


@jit_helper
def _distance(inserted: _Inserted, search: _Search, source: int, target: int, limit: int) -> int:
    """Return the least toll of a path between two nodes, or `limit` if that is less."""
    visits, distances, via, keys, nodes, counters = search
    first, end, neighbours, edges, tolls, _ = inserted
    visit = counters[_POSITION]
    for side, v in ((0, source), (1, target)):
        visits[2 * v + side], distances[2 * v + side], via[2 * v + side] = visit, 0, _NONE
        keys[side, 0], nodes[side, 0] = 0, v
    size_0 = size_1 = 1
    work_0 = work_1 = 0
    while size_0 and size_1 and keys[0, 0] + keys[1, 0] < limit:
        # The side that will have done less work goes next, so that a hub is seldom opened.
        next_0 = work_0 + end[nodes[0, 0]] - first[nodes[0, 0]]
        next_1 = work_1 + end[nodes[1, 0]] - first[nodes[1, 0]]
        side = 0 if next_0 <= next_1 else 1
        distance, u, beyond = keys[side, 0], nodes[side, 0], keys[1 - side, 0]
        size = (size_1 if side else size_0) - 1
        _sift_down(keys, nodes, side, size)
        if distance == distances[2 * u + side]:
            work_0, work_1 = (work_0, next_1) if side else (next_0, work_1)
            for slot in range(first[u], end[u]):
                w, reach = neighbours[slot], distance + tolls[slot]
                here, there = 2 * w + side, 2 * w + 1 - side
                if visits[there] == visit and reach + distances[there] < limit:
                    limit = reach + distances[there]
                    counters[_MEETING_EDGE] = edges[slot]
                    counters[_MEETING_NODE] = w if side else u
                if reach + beyond < limit and (visits[here] != visit or reach < distances[here]):
                    visits[here], distances[here], via[here] = visit, reach, edges[slot]
                    _sift_up(keys, nodes, side, size, reach, w)
                    size += 1
        size_0, size_1 = (size_0, size) if side else (size, size_1)
    counters[_WORK] += work_0 + work_1
    return limit


@jit_helper
def _sift_down(keys: Integers, nodes: Indices, heap: int, size: int) -> None:
    """Replace the top of a heap by its entry at `size`, which is its last."""
    key, node, hole = keys[heap, size], nodes[heap, size], 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size and keys[heap, child + 1] < keys[heap, child]:
            child += 1
        if key <= keys[heap, child]:
            break
        keys[heap, hole], nodes[heap, hole] = keys[heap, child], nodes[heap, child]
        hole = child
    keys[heap, hole], nodes[heap, hole] = key, node


@jit_helper
def _sift_up(keys: Integers, nodes: Indices, heap: int, hole: int, key: int, node: int) -> None:
    """Add an entry to a heap that has the size `hole`."""
    while hole and keys[heap, (hole - 1) // 2] > key:
        parent = (hole - 1) // 2
        keys[heap, hole], nodes[heap, hole] = keys[heap, parent], nodes[heap, parent]
        hole = parent
    keys[heap, hole], nodes[heap, hole] = key, node


@jit_helper
def _list_cycle(edges: Edges, search: _Search, cycles: Cycles, last: int, lowest: int) -> None:
    """List the cycle that the edge `last` closes with the path just found, if there is room."""
    counters = search.counters
    count, meeting = counters[_CYCLE_COUNT], counters[_MEETING_EDGE]
    end = cycles.starts[count]
    if end + 2 > len(cycles.edges):
        return
    cycles.edges[end], cycles.edges[end + 1] = last, meeting
    end += 2
    near = counters[_MEETING_NODE]
    for side, v in enumerate((near, edges.tails[meeting] + edges.heads[meeting] - near)):
        while search.via[2 * v + side] != _NONE:
            if end == len(cycles.edges):
                return
            e = search.via[2 * v + side]
            cycles.edges[end] = e
            end += 1
            v = edges.tails[e] + edges.heads[e] - v
    cycles.starts[count + 1], cycles.lowest_nodes[count] = end, lowest
    counters[_CYCLE_COUNT] += 1
