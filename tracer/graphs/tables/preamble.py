"""Finding what stands above the edges of an edge list: a title, a header, or a line of counts.

Taking a header for an edge adds two vertices, and the opposite mistake loses an edge. A header is
recognised by well-known names, by words above numbers, or by being in the last comment. A first row
whose fields are vertices further down is an edge. Close cases get a notice, or a question.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from tracer.graphs.fields import are_consecutive, is_number, is_small_whole, is_whole
from tracer.graphs.tables import column_names
from tracer.graphs.tables.column_names import (
    MAX_COLUMNS,
    MAX_HEADER_ROW,
    form_of,
    is_end_name,
    is_typical_column_name,
    paired_end_columns,
    source_target_columns,
)
from tracer.graphs.tables.rows import SPACE, Row, split_line
from tracer.graphs.tables.table import Evidence, Table
from tracer.system.errors import excerpt

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d\d")
_SAMPLE_ROWS = 1000
_MAX_TITLE_ROWS = 3
HEADER_READINGS = ("no header", {"header": "no"}), ("a header", {"header": "yes"})


class Preamble(NamedTuple):
    """What precedes the edges. The default is that nothing does."""

    length: int = 0
    """The number of rows before the first edge."""
    header: Row | None = None
    """The names of the columns, aligned with the rows below."""
    evidence: Evidence = Evidence.DEFAULT
    notices: tuple[str, ...] = ()
    may_be_header: bool = False
    """Whether the row that is taken for the first edge could as well be a header."""


def find_preamble(table: Table) -> Preamble:
    """Return the most likely preamble. Raise InputError if the top of the file is unexplained."""
    rows = table.rows
    has_header = table.choices.header
    if not rows:
        return Preamble()
    if has_header is False:
        return Preamble(header=_header_in_comment(table))

    index = _row_with_requested_names(table)
    if index is None:
        index = column_names.find_source_target_header(rows)
    if index is not None and (preamble := _with_known_names(table, index)) is not None:
        return preamble
    if not has_header and (header := _header_in_comment(table)) is not None:
        return (_as_counts(table, rows) or Preamble())._replace(header=header)

    title_length = _title_length(table)
    rest = rows[title_length:]
    found = _as_header(table, rest) if has_header else _without_known_names(table, rest)
    notices = [f"skipped the title above line {rest[0][0]}"] if title_length else []
    return found._replace(length=found.length + title_length, notices=(*notices, *found.notices))


def is_column_number(column: str) -> bool:
    """Return whether a value of `--columns` is a number from 1, rather than a name."""
    return is_whole(column) and len(column) < 9 and int(column) > 0


def _row_with_requested_names(table: Table) -> int | None:
    """Return the index of the first row with the most names from `--columns`, if any has one."""
    asked = {name.casefold() for name in table.choices.columns or () if not is_column_number(name)}
    top = table.rows[:MAX_HEADER_ROW]
    matches = [len(asked.intersection(map(str.casefold, fields))) for _, fields in top]
    return matches.index(max(matches)) if any(matches) else None


def _header_in_comment(table: Table) -> Row | None:
    """Return the last comment above the rows if it names both ends and covers every column."""
    if not table.top_comments:
        return None
    line, text = table.top_comments[-1]
    fields = split_line(text.lstrip("#%/"), table.delimiter) or []
    asked = {name.casefold() for name in table.choices.columns or ()}
    has_asked_names = bool(asked) and asked <= {field.casefold() for field in fields}
    if not (has_asked_names or source_target_columns(fields) or paired_end_columns(fields)):
        return None
    widest = max(table.widths)
    if len(fields) == widest or (table.delimiter != SPACE and len(fields) > widest):
        return line, fields
    return None


def _with_known_names(table: Table, index: int) -> Preamble | None:
    """Return the preamble that ends with row `index`, which names the two ends.

    If those names, or the words above them, are vertices further down, the row is not a header.
    The result is then an empty preamble for the first row, and None for any other.
    """
    rows = table.rows
    line, fields = rows[index]
    certain = (
        table.choices.header
        or _row_with_requested_names(table) is not None
        or (index == 0 and _has_value_name_over_numbers(rows))
    )
    if not certain:
        words = {fields[i] for pair in source_target_columns(fields)[:1] for i in pair}
        words.update(word for _, title in rows[:index] if len(title) > 1 for word in title[:2])
        if _any_occurs(words, (row for row in rows[index + 1 :] if row[1] != fields)):
            return None if index else _as_edge(rows[0], "its names are vertices elsewhere")
    notices = (f"skipped the title above the header on line {line}",) if index else ()
    return _as_header(table, rows[index:])._replace(length=index + 1, notices=notices)


def _without_known_names(table: Table, rows: Sequence[Row]) -> Preamble:
    """Return the preamble for a first row that does not name a source and a target."""
    line, first = rows[0]
    body = rows[1:]
    if not body and not (column_names.has_value_column(first) or _names_a_key(first)):
        return Preamble()
    if counts := _as_counts(table, rows):
        return counts

    notice = f"took line {line}, {_quote_fields(first)}, for a header; --header no reads it"
    header = _as_header(table, rows)._replace(notices=(notice,))
    has_unnamed_index = len(first) > 2 and not first[0]
    if has_unnamed_index or _has_value_name_over_numbers(rows):
        return header
    if len(first) > 1 and first == [str(i) for i in range(len(first))]:
        return _with_numbered_columns(table, rows, header)

    third_is_number = len(first) > 2 and is_number(first[2])
    labels = set(first[:2]) - {first[2]} if third_is_number else set(first[:3])
    if _any_occurs(labels, body, 3 if len(first) > 2 else 2):
        looks_like_header = len(first) > 1 and all(map(is_typical_column_name, first))
        if looks_like_header and not _resembles_the_labels(first, body):
            return _as_edge(rows[0], "its names are vertices elsewhere")
        return Preamble()

    # From here on, the first row shares no label with the others.
    if len(first) > 1 and _must_be_header(table, rows):
        return header
    if not third_is_number and all(len(fields) != len(first) for _, fields in body):
        cause = "this is unlike the edges below it"
        raise table.document.doubt(line, cause, "", HEADER_READINGS[1:])
    if len(first) < 2 or len(body) < 2 or is_number(first[0]):
        return Preamble()
    edge = _as_edge(rows[0], "no other edge has its vertices")
    return edge._replace(may_be_header=_is_unusual_isolated_edge(table, rows))


def _as_header(table: Table, rows: Sequence[Row]) -> Preamble:
    """Return the preamble in which the first of these rows is the header."""
    line, names = rows[0]
    if _header_omits_index_column(table, rows):
        names = ["", *names]
    return Preamble(1, (line, names))


def _as_edge(row: Row, reason: str) -> Preamble:
    """Return an empty preamble, with a notice that the first row was taken for an edge."""
    took = f"took line {row[0]}, {_quote_fields(row[1])}, for an edge"
    return Preamble(notices=(f"{took} ({reason}); --header yes skips it",))


def _header_omits_index_column(table: Table, rows: Sequence[Row]) -> bool:
    """Return whether the rows start with a name or number that has no field in the header.

    R writes tables that way, and so does pandas with `index_label=False`.
    """
    header_line, names = rows[0]
    body = rows[1:]
    if not body or any(len(fields) != len(names) + 1 for _, fields in body) or not names[0]:
        return False
    column = [fields[0] for _, fields in body]
    is_path = [fields[1] for _, fields in body[:-1]] == column[1:]
    counts_from_one = column == [str(i) for i in range(1, len(body) + 1)]
    if counts_from_one or (are_consecutive(column) and not is_path):
        return True
    if len(set(column)) < len(column):
        return False
    lines = table.document.lines
    quoted = lines[header_line - 1].startswith('"') and lines[body[0][0] - 1].startswith('"')
    if all(map(is_whole, column)):
        return quoted or not any(is_number(cell) for _, fields in body for cell in fields[1:3])
    return quoted and set(column).isdisjoint(cell for _, fields in body for cell in fields[1:])


def _title_length(table: Table) -> int:
    """Return the number of rows in the title, or in the upper part of a header of several rows.

    These are phrases with a gap below them, or rows of words with blank cells above a header.
    """
    rows = table.rows
    top = pairwise(rows[: _MAX_TITLE_ROWS + 1])
    for count, ((line, fields), (next_line, below)) in enumerate(top, 1):
        if (len(fields) > 1 and all(fields[:2])) or any(map(is_number, fields)):
            break
        if len(below) > 1 and len(fields) == 1 and " " in fields[0] and next_line > line + 1:
            return count
        is_words = table.delimiter != SPACE and len(below) > 1 and not any(map(is_number, below))
        is_apart = is_words and not _any_occurs(set(below), rows[count + 1 :], len(below))
        if is_apart and len(rows) > count + 2 and _must_be_header(table, rows[count:]):
            return count
    return 0


def _has_value_name_over_numbers(rows: Sequence[Row]) -> bool:
    """Return whether the first row has no number, and a name like `weight` above numbers."""
    first = rows[0][1]
    if any(map(is_number, first)):
        return False
    return any(
        column_names.is_value_name(first[i]) and _is_numeric_column(rows[1:_SAMPLE_ROWS], i)
        for i in range(2, min(len(first), MAX_COLUMNS))
    )


def _must_be_header(table: Table, rows: Sequence[Row]) -> bool:
    """Return whether a first row whose fields occur nowhere else can only be a header."""
    first = rows[0][1]
    body = rows[1:]
    words_over_numbers = sum(
        not _is_number_or_date(name) and _is_numeric_column(body, i)
        for i, name in enumerate(first[:MAX_COLUMNS])
    )
    needed = 2 if len(body) < 3 else 1  # Above very few rows, one such column may be chance.
    if words_over_numbers >= needed or [name.lower() for name in first] == ["u", "v"]:
        return True
    if any(map(is_number, first)) or _resembles_the_labels(first, body):
        return False
    return (
        first == ["x", "y"]
        or first[0].casefold() in column_names.LABEL_NAMES
        or bool(paired_end_columns(first))
        or (table.delimiter != SPACE and len(body) > 2 and any(map(is_end_name, first)))
        or all(map(is_typical_column_name, first[:2]))
    )


def _names_a_key(first: list[str]) -> bool:
    return len(first) > 2 and first[0].casefold() in column_names.LABEL_NAMES


def _is_numeric_column(rows: Sequence[Row], column: int) -> bool:
    return all(column < len(fields) and _is_number_or_date(fields[column]) for _, fields in rows)


def _is_number_or_date(text: str) -> bool:
    return text.isdecimal() or is_number(text) or _DATE.match(text) is not None


def _resembles_the_labels(first: list[str], body: Sequence[Row]) -> bool:
    """Return whether the first two fields are formed like later labels, as `v1` is like `v3`."""
    forms = {form_of(label) for _, fields in body[:_SAMPLE_ROWS] for label in fields[:3]}
    return all(form_of(label) in forms for label in first[:2])


def _is_unusual_isolated_edge(table: Table, rows: Sequence[Row]) -> bool:
    """Return whether the first row is words, and under a quarter of the edges are isolated too."""
    first = rows[0][1]
    body = rows[1:]
    if table.delimiter == SPACE or any(map(is_number, first)) or _resembles_the_labels(first, body):
        return False
    degrees = Counter(label for _, fields in body for label in fields[:3])
    isolated_edges = sum(all(degrees[v] == 1 for v in fields[:3]) for _, fields in body)
    return 4 * isolated_edges < len(body)


def _with_numbered_columns(table: Table, rows: Sequence[Row], header: Preamble) -> Preamble:
    """Return the preamble for `0,1`: pandas' default header, and many a graph's first edge."""
    first = rows[0][1]
    body = rows[1:]
    for i in range(len(first)):
        column = (fields[i] for _, fields in body if i < len(fields))
        if not any(map(is_whole, column)) and (i > 1 or not _any_occurs({"0", "1"}, body)):
            return header if len(table.widths) == 1 else Preamble()
    if table.delimiter == SPACE:
        return Preamble()
    edge = _as_edge(rows[0], "pandas also writes such a header")
    pairs = Counter(frozenset(fields[:2]) for _, fields in rows)
    is_only_parallel_edge = pairs[frozenset(("0", "1"))] == 2 and len(pairs) == len(body) > 2
    return edge._replace(may_be_header=is_only_parallel_edge)


def _as_counts(table: Table, rows: Sequence[Row]) -> Preamble | None:
    """Return the preamble if the table may start with counts, and otherwise None.

    The counts are `N`, `N M`, `N M X` or, as for a square matrix, `N N M`, where N is the number
    of vertices and M that of edges. N and M may also have a line each.
    """
    line, first = rows[0]
    length = 2 if len(rows) > 2 and len(first) == len(rows[1][1]) == 1 else 1
    words = [word for _, fields in rows[:length] for word in fields]
    body = rows[length:]
    if not body or len(words) > 3 or not all(map(is_small_whole, words)):
        return None
    numbers = list(map(int, words))
    square = len(numbers) == 3 and numbers[0] == numbers[1]
    order = numbers[0]
    size = numbers[-1] if square or len(numbers) == 1 else numbers[1]
    has_own_width = len(first) == 1 or (len(body) > 2 and table.widths[len(first)] == 1)
    if len(numbers) == 3 and not has_own_width and not square:
        return None

    labels = {label for _, fields in body for label in fields[:2]}
    in_range = all(is_small_whole(label) and int(label) <= order for label in labels)
    fits = in_range or order == len(labels)
    notice = f"took line {line} for the numbers of vertices and edges; --header no reads it"
    counts = Preamble(length, evidence=Evidence.PATTERN, notices=(notice,))
    if size == len(body) or (len(numbers) == 1 and fits):
        # Ids may have gaps. The counts then show by being right, and by not being ids themselves.
        is_apart = labels.isdisjoint(words) and order >= len(labels) and size > 2
        unlike_an_edge = has_own_width or square or (size > order if in_range else is_apart)
        if not any(map(is_whole, labels)) or len(numbers) == 1 or (fits and unlike_an_edge):
            return counts
        if (fits or is_apart) and len(body) > 1:
            return Preamble(may_be_header=True)
    lists_vertices = len(body) == order + size and are_consecutive([f[0] for _, f in body[:order]])
    if in_range and lists_vertices and size >= order - 1:
        advice = "Pass those lines as --weights, and the edges in a file of their own"
        raise table.document.bad_line(line, "a line for each vertex follows these counts", advice)
    # The counts do not match the rows. Either the row is an edge, or the file is incomplete.
    if has_own_width or (in_range and len(body) > 2 and size > order + 1):
        cause = f"this looks like counts, which the {len(body):,} lines below contradict"
        raise table.document.doubt(line, cause, "", HEADER_READINGS)
    if in_range and len(body) > 2 and size > order:
        return _as_edge(rows[0], "it could also count the vertices and edges")
    return None


def _any_occurs(labels: set[str], rows: Iterable[Row], columns: int = 2) -> bool:
    """Return whether one of the labels is in the first `columns` fields of a row."""
    return any(not labels.isdisjoint(fields[:columns]) for _, fields in rows)


def _quote_fields(fields: Sequence[str]) -> str:
    return ", ".join(excerpt(field, 30) for field in fields[:4])
