"""What stands above the edges of an edge list: titles, a header, or counts."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from tracer.graphs.draft import is_whole
from tracer.graphs.tables import column_names as names
from tracer.graphs.tables.interpretations import Evidence
from tracer.graphs.tables.rows import SPACE, Row, counts_up, is_number, split
from tracer.graphs.tables.table import Table
from tracer.system.errors import InputError, excerpt

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d\d")


class Opening(NamedTuple):
    skipped: int = 0
    """How many rows it is."""
    header: Row | None = None
    """With a name for each column of the rows below."""
    evidence: Evidence = Evidence.USUAL
    rival: bool = False
    notes: tuple[str, ...] = ()
    flaw: InputError | None = None
    """What this leaves unexplained."""


def openings(table: Table) -> list[Opening]:
    rows, said = table.rows, table.choices.header
    if not rows:
        return [Opening()]
    if said is False:
        return [Opening(header=_in_a_remark(table))]
    if (position := _asked_for(table)) is None:
        position = names.header_among(rows)
    if position is not None and (named := _named(table, position)) is not None:
        return [named]
    if not said and (remark := _in_a_remark(table)) is not None:
        return [each._replace(header=remark) for each in _counts(table, rows) or [Opening()]]
    titles = _titles(rows)
    notes = (f"skipped the title above line {rows[titles][0]}",) * bool(titles)
    found = [_header(table, rows[titles:])] if said else _unnamed(table, rows[titles:])
    return [
        each._replace(skipped=each.skipped + titles, notes=notes + each.notes) for each in found
    ]


def _asked_for(table: Table) -> int | None:
    """The first row that has most of the names of `--columns`."""
    asked = {name.casefold() for name in table.choices.columns or () if not is_position(name)}
    top = table.rows[: names.TITLE_LINES]
    found = [len(asked.intersection(map(str.casefold, fields))) for _, fields in top]
    return found.index(max(found)) if any(found) else None


def is_position(column: str) -> bool:
    return is_whole(column) and len(column) < 9 and int(column) > 0


def _in_a_remark(table: Table) -> Row | None:
    """A header that is written as the last comment, with a name for each column."""
    for line, text in table.remarks[-1:]:
        fields = split(text.lstrip("#%/"), table.delimiter) or []
        asked = {name.casefold() for name in table.choices.columns or ()}
        named = bool(asked) and asked <= {field.casefold() for field in fields}
        known = named or names.plain_ends(fields) or names.paired_ends(fields)
        widest = max(table.widths)
        if known and (len(fields) == widest or (table.delimiter != SPACE and len(fields) > widest)):
            return line, fields
    return None


def _named(table: Table, position: int) -> Opening | None:
    rows = table.rows
    line, fields = rows[position]
    suspects = {fields[i] for pair in names.plain_ends(fields)[:1] for i in pair}
    suspects.update(label for _, title in rows[:position] if title[1:] for label in title[:2])
    body = (row for row in rows[position + 1 :] if row[1] != fields)
    told = table.choices.header or _asked_for(table) is not None
    told = told or (not position and _names_values(rows))
    if not told and _occur(suspects, body):
        return None if position else _as_edge(rows[0], "its names are vertices elsewhere")
    notes = (f"skipped the title above the header on line {line}",) * bool(position)
    return _header(table, rows[position:])._replace(skipped=position + 1, notes=notes)


def _header(table: Table, rows: Sequence[Row]) -> Opening:
    line, fields = rows[0]
    return Opening(1, (line, [""] * _lacks_the_row_names(table, rows) + fields))


def _lacks_the_row_names(table: Table, rows: Sequence[Row]) -> bool:
    """R, and pandas if it is asked to, leave their column out of the header."""
    (line, first), body = rows[0], rows[1:]
    if not body or any(len(fields) != len(first) + 1 for _, fields in body) or not first[0]:
        return False
    column = [fields[0] for _, fields in body]
    leads_on = [fields[1] for _, fields in body[:-1]] == column[1:]
    in_order = column == [str(i) for i in range(1, len(body) + 1)]
    in_order |= counts_up(column) and not leads_on
    if in_order or len(set(column)) < len(column):
        return in_order
    quoted = all(table.document.lines[at - 1].startswith('"') for at in (line, body[0][0]))
    if all(map(is_whole, column)):
        return quoted or not any(is_number(cell) for _, fields in body for cell in fields[1:3])
    return quoted and set(column).isdisjoint(cell for _, fields in body for cell in fields[1:])


def _titles(rows: Sequence[Row]) -> int:
    """Without a known header, a title is a few phrases, one a line, with a gap below them."""
    for count, ((line, fields), (following, below)) in enumerate(pairwise(rows[:4]), 1):
        if fields[1:] or " " not in fields[0]:
            break
        if below[1:]:
            return count if following > line + 1 else 0
    return 0


def _unnamed(table: Table, rows: Sequence[Row]) -> list[Opening]:
    (line, first), body = rows[0], rows[1:]
    if not body and not names.heads_values(first):
        return [Opening()]
    if counts := _counts(table, rows):
        return counts
    note = f"took line {line}, {_shown(first)}, for a header; --header no reads it"
    header = _header(table, rows)._replace(notes=(note,))
    if (len(first) > 2 and not first[0]) or _names_values(rows):
        return [header]
    if first[1:] and first == [str(i) for i in range(len(first))]:
        return _numbered_columns(table, rows, header)
    if _occur(set(first[:3]) - {each for each in first[2:3] if is_number(each)}, body, len(first)):
        like_names = first[1:] and all(map(names.is_column_name, first))
        doubt = like_names and not _is_of_a_series(first, body)
        return [_as_edge(rows[0], "its names are vertices elsewhere") if doubt else Opening()]
    if first[1:] and _is_unlike(table, rows):
        return [header]
    if all(len(each) != len(first) for _, each in body) and not all(
        map(is_number, first[2:3] or "x")
    ):
        cause, advice = "this is unlike the edges below it", "--header yes skips it"
        return [Opening(flaw=table.document.bad_line(line, cause, advice))]
    if len(first) < 2 or len(body) < 2 or is_number(first[0]):
        return [Opening()]
    edge = _as_edge(rows[0], "no other edge has its vertices")
    return [edge, header._replace(rival=True)] if _stands_out(table, rows) else [edge]


def _names_values(rows: Sequence[Row]) -> bool:
    """As `weight` does above numbers, even if the names before it are vertices too."""
    first = rows[0][1]
    columns = [i for i in range(2, min(len(first), 12)) if names.is_value_name(first[i])]
    return not any(map(is_number, first)) and any(
        all(fields[i:] and _is_figure(fields[i]) for _, fields in rows[1:1000]) for i in columns
    )


def _is_unlike(table: Table, rows: Sequence[Row]) -> bool:
    """Whether a first row, whose fields occur nowhere else, can only be a header."""
    (_, first), body = rows[0], rows[1:]
    words_over_numbers = sum(
        not _is_figure(name) and all(i < len(each) and _is_figure(each[i]) for _, each in body)
        for i, name in enumerate(first[:12])
    )
    if words_over_numbers > (len(body) < 3) or [name.lower() for name in first] == ["u", "v"]:
        return True
    if any(map(is_number, first)) or _is_of_a_series(first, body):
        return False
    known = names.paired_ends(first) or all(map(names.is_column_name, first[:2]))
    known = known or first == ["x", "y"]
    return bool(known) or _lacks_the_row_names(table, rows)


def _is_figure(text: str) -> bool:
    return text.isdecimal() or is_number(text) or _DATE.match(text) is not None


def _is_of_a_series(first: list[str], body: Sequence[Row]) -> bool:
    """As `v1` is among `v3` and `v4`, or `a` among other letters."""

    def stem(label: str) -> str:
        return re.sub(r"\d+|(?<![^\W\d_])[^\W\d_]$", "*", label)

    stems = {stem(label) for _, fields in body[:1000] for label in fields[:3]}
    return all(stem(label) in stems for label in first[:2])


def _stands_out(table: Table, rows: Sequence[Row]) -> bool:
    """Whether words that might be a header are the only edge that touches no other."""
    (_, first), body = rows[0], rows[1:]
    if table.delimiter == SPACE or any(map(is_number, first)) or _is_of_a_series(first, body):
        return False
    degrees = Counter(label for _, fields in body for label in fields[:2])
    return 4 * sum(all(degrees[v] == 1 for v in fields[:2]) for _, fields in body) < len(body)


def _numbered_columns(table: Table, rows: Sequence[Row], header: Opening) -> list[Opening]:
    """`0,1` is the header that pandas makes up, and also the first edge of many a graph."""
    (_, first), body = rows[0], rows[1:]
    for i in range(len(first)):
        column = (fields[i] for _, fields in body if i < len(fields))
        if not any(map(is_whole, column)) and (i > 1 or not _occur({"0", "1"}, body)):
            return [header] if len(table.widths) == 1 else [Opening()]
    if table.delimiter == SPACE:
        return [Opening()]
    edge = _as_edge(rows[0], "pandas also writes such a header")
    pairs = Counter(frozenset(fields[:2]) for _, fields in rows)
    only_repeat = pairs[frozenset("01")] == 2 and len(pairs) == len(body) > 2
    return [edge, header._replace(rival=True)] if only_repeat else [edge]


def _counts(table: Table, rows: Sequence[Row]) -> list[Opening]:
    """Some files open with the number of vertices, of edges, or both, on one line or two."""
    line, first = rows[0]
    skipped = 2 if rows[2:] and len(first) == len(rows[1][1]) == 1 else 1
    words, body = [word for _, fields in rows[:skipped] for word in fields], rows[skipped:]
    if not body or len(words) > 3 or not all(is_whole(word) and len(word) < 19 for word in words):
        return []
    numbers = list(map(int, words))
    square = len(numbers) == 3 and numbers[0] == numbers[1]
    order, size = numbers[0], numbers[-1 if square else min(1, len(numbers) - 1)]
    apart = len(first) == 1 or (len(body) > 2 and table.widths[len(first)] == 1)
    if len(numbers) == 3 and not apart and not square:
        return []
    labels = (label for _, fields in body for label in fields[:2])
    in_range = all(is_whole(v) and len(v) < 19 and int(v) <= order for v in labels)
    note = f"took line {line} for the numbers of vertices and edges; --header no reads it"
    counts = Opening(skipped, evidence=Evidence.SHOWN, notes=(note,))
    if size == len(body) or (len(numbers) == 1 and in_range):
        in_words = not any(is_whole(label) for _, fields in body for label in fields[:2])
        if in_words or len(numbers) == 1 or (in_range and (apart or square or size > order)):
            return [counts]
        if in_range and len(body) > 1:
            return [Opening(), counts._replace(evidence=Evidence.USUAL, rival=True)]
    if apart or (in_range and len(body) > 2 and size > order + 1):
        cause = f"this looks like counts, which the {len(body):,} lines below contradict"
        advice = "Pass --header yes or no, or --format metis"
        return [Opening(flaw=table.document.bad_line(line, cause, advice))]
    if in_range and len(body) > 2 and size > order:
        return [_as_edge(rows[0], "it could also count the vertices and edges")]
    return []


def _occur(labels: set[str], rows: Iterable[Row], width: int = 2) -> bool:
    width = min(max(width, 2), 3)
    return any(not labels.isdisjoint(fields[:width]) for _, fields in rows)


def _as_edge(row: Row, remark: str) -> Opening:
    took = f"took line {row[0]}, {_shown(row[1])}, for an edge"
    return Opening(notes=(f"{took} ({remark}); --header yes skips it",))


def _shown(fields: Sequence[str]) -> str:
    return ", ".join(excerpt(field, 30) for field in fields[:4])
