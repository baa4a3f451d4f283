"""Short paths, and the cycles and diamonds that they make, by meeting in the middle."""

from __future__ import annotations

from array import array
from typing import NamedTuple

from core.graph.search.arrays import Arrays, zeros
from core.graph.search.compiling import Loop, called_by_loops

HUB = 1000
"""A vertex with more neighbours is met from both sides, so that they stay unlisted."""
CLEARED, _HELD = 1, 2
_ROW = 16
"""Room for the vertices of one path."""
_BATCH = 64
"""How many cycles are listed before they are tried."""


class Scratch(NamedTuple):
    marks: bytearray
    """For each vertex: `CLEARED` is the caller's to set, and `_HELD` means on the path or cycle."""
    distance: bytearray
    ball: array[int]
    found: array[int]
    """Rows: the result, the path being grown, its cursors, which end grew, an ear, and cycles."""
    hub: int


_PATH, _CURSORS, _TURNED, _EAR, _CYCLES = (_ROW * row for row in range(1, 6))


def scratch_for(order: int) -> Scratch:
    rows = zeros(_CYCLES + _ROW * _BATCH)
    return Scratch(bytearray(order), bytearray(order), zeros(order), rows, HUB)


@Loop
def short_cycle(graph: Arrays, scratch: Scratch, u: int, v: int, longest: int) -> int:
    """The length of a cycle of 3 to `longest` edges through uv, or 0. It is in `found`."""
    for length in range(2, longest):
        if _paths(graph, scratch, u, v, length, _HELD, 0, 1, 0):
            return length + 1
    return 0


@Loop
def diamond(
    graph: Arrays, scratch: Scratch, u: int, v: int, longest: int, most: int, avoid: int
) -> int:
    """Finds a cycle through uv, and an ear with which it has at most `most` edges.

    The cycle has at most `longest` edges, and no inner vertex with a mark of `avoid`. Returns the
    number of vertices, which are in `found`, or 0.
    """
    found, edges = scratch.found, _width(graph, u, v)
    if edges > 2:
        found[0], found[1] = u, v
        return 2
    if edges == 2:
        longest, avoid = most - 1, 0
    for length in range(2, longest):
        skip, batch = 0, 1
        while True:
            listed = _paths(graph, scratch, u, v, length, avoid | _HELD, skip, batch, _CYCLES)
            for row in range(_CYCLES, _CYCLES + _ROW * listed, _ROW):
                for i in range(length + 1):
                    found[i] = found[row + i]
                size = _with_ear(graph, scratch, length + 1, most - length - 1)
                if size:
                    return size
            if listed < batch:
                break
            skip, batch = skip + batch, _BATCH
    return 0


@called_by_loops
def _with_ear(graph: Arrays, scratch: Scratch, size: int, spare: int) -> int:
    """Adds a shortest ear of at most `spare` edges to the cycle in `found`."""
    found, marks = scratch.found, scratch.marks
    inside = 0
    for i in range(size):
        for j in range(i):
            inside += _width(graph, found[i], found[j])
    if inside > size:
        return size
    for i in range(size):
        marks[found[i]] |= _HELD
    length = _shortest_ear(graph, scratch, size, spare)
    for i in range(size):
        marks[found[i]] &= CLEARED
    for i in range(1, length):
        found[size + i - 1] = found[_EAR + i]
    return size + length - 1 if length else 0


@called_by_loops
def _shortest_ear(graph: Arrays, scratch: Scratch, size: int, spare: int) -> int:
    found = scratch.found
    for length in range(2, spare + 1):
        for i in range(size):
            for j in range(i + 1, size):
                if _paths(graph, scratch, int(found[i]), int(found[j]), length, _HELD, 0, 1, _EAR):
                    return length
    return 0


@called_by_loops
def _paths(
    graph: Arrays,
    scratch: Scratch,
    a: int,
    b: int,
    length: int,
    avoid: int,
    skip: int,
    most: int,
    row: int,
) -> int:
    """Lists up to `most` paths of `length` >= 2 edges from `row` on, after the first `skip`.

    A path grows from b, and must reach the ball around a in time. At a hub it grows from a instead.
    """
    start, valence, target = graph.start, graph.valence, graph.target
    marks, distance, ball, found, hub = scratch
    if valence[a] < valence[b]:
        a, b = b, a
    marks_before = marks[a], marks[b]
    marks[a] |= _HELD
    marks[b] |= _HELD
    radius, volume = _ball_around(graph, scratch, a, length // 2, avoid)
    low, high, depth, listed = 0, length, 0, -skip
    found[_PATH], found[_PATH + length], found[_CURSORS] = a, b, 0
    while depth >= 0:
        end, other = found[_PATH + high], found[_PATH + low]
        turned = valence[end] > hub and valence[other] < valence[end]
        if turned:
            end, other = other, end
        free = turned or high - 1 > radius
        slot, stop, w = start[end] + found[_CURSORS + depth], start[end] + valence[end], -1
        while slot < stop and w < 0 and listed < most:
            w = target[slot]
            slot += 1
            if not (free or 0 < distance[w] < high) or marks[w] & avoid:
                w = -1
        found[_CURSORS + depth] = slot - start[end]
        if w < 0:
            depth -= 1
            if depth >= 0 and found[_TURNED + depth]:
                marks[found[_PATH + low]] &= CLEARED
                low -= 1
            elif depth >= 0:
                marks[found[_PATH + high]] &= CLEARED
                high += 1
        elif high - low > 2:
            low, high = (low + 1, high) if turned else (low, high - 1)
            found[_PATH + (low if turned else high)] = w
            marks[w] |= _HELD
            found[_TURNED + depth], found[_CURSORS + depth + 1] = turned, 0
            depth += 1
        elif _width(graph, w, other):
            found[_PATH + low + 1] = w
            for i in range(length + 1 if listed >= 0 else 0):
                found[row + _ROW * listed + i] = found[_PATH + i]
            listed += 1
    for i in range(volume):
        distance[ball[i]] = 0
    marks[a], marks[b] = marks_before
    return max(listed, 0)


@called_by_loops
def _ball_around(
    graph: Arrays, scratch: Scratch, centre: int, radius: int, avoid: int
) -> tuple[int, int]:
    """Sets distances up to `radius`, or up to a hub. Returns how far that is, and how many."""
    start, valence, target = graph.start, graph.valence, graph.target
    marks, distance, ball, _, hub = scratch
    ball[0], done, volume = centre, 0, 1
    for level in range(radius):
        rim = volume
        for i in range(done, rim):
            if valence[ball[i]] > hub:
                return level, volume
        for i in range(done, rim):
            for slot in range(start[ball[i]], start[ball[i]] + valence[ball[i]]):
                w = target[slot]
                if not distance[w] and not marks[w] & avoid:
                    distance[w], ball[volume] = level + 1, w
                    volume += 1
        done = rim
    return radius, volume


@called_by_loops
def _width(graph: Arrays, u: int, v: int) -> int:
    start, valence, target, width, hubs, between = graph
    if hubs[u + 1] >= 0 and hubs[v + 1] >= 0:
        return between[hubs[u + 1] * hubs[0] + hubs[v + 1]]
    near, far = (u, v) if valence[u] <= valence[v] else (v, u)
    for slot in range(start[near], start[near] + valence[near]):
        if target[slot] == far:
            return width[slot]
    return 0
