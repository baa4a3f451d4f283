"""Placement of labels so that none overlaps a vertex or another label.

This is the greedy method for labelling points on a map. Labels come in order of importance. Each
tries a fixed list of positions around its point, and takes the free one with the least penalty, or
is left out if none is free. A position is penalised for coming late in the list, for hiding edges,
and for being next to another vertex. Occupied boxes are kept in a grid of buckets, so a label takes
constant time unless the picture is very crowded.

SVG and the terminal share this code, and measure in pixels and in character cells respectively. A
point or a size is a complex number.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import floor, inf
from typing import NamedTuple

Cell = tuple[int, int]
"""The column and the row of a cell in a grid."""

_RANK_PENALTY = 0.15
"""For each position that comes earlier in the list."""
_AMBIGUITY_PENALTY = 3
"""For each other vertex that the label could be taken to name."""
_SHARES_OF_AN_EDGE = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
"""How far along an edge its label may be, best first."""


class Box(NamedTuple):
    """A rectangle, by its top left corner and its size."""

    x: float
    y: float
    width: float
    height: float

    def grown(self, margin: complex) -> "Box":
        """Return the box with a margin added on every side."""
        x, y, width, height = self
        return Box(
            x - margin.real, y - margin.imag, width + 2 * margin.real, height + 2 * margin.imag
        )

    def overlaps(self, other: "Box") -> bool:
        """Return whether the boxes share more than a boundary."""
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )

    def cells(self, size: complex) -> list[Cell]:
        """Return the cells that the box overlaps, in a grid whose cells have the given size."""
        left, top = floor(self.x / size.real), floor(self.y / size.imag)
        right = floor((self.x + self.width - 1e-6) / size.real)
        bottom = floor((self.y + self.height - 1e-6) / size.imag)
        return [(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]


class LabelMetrics(NamedTuple):
    """The measurements of an output format, in its own unit of length."""

    vertex_size: complex
    padding: complex
    """The space that a label keeps clear around it."""
    cell_size: complex
    """The size of a cell of the grid that records where edges run."""
    snap_to_grid: bool
    """Whether labels must have whole coordinates, as in a terminal."""
    max_optional_penalty: float = inf
    """From this penalty on, an optional long form of a label gives way to a shorter one."""


class LabelPlacer:
    """Places the labels of one picture. Each keeps its box, so earlier ones have more choice."""

    def __init__(
        self,
        metrics: LabelMetrics,
        page: Box,
        vertices: Iterable[complex],
        edge_penalties: Mapping[Cell, float],
    ) -> None:
        """Take the centres of the vertices, and the penalty for hiding each cell with an edge."""
        self._metrics = metrics
        self._page = page
        self._edge_penalties = edge_penalties
        self._bucket_size = complex(8 * metrics.vertex_size.real, 3 * metrics.vertex_size.imag)
        self._vertex_boxes: defaultdict[Cell, list[Box]] = defaultdict(list)
        self._occupied: defaultdict[Cell, list[Box]] = defaultdict(list)
        for at in vertices:
            box = self._centred(at, metrics.vertex_size)
            for bucket in box.cells(self._bucket_size):
                self._vertex_boxes[bucket].append(box)
                self._occupied[bucket].append(box)

    def place_beside(
        self, at: complex, size: complex, preferred: Box | None = None, max_penalty: float = inf
    ) -> Box | None:
        """Place a label next to a point, and return its box, or None if there is no room.

        The `preferred` box is taken if it is free and has the right size.
        """
        if (
            preferred is not None
            and complex(preferred.width, preferred.height) == size
            and self._is_free(preferred)
        ):
            return self._occupy(preferred)
        best, least = None, max_penalty
        for rank, box in enumerate(self._candidates(at, size)):
            penalty = _RANK_PENALTY * rank
            if penalty >= least:
                break
            cells = box.cells(self._metrics.cell_size)
            penalty += sum([self._edge_penalties.get(cell, 0) for cell in cells])
            if penalty < least and self._is_free(box):
                penalty += _AMBIGUITY_PENALTY * self._other_vertices_near(box, at)
                if penalty < least:
                    best, least = box, penalty
        return None if best is None else self._occupy(best)

    def place_on(self, at: complex, size: complex, *, strict: bool = False) -> Box | None:
        """Centre a label on a point, or else place it next to the point. Return its box or None.

        A `strict` label may only be centred, and may not hide an edge.
        """
        box = self._centred(at, size)
        if strict:
            cells = box.cells(self._metrics.cell_size)
            if any(cell in self._edge_penalties for cell in cells) or not self._is_free(box):
                return None
        elif not self._is_free(box):
            return self.place_beside(at, size)
        return self._occupy(box)

    def place_along(self, start: complex, end: complex, size: complex) -> Box | None:
        """Centre a label on an edge, as near to its middle as there is room. Return its box."""
        boxes = (self._centred(start + (end - start) * share, size) for share in _SHARES_OF_AN_EDGE)
        box = next(filter(self._is_free, boxes), None)
        return None if box is None else self._occupy(box)

    def place_first_fitting(
        self, at: complex, sizes: Sequence[complex], preferred: Box | None = None, optional: int = 0
    ) -> tuple[int, Box] | None:
        """Place the first form of a label that fits next to a point. Return its index and its box.

        The first `optional` forms are also passed over if they would hide too much.
        """
        for index, size in enumerate(sizes):
            max_penalty = self._metrics.max_optional_penalty if index < optional else inf
            box = self.place_beside(at, size, preferred, max_penalty)
            if box is not None:
                return index, box
        return None

    def _centred(self, at: complex, size: complex) -> Box:
        x, y = at.real - size.real / 2, at.imag - size.imag / 2
        if self._metrics.snap_to_grid:
            x, y = floor(x + 0.5), floor(y + 0.5)
        return Box(x, y, size.real, size.imag)

    def _candidates(self, at: complex, size: complex) -> Iterator[Box]:
        """Return the positions around a point, best first: above, below, sideways, and so on."""
        vertex, padding = self._metrics.vertex_size, self._metrics.padding
        # Without a grid, rounding errors could make a label overlap its own vertex.
        slack = 0 if self._metrics.snap_to_grid else 1e-3
        across = (vertex.real + size.real) / 2 + padding.real + slack
        down = (vertex.imag + size.imag) / 2 + padding.imag + slack
        diagonal = across - padding.real
        aligned = max(size.real - vertex.real, 0) / 2
        offsets = [(0, -down), (0, down), (across, 0), (-across, 0)]
        offsets += [(x, y) for x in (diagonal, -diagonal, aligned, -aligned) for y in (-down, down)]
        if not self._metrics.snap_to_grid:
            offsets += [(x, y) for x in (across, -across) for y in (-down / 2, down / 2)]
            offsets += [(0, sign * (down + 0.6 * vertex.imag)) for sign in (-1, 1)]
        return (self._centred(at + complex(*offset), size) for offset in offsets)

    def _is_free(self, box: Box) -> bool:
        page = self._page
        if not (
            page.x <= box.x <= page.x + page.width - box.width
            and page.y <= box.y <= page.y + page.height - box.height
        ):
            return False
        box = box.grown(self._metrics.padding)
        buckets = box.cells(self._bucket_size)
        near = [other for bucket in buckets for other in self._occupied.get(bucket, ())]
        return not any(map(box.overlaps, near))

    def _other_vertices_near(self, box: Box, at: complex) -> int:
        """Count the vertices, other than the one at `at`, that the label could be taken to name."""
        vertex, padding = self._metrics.vertex_size, self._metrics.padding
        halo = box.grown(complex(padding.real + vertex.real / 2, vertex.imag * 0.6))
        buckets = halo.cells(self._bucket_size)
        near = {other for bucket in buckets for other in self._vertex_boxes.get(bucket, ())}
        near.discard(self._centred(at, vertex))
        return sum(map(halo.overlaps, near))

    def _occupy(self, box: Box) -> Box:
        for bucket in box.cells(self._bucket_size):
            self._occupied[bucket].append(box)
        return box
