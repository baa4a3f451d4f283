"""Turning a weights file in JSON into the header and rows of a table. These layouts are read:

    costs by label      {"a": 2}
    pairs               [["a", 2]]
    records             [{"id": "a", "cost": 2}], also under a key such as "nodes"
    records by label    {"a": {"cost": 2}}
    columns             {"id": ["a"], "cost": [2]}, or pandas' {"id": {"0": "a"}, "cost": {"0": 2}}
    pandas' "split"     {"columns": ["cost"], "index": ["a"], "data": [[2]]}

A label that is a key, or an entry of pandas' index, goes into a column with the empty name.
"""

from collections.abc import Container
from typing import Any

from tracer.graphs.fields import is_whole
from tracer.graphs.formats.located_json import (
    Located,
    LocatedList,
    LocatedObject,
    parse_json,
    without_lines,
)
from tracer.graphs.formats.node_link import flatten_record
from tracer.graphs.source.document import Document
from tracer.graphs.tables.rows import Row


def rows_from_json(document: Document, known: Container[str]) -> tuple[Row | None, list[Row]]:
    """Return the header, if there is one, and the rows. `known` has the graph's labels."""
    value = parse_json(document)
    if not isinstance(value, LocatedObject):
        records = value
    elif any(isinstance(each, list) for _, (_, each) in value):  # A LocatedObject is a list too.
        records = _records_of_object(document, value, known)
    else:
        return None, [(line, [label, _cell(cost)]) for label, (line, cost) in value]
    if all(isinstance(each, list) for _, each in records):
        return None, [(line, list(map(_cell, pair))) for line, pair in records]
    for line, record in records:
        if not isinstance(record, dict):
            raise document.bad_line(line, "expected a record with a label and a cost")
    records = [(line, flatten_record(record)) for line, record in records]
    names = list(dict.fromkeys(key for _, record in records for key in record))
    body = [(line, [_cell(record.get(name)) for name in names]) for line, record in records]
    header = (1, names) if names else None
    return header, body


def _records_of_object(
    document: Document, value: LocatedObject, known: Container[str]
) -> list[Located]:
    """Return the records of an object whose members are lists or objects."""
    members = without_lines(value)
    lists = {key: each for key, (_, each) in value if isinstance(each, LocatedList)}
    if "index" in lists and "data" in lists and len(members["index"]) == len(members["data"]):
        names = [_cell(name) for name in members.get("columns") or ["cost"]]
        rows = (row if isinstance(row, list) else [row] for row in members["data"])
        return [
            (line, {"": label} | dict(zip(names, row, strict=False)))
            for (line, label), row in zip(lists["index"], rows, strict=True)
        ]
    if "nodes" in lists:
        return lists["nodes"]
    if len(lists) == 1:
        return next(iter(lists.values()))
    if len(lists) == len(members) and len(set(map(len, lists.values()))) == 1:
        return _transposed({name: dict(enumerate(column)) for name, column in members.items()})
    if not all(isinstance(each, dict) for each in members.values()):
        raise document.bad_line(1, "expected an object of costs, or a list of records")
    if any(key in known for key in members) or all(map(is_whole, members)):
        return [(line, {"": label} | without_lines(record)) for label, (line, record) in value]
    return _transposed(members)


def _transposed(columns: dict[str, dict[Any, Any]]) -> list[Located]:
    """Return a record for each key that occurs in the columns."""
    index = dict.fromkeys(key for column in columns.values() for key in column)
    return [
        (1, {"": key} | {name: column.get(key) for name, column in columns.items()})
        for key in index
    ]


def _cell(value: object) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_cell, value))})"
    return "" if value is None else str(value)
