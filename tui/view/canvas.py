"""Drawing in braille: each character is a grid of 2 by 4 dots, which are about square."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from rich.cells import cell_len

from tui.view.lines import Line
from tui.view.palette import Ink

Dot = tuple[int, int]
Cell = tuple[int, int]
_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_PLAIN: Ink = "text"
_BRAILLE = [" ", *(chr(0x2800 + bits) for bits in range(1, 256))]


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._bits = [[0] * width for _ in range(height)]
        self._inks: list[dict[int, Ink]] = [{} for _ in range(height)]
        self._texts: list[dict[int, str]] = [{} for _ in range(height)]

    def plot(self, dots: Iterable[Dot], ink: Ink) -> None:
        """A character has one ink: that of its latest dot."""
        across, down, bits, inks = 2 * self.width, 4 * self.height, self._bits, self._inks
        for x, y in dots:
            if 0 <= x < across and 0 <= y < down:
                bits[y >> 2][x >> 1] |= _BITS[x & 1][y & 3]
                inks[y >> 2][x >> 1] = ink

    def write(self, column: int, row: int, text: str, ink: Ink) -> None:
        """Text that does not fit is left out. It must not overlap other text in part."""
        size = cell_len(text)
        if size and 0 <= row < self.height and 0 <= column <= self.width - size:
            self._texts[row].update(enumerate([text, *[""] * (size - 1)], column))
            self._inks[row].update(dict.fromkeys(range(column, column + size), ink))
            # Reversed ink would show on the blanks that follow.
            self._inks[row].setdefault(column + size, _PLAIN)

    def lines(self) -> list[Line]:
        """Blanks take the ink before them, which makes for few and long runs."""
        lines: list[Line] = []
        for bits, inks, texts in zip(self._bits, self._inks, self._texts, strict=True):
            characters = [_BRAILLE[each] for each in bits]
            for column, text in texts.items():
                characters[column] = text
            lines.append(line := [])
            starts = [(0, _PLAIN)]
            for column, ink in sorted(inks.items()):
                if ink != starts[-1][1]:
                    starts.append((column, ink))
            for (start, ink), (end, _) in pairwise([*starts, (self.width, _PLAIN)]):
                line.append(("".join(characters[start:end]), ink))
        return lines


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
