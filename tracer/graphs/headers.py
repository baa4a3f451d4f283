"""Telling the header of an edge list from its first edge."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tracer.errors import excerpt
from tracer.graphs.document import Document
from tracer.graphs.draft import is_whole
from tracer.graphs.table import Row, is_number

TITLE_LINES = 10
"""How far down a header is looked for."""

_THING = "(?:node|vertex|id|name|label|station|city|user|person|protein|gene|actor|end|point)"
_PAIRS = [
    (re.compile(f"{_THING}*(?:{one}){_THING}*"), re.compile(f"{_THING}*(?:{other}){_THING}*"))
    for one, other in (
        ("source|src|from|origin|start", "target|tgt|dst|dest|destination|to|end"),
        ("tail|parent|sender|ego|left", "head|child|receiver|recipient|alter|right"),
        ("von|quelle|origen|de", "nach|ziel|destino|vers"),
        (f"{_THING}[1au]", f"{_THING}[2bv]"),
    )
]


class Layout(NamedTuple):
    skipped: int = 0
    """How many rows are titles and the header."""
    columns: tuple[int, int] = (0, 1)
    width: int | None = None
    """How many columns the header allows."""


def named_columns(fields: Sequence[str]) -> tuple[int, int] | None:
    names = [re.sub(r"[\W_]", "", field[:40]).casefold() for field in fields[:100]]
    for one, other in _PAIRS:
        sources = [i for i, name in enumerate(names) if one.fullmatch(name)]
        targets = [i for i, name in enumerate(names) if other.fullmatch(name) and i not in sources]
        if sources and targets:
            return sources[0], targets[0]
    return None


def find_named(rows: Sequence[Row]) -> int | None:
    """The first row that names a source and a target, and is as wide as a header would be."""
    for position, (_, fields) in enumerate(rows[:TITLE_LINES]):
        if (columns := named_columns(fields)) is not None:
            below = rows[position + 1 : position + 2]
            titled = any(named_columns(each) and each != fields for _, each in below)
            if not titled and all(max(columns) < len(each) for _, each in below):
                return position
    return None


def layout_of(document: Document, rows: Sequence[Row], header: bool | None) -> Layout:
    """`header` is what the user has said, if anything."""
    if header is False or not rows:
        return Layout()
    if (position := find_named(rows)) is not None:
        line, fields = rows[position]
        source, target = named_columns(fields) or (0, 1)
        suspects = {fields[source], fields[target]}
        suspects.update(label for _, title in rows[:position] if title[1:] for label in title[:2])
        body = [row for row in rows[position + 1 :] if row[1] != fields]
        if header or not _occur(suspects, body):
            if position:
                document.note(f"skipped the title above the header on line {line}")
            # R leaves the column of row names out of the header.
            shift = bool(body) and all(
                len(each) == len(fields) + 1 and each[0] == str(i)
                for i, (_, each) in enumerate(body, 1)
            )
            return Layout(position + 1, (source + shift, target + shift), len(fields) + shift)
        if not position:
            _say_edge(document, rows[0], "its names are vertices elsewhere")
        return Layout()
    titles = _titles(rows)
    if titles:
        document.note(f"skipped the title above line {rows[titles][0]}")
    layout = _unnamed(document, rows[titles:], header)
    return layout._replace(skipped=layout.skipped + titles)


def _titles(rows: Sequence[Row]) -> int:
    """Without a known header, a title is a few phrases, one a line, with a gap below them."""
    for count, ((line, fields), (following, below)) in enumerate(pairwise(rows[:4]), 1):
        if fields[1:] or " " not in fields[0]:
            break
        if below[1:]:
            return count if following > line + 1 else 0
    return 0


def _unnamed(document: Document, rows: Sequence[Row], header: bool | None) -> Layout:
    (line, first), body = rows[0], rows[1:]
    indexed = len(first) > 2 and not first[0]
    as_header = Layout(1, (1, 2) if indexed else (0, 1))
    if header or not body:
        return as_header if header else Layout()
    if len(first) <= 2 and all(map(is_whole, first)):
        return _counts(document, rows)
    if not indexed and _occur(set(first[:2]), body):
        return Layout()
    words_over_numbers = sum(
        not is_number(name) and all(i < len(each) and is_number(each[i]) for _, each in body)
        for i, name in enumerate(first[:4])
    )
    numeric = words_over_numbers > (len(body) < 3)
    if indexed or (len(first) > 1 and numeric) or [name.lower() for name in first] == ["u", "v"]:
        document.note(f"took line {line}, {_shown(first)}, for a header; --header no reads it")
        return as_header
    if all(len(each) != len(first) for _, each in body) and not all(
        map(is_number, first[2:3] or "x")
    ):
        raise document.bad_line(line, "this is unlike the edges below it", "--header yes skips it")
    if len(first) > 1 and len(body) > 1 and not is_number(first[0]):
        _say_edge(document, rows[0], "no other edge has its vertices")
    return Layout()


def _counts(document: Document, rows: Sequence[Row]) -> Layout:
    """Some files open with the number of vertices and the number of edges."""
    (line, first), body = rows[0], rows[1:]
    if len(first) < 2 or max(map(len, first)) > 18:
        return Layout()
    order, size = map(int, first)
    in_range = all(
        is_whole(label) and len(label) < 19 and int(label) <= order
        for _, each in body
        for label in each[:2]
    )
    fits = in_range and size == len(body)
    narrower = len(body) > 2 and all(len(each) > 2 for _, each in body)
    if fits and (size > order or narrower):
        document.note(
            f"took line {line} for the numbers of vertices and edges; --header no reads it"
        )
        return Layout(1)
    if narrower or (in_range and len(body) > 2 and size > order + 1):
        cause = f"this looks like counts, which the {len(body):,} lines below contradict"
        raise document.bad_line(line, cause, "Pass --header yes or no, or --format metis")
    if fits or (in_range and len(body) > 2 and size > order):
        _say_edge(document, rows[0], "it could also count the vertices and edges")
    return Layout()


def _occur(labels: set[str], rows: Sequence[Row]) -> bool:
    return any(not labels.isdisjoint(fields[:2]) for _, fields in rows)


def _say_edge(document: Document, row: Row, remark: str) -> None:
    took = f"took line {row[0]}, {_shown(row[1])}, for an edge"
    document.note(f"{took} ({remark}); --header yes skips it")


def _shown(fields: Sequence[str]) -> str:
    return ", ".join(excerpt(field, 30) for field in fields[:4])
