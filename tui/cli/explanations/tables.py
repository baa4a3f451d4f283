"""Lays out paragraphs and tables for the terminal."""

from collections.abc import Iterable, Sequence
from itertools import islice
from textwrap import wrap

from tracer.replay.explanations.marks import plain
from tui.cli.output import paint, table

_PARAGRAPH_WIDTH = 100


def paragraph(sentence: str) -> list[str]:
    """Wrap a text into lines, without breaking a label or a number."""
    return wrap(plain(sentence), _PARAGRAPH_WIDTH, break_on_hyphens=False, break_long_words=False)


def listing(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    """Return a blank line and an indented table with a heading, or nothing if it has no rows."""
    return truncated_listing(columns, rows, len(rows), None)


def truncated_listing(
    columns: Sequence[str], rows: Iterable[Sequence[object]], count: int, max_rows: int | None
) -> list[str]:
    """Return a `listing` of the first `max_rows` of the `count` rows, and a count of the rest.

    Only the rows that are shown are taken from `rows`, so the others need never be computed.
    """
    if not count:
        return []
    cells = [[plain(str(cell)) for cell in row] for row in islice(rows, max_rows)]
    heading, *lines = table([columns, *cells])
    if count > len(cells):
        lines.append(f"and {count - len(cells):,} more: pass --all to see them")
    return ["", *(f"  {line}" for line in (paint(heading, "bold"), *lines))]
