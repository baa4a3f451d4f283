"""Line drawing in a terminal with braille characters, each a grid of 2 by 4 about square dots."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from rich.cells import cell_len

from tui.view.palette import StyleName
from tui.view.styled_text import StyledLine

Dot = tuple[int, int]
"""The column and the row of a dot. A character cell is 2 dots wide and 4 dots tall."""

_DOT_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
"""The bit of each dot in a braille code point, by its column and its row in the cell."""
_BRAILLE = [" ", *(chr(0x2800 + bits) for bits in range(1, 256))]
_PLAIN: StyleName = "text"


class Canvas:
    """A grid of character cells that takes dots and text. Text hides the dots under it."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._bits = [[0] * width for _ in range(height)]
        self._styles: list[dict[int, StyleName]] = [{} for _ in range(height)]
        self._texts: list[dict[int, str]] = [{} for _ in range(height)]

    def plot(self, dots: Iterable[Dot], style: StyleName) -> None:
        """Set the dots that lie on the canvas. A cell takes the style of its latest dot."""
        dots_across, dots_down = 2 * self.width, 4 * self.height
        bits, styles = self._bits, self._styles
        for x, y in dots:
            if 0 <= x < dots_across and 0 <= y < dots_down:
                bits[y >> 2][x >> 1] |= _DOT_BITS[x & 1][y & 3]
                styles[y >> 2][x >> 1] = style

    def write(self, column: int, row: int, text: str, style: StyleName) -> None:
        """Write a text if all of it fits. It must not partly overlap another text."""
        size = cell_len(text)
        if size and 0 <= row < self.height and 0 <= column <= self.width - size:
            # The first cell holds the whole text, and the other cells that it covers hold nothing.
            self._texts[row].update(enumerate([text, *[""] * (size - 1)], column))
            self._styles[row].update(dict.fromkeys(range(column, column + size), style))
            # Reverse video would otherwise show on the blanks that follow.
            self._styles[row].setdefault(column + size, _PLAIN)

    def lines(self) -> list[StyledLine]:
        """Return the rows. A blank takes the style before it, which makes for few and long runs."""
        lines: list[StyledLine] = []
        for bits, styles, texts in zip(self._bits, self._styles, self._texts, strict=True):
            characters = [_BRAILLE[each] for each in bits]
            for column, text in texts.items():
                characters[column] = text
            run_starts = [(0, _PLAIN)]
            for column, style in sorted(styles.items()):
                if style != run_starts[-1][1]:
                    run_starts.append((column, style))
            runs = pairwise([*run_starts, (self.width, _PLAIN)])
            lines.append([("".join(characters[a:b]), style) for (a, style), (b, _) in runs])
        return lines


def arc_dots(start: complex, end: complex, bulge: float, canvas_size: complex) -> Iterator[Dot]:
    """Yield the dots of a parabola whose middle is `bulge` off the straight line between its ends.

    All lengths are in dots. Stretches far outside the canvas are skipped, to keep zooming quick.
    """
    along = end - start
    steps = int(max(abs(along.real), abs(along.imag)) + 2 * abs(bulge)) + 1
    aside = 4j * bulge * along / (abs(along) or 1)
    # Clip the range of the parameter t to the canvas, with the bulge as a margin.
    low, high = 0.0, 1.0
    for origin, change, size in (
        (start.real, along.real, canvas_size.real),
        (start.imag, along.imag, canvas_size.imag),
    ):
        if change:
            at_borders = (-abs(bulge) - origin) / change, (size + abs(bulge) - origin) / change
            low, high = max(low, min(at_borders)), min(high, max(at_borders))
    previous = None
    for step in range(int(low * steps), min(int(high * steps) + 1, steps) + 1):
        t = step / steps
        point = start + along * t + aside * t * (1 - t)
        dot = round(point.real), round(point.imag)
        if dot != previous:
            previous = dot
            yield dot
