"""Drawing in braille: each character is a grid of 2 by 4 dots, which are about square."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from rich.cells import cell_len

from tui.view.lines import Line
from tui.view.palette import Ink

Dot = tuple[int, int]
Cell = tuple[int, int]
_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_BLANK: tuple[str, Ink] = (" ", "text")


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._dots: dict[Cell, int] = {}
        self._rows = [[_BLANK] * width for _ in range(height)]

    def plot(self, dots: Iterable[Dot], ink: Ink) -> None:
        """A character has one ink: that of its latest dot."""
        for x, y in dots:
            column, row = place = x >> 1, y >> 2
            if 0 <= column < self.width and 0 <= row < self.height:
                bits = self._dots[place] = self._dots.get(place, 0) | _BITS[x & 1][y & 3]
                self._rows[row][column] = chr(0x2800 + bits), ink

    def write(self, column: int, row: int, text: str, ink: Ink) -> None:
        """Text that does not fit is left out. It must not overlap other text in part."""
        size = cell_len(text)
        if size and 0 <= row < self.height and 0 <= column <= self.width - size:
            self._rows[row][column : column + size] = [(text, ink), *[("", ink)] * (size - 1)]

    def lines(self) -> list[Line]:
        return [
            [("".join(text for text, _ in run), ink) for ink, run in groupby(row, lambda c: c[1])]
            for row in self._rows
        ]


def curve(start: complex, end: complex, bulge: float, box: complex) -> Iterator[Dot]:
    """An arc that strays `bulge` dots from the straight line, as far as it is near the box."""
    along = end - start
    steps = int(max(abs(along.real), abs(along.imag)) + 2 * abs(bulge)) + 1
    aside = 4j * bulge * along / (abs(along) or 1)
    low, high = 0.0, 1.0
    for origin, change, size in (
        (start.real, along.real, box.real),
        (start.imag, along.imag, box.imag),
    ):
        if change:
            ends = (-abs(bulge) - origin) / change, (size + abs(bulge) - origin) / change
            low, high = max(low, min(ends)), min(high, max(ends))
    previous = None
    for step in range(int(low * steps), min(int(high * steps) + 1, steps) + 1):
        t = step / steps
        point = start + along * t + aside * t * (1 - t)
        if (dot := (round(point.real), round(point.imag))) != previous:
            yield (previous := dot)
