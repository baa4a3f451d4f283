"""Drawing of abridged chains along arches, such as the paths of a diamond or half of a necklace.

A chain runs between two given points, on a straight line or on an arch. Each of its edges, cycles
and gaps gets a stretch of the curve in proportion to its width. The two handles of a cycle bulge to
either side of their stretch, with the first handle on the upper side.
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate, pairwise
from math import cos, pi, sin

from core.events import Label
from tracer.render.drawing.abridging import ChainElement, total_width
from tracer.render.drawing.scene import Annotation, Link, Polyline
from tracer.replay.queries.pieces import Segment

Curve = Callable[[float], complex]
"""A function from the interval [0, 1] to the plane."""

_MAX_HANDLE_BULGE = 0.55
"""How far a handle may stray from the curve of its chain."""
_ARCH_EXPONENT = 2.2
"""The exponent of the superellipse that makes half of a ring. It is a little squarer than 2."""
_ARCH_SAMPLES = 80
_HANDLE_SAMPLES = 40
_BENDS_PER_UNIT = 7
"""How many bends a curved link gets for each unit of its length."""


class ChainDrawing:
    """Collects the positions, links and annotations of the chains that are added to it."""

    def __init__(self) -> None:
        self.positions: dict[Label, complex] = {}
        self.links: list[Link] = []
        self.plain_links: list[Link] = []
        """The links that are neither in a cycle nor a gap."""
        self.annotations: list[Annotation] = []
        self.cycles: list[tuple[Segment, Polyline, complex]] = []
        """Each cycle, with its outline and its centre."""

    def add_chain(
        self,
        elements: list[ChainElement],
        start: complex,
        end: complex,
        height: float,
        *,
        ring: bool = False,
    ) -> None:
        """Draw a chain on an arch of the given height, which hangs down if that is negative.

        An arch of a `ring` leaves its ends at right angles, so that two of them meet smoothly.
        """
        along = end - start
        turn_up = -1j if along.real >= 0 else 1j
        if not height:
            self._draw_along(elements, lambda t: start + along * t, turn_up, straight=True)
            return
        up = turn_up * along / (abs(along) or 1)
        roundness = 1 / _ARCH_EXPONENT if ring else 0.8
        points = []
        for i in range(_ARCH_SAMPLES + 1):
            # The samples are densest at the ends, where the arch is steep.
            share = (1 - cos(pi * i / _ARCH_SAMPLES)) / 2
            rise = max(1 - abs(2 * share - 1) ** _ARCH_EXPONENT, 0) ** roundness
            points.append(start + along * share + up * height * rise)
        self._draw_along(elements, _by_arc_length(points), turn_up)

    def _draw_along(
        self,
        elements: list[ChainElement],
        curve: Curve,
        turn_up: complex,
        *,
        straight: bool = False,
        in_cycle: bool = False,
    ) -> None:
        """Draw a chain on a curve. `turn_up` rotates the curve's direction to its upper side."""
        total = total_width(elements)
        widths_so_far = accumulate(element.width for element in elements)
        stops = [0.0, *(width / total for width in widths_so_far)]
        for element, (low, high) in zip(elements, pairwise(stops), strict=True):
            stretch = _subcurve(curve, low, high)
            self.positions.setdefault(element.start, stretch(0))
            self.positions.setdefault(element.end, stretch(1))
            if element.cycle is not None:
                top, bottom = _bulge(stretch, turn_up), _bulge(stretch, -turn_up)
                for handle, handle_curve in zip(element.handles, (top, bottom), strict=True):
                    self._draw_along(handle, handle_curve, turn_up, in_cycle=True)
                outline = (stretch(0), *_bends(top), stretch(1), *reversed(_bends(bottom)))
                self.cycles.append((element.cycle, outline, stretch(0.5)))
                continue
            bends = () if straight else _bends(stretch)
            if element.gap:
                self.links.append(Link(element.start, element.end, ("gap",), bends))
                self.annotations.append(Annotation(stretch(0.5), element.gap, beside=True))
            else:
                self.links.append(Link(element.start, element.end, ("live",), bends))
                if not in_cycle:
                    self.plain_links.append(self.links[-1])


def _by_arc_length(points: list[complex]) -> Curve:
    """Return the curve that runs through the points at constant speed."""
    lengths = [0, *accumulate(abs(b - a) for a, b in pairwise(points))]

    def at(t: float) -> complex:
        i = min(max(bisect_left(lengths, t * lengths[-1]), 1), len(points) - 1)
        share = (t * lengths[-1] - lengths[i - 1]) / (lengths[i] - lengths[i - 1] or 1)
        return points[i - 1] + share * (points[i] - points[i - 1])

    return at


def _subcurve(curve: Curve, low: float, high: float) -> Curve:
    return lambda t: curve(low + t * (high - low))


def _rough_length(curve: Curve) -> float:
    return abs(curve(0.5) - curve(0)) + abs(curve(1) - curve(0.5))


def _bulge(curve: Curve, turn: complex) -> Curve:
    """Return a curve with the same ends that bulges to one side. `turn` is 1j or -1j."""
    bulge = min(_MAX_HANDLE_BULGE, 0.3 * _rough_length(curve))

    def at(t: float) -> complex:
        heading = curve(min(t + 0.05, 1)) - curve(max(t - 0.05, 0))
        offset: float = bulge * max(sin(pi * t), 0) ** 0.8
        return curve(t) + turn * heading / (abs(heading) or 1) * offset

    return _by_arc_length([at(i / _HANDLE_SAMPLES) for i in range(_HANDLE_SAMPLES + 1)])


def _bends(curve: Curve) -> Polyline:
    """Return enough points between the ends of a curve for it to look smooth."""
    samples = 4 + int(_BENDS_PER_UNIT * _rough_length(curve))
    return tuple(curve(i / samples) for i in range(1, samples))
