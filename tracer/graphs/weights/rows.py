"""A file of costs as a header and rows, whether it is a table or JSON."""

import re
from collections.abc import Container
from itertools import islice
from typing import Any, NamedTuple

from tracer.graphs.draft import COST_NAMES, is_whole
from tracer.graphs.formats.located_json import Items, Members, located, plain
from tracer.graphs.formats.node_link import flat
from tracer.graphs.source.document import Document
from tracer.graphs.tables import rows as table
from tracer.graphs.tables.column_names import LABEL_NAMES, TITLE_LINES
from tracer.graphs.tables.labels import as_whole
from tracer.graphs.tables.rows import SPACE, Row, counts_up, is_number

_SAMPLE = 500
_JSON = re.compile(r'\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*[\[{])')


class CostRows(NamedTuple):
    header: Row | None
    body: list[Row]
    delimiter: str | None = None


def cost_rows(document: Document, known: set[str]) -> CostRows:
    """The graph's labels tell a header from a cost, and one delimiter from another."""
    if not document.is_sheet and _JSON.match(document.text):
        return _from_json(document, located(document), known)
    delimiter = table.stated_delimiter(document) or _find_delimiter(document, known)
    return _from_table(document, delimiter, known)


def _find_delimiter(document: Document, number: set[str]) -> str:
    def merit(delimiter: str) -> tuple[int, int]:
        sample = islice(table.rows(document, delimiter, number, strict=False), _SAMPLE)
        rows = [fields for _, fields in sample if fields[1:]]
        known = sum(not number.isdisjoint((*row[:2], " ".join(row[:-1]))) for row in rows)
        return known, len(rows)

    present = [mark for mark in table.DELIMITERS if mark == SPACE or mark in document.text]
    best = max(present, key=merit)
    # Runs of tabs and spaces line columns up.
    return (
        SPACE
        if best == "\t" and re.search(r"\t\t", document.text) and merit(SPACE) == merit(best)
        else best
    )


def _from_table(document: Document, delimiter: str, known: set[str]) -> CostRows:
    rows = list(table.rows(document, delimiter, known))
    top = 0
    while top < min(len(rows), TITLE_LINES) and not _is_data(rows[top][1], known):
        top += 1
    if top and _lacks_the_row_names(document, rows[top - 1], rows[top:], known):
        rows[top - 1] = rows[top - 1][0], ["", *rows[top - 1][1]]
    while top and len(rows[top - 1][1]) < 2:
        top -= 1
    if top > 1:
        document.note(f"skipped the title above the header on line {rows[top - 1][0]}")
    header = rows[top - 1] if top else _in_a_remark(document, delimiter, rows)
    return CostRows(header, rows[top:], delimiter)


def _in_a_remark(document: Document, delimiter: str, rows: list[Row]) -> Row | None:
    """numpy writes a header as a comment."""
    if not rows or (line := rows[0][0] - 1) == 0:
        return None
    fields = table.split(document.lines[line - 1].lstrip("#%/ "), delimiter) or []
    names = set(map(column_name, fields))
    named = not names.isdisjoint(LABEL_NAMES) and not names.isdisjoint(COST_NAMES)
    return (line, fields) if named and len(fields) == len(rows[0][1]) else None


def _lacks_the_row_names(document: Document, header: Row, body: list[Row], known: set[str]) -> bool:
    """R and pandas leave that column out. But so would `1,2,5` look, with a decimal comma."""
    line, names = header
    if {len(fields) for _, fields in body} != {len(names) + 1}:
        return False
    text, first = document.lines[line - 1], [fields[0] for _, fields in body]
    if text.startswith('"') or len(names) < 2:
        return text.startswith('"') or column_name(names[0]) in ("x", "0", *COST_NAMES)
    if not all(map(is_whole, first)) or any(" ".join(f[:-1]) in known for _, f in body):
        return False
    if "," in text and known.issuperset(first):
        return False
    return counts_up(first) or known.issuperset(fields[1] for _, fields in body)


def _is_data(fields: list[str], known: set[str]) -> bool:
    """A header may start with the name of a vertex, if it goes on with that of a cost."""
    names = [column_name(field) for field in fields]
    if len(fields) > 1 and not set(COST_NAMES).isdisjoint(names[1:]) and not is_number(fields[-1]):
        return False
    if not fields[0] and fields[1:] == [str(i) for i in range(len(fields) - 1)]:
        return False
    if fields[0] in known or " ".join(fields[:-1]) in known:
        return True
    numbers = any(map(is_number, fields))
    return numbers and (len(fields) == 2 or not known.isdisjoint(map(as_whole, fields)))


def column_name(field: str) -> str:
    return field.casefold().removesuffix("s")


def _from_json(document: Document, value: Any, known: Container[str]) -> CostRows:
    """An object of costs, a list of pairs or records, or a data frame as pandas writes it."""
    if isinstance(value, Members) and not any(isinstance(v, list) for _, (_, v) in value):
        return CostRows(None, [(line, [key, _cell(each)]) for key, (line, each) in value])
    records = _records(document, value, known) if isinstance(value, Members) else value
    if all(isinstance(each, list) for _, each in records):
        return CostRows(None, [(line, list(map(_cell, each))) for line, each in records])
    if strange := [line for line, each in records if not isinstance(each, dict)]:
        raise document.bad_line(strange[0], "expected a record with a label and a cost")
    records = [(line, flat(each)) for line, each in records]
    names = list(dict.fromkeys(key for _, each in records for key in each))
    body = [(line, [_cell(each.get(key)) for key in names]) for line, each in records]
    return CostRows((1, names) if names else None, body)


def _records(document: Document, value: Members, known: Container[str]) -> list[tuple[int, Any]]:
    parts = plain(value)
    lists = {key: each for key, (_, each) in value if isinstance(each, Items)}
    if lists.keys() >= {"index", "data"} and len(parts["index"]) == len(parts["data"]):
        names = [_cell(name) for name in parts.get("columns") or ["cost"]]
        rows = (row if isinstance(row, list) else [row] for row in parts["data"])
        return [
            (line, {"": key} | dict(zip(names, row, strict=False)))
            for (line, key), row in zip(lists["index"], rows, strict=True)
        ]
    if len(lists) == 1 or "nodes" in lists:
        return lists.get("nodes", next(iter(lists.values())))
    if len(lists) == len(parts) and len(set(map(len, lists.values()))) == 1:
        parts = {key: dict(enumerate(column)) for key, column in parts.items()}
    elif not all(isinstance(each, dict) for each in parts.values()):
        raise document.bad_line(1, "expected an object of costs, or a list of records")
    elif any(key in known for key in parts) or all(map(is_whole, parts)):
        return [(line, {"": key} | plain(each)) for key, (line, each) in value]
    index = dict.fromkeys(key for column in parts.values() for key in column)
    return [(1, {"": i} | {key: each.get(i) for key, each in parts.items()}) for i in index]


def _cell(value: object) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_cell, value))})"
    return "" if value is None else str(value)
