"""A file of costs: a table of labels and costs, or a JSON object."""

import re
from collections.abc import Mapping
from itertools import islice

from core.events import Exact
from tracer.errors import excerpt
from tracer.graphs import table
from tracer.graphs.document import Document
from tracer.graphs.draft import COST_NAMES
from tracer.graphs.formats.node_link import members
from tracer.graphs.headers import TITLE_LINES
from tracer.graphs.spelling import Spelling
from tracer.graphs.table import SPACE, Row, is_number

Entry = tuple[int, str, str]
"""A line, a label and a cost."""

_SAMPLE = 500
_LABEL_NAMES = ("id", "node", "vertex", "label", "name")


def read_weights(
    document: Document, number: Mapping[str, int], column: str | None
) -> dict[int, Exact]:
    """The graph's labels tell a header from a cost, and one delimiter from another."""
    delimiter = SPACE
    if re.match(r'\s*\{\s*("[^"\n]*"\s*:|\})', document.text):
        entries = [(line, key, str(value)) for key, (line, value) in members(document)]
    else:
        delimiter = table.stated_delimiter(document) or _find_delimiter(document, number)
        entries = _entries(document, delimiter, number, column)
    spelling = Spelling((text for _, _, text in entries), semicolons=delimiter == ";")
    costs: dict[int, Exact] = {}
    unknown, repeats = [], 0
    for line, label, text in entries:
        try:
            cost = spelling.cost(text)
        except ValueError as error:
            raise document.bad_line(line, str(error)) from None
        if (v := number.get(label)) is None:
            unknown.append((line, label))
        elif v not in costs:
            costs[v] = cost
        elif costs[v] == cost:
            repeats += 1
        else:
            raise document.bad_line(line, f"the vertex {excerpt(label)} has another cost already")
    if repeats:
        document.note(f"{repeats:,} line(s) repeat a cost that is given already")
    if unknown and len(costs) < len(number):
        lacking = next(label for label, v in number.items() if v not in costs)
        cause = (
            f"the graph has no vertex {excerpt(unknown[0][1])}, and {excerpt(lacking)} has no cost"
        )
        raise document.error(unknown[0][0], f"{cause}: are they spelled differently?")
    if unknown:
        line, label = unknown[0]
        first = f"the first is {excerpt(label)} on line {line}"
        document.note(f"{len(unknown):,} label(s) are not in the graph, and play no part; {first}")
    return costs


def _find_delimiter(document: Document, number: Mapping[str, int]) -> str:
    def merit(delimiter: str) -> tuple[int, int]:
        sample = islice(table.rows(document, delimiter, number, strict=False), _SAMPLE)
        rows = [fields for _, fields in sample if fields[1:]]
        known = sum(not number.keys().isdisjoint((*row[:2], " ".join(row[:-1]))) for row in rows)
        return known, len(rows)

    present = [mark for mark in table.DELIMITERS if mark == SPACE or mark in document.text]
    best = max(present, key=merit)
    # Runs of tabs and spaces line columns up.
    return (
        SPACE
        if best == "\t" and re.search(r"\t\t", document.text) and merit(SPACE) == merit(best)
        else best
    )


def _entries(
    document: Document, delimiter: str, number: Mapping[str, int], column: str | None
) -> list[Entry]:
    rows = list(table.rows(document, delimiter, number))
    top = 0
    while top < min(len(rows), TITLE_LINES) and not _is_data(rows[top][1], number):
        top += 1
    while top and len(rows[top - 1][1]) < 2:
        top -= 1
    if top > 1:
        document.note(f"skipped the title above the header on line {rows[top - 1][0]}")
    header, body = rows[top - 1] if top else None, rows[top:]
    label, cost = _columns(document, header, body, number, column)
    width = len(header[1]) if header else 2
    entries = []
    for line, fields in body:
        if delimiter == SPACE and width == 2 and " ".join(fields[:-1]) in number:
            fields = [" ".join(fields[:-1]), fields[-1]]
        blank = len(fields) <= cost or not fields[cost]
        if blank and len(fields) > label and fields[label] in number and delimiter != SPACE:
            continue
        if blank or not label < len(fields) <= width:
            advice = "A cost with a comma in it needs quotes here" * (delimiter == ",")
            raise document.bad_line(line, "expected a label and a cost", advice)
        entries.append((line, fields[label], fields[cost]))
    return entries


def _is_data(fields: list[str], number: Mapping[str, int]) -> bool:
    """A header may start with the name of a vertex, if it goes on with that of a cost."""
    names = [_name(field) for field in fields]
    if len(fields) > 1 and not set(COST_NAMES).isdisjoint(names[1:]) and not is_number(fields[-1]):
        return False
    if fields[0] in number or " ".join(fields[:-1]) in number:
        return True
    numbers = any(map(is_number, fields))
    return numbers and (len(fields) == 2 or not number.keys().isdisjoint(fields))


def _name(field: str) -> str:
    return field.casefold().removesuffix("s")


def _columns(
    document: Document,
    header: Row | None,
    body: list[Row],
    number: Mapping[str, int],
    column: str | None,
) -> tuple[int, int]:
    line, fields = header or (1, [])
    names = [_name(field) for field in fields]
    wanted = [_name(column)] if column else COST_NAMES
    costs = [i for i, name in enumerate(names) if name in wanted]
    if len(costs) > 1 or (not costs and (column or len(fields) > 2)):
        cause = f"there is no column {excerpt(column)}" if column else "which column is the cost?"
        raise document.bad_line(line, cause, "Name it with --weight-attribute")
    if not costs:
        return 0, 1

    def merit(i: int) -> tuple[bool, bool, int]:
        known = sum(i < len(row) and row[i] in number for _, row in body[:_SAMPLE])
        return known > 0 and names[i] in _LABEL_NAMES, bool(names[i]), known

    others = [i for i in range(len(fields)) if i != costs[0]]
    return max(others, key=merit), costs[0]
