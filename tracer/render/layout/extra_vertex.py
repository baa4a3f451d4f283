"""Placement of one more vertex in a finished drawing, without moving the others.

This is our own heuristic. It tries sixty points on rings around the middle of the vertex's
neighbours, and takes the one with the least penalty for crossings, crowding and long edges. Only
the nearest vertices and edges are scored, so sorting them dominates the time: O(m log m).

A point is a complex number, and an edge is about 1 long.
"""

from cmath import rect
from collections.abc import Collection, Iterable, Sequence
from math import tau

LineSegment = tuple[complex, complex]

_DIRECTIONS = 10
"""The number of points that are tried on each ring."""
_MAX_OBSTACLES = 40
"""The number of vertices, and of edges, against which a point is scored."""

# Penalties are in units of the mean length of the new edges.
_CROSSING_PENALTY = 8
_GRAZING_DISTANCE = 0.3
_GRAZING_PENALTY = 4
"""For each vertex that a new edge passes within `_GRAZING_DISTANCE`."""
_CLEARANCE = 0.8
_CROWDING_PENALTY = 20
"""For each unit by which the nearest vertex or edge is closer than `_CLEARANCE`."""
_MARGIN = 0.4
_OUTSIDE_PENALTY = 30
"""For each unit by which the point is farther than `_MARGIN` outside the drawing."""


def place_extra_vertex(
    neighbours: Sequence[complex], vertices: Collection[complex], edges: Iterable[LineSegment]
) -> complex:
    """Return a free point near the `neighbours`, from which edges to them cross few other edges."""
    middle = sum(neighbours) / len(neighbours)
    near_edges = sorted(edges, key=lambda edge: _distance(middle, *edge))[:_MAX_OBSTACLES]
    near_vertices = sorted(vertices, key=lambda point: abs(point - middle))[:_MAX_OBSTACLES]
    xs = [point.real for point in vertices]
    ys = [point.imag for point in vertices]
    left, right, top, bottom = min(xs), max(xs), min(ys), max(ys)

    def penalty(at: complex) -> float:
        crossings = sum(_cross(at, end, *edge) for end in neighbours for edge in near_edges)
        grazed = sum(
            point != end and _distance(point, at, end) < _GRAZING_DISTANCE
            for end in neighbours
            for point in near_vertices
        )
        # An edge may come closer than a vertex.
        clearance = min(
            [abs(at - point) for point in near_vertices]
            + [1.5 * _distance(at, *edge) for edge in near_edges]
        )
        mean_length = sum(abs(at - end) for end in neighbours) / len(neighbours)
        outside = max(left - at.real, at.real - right, top - at.imag, at.imag - bottom)
        return (
            _CROSSING_PENALTY * crossings
            + _GRAZING_PENALTY * grazed
            + _CROWDING_PENALTY * max(_CLEARANCE - clearance, 0)
            + mean_length
            + _OUTSIDE_PENALTY * max(outside - _MARGIN, 0)
        )

    too_far = 3 + max(abs(end - middle) for end in neighbours)
    radii = (0, 0.5, 1, 1.5, too_far - 2, too_far - 1)
    candidates = (
        middle + rect(radius, i * tau / _DIRECTIONS) for radius in radii for i in range(_DIRECTIONS)
    )
    return min(candidates, key=penalty)


def _distance(point: complex, start: complex, end: complex) -> float:
    """Return the distance from a point to the line segment between `start` and `end`."""
    along = max(0, min(((point - start) / (end - start or 1)).real, 1))
    return abs(point - start - along * (end - start))


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Return whether the line segments ab and cd cross at a point inside both."""
    return _separates(a, b, c, d) and _separates(c, d, a, b)


def _separates(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Return whether c and d lie strictly on opposite sides of the line through a and b."""
    across = (b - a).conjugate()
    return ((c - a) * across).imag * ((d - a) * across).imag < -1e-9
