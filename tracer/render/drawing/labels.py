"""Finds each label a place where it touches no vertex and no other label, or leaves it out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import floor, inf
from typing import NamedTuple

Cell = tuple[int, int]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def grown(self, by: complex) -> "Box":
        x, y, width, height = self
        return Box(x - by.real, y - by.imag, width + 2 * by.real, height + 2 * by.imag)

    def meets(self, other: "Box") -> bool:
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )

    def cells(self, size: complex) -> list[Cell]:
        left, top = floor(self.x / size.real), floor(self.y / size.imag)
        right = floor((self.x + self.width - 1e-6) / size.real)
        bottom = floor((self.y + self.height - 1e-6) / size.imag)
        return [(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]


class Medium(NamedTuple):
    """Lengths are in its own units: pixels, or the cells of a terminal."""

    glyph: complex
    """The size of a vertex."""
    space: complex
    """What a label keeps clear around it."""
    grain: complex
    """The size of the cells in which ink is counted."""
    snaps: bool
    bearable: float = inf
    """The flaws that a label may have for the sake of saying more."""


class Lettering:
    """Whoever asks first has the first choice."""

    def __init__(
        self, medium: Medium, page: Box, vertices: Iterable[complex], ink: Mapping[Cell, float]
    ) -> None:
        """A point is the middle of a vertex. `ink` says how bad it is to hide each cell."""
        self._medium, self._page, self._ink = medium, page, ink
        self._bucket = complex(8 * medium.glyph.real, 3 * medium.glyph.imag)
        self._glyphs: defaultdict[Cell, list[Box]] = defaultdict(list)
        self._taken: defaultdict[Cell, list[Box]] = defaultdict(list)
        for at in vertices:
            box = self._centred(at, medium.glyph)
            for cell in box.cells(self._bucket):
                self._glyphs[cell].append(box)
                self._taken[cell].append(box)

    def beside(
        self, at: complex, size: complex, usual: Box | None = None, bearable: float = inf
    ) -> Box | None:
        """The `usual` place if it is free; else where it hides least and is least ambiguous."""
        if usual is not None and complex(*usual[2:]) == size and self._is_free(usual):
            return self._take(usual)
        best, least = None, bearable
        for rank, box in enumerate(self._spots(at, size)):
            if (flaws := 0.15 * rank) >= least:
                break
            flaws += sum([self._ink.get(cell, 0) for cell in box.cells(self._medium.grain)])
            if flaws < least and self._is_free(box):
                flaws += 3 * self._rivals(box, at)
                best, least = (box, flaws) if flaws < least else (best, least)
        return None if best is None else self._take(best)

    def upon(self, at: complex, size: complex, *, strictly: bool = False) -> Box | None:
        """Centred on a point, or else beside it. `strictly` is only there, and on no ink."""
        box = self._centred(at, size)
        inked = strictly and any(cell in self._ink for cell in box.cells(self._medium.grain))
        if self._is_free(box) and not inked:
            return self._take(box)
        return None if strictly else self.beside(at, size)

    def first_that_fits(
        self, at: complex, sizes: Sequence[complex], usual: Box | None = None, optional: int = 0
    ) -> tuple[int, Box] | None:
        """The first few sizes may be `optional`: those are given up rather than hide much."""
        for number, size in enumerate(sizes):
            bearable = self._medium.bearable if number < optional else inf
            if (box := self.beside(at, size, usual, bearable)) is not None:
                return number, box
        return None

    def _centred(self, at: complex, size: complex) -> Box:
        x, y = at.real - size.real / 2, at.imag - size.imag / 2
        if self._medium.snaps:
            x, y = floor(x + 0.5), floor(y + 0.5)
        return Box(x, y, size.real, size.imag)

    def _spots(self, at: complex, size: complex) -> Iterator[Box]:
        glyph, space = self._medium.glyph, self._medium.space
        across = (glyph.real + size.real) / 2 + space.real + 1e-3 * (not self._medium.snaps)
        down = (glyph.imag + size.imag) / 2 + space.imag + 1e-3 * (not self._medium.snaps)
        corner, flush = across - space.real, max(size.real - glyph.real, 0) / 2
        offsets = [(0, -down), (0, down), (across, 0), (-across, 0)]
        offsets += [(x, y) for x in (corner, -corner, flush, -flush) for y in (-down, down)]
        if not self._medium.snaps:
            offsets += [(x, y) for x in (across, -across) for y in (-down / 2, down / 2)]
            offsets += [(0, y * (down + 0.6 * glyph.imag)) for y in (-1, 1)]
        return (self._centred(at + complex(*offset), size) for offset in offsets)

    def _is_free(self, box: Box) -> bool:
        page = self._page
        if not (
            page.x <= box.x <= page.x + page.width - box.width
            and page.y <= box.y <= page.y + page.height - box.height
        ):
            return False
        box = box.grown(self._medium.space)
        near = [other for cell in box.cells(self._bucket) for other in self._taken.get(cell, ())]
        return not any(map(box.meets, near))

    def _rivals(self, box: Box, at: complex) -> int:
        """How many other vertices it could be taken to name."""
        glyph, space = self._medium.glyph, self._medium.space
        halo = box.grown(complex(space.real + glyph.real / 2, glyph.imag * 0.6))
        near = {g for cell in halo.cells(self._bucket) for g in self._glyphs.get(cell, ())}
        near.discard(self._centred(at, glyph))
        return sum(map(halo.meets, near))

    def _take(self, box: Box) -> Box:
        for cell in box.cells(self._bucket):
            self._taken[cell].append(box)
        return box
