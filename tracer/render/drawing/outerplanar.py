"""Draws a forest of cacti without crossings: each cycle a convex polygon, each bridge a line.

The drawing is built from the leaves up. All that hangs from a vertex is one rigid shape, inside a
wedge at that vertex. The blocks at a vertex get wedges that do not overlap, and are stretched away
from it until they fit. The shapes on a cycle lie beyond the tangents of its circle, in sectors
that do not overlap, and the circle grows until they fit. So nothing can cross.

A shape is drawn around 0 and hangs towards +1. An edge is at least about 1 long.
"""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import acos, asin, pi, sin, sqrt, tau
from typing import NamedTuple

from core.events import Label
from tracer.render.drawing.packing import packed
from tracer.state.blocks import Block, blocks, components
from tracer.state.graph import Neighbours

_CLEAR = 0.4
"""The radius of a disc around each vertex, which no other disc overlaps."""
_LENS = 0.3j
"""More room for two parallel edges, which are drawn as arcs."""
_BEYOND_A_BRIDGE, _BEYOND_A_CYCLE = 0.7 * pi, pi / 2
"""Half the angle of the wedge."""
_GROWTH = 1.08

Span = tuple[float, float]
"""The least and the greatest angle at which something is seen."""


class _Seat(NamedTuple):
    """Where a vertex is in the shape above it, and the direction in which its own hangs."""

    at: complex
    turn: complex

    def of(self, point: complex) -> complex:
        """Each shape is mirrored in the next, so that a chain zigzags and does not curl."""
        return self.at + self.turn * point.conjugate()


class _Shape(NamedTuple):
    hull: list[complex]
    size: int


def cactus_layout(forest: Neighbours, aspect: float = 1.6) -> dict[Label, complex]:
    """A block with a diamond, which only a faulty trace leaves, is a polygon with chords."""
    return packed((_component(forest, members) for members in components(forest)), aspect)


def _component(forest: Neighbours, members: list[Label]) -> dict[Label, complex]:
    cactus = {v: forest[v] for v in members}
    root = _centroid(cactus)
    below: dict[Label, list[Block]] = {v: [] for v in members}
    order = list(blocks({root: cactus[root], **cactus}))
    shapes: dict[Label, _Shape] = {}
    seats: dict[Label, _Seat] = {}

    def hang(v: Label, half: float) -> None:
        branches = [_Branch(b, [shapes.pop(w) for w in b.vertices[1:]]) for b in below[v]]
        shapes[v] = _fan(branches, half, seats)

    for block in order:
        for v in block.vertices[1:]:
            hang(v, _BEYOND_A_CYCLE if len(block.vertices) > 2 else _BEYOND_A_BRIDGE)
        below[block.vertices[0]].append(block)
    main = max(below[root], key=lambda b: sum(shapes[v].size for v in b.vertices[1:]), default=None)
    frames = {root: (0j, 1 + 0j, False)}
    if main is not None and len(main.vertices) > 2 and len(below[root]) <= 4:
        # The picture is centred on a cycle, and not on one of its vertices.
        below[root].remove(main)
        order.remove(main)
        hang(root, _BEYOND_A_CYCLE)
        ring = _circle([shapes[v] for v in main.vertices])
        frames = {v: (*seat, True) for v, seat in zip(main.vertices, ring, strict=True)}
    else:
        hang(root, pi)
    for block in reversed(order):
        at, turn, mirrored = frames[block.vertices[0]]
        for v in block.vertices[1:]:
            place, heading = (z.conjugate() if mirrored else z for z in seats[v])
            frames[v] = at + turn * place, turn * heading, not mirrored
    return {v: frames[v][0] for v in members}


def _centroid(cactus: Neighbours) -> Label:
    sizes = dict.fromkeys(cactus, 1)
    for block in blocks(cactus):
        top = block.vertices[0]
        sizes[top] += sum(sizes[v] for v in block.vertices[1:])
        if 2 * sizes[top] > len(cactus):
            return top
    return next(iter(cactus))


class _Branch:
    """A block with all that hangs from it, as seen from its first vertex."""

    def __init__(self, block: Block, shapes: list[_Shape]) -> None:
        self.block, self._shapes = block, shapes
        self.size = sum(shape.size for shape in shapes)
        self._stretch = -1.0
        self.stretch(0)
        across = [point.imag for point in self.points]
        self.bulk = sqrt(max(across) - min(across) + 2 * _CLEAR)
        """Stretching in proportion to this makes the least total length."""

    def stretch(self, length: float) -> None:
        first = self._shapes[0]
        if len(self._shapes) == 1:
            length = max(length, 1, 0.7 - min(point.real for point in first.hull))
        else:
            length = max(length - 1, 0)
        if length == self._stretch:
            return
        self._stretch = length
        bridge = len(self._shapes) == 1
        self.seats = [_Seat(length, 1)] if bridge else _polygon(self._shapes, length)
        pairs = zip(self.seats, self._shapes, strict=True)
        self.points = [seat.of(point) for seat, shape in pairs for point in shape.hull]
        if bridge and self.block.edges > 1:
            self.points += (length + _LENS, length - _LENS)
        self.span = _span(self.points)


def _fan(branches: list[_Branch], half: float, seats: dict[Label, _Seat]) -> _Shape:
    """Seats the blocks at one vertex, the largest in the middle, within `half` of straight on."""
    if not branches:
        return _Shape([0j], 1)
    branches.sort(key=lambda branch: -branch.size)
    branches = branches[1::2][::-1] + branches[::2]
    ahead = _dominant([branch.size for branch in branches])
    length = 0.0
    while True:
        spans = [branch.span for branch in branches]
        if half == pi:
            angles = _all_round(spans)
        else:
            angles = _between(spans, pi - half - spans[0][0], pi - half + spans[-1][1], ahead)
        if angles is not None:
            break
        length = max(length * _GROWTH, 0.3 * sum(b.bulk for b in branches) / half, 0.4)
        for branch in branches:
            branch.stretch(length * branch.bulk)
    points = [0j]
    for branch, angle in zip(branches, angles, strict=True):
        turn = rect(1, angle)
        points += (turn * point for point in branch.points)
        for v, seat in zip(branch.block.vertices[1:], branch.seats, strict=True):
            seats[v] = _Seat(turn * seat.at, turn * seat.turn)
    return _Shape(_hull(points), 1 + sum(branch.size for branch in branches))


def _polygon(shapes: list[_Shape], stretch: float) -> list[_Seat]:
    """A cycle through 0, whose other vertices are on a circle that is `stretch` away from it."""
    ahead = _dominant([shape.size for shape in shapes])
    radius = 0.5 / sin(pi / (len(shapes) + 1))
    while True:
        spans = [_span(radius + p.conjugate() for p in shape.hull) for shape in shapes]
        # On the near side of its tangents from 0, the circle would make the polygon concave.
        hidden, own = acos(radius / (radius + stretch)), asin(_CLEAR / (radius + stretch))
        first, last = max(hidden, own - spans[0][0]), max(hidden, own + spans[-1][1])
        if (angles := _between(spans, first, last, ahead)) is not None:
            return [_Seat(radius + stretch + rect(radius, a), rect(1, a)) for a in angles]
        radius *= _GROWTH


def _circle(shapes: list[_Shape]) -> list[_Seat]:
    radius = 0.5 / sin(pi / len(shapes))
    while True:
        spans = [_span(radius + p.conjugate() for p in shape.hull) for shape in shapes]
        if (angles := _all_round(spans)) is not None:
            return [_Seat(rect(radius, angle), rect(1, angle)) for angle in angles]
        radius *= _GROWTH


def _dominant(sizes: Sequence[int]) -> int | None:
    """One that is most of a shape goes straight on. Bent each time, it would spiral inwards."""
    largest = max(sizes)
    return sizes.index(largest) if largest > 7 and 3 * largest > 2 * sum(sizes) else None


def _between(spans: list[Span], first: float, last: float, ahead: int | None) -> list[float] | None:
    """Directions at least `first` after -pi and `last` before pi; 0 for the one `ahead`."""
    needs = [first, *(one[1] - other[0] for one, other in pairwise(spans)), last]
    if ahead is None:
        gaps = _evened(needs, tau)
    else:
        before, after = _evened(needs[: ahead + 1], pi), _evened(needs[ahead + 1 :], pi)
        gaps = before and after and before + after
    return [angle - pi for angle in accumulate(gaps[:-1])] if gaps else None


def _all_round(spans: list[Span]) -> list[float] | None:
    gaps = _evened([one[1] - other[0] for one, other in pairwise([*spans, spans[0]])], tau)
    return gaps and [0, *accumulate(gaps[:-1])]


def _evened(needs: list[float], total: float) -> list[float] | None:
    """Gaps that add up to `total`, and are as equal as their needs allow."""
    if sum(needs) > total:
        return None
    level, left = 0.0, len(needs)
    for need in sorted(needs, reverse=True):
        if need <= (level := total / left):
            break
        total, left = total - need, left - 1
    return [max(need, level) for need in needs]


def _span(points: Iterable[complex]) -> Span:
    seen = [(phase(point), asin(min(1, _CLEAR / abs(point)))) for point in points]
    return min(angle - disc for angle, disc in seen), max(angle + disc for angle, disc in seen)


def _hull(points: list[complex]) -> list[complex]:
    """Andrew's monotone chain."""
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
