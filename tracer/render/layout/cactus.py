"""Layout of a forest of cacti without crossings: each cycle is a convex polygon, a bridge a line.

The method is our own, in the manner of radial and balloon drawings of trees, applied to the tree of
blocks. A cactus is rooted at its centroid and drawn from the leaves up. The subtree of a vertex,
which is everything that hangs from it, becomes one rigid shape, of which only the convex hull is
kept. Two invariants rule out crossings:

- A subtree lies inside a wedge at its vertex. The blocks below the vertex get disjoint parts of the
  wedge, and are stretched away from the vertex until they fit.
- The subtrees on a cycle lie beyond the tangents of the cycle's circle, in disjoint sectors. The
  circle grows until they fit.

A second pass, from the root down, turns the relative placements into positions. Lengths grow
geometrically, so each fit takes a logarithmic number of tries, each about linear in the hulls
involved. The total time is near-linear while hulls have few corners, and about quadratic at worst.

A point is a complex number. A subtree is drawn with its vertex at 0, and extends towards +1. An
edge is at least about 1 long.
"""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import acos, asin, pi, sin, sqrt, tau
from typing import NamedTuple

from core.events import Label
from tracer.render.layout.packing import pack_components
from tracer.state.blocks import Block, blocks, components
from tracer.state.graph import Neighbours

_CLEARANCE = 0.4
"""The radius of a disc around each vertex that no other such disc may overlap."""
_PARALLEL_BULGE = 0.3j
"""Extra room on each side for two parallel edges, which are drawn as arcs."""
_HALF_WEDGE_AFTER_BRIDGE = 0.7 * pi
_HALF_WEDGE_ON_CYCLE = pi / 2
"""Half the opening angle of a subtree's wedge. On a cycle, the wedge ends at the tangent."""
_GROWTH = 1.08
"""The factor by which a length or a radius grows after a try that did not fit."""
_MAX_BLOCKS_AT_CENTRAL_CYCLE = 4
"""A root with more blocks than this is itself the centre of the picture."""
_MIN_DOMINANT_SIZE = 8
"""A subtree with fewer vertices is too short to curl up."""

AngleRange = tuple[float, float]
"""The least and the greatest angle at which something is seen from 0."""


class _Placement(NamedTuple):
    """The position of a vertex in its parent's coordinates, and the direction of its subtree."""

    position: complex
    direction: complex

    def to_parent(self, point: complex) -> complex:
        """Convert a point of the subtree. It is mirrored, so that chains zigzag and do not curl."""
        return self.position + self.direction * point.conjugate()


class _Subtree(NamedTuple):
    """The convex hull of the drawing of a subtree, and its number of vertices."""

    hull: list[complex]
    size: int


def cactus_layout(forest: Neighbours, aspect: float = 1.6) -> dict[Label, complex]:
    """Return a position for each vertex. `aspect` is the desired ratio of width to height.

    A block with a diamond, which only a faulty trace leaves, becomes a polygon with chords.
    """
    cacti = ({v: forest[v] for v in members} for members in components(forest))
    return pack_components(map(_lay_out_cactus, cacti), aspect)


def _lay_out_cactus(cactus: Neighbours) -> dict[Label, complex]:
    root = _centroid(cactus)
    # The search for blocks starts at the first key. A block's first vertex is its parent.
    bottom_up = list(blocks({root: cactus[root], **cactus}))
    blocks_below: dict[Label, list[Block]] = {v: [] for v in cactus}
    subtrees: dict[Label, _Subtree] = {}
    placements: dict[Label, _Placement] = {}

    def draw_subtree(v: Label, half_wedge: float) -> None:
        children = [
            _ChildBlock(block, [subtrees.pop(w) for w in block.vertices[1:]])
            for block in blocks_below[v]
        ]
        subtrees[v] = _fan_out(children, half_wedge, placements)

    def size_below(block: Block) -> int:
        return sum(subtrees[v].size for v in block.vertices[1:])

    for block in bottom_up:
        parent, *others = block.vertices
        for v in others:
            draw_subtree(v, _HALF_WEDGE_ON_CYCLE if len(others) > 1 else _HALF_WEDGE_AFTER_BRIDGE)
        blocks_below[parent].append(block)

    largest = max(blocks_below[root], key=size_below, default=None)
    if (
        largest is not None
        and len(largest.vertices) > 2
        and len(blocks_below[root]) <= _MAX_BLOCKS_AT_CENTRAL_CYCLE
    ):
        # Centre the picture on this cycle, and not on one of its vertices.
        blocks_below[root].remove(largest)
        bottom_up.remove(largest)
        draw_subtree(root, _HALF_WEDGE_ON_CYCLE)
        circle = _place_central_cycle([subtrees[v] for v in largest.vertices])
        frames = {
            v: (*placement, True) for v, placement in zip(largest.vertices, circle, strict=True)
        }
    else:
        draw_subtree(root, pi)
        frames = {root: (0j, 1 + 0j, False)}

    # A frame has a vertex's final position, and its subtree's direction and whether it is mirrored.
    for block in reversed(bottom_up):
        origin, rotation, mirrored = frames[block.vertices[0]]
        for v in block.vertices[1:]:
            position, direction = placements[v]
            if mirrored:
                position, direction = position.conjugate(), direction.conjugate()
            frames[v] = origin + rotation * position, rotation * direction, not mirrored
    return {v: frames[v][0] for v in cactus}


def _centroid(cactus: Neighbours) -> Label:
    """Return the first vertex, from the leaves up, whose subtree has over half of the vertices."""
    sizes = dict.fromkeys(cactus, 1)
    for block in blocks(cactus):
        parent = block.vertices[0]
        sizes[parent] += sum(sizes[v] for v in block.vertices[1:])
        if 2 * sizes[parent] > len(cactus):
            return parent
    return next(iter(cactus))


class _ChildBlock:
    """A block with the subtrees of its other vertices, drawn with its parent vertex at 0."""

    placements: list[_Placement]
    """One for each vertex but the parent."""
    points: list[complex]
    """The corners of the hulls of the subtrees."""
    angles: AngleRange

    def __init__(self, block: Block, subtrees: list[_Subtree]) -> None:
        self.block = block
        self._subtrees = subtrees
        self.size = sum(subtree.size for subtree in subtrees)
        self._length = -1.0
        self.stretch(0)
        across = [point.imag for point in self.points]
        self.stretch_weight = sqrt(max(across) - min(across) + 2 * _CLEARANCE)
        """The root of the width. Stretching in this proportion gives the least total length."""

    def stretch(self, length: float) -> None:
        """Redraw the block about `length` away from its parent, which narrows its angles."""
        is_line = len(self._subtrees) == 1
        if is_line:
            # The subtree may reach back towards the parent, and must stay clear of it.
            length = max(length, 1, 0.7 - min(point.real for point in self._subtrees[0].hull))
        else:
            length = max(length - 1, 0)
        if length == self._length:
            return
        self._length = length
        if is_line:
            self.placements = [_Placement(length, 1)]
        else:
            self.placements = _place_cycle(self._subtrees, length)
        self.points = [
            placement.to_parent(point)
            for placement, subtree in zip(self.placements, self._subtrees, strict=True)
            for point in subtree.hull
        ]
        if is_line and self.block.edges > 1:
            self.points += (length + _PARALLEL_BULGE, length - _PARALLEL_BULGE)
        self.angles = _angle_range(self.points)


def _fan_out(
    children: list[_ChildBlock], half_wedge: float, placements: dict[Label, _Placement]
) -> _Subtree:
    """Arrange the blocks below one vertex in its wedge, with the largest in the middle.

    Add their vertices to `placements`, and return the subtree of the vertex.
    """
    if not children:
        return _Subtree([0j], 1)
    children.sort(key=lambda child: -child.size)
    children = [*reversed(children[1::2]), *children[::2]]
    dominant = _dominant([child.size for child in children])
    length = 0.0
    while True:
        ranges = [child.angles for child in children]
        if half_wedge == pi:
            angles = _spread_all_round(ranges)
        else:
            outside = pi - half_wedge
            angles = _spread(ranges, outside - ranges[0][0], outside + ranges[-1][1], dominant)
        if angles is not None:
            break
        first_guess = 0.3 * sum(child.stretch_weight for child in children) / half_wedge
        length = max(length * _GROWTH, first_guess, 0.4)
        for child in children:
            child.stretch(length * child.stretch_weight)
    points = [0j]
    for child, angle in zip(children, angles, strict=True):
        rotation = rect(1, angle)
        points += (rotation * point for point in child.points)
        for v, placement in zip(child.block.vertices[1:], child.placements, strict=True):
            placements[v] = _Placement(
                rotation * placement.position, rotation * placement.direction
            )
    return _Subtree(_convex_hull(points), 1 + sum(child.size for child in children))


def _place_cycle(subtrees: list[_Subtree], distance: float) -> list[_Placement]:
    """Place the other vertices of a cycle through 0 on a circle that is `distance` away from 0."""
    dominant = _dominant([subtree.size for subtree in subtrees])
    radius = 0.5 / sin(pi / (len(subtrees) + 1))
    while True:
        ranges = _ranges_from_centre(subtrees, radius)
        centre = radius + distance
        # A vertex between the two tangents from 0 would make the polygon concave.
        tangent = acos(radius / centre)
        parent_disc = asin(_CLEARANCE / centre)
        first_gap = max(tangent, parent_disc - ranges[0][0])
        last_gap = max(tangent, parent_disc + ranges[-1][1])
        angles = _spread(ranges, first_gap, last_gap, dominant)
        if angles is not None:
            return [_Placement(centre + rect(radius, angle), rect(1, angle)) for angle in angles]
        radius *= _GROWTH


def _place_central_cycle(subtrees: list[_Subtree]) -> list[_Placement]:
    """Place all vertices of a cycle on a circle around 0."""
    radius = 0.5 / sin(pi / len(subtrees))
    while True:
        angles = _spread_all_round(_ranges_from_centre(subtrees, radius))
        if angles is not None:
            return [_Placement(rect(radius, angle), rect(1, angle)) for angle in angles]
        radius *= _GROWTH


def _ranges_from_centre(subtrees: list[_Subtree], radius: float) -> list[AngleRange]:
    """Return the angles that each subtree takes up on a circle, as seen from its centre."""
    return [_angle_range(radius + p.conjugate() for p in subtree.hull) for subtree in subtrees]


def _dominant(sizes: Sequence[int]) -> int | None:
    """Return the index of a size that is over two thirds of the total, if there is one.

    Such a child goes straight ahead. If it were bent at every level, it would spiral inwards.
    """
    largest = max(sizes)
    if largest >= _MIN_DOMINANT_SIZE and 3 * largest > 2 * sum(sizes):
        return sizes.index(largest)
    return None


def _spread(
    ranges: list[AngleRange], first_gap: float, last_gap: float, dominant: int | None
) -> list[float] | None:
    """Return a direction for each range such that none overlap, or None if they do not fit.

    The directions start at least `first_gap` after -pi and end at least `last_gap` before pi. The
    `dominant` range gets the direction 0.
    """
    minimums = [first_gap, *(one[1] - other[0] for one, other in pairwise(ranges)), last_gap]
    if dominant is None:
        gaps = _even_gaps(minimums, tau)
    else:
        before = _even_gaps(minimums[: dominant + 1], pi)
        after = _even_gaps(minimums[dominant + 1 :], pi)
        gaps = None if before is None or after is None else before + after
    if gaps is None:
        return None
    return [angle - pi for angle in accumulate(gaps[:-1])]


def _spread_all_round(ranges: list[AngleRange]) -> list[float] | None:
    """Return directions around the full circle, starting at 0, or None if the ranges do not fit."""
    gaps = _even_gaps([one[1] - other[0] for one, other in pairwise([*ranges, ranges[0]])], tau)
    if gaps is None:
        return None
    return [0, *accumulate(gaps[:-1])]


def _even_gaps(minimums: list[float], total: float) -> list[float] | None:
    """Return gaps that add up to `total` and are as equal as their minimums allow, or None."""
    if sum(minimums) > total:
        return None
    level = 0.0
    remaining = len(minimums)
    for minimum in sorted(minimums, reverse=True):
        level = total / remaining
        if minimum <= level:
            break
        total -= minimum
        remaining -= 1
    return [max(minimum, level) for minimum in minimums]


def _angle_range(points: Iterable[complex]) -> AngleRange:
    """Return the angles at which the points, each with its clearance, are seen from 0."""
    seen = [(phase(point), asin(min(1, _CLEARANCE / abs(point)))) for point in points]
    return min(angle - disc for angle, disc in seen), max(angle + disc for angle, disc in seen)


def _convex_hull(points: list[complex]) -> list[complex]:
    """Return the corners of the convex hull, by Andrew's monotone chain."""
    points = sorted(points, key=lambda point: (point.real, point.imag))
    hull: list[complex] = []
    for sweep in (points, points[::-1]):
        side: list[complex] = []
        for point in sweep:
            while (
                len(side) > 1
                and ((point - side[-2]) * (side[-1] - side[-2]).conjugate()).imag < 1e-9
            ):
                side.pop()
            side.append(point)
        hull += side[:-1]
    return hull
