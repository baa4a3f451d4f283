"""Lines of inked text. Nothing here is ever read as markup, so users' text stays text."""

from collections.abc import Iterable

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from core.events import Exact
from tracer.log.numbers import brief, decimal
from tracer.replay.explanations import marks
from tui.view.palette import Ink

Line = list[tuple[str, Ink]]
_CONSOLE = Console()


def inked(sentence: str, ink: Ink = "text") -> Line:
    return [(part, "label" if is_label else ink) for part, is_label in marks.parts(sentence)]


def width_of(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def cell(text: str, width: int) -> str:
    """Padded or cut to a width."""
    if cell_len(text) > width > 0:
        return set_cell_size(text, width - 1) + "…"
    return set_cell_size(text, width)


def fitted(line: Line, width: int) -> Line:
    """Padded or cut to a width."""
    if (spare := width - width_of(line)) >= 0:
        return [*line, (" " * spare, "text")]
    kept: Line = []
    for text, ink in line:
        if cell_len(text) >= width:
            return [*kept, (cell(f"{text} ", max(width, 0)), ink)]
        kept.append((text, ink))
        width -= cell_len(text)
    return kept


def wrapped(line: Line, width: int) -> list[Line]:
    text = Text()
    for part, ink in line:
        text.append(part, ink)
    rows = text.wrap(_CONSOLE, max(width, 2), overflow="fold")
    return [[(row.plain[s.start : s.end], s.style) for s in row.spans] for row in rows]  # type: ignore[misc]


def flowed(items: Iterable[Line], width: int) -> list[Line]:
    """Items side by side, on as many lines as they need."""
    lines: list[Line] = [[]]
    for item in items:
        if lines[-1] and width_of(lines[-1]) + 1 + width_of(item) > width:
            lines.append([])
        lines[-1] += [(" ", "text"), *item]
    return lines


def figure(number: Exact | int, width: int) -> str:
    """Right-aligned; exact if it fits, and else rounded and marked."""
    text = brief(number, width)
    for places in (3, 2, 1):
        if len(text) > width:
            text = f"~{decimal(Exact(number), places)}"
    if len(text) > width and "e" not in text:
        whole = text[1:].partition(".")[0]
        text = f"~{whole}" if len(whole) < width else f"~{whole[:2]}e{len(whole) - 2}"
    return text.rjust(width)


def cells_of(part: Exact, whole: Exact, width: int) -> int:
    """How much of a bar a share fills. Only zero is empty."""
    if part <= 0 or whole <= 0:
        return 0
    return max(1, min(width, int(Exact(part) * width / Exact(whole) + Exact(1, 2))))
