"""Lines of styled text, and the formatting of text, numbers and bars to a width in cells.

Nothing here is ever read as markup, so a label such as `[red]` is shown as it is.
"""

from collections.abc import Iterable

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.console import Console
from rich.text import Text

from core.events import Exact
from tracer.log.numbers import Rounding, brief, decimal
from tracer.replay.explanations import marks
from tui.view.palette import StyleName

StyledLine = list[tuple[str, StyleName]]
"""The runs of text that make up a line, each with its style."""

_CONSOLE = Console()

_MIN_WIDTH_FOR_WIDE_GAPS = 50


def style_sentence(sentence: str, style: StyleName = "text") -> StyledLine:
    """Return a sentence of an explanation in a style, with the labels in it highlighted."""
    return [
        (part, "label" if is_label else style) for part, is_label in marks.split_at_labels(sentence)
    ]


def prose_of(lines: Iterable[StyledLine]) -> str:
    """Return the text of some lines, without the labels in them."""
    return " ".join(
        "".join("|" if style == "label" else text for text, style in line) for line in lines
    )


def fold(sentence: str, width: int) -> list[str]:
    """Break a text with marked labels after every `width` cells, even inside a word."""
    if cell_len(marks.plain(sentence)) <= width:
        return [sentence]
    lines = []
    in_label = False
    for part in chop_cells(sentence, max(width, 2)):
        lines.append(marks.MARK + part if in_label else part)
        in_label ^= part.count(marks.MARK) % 2 == 1
    return lines


def line_width(line: StyledLine) -> int:
    """Return the number of cells that a line takes."""
    return sum(cell_len(text) for text, _ in line)


def fit_text(text: str, width: int) -> str:
    """Return the text padded to a width, or cut to it with an ellipsis."""
    if cell_len(text) > width > 0:
        return set_cell_size(text, width - 1) + "…"
    return set_cell_size(text, width)


def truncate(text: str, max_width: int) -> str:
    """Return the text, cut with an ellipsis if it is too wide."""
    return fit_text(text, min(cell_len(text), max_width))


def fit_line(line: StyledLine, width: int) -> StyledLine:
    """Return the line padded to a width, or cut to it with an ellipsis."""
    if (spare := width - line_width(line)) >= 0:
        return [*line, (" " * spare, "text")]
    kept: StyledLine = []
    for text, style in line:
        if cell_len(text) >= width:
            # The blank forces an ellipsis even if this run fits exactly.
            return [*kept, (fit_text(f"{text} ", max(width, 0)), style)]
        kept.append((text, style))
        width -= cell_len(text)
    return kept


def wrap(line: StyledLine, width: int) -> list[StyledLine]:
    """Break a line between words into lines of at most the given width."""
    text = Text()
    for part, style in line:
        text.append(part, style)
    rows = text.wrap(_CONSOLE, max(width, 2), overflow="fold")
    return [[(row.plain[s.start : s.end], s.style) for s in row.spans] for row in rows]  # type: ignore[misc]


def flow(items: Iterable[StyledLine], width: int) -> list[StyledLine]:
    """Set items side by side, on as many lines as they need. Wide lines set them further apart."""
    gap = "  " if width >= _MIN_WIDTH_FOR_WIDE_GAPS else " "
    lines: list[StyledLine] = [[]]
    for item in items:
        if lines[-1] and line_width(lines[-1]) + len(gap) + line_width(item) > width:
            lines.append([])
        lines[-1] += [(gap if lines[-1] else " ", "text"), *item]
    return lines


def fit_number(number: Exact | int, width: int, rounding: Rounding = "nearest") -> str:
    """Return a number aligned to the right: exact if it fits, and else rounded after a `~`."""
    text = brief(number, width, rounding)
    for places in (3, 2, 1, 0):
        if len(text) > width:
            text = f"~{decimal(Exact(number), places, rounding)}"
    if len(text) > width and "e" not in text:
        exponent = len(text.lstrip("~-")) - 2
        text = f"~{decimal(Exact(number) / Exact(10) ** exponent, 0, rounding)}e{exponent}"
    return text.rjust(width)


def bar_length(value: Exact, maximum: Exact, width: int) -> int:
    """Return the cells that a value fills of a bar. Any positive value fills at least one."""
    if value <= 0 or maximum <= 0:
        return 0
    return max(1, min(width, int(Exact(value) * width / Exact(maximum) + Exact(1, 2))))
