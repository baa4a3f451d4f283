"""Lay a document out as lines of a given width, for the command line and the replay app.

Paragraphs and cells are wrapped between words, and never inside a label or a number. So a line is
longer than the width only if a table has more such words side by side than fit.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, cycle, zip_longest
from typing import NamedTuple, assert_never
from unicodedata import combining, east_asian_width

from tracer.replay.documents.model import (
    Bar,
    Bars,
    Block,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    Tone,
    columns,
)
from tracer.replay.documents.topics import Picture, Topic
from tracer.replay.explanations.marks import MARK, plain

_WORD = re.compile(f"(?:{MARK}[^{MARK}]*{MARK}|[^ {MARK}])+")
_INDENT = "  "
_COLUMN_GAP = "  "
_MAX_DEPTH = 12
"""Deeper rows of a tree are indented no further."""
_BAR_GLYPHS = "█░"
"""The segments of a bar use these in turn."""
_BAR_SHARE = 0.3
"""The longest bar takes this share of the width."""


class TextLine(NamedTuple):
    """One line, with its labels still marked. Each line of a row has its link and its picture."""

    text: str
    tone: Tone = "plain"
    link: Topic | None = None
    picture: Picture | None = None


def text_lines(
    document: Document, width: int, more: str = "", *, links: bool = False
) -> list[TextLine]:
    """Return the lines of a document, without its pictures. `more` follows "and 12 more".

    With `links`, a paragraph that has a link is followed by a line that names it.
    """
    lines = [TextLine(line, "strong") for line in wrap(document.title, width)]
    follows_heading = False
    for block in document.blocks:
        block_lines = list(_lines_of(block, width, more))
        if links and isinstance(block, Paragraph) and block.link is not None:
            block_lines = [line._replace(link=None) for line in block_lines]
            block_lines += (TextLine(t, "strong", block.link) for t in wrap(block.link_text, width))
        if block_lines:
            if lines and not follows_heading:
                lines.append(TextLine(""))
            lines += block_lines
            follows_heading = isinstance(block, Heading)
    return lines


def wrap(text: str, width: int) -> list[str]:
    """Break a text with marked labels into lines of at most `width` cells, where it has blanks."""
    lines: list[str] = []
    room = 0
    for word in _WORD.findall(text):
        size = _cells(word)
        if lines and size < room:
            lines[-1] += f" {word}"
            room -= size + 1
        else:
            lines.append(word)
            room = width - size
    return lines


def _cells(text: str) -> int:
    """Return how many cells of a terminal a text takes."""
    text = plain(text)
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in text if not combining(c))


def _lines_of(block: Block, width: int, more: str) -> Iterator[TextLine]:
    match block:
        case Heading():
            yield from (TextLine(line, "strong") for line in wrap(block.text, width))
            yield TextLine("─" * min(_cells(block.text), width), "dim")
        case Paragraph():
            yield from (TextLine(line, block.tone, block.link) for line in wrap(block.text, width))
        case Table():
            yield from _table(block, width)
            if block.omitted and not block.accounts_for_omitted:
                yield TextLine(f"{_INDENT}and {block.omitted:,} more{more}", "dim")
        case Bars():
            yield from _table(_bars_as_table(block, width), width)
        case Figure():
            pass
        case _:
            assert_never(block)


def _table(table: Table, width: int) -> Iterator[TextLine]:
    titles = [column.title for column in table.columns]
    header = [Row(titles, tone="dim")] if any(titles) else []
    rows = [*header, *table.rows, *table.footer]
    widths = _column_widths(table, rows, len(header), width)
    for row in rows:
        wrapped = []
        for position, (cell, size) in enumerate(zip(row.cells, widths, strict=True)):
            indent = _indent(row, position)
            wrapped.append([indent + line for line in wrap(cell, size - len(indent))])
        for cells in zip_longest(*wrapped, fillvalue=""):
            padded = (
                _pad(cell, size, right=column.figures)
                for cell, size, column in zip(cells, widths, table.columns, strict=True)
                if size
            )
            text = (_INDENT + _COLUMN_GAP.join(padded)).rstrip()
            yield TextLine(text, row.tone, row.link, row.picture)


def _indent(row: Row, column: int) -> str:
    return "" if column else _INDENT * min(row.depth, _MAX_DEPTH)


def _pad(cell: str, size: int, *, right: bool) -> str:
    blanks = " " * (size - _cells(cell))
    return blanks + cell if right else cell + blanks


def _column_widths(table: Table, rows: Sequence[Row], header_rows: int, width: int) -> list[int]:
    """Give each column the width of its longest cell, and narrow the widest until they all fit."""
    widths, least = [], []
    for position, column in enumerate(table.columns):
        whole, unbreakable = [0], [0]
        for number, row in enumerate(rows):
            cell, indent = row.cells[position], len(_indent(row, position))
            whole.append(indent + _cells(cell))
            words = [cell] if column.figures and number >= header_rows else _WORD.findall(cell)
            unbreakable.append(indent + max(map(_cells, words), default=0))
        # A cell is never given more than a whole line, which also bounds the loop below.
        widths.append(max(min(max(whole), width), *unbreakable))
        least.append(max(unbreakable))
    room = width - len(_INDENT) - len(_COLUMN_GAP) * (sum(map(bool, widths)) - 1)
    while sum(widths) > room and widths != least:
        narrowable = (i for i, size in enumerate(widths) if size > least[i])
        widths[max(narrowable, key=widths.__getitem__)] -= 1
    return widths


def _bars_as_table(bars: Bars, width: int) -> Table:
    label, total, segments = bars.titles
    longest = _BAR_SHARE * width
    rows = [
        Row((bar.label, bar.total, _bar(bar, longest), bar.text), bar.link) for bar in bars.bars
    ]
    footer = [Row((*cells, "", ""), tone="strong") for cells in bars.footer]
    return Table(columns(label, f">{total}", "", segments), rows, footer)


def _bar(bar: Bar, longest: float) -> str:
    """Draw a bar. Every segment gets at least one cell, so that each can be told from the next."""
    drawn = ""
    ends = accumulate(segment.length * longest for segment in bar.segments)
    for end, glyph in zip(ends, cycle(_BAR_GLYPHS), strict=False):
        drawn += glyph * max(round(end) - len(drawn), 1)
    return drawn
