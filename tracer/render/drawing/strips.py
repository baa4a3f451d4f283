"""Draws rows of steps between two poles: the paths of a diamond, the halves of a necklace.

A row is an arch, and a cycle is a bead on it, with its first handle on the upper side.
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate, pairwise
from math import cos, pi, sin

from core.events import Label
from tracer.render.drawing.abridging import Step, width_of
from tracer.render.drawing.scene import Link, Route, Tag
from tracer.replay.queries.pieces import Segment

_BEAD = 0.55
"""How far a handle strays from its row."""
_SAMPLES = 80
Curve = Callable[[float], complex]


class Sketch:
    def __init__(self) -> None:
        self.places: dict[Label, complex] = {}
        self.links: list[Link] = []
        self.tags: list[Tag] = []
        self.beads: list[tuple[Segment, Route, complex]] = []
        """Each cycle, with its outline and its middle."""

    def row(
        self, steps: list[Step], start: complex, end: complex, height: float, *, ring: bool = False
    ) -> None:
        """It rises `height` above the line, or hangs below. Halves of a `ring` meet smoothly."""
        along = end - start
        side = -1j if along.real >= 0 else 1j
        up = side * along / (abs(along) or 1)
        if not height:
            self._lay(steps, lambda t: start + along * t, side, straight=True)
            return
        shares = ((1 - cos(pi * i / _SAMPLES)) / 2 for i in range(_SAMPLES + 1))
        rises = (
            (s, max(1 - abs(2 * s - 1) ** 2.2, 0) ** (1 / 2.2 if ring else 0.8)) for s in shares
        )
        self._lay(steps, _evenly([start + along * s + up * height * r for s, r in rises]), side)

    def _lay(
        self, steps: list[Step], curve: Curve, side: complex, *, straight: bool = False
    ) -> None:
        total = width_of(steps)
        stops = [0.0, *(each / total for each in accumulate(step.width for step in steps))]
        for step, low, high in zip(steps, stops, stops[1:], strict=False):
            part = _part(curve, low, high)
            self.places.setdefault(step.start, part(0))
            self.places.setdefault(step.end, part(1))
            if step.cycle is not None:
                top, bottom = (_beside(part, sign * side) for sign in (1, -1))
                for handle, way in zip(step.handles, (top, bottom), strict=True):
                    self._lay(handle, way, side)
                outline = (part(0), *_points(top), part(1), *_points(bottom)[::-1])
                self.beads.append((step.cycle, outline, part(0.5)))
                continue
            route = () if straight else _points(part)
            self.links.append(Link(step.start, step.end, ("gap" if step.gap else "live",), route))
            if step.gap:
                self.tags.append(Tag(part(0.5), step.gap, beside=True))


def _evenly(points: list[complex]) -> Curve:
    """The line through them, at an even pace."""
    lengths = [0, *accumulate(abs(b - a) for a, b in pairwise(points))]

    def at(t: float) -> complex:
        i = min(max(bisect_left(lengths, t * lengths[-1]), 1), len(points) - 1)
        share = (t * lengths[-1] - lengths[i - 1]) / (lengths[i] - lengths[i - 1] or 1)
        return points[i - 1] + share * (points[i] - points[i - 1])

    return at


def _part(curve: Curve, low: float, high: float) -> Curve:
    return lambda t: curve(low + t * (high - low))


def _beside(curve: Curve, side: complex) -> Curve:
    """From the same start to the same end, and off to one side in between."""
    reach = min(_BEAD, 0.3 * (abs(curve(0.5) - curve(0)) + abs(curve(1) - curve(0.5))))

    def at(t: float) -> complex:
        heading = curve(min(t + 0.05, 1)) - curve(max(t - 0.05, 0))
        aside: float = reach * max(sin(pi * t), 0) ** 0.8
        return curve(t) + side * heading / (abs(heading) or 1) * aside

    return _evenly([at(i / 40) for i in range(41)])


def _points(curve: Curve) -> Route:
    samples = 4 + int(7 * (abs(curve(0.5) - curve(0)) + abs(curve(1) - curve(0.5))))
    return tuple(curve(i / samples) for i in range(1, samples))
