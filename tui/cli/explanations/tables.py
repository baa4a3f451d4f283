"""Lays out documents and tables for the terminal."""

from collections.abc import Iterator, Sequence

from tracer.replay.documents.model import Document, Tone
from tracer.replay.documents.text import text_lines
from tracer.replay.explanations.marks import plain
from tui.cli.output import paint, table

_WIDTH = 80
_STYLES: dict[Tone, str] = {"strong": "bold", "dim": "dim", "good": "green", "bad": "red"}


def document_lines(document: Document) -> Iterator[str]:
    """Yield the lines of a document, in colour where standard output can show it."""
    for line in text_lines(document, _WIDTH, more=": pass --all to see them"):
        text = plain(line.text)
        yield paint(text, _STYLES[line.tone]) if line.tone in _STYLES else text


def listing(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    """Return a blank line and an indented table with a heading, or nothing if it has no rows."""
    if not rows:
        return []
    heading, *lines = table([columns, *([plain(str(cell)) for cell in row] for row in rows)])
    return ["", *(f"  {line}" for line in (paint(heading, "bold"), *lines))]
