"""Packing of the drawings of a graph's components into one picture of a desired shape.

Each drawing is rotated so that its principal axis is horizontal. The bounding boxes are then put
into a strip, tallest first, by the skyline heuristic for strip packing: each box goes where the
strip is least filled so far. A few widths of the strip are tried, and the one that gives the
smallest picture wins. Packing k boxes takes O(k) scans of a skyline of O(k) segments.

A point or a size is a complex number, and y grows downwards.
"""

from cmath import phase, rect
from collections.abc import Collection, Iterable, Mapping
from math import sqrt
from typing import TypeVar

V = TypeVar("V")

_GAP = 1.5 + 1.0j
"""The space between two components. It is wider than tall, as labels are."""
_WIDTH_FACTORS = (0.9, 1.0, 1.1, 1.2, 1.35)
"""The widths of the strip to try, relative to that of a perfect packing."""
_MANY_COMPONENTS = 400
_WIDTH_FACTOR_FOR_MANY = 1.05
"""With more than `_MANY_COMPONENTS`, only this width is tried."""


def bounding_box(points: Collection[complex]) -> tuple[complex, complex]:
    """Return the top left corner and the size of the smallest box around the points."""
    xs = [point.real for point in points] or [0]
    ys = [point.imag for point in points] or [0]
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))


def pack_components(components: Iterable[Mapping[V, complex]], aspect: float) -> dict[V, complex]:
    """Return positions that put the drawings side by side, about `aspect` times as wide as tall."""
    drawings = [_rotate_flat(component) for component in components]
    drawings.sort(key=lambda drawing: -drawing[0].imag)
    sizes = [size + _GAP for size, _ in drawings]
    perfect_width = sqrt(aspect * sum(size.real * size.imag for size in sizes))
    widest = max((size.real for size in sizes), default=0)
    factors = _WIDTH_FACTORS if len(drawings) <= _MANY_COMPONENTS else (_WIDTH_FACTOR_FOR_MANY,)
    packings = [_pack_strip(sizes, max(perfect_width * factor, widest)) for factor in factors]

    def frame_width(corners: list[complex]) -> float:
        """Return the width of the smallest frame of the desired shape around a packing."""
        far_corners = [corner + size for corner, size in zip(corners, sizes, strict=True)]
        return max((max(point.real, aspect * point.imag) for point in far_corners), default=0)

    return {
        v: complex(round((corner + point).real, 4), round((corner + point).imag, 4))
        for corner, (_, points) in zip(min(packings, key=frame_width), drawings, strict=True)
        for v, point in points.items()
    }


def _rotate_flat(points: Mapping[V, complex]) -> tuple[complex, dict[V, complex]]:
    """Lay a drawing on its long side with its corner at 0. Return its size and its points."""
    middle = sum(points.values()) / len(points)
    # Squaring doubles each angle, so this sum points at twice the angle of the principal axis.
    # The small constant keeps rounding errors from turning a round drawing.
    doubled_axis = sum((point - middle) ** 2 for point in points.values()) + 1e-3
    rotation = rect(1, -phase(doubled_axis) / 2)
    rotated = {v: point * rotation for v, point in points.items()}
    corner, size = bounding_box(rotated.values())
    return size, {v: point - corner for v, point in rotated.items()}


def _pack_strip(sizes: list[complex], width: float) -> list[complex]:
    """Return the top left corner of each box in a strip that is filled from the top."""
    # Each segment of the skyline has its left end, and the depth to which it is filled.
    skyline = [(0.0, 0.0)]
    corners = []
    for size in sizes:
        while True:
            i = min(range(len(skyline)), key=lambda i: skyline[i][1])
            left, depth = skyline[i]
            right = skyline[i + 1][0] if i + 1 < len(skyline) else width
            if left + size.real <= right + 1e-9 or len(skyline) == 1:
                break
            # The segment is too narrow: merge it into the less filled of its neighbours.
            neighbours = (j for j in (i - 1, i + 1) if 0 <= j < len(skyline))
            neighbour = min(neighbours, key=lambda j: skyline[j][1])
            first = min(i, neighbour)
            skyline[first : first + 2] = [(skyline[first][0], skyline[neighbour][1])]
        corners.append(complex(left, depth))
        skyline[i : i + 1] = [(left, depth + size.imag), (min(left + size.real, right), depth)]
        if i > 0 and abs(skyline[i - 1][1] - skyline[i][1]) < 1e-9:
            del skyline[i]
    return corners
