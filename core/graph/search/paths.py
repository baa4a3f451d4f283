"""The inner loops that find a short cycle, or a small diamond, through a given edge.

A cycle through the edge uv is a path from u to v. A diamond is a cycle with an ear: a path between
two vertices of the cycle that shares no edge and no other vertex with it. So both searches come
down to listing the paths of a given length between two vertices, which `_list_paths` does.

It meets in the middle. A breadth-first search labels the ball of half that length around one end
with distances. A depth-first search then grows the path from the other end, and in the second half
enters only vertices from which the first end is still within reach. With degrees of at most d, it
takes about d^(k/2) steps, not d^k, to find that there is no path of k edges.

A hub is a vertex with very many neighbours (see hubs.py), which the search tries not to scan. The
ball stops growing at a hub, and a path that reaches one continues from its other end.

The searches are exhaustive: they miss nothing within the limits that they are given. The method is
our own, as the paper does not say how to find these subgraphs. All functions but `new_workspace`
are compiled by numba (core.jit), so they return a count and leave the vertices in an array.
"""

from __future__ import annotations

from array import array
from typing import NamedTuple

from core.graph.search.arrays import GraphArrays, to_arrays, zeros
from core.graph.search.hubs import SEARCH_HUB_THRESHOLD
from core.jit import JitLoop, jit_helper

CLEARED = 1
"""A bit of `Workspace.marks` that the caller sets, on vertices that it may ask cycles to avoid."""
_IN_USE = 2
"""A bit of `Workspace.marks`: the vertex is on the path or cycle that is being built."""

_PATH_CAPACITY = 16
"""The number of entries that are set aside for the vertices of one path, cycle or diamond. Every
`max_edges` must be below it, which nothing checks."""
_CYCLES_PER_BATCH = 64
"""How many cycles are listed at a time, before each is tried for an ear."""

# `Workspace.paths` is divided into regions, which start at these indices. They share one array
# because each array that is passed to compiled code adds to the cost of every call.
_RESULT = 0  # The cycle or diamond that was found.
_PATH = 1 * _PATH_CAPACITY  # The path that is being grown.
_TRIED = 2 * _PATH_CAPACITY  # For each step of its growth, how many neighbours have been tried.
_GREW_FROM_A = 3 * _PATH_CAPACITY  # For each step, at which end the path grew.
_EAR = 4 * _PATH_CAPACITY  # The ear that was found.
_CYCLES = 5 * _PATH_CAPACITY  # A batch of cycles.


class Workspace(NamedTuple):
    """The working memory of the searches, which is allocated once and reused."""

    marks: bytearray
    """The bits `CLEARED` and `_IN_USE` of each vertex. Between searches, none is in use."""
    distance: bytearray
    """The distance of each vertex from the centre of the ball, or 0 outside the ball."""
    ball: array[int]
    """The vertices of the ball, nearest first."""
    paths: array[int]
    """Room for several paths. A search leaves its result at the start."""
    hub_threshold: int
    """A vertex with more neighbours than this is a hub."""

    def result(self, size: int) -> array[int]:
        """Return the vertices that the last search found, given the number that it returned."""
        return self.paths[:size]


def new_workspace(vertex_count: int) -> Workspace:
    """Return the working memory for a graph with this many vertices."""
    return Workspace(
        marks=bytearray(vertex_count),
        distance=bytearray(vertex_count),
        ball=zeros(vertex_count),
        paths=zeros(_CYCLES + _PATH_CAPACITY * _CYCLES_PER_BATCH),
        hub_threshold=SEARCH_HUB_THRESHOLD,
    )


@JitLoop
def find_cycle(graph: GraphArrays, work: Workspace, u: int, v: int, max_edges: int) -> int:
    """Find a shortest cycle of 3 to `max_edges` edges through the edge uv.

    Return its length, or 0 if there is none. `work.result` has its vertices, in order.
    """
    for length in range(2, max_edges):
        if _list_paths(graph, work, u, v, length, _IN_USE, 0, 1, _RESULT):
            return length + 1
    return 0


find_cycle.foresee(to_arrays([]), new_workspace(0), 0, 0, 0)


@JitLoop
def find_diamond(
    graph: GraphArrays,
    work: Workspace,
    u: int,
    v: int,
    max_cycle_edges: int,
    max_edges: int,
    avoid: int,
) -> int:
    """Find a diamond of at most `max_edges` edges that is a cycle through uv with an ear.

    The cycle has at most `max_cycle_edges` edges, and no vertex but u and v with a mark in `avoid`.
    The ear may go anywhere. Return the number of the diamond's vertices, or 0 if there is no such
    diamond. `work.result` has the vertices. `max_cycle_edges` must be less than `max_edges`, since
    an ear of one edge is always accepted.
    """
    paths = work.paths
    edges = _edges_between(graph, u, v)
    if edges > 2:
        paths[0], paths[1] = u, v
        return 2
    if edges == 2:
        # The two parallel edges are the cycle, and any other path from u to v is an ear. Below,
        # that path is listed as a cycle through uv, so the limits on cycles must not apply to it.
        max_cycle_edges = max_edges - 1
        avoid = 0
    for length in range(2, max_cycle_edges):
        cycle_size = length + 1
        # The search for an ear overwrites the state of the search for cycles, so these are listed
        # in batches. The first batch is a single cycle, which is often enough.
        skip, batch = 0, 1
        while True:
            listed = _list_paths(graph, work, u, v, length, avoid | _IN_USE, skip, batch, _CYCLES)
            for cycle in range(_CYCLES, _CYCLES + _PATH_CAPACITY * listed, _PATH_CAPACITY):
                for i in range(cycle_size):
                    paths[i] = paths[cycle + i]
                size = _add_ear(graph, work, cycle_size, max_edges - cycle_size)
                if size:
                    return size
            if listed < batch:
                break
            skip += batch
            batch = _CYCLES_PER_BATCH
    return 0


@jit_helper
def _add_ear(graph: GraphArrays, work: Workspace, cycle_size: int, max_ear_edges: int) -> int:
    """Add a shortest ear to the cycle at the start of `work.paths`.

    Return the number of vertices of the diamond, or 0 if no ear is short enough.
    """
    paths, marks = work.paths, work.marks
    induced_edges = 0
    for i in range(cycle_size):
        for j in range(i):
            induced_edges += _edges_between(graph, paths[i], paths[j])
    if induced_edges > cycle_size:
        # A chord or a parallel edge is an ear that needs no further vertex.
        return cycle_size

    for i in range(cycle_size):
        marks[paths[i]] |= _IN_USE
    length = _shortest_ear(graph, work, cycle_size, max_ear_edges)
    for i in range(cycle_size):
        marks[paths[i]] &= ~_IN_USE
    if not length:
        return 0
    for i in range(1, length):
        paths[cycle_size + i - 1] = paths[_EAR + i]
    return cycle_size + length - 1


@jit_helper
def _shortest_ear(graph: GraphArrays, work: Workspace, cycle_size: int, max_edges: int) -> int:
    """Write a shortest ear of 2 to `max_edges` edges at `_EAR`, and return its length, or 0."""
    cycle = work.paths
    for length in range(2, max_edges + 1):
        for i in range(cycle_size):
            for j in range(i + 1, cycle_size):
                if _list_paths(graph, work, cycle[i], cycle[j], length, _IN_USE, 0, 1, _EAR):
                    return length
    return 0


@jit_helper
def _list_paths(
    graph: GraphArrays,
    work: Workspace,
    a: int,
    b: int,
    length: int,
    avoid: int,
    skip: int,
    limit: int,
    output: int,
) -> int:
    """List paths of exactly `length` >= 2 edges between a and b, and return how many were listed.

    No internal vertex of a path has a mark in `avoid`, which must include `_IN_USE`. The first
    `skip` paths are passed over. Up to `limit` more are written to `work.paths`, one every
    `_PATH_CAPACITY` entries from the index `output` on.
    """
    start, used, target = graph.start, graph.used, graph.target
    marks, distance, ball, paths, hub_threshold = work

    # The ball goes around the end that has more neighbours, and the path grows from the other.
    if used[a] < used[b]:
        a, b = b, a
    marks_before = marks[a], marks[b]
    marks[a] |= _IN_USE
    marks[b] |= _IN_USE
    radius, ball_size = _label_ball(graph, work, a, length // 2, avoid)

    # The path has the positions 0 (a) to `length` (b). Those up to `low` and those from `high` on
    # are filled. Each step of the depth-first search fills one more, normally `high - 1`.
    paths[_PATH], paths[_PATH + length] = a, b
    low, high = 0, length
    step = 0
    paths[_TRIED] = 0
    listed = -skip
    while step >= 0:
        # Choose the end to grow from.
        end, other_end = paths[_PATH + high], paths[_PATH + low]
        from_a = used[end] > hub_threshold and used[other_end] < used[end]
        if from_a:
            end, other_end = other_end, end

        # Find its next neighbour w that may follow. At position `high - 1`, w must be at most that
        # far from a, which the ball can tell only if it is that large.
        any_distance = from_a or high - 1 > radius
        slot, stop = start[end] + paths[_TRIED + step], start[end] + used[end]
        w = -1
        while slot < stop and w < 0 and listed < limit:
            w = target[slot]
            slot += 1
            if not (any_distance or 0 < distance[w] < high) or marks[w] & avoid:
                w = -1
        paths[_TRIED + step] = slot - start[end]

        if w < 0:
            # There is none, or enough paths are listed: undo the previous step.
            step -= 1
            if step >= 0 and paths[_GREW_FROM_A + step]:
                marks[paths[_PATH + low]] &= ~_IN_USE
                low -= 1
            elif step >= 0:
                marks[paths[_PATH + high]] &= ~_IN_USE
                high += 1
        elif high - low > 2:
            # Extend the path by w.
            if from_a:
                low += 1
                paths[_PATH + low] = w
            else:
                high -= 1
                paths[_PATH + high] = w
            marks[w] |= _IN_USE
            paths[_GREW_FROM_A + step] = from_a
            step += 1
            paths[_TRIED + step] = 0
        elif _edges_between(graph, w, other_end):
            # w fills the last position, and completes a path.
            paths[_PATH + low + 1] = w
            if listed >= 0:
                for i in range(length + 1):
                    paths[output + _PATH_CAPACITY * listed + i] = paths[_PATH + i]
            listed += 1

    for i in range(ball_size):
        distance[ball[i]] = 0
    marks[a], marks[b] = marks_before
    return max(listed, 0)


@jit_helper
def _label_ball(
    graph: GraphArrays, work: Workspace, centre: int, radius: int, avoid: int
) -> tuple[int, int]:
    """Fill in `work.ball` and `work.distance` by breadth-first search, up to `radius`.

    The search enters no vertex with a mark in `avoid`, and ends early at the first level that has
    a hub. Return the radius that it reached, and the number of vertices in the ball. The centre
    must have such a mark itself, or its distance of 0 would pass for unvisited.
    """
    start, used, target = graph.start, graph.used, graph.target
    marks, distance, ball, _, hub_threshold = work
    ball[0] = centre
    size = 1
    level_start = 0
    for level in range(radius):
        level_stop = size
        for i in range(level_start, level_stop):
            if used[ball[i]] > hub_threshold:
                return level, size
        for i in range(level_start, level_stop):
            for slot in range(start[ball[i]], start[ball[i]] + used[ball[i]]):
                w = target[slot]
                if not distance[w] and not marks[w] & avoid:
                    distance[w] = level + 1
                    ball[size] = w
                    size += 1
        level_start = level_stop
    return radius, size


@jit_helper
def _edges_between(graph: GraphArrays, u: int, v: int) -> int:
    """Return the number of edges between u and v, from the hubs' table or the shorter list."""
    start, used, target, width, hub_index, hub_widths = graph
    if hub_index[u + 1] >= 0 and hub_index[v + 1] >= 0:
        return hub_widths[hub_index[u + 1] * hub_index[0] + hub_index[v + 1]]
    scanned, wanted = (u, v) if used[u] <= used[v] else (v, u)
    for slot in range(start[scanned], start[scanned] + used[scanned]):
        if target[slot] == wanted:
            return width[slot]
    return 0
