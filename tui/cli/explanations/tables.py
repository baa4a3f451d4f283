"""Paragraphs and tables."""

from collections.abc import Iterable, Sequence
from itertools import islice
from textwrap import wrap

from tracer.replay.explanations.marks import plain
from tui.cli.output import paint, table


def paragraph(sentence: str) -> list[str]:
    return wrap(plain(sentence), 100, break_on_hyphens=False, break_long_words=False)


def listing(
    columns: Sequence[str], rows: Iterable[Sequence[object]], count: int, most: int | None
) -> list[str]:
    if not count:
        return []
    heading, *lines = table(
        [columns, *([plain(str(cell)) for cell in row] for row in islice(rows, most))]
    )
    more = [f"and {count - len(lines):,} more: pass --all"] * (count > len(lines))
    return ["", *(f"  {line}" for line in (paint(heading, "bold"), *lines, *more))]
