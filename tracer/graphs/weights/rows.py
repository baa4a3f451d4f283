"""Splitting a weights file into a header and rows.

The graph has been read by now. Its labels, `known` below, tell a header from a row of data, and the
right delimiter from a wrong one.
"""

import re
from itertools import islice
from typing import NamedTuple

from tracer.graphs.draft import COST_NAMES
from tracer.graphs.fields import are_consecutive, is_number, is_whole
from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import LABEL_NAMES, MAX_HEADER_ROW
from tracer.graphs.tables.labels import as_whole
from tracer.graphs.tables.rows import (
    DELIMITERS,
    SPACE,
    Row,
    split_line,
    split_rows,
    stated_delimiter,
)
from tracer.graphs.weights.json_rows import rows_from_json

_SAMPLE_ROWS = 500
_JSON_START = re.compile(r'\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*[\[{])')


class WeightsTable(NamedTuple):
    """The contents of a weights file."""

    header: Row | None
    body: list[Row]
    delimiter: str | None = None
    """None if the file is JSON."""


def split_weights(document: Document, known: set[str]) -> WeightsTable:
    """Return the header and the rows of a table or of JSON."""
    if not document.is_sheet and _JSON_START.match(document.text):
        return WeightsTable(*rows_from_json(document, known))
    delimiter = stated_delimiter(document) or _find_delimiter(document, known)
    return _split_table(document, delimiter, known)


def normalised_name(field: str) -> str:
    """Return the name of a column in lower case and in the singular: `cost` for `Costs`."""
    return field.casefold().removesuffix("s")


def _find_delimiter(document: Document, known: set[str]) -> str:
    def score(delimiter: str) -> tuple[int, int]:
        """Return how many sampled rows have a known label, and how many are split at all."""
        sample = islice(split_rows(document, delimiter, known, strict=False), _SAMPLE_ROWS)
        rows = [fields for _, fields in sample if len(fields) > 1]
        with_label = sum(not known.isdisjoint((*row[:2], " ".join(row[:-1]))) for row in rows)
        return with_label, len(rows)

    present = [mark for mark in DELIMITERS if mark == SPACE or mark in document.text]
    best = max(present, key=score)
    # Runs of tabs align the columns, and do not enclose empty cells.
    if best == "\t" and "\t\t" in document.text and score(SPACE) == score(best):
        return SPACE
    return best


def _split_table(document: Document, delimiter: str, known: set[str]) -> WeightsTable:
    """Return the table. Its header is the last row of several fields above the data."""
    rows = list(split_rows(document, delimiter, known))
    start = 0
    while start < min(len(rows), MAX_HEADER_ROW) and not _is_data(rows[start][1], known):
        start += 1
    if start and _header_omits_index_column(document, rows[start - 1], rows[start:], known):
        line, names = rows[start - 1]
        rows[start - 1] = line, ["", *names]
    while start and len(rows[start - 1][1]) < 2:
        start -= 1
    if start > 1:
        document.note(f"skipped the title above the header on line {rows[start - 1][0]}")
    header = rows[start - 1] if start else _header_in_comment(document, delimiter, rows)
    return WeightsTable(header, rows[start:], delimiter)


def _header_in_comment(document: Document, delimiter: str, rows: list[Row]) -> Row | None:
    """Return the line above the rows if it names a label and a cost, as numpy's header does."""
    if not rows or rows[0][0] == 1:
        return None
    line = rows[0][0] - 1
    fields = split_line(document.lines[line - 1].lstrip("#%/ "), delimiter) or []
    names = set(map(normalised_name, fields))
    names_both = not names.isdisjoint(LABEL_NAMES) and not names.isdisjoint(COST_NAMES)
    return (line, fields) if names_both and len(fields) == len(rows[0][1]) else None


def _header_omits_index_column(
    document: Document, header: Row, body: list[Row], known: set[str]
) -> bool:
    """Return whether the rows start with a column that has no field in the header, as in R."""
    line, names = header
    if {len(fields) for _, fields in body} != {len(names) + 1}:
        return False
    text = document.lines[line - 1]
    if text.startswith('"'):
        return True
    if len(names) < 2:
        return normalised_name(names[0]) in ("x", "0", *COST_NAMES)
    column = [fields[0] for _, fields in body]
    # The extra field may instead come from a space in a label, or a decimal comma as in `1,2,5`.
    if not all(map(is_whole, column)) or any(" ".join(f[:-1]) in known for _, f in body):
        return False
    if "," in text and known.issuperset(column):
        return False
    return are_consecutive(column) or known.issuperset(fields[1] for _, fields in body)


def _is_data(fields: list[str], known: set[str]) -> bool:
    """Return whether a row gives a cost, rather than being a title or a header."""
    # `node cost` is a header even if a vertex is called "node".
    names_a_cost = any(normalised_name(field) in COST_NAMES for field in fields[1:])
    if names_a_cost and not is_number(fields[-1]):
        return False
    is_pandas_header = not fields[0] and fields[1:] == [str(i) for i in range(len(fields) - 1)]
    if is_pandas_header:
        return False
    if fields[0] in known or " ".join(fields[:-1]) in known:
        return True
    has_number = any(map(is_number, fields))
    return has_number and (len(fields) == 2 or not known.isdisjoint(map(as_whole, fields)))
