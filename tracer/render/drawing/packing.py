"""Puts the drawings of components side by side. A point is a complex number."""

from cmath import phase, rect
from collections.abc import Collection, Iterable, Mapping
from math import sqrt
from typing import TypeVar

V = TypeVar("V")
_GAP = 1.5 + 1.0j
"""Wider than tall, as labels are."""
_PACKED_TIGHTLY = 400


def box_of(points: Collection[complex]) -> tuple[complex, complex]:
    """The top left corner, and the size."""
    xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))


def packed(components: Iterable[Mapping[V, complex]], aspect: float) -> dict[V, complex]:
    """Lays each on its long side, and drops it where the skyline of those before it is lowest."""
    parts = [_levelled(component) for component in components]
    parts.sort(key=lambda part: -part[0].imag)
    sizes = [size + _GAP for size, _ in parts]
    width = sqrt(aspect * sum(size.real * size.imag for size in sizes))
    widest = max((size.real for size in sizes), default=0)
    shares = (0.9, 1.0, 1.1, 1.2, 1.35) if len(parts) <= _PACKED_TIGHTLY else (1.05,)
    tries = [_dropped(sizes, max(width * share, widest)) for share in shares]

    def frame(corners: list[complex]) -> float:
        far = [corner + size for corner, size in zip(corners, sizes, strict=True)]
        return max((max(point.real, aspect * point.imag) for point in far), default=0)

    return {
        v: complex(round((corner + point).real, 4), round((corner + point).imag, 4))
        for corner, (_, points) in zip(min(tries, key=frame), parts, strict=True)
        for v, point in points.items()
    }


def _levelled(points: Mapping[V, complex]) -> tuple[complex, dict[V, complex]]:
    middle = sum(points.values()) / len(points)
    turn = rect(1, -phase(sum((p - middle) ** 2 for p in points.values()) + 1e-3) / 2)
    level = {v: point * turn for v, point in points.items()}
    corner, size = box_of(level.values())
    return size, {v: point - corner for v, point in level.items()}


def _dropped(sizes: list[complex], width: float) -> list[complex]:
    """The skyline is a list of stretches, each with its left end and its depth."""
    skyline, corners = [(0.0, 0.0)], []
    for size in sizes:
        while True:
            i = min(range(len(skyline)), key=lambda i: skyline[i][1])
            left, depth = skyline[i]
            right = skyline[i + 1][0] if i + 1 < len(skyline) else width
            if left + size.real <= right + 1e-9 or len(skyline) == 1:
                break
            # Too narrow a hollow is filled up to the lower of its sides.
            side = min(
                (j for j in (i - 1, i + 1) if 0 <= j < len(skyline)), key=lambda j: skyline[j][1]
            )
            first = min(i, side)
            skyline[first : first + 2] = [(skyline[first][0], skyline[side][1])]
        corners.append(complex(left, depth))
        skyline[i : i + 1] = [(left, depth + size.imag), (min(left + size.real, right), depth)]
        if i and abs(skyline[i - 1][1] - skyline[i][1]) < 1e-9:
            del skyline[i]
    return corners
