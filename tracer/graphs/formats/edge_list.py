"""Edge lists, CSV and TSV."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from tracer.errors import excerpt
from tracer.graphs import lookalikes, table
from tracer.graphs.document import Document
from tracer.graphs.draft import Draft
from tracer.graphs.headers import Layout, find_named, layout_of, named_columns
from tracer.graphs.table import SPACE, Row, is_number

_SAMPLE = 2000
_ARROWS = {"-", "--", "->", "-->", "<->", "\N{EN DASH}", "\N{RIGHTWARDS ARROW}"}
_SNAP_COUNTS = re.compile(r"^# *Nodes: *\d+\s+Edges: *(\d{1,18})\b", re.M | re.I | re.A)


def find_delimiter(document: Document, allowed: Sequence[str] = table.DELIMITERS) -> str:
    """The one that splits a header, or else most lines. Two that do equally well are an error."""
    if (stated := table.stated_delimiter(document)) is not None:
        return stated
    samples = {
        delimiter: list(islice(table.rows(document, delimiter, strict=False), _SAMPLE))
        for delimiter in allowed
        if delimiter == SPACE or delimiter in document.text
    }
    fitting = [
        delimiter
        for delimiter, rows in samples.items()
        if 2 * sum(len(fields) > 1 for _, fields in rows) > len(rows)
        or find_named(rows) is not None
    ]
    if not fitting:
        return next(iter(samples), allowed[0]) if document.suffix == ".csv" else allowed[-1]
    best = next((each for each in fitting if find_named(samples[each]) is not None), fitting[0])
    if best == SPACE or SPACE not in fitting:
        return best
    cells, words = samples[best], samples[SPACE]
    if best == "\t" and not any(" " in cell for _, row in cells if row[1:] for cell in row):
        return best if all(row[1:] and all(row) for _, row in cells) else SPACE
    if find_named(cells) is not None or document.suffix in (".csv", ".tsv"):
        return best
    return _against_spaces(document, best, cells, words)


def _against_spaces(document: Document, mark: str, cells: list[Row], words: list[Row]) -> str:
    ends = [word for _, row in words for word in row[:2]]
    tidy = all(len(row) > 1 and all(_is_value(word) for word in row[2:]) for _, row in words)
    if not tidy or any(word.startswith(mark) or word.endswith(mark) for word in ends):
        return mark
    if mark != "\t" and not any(mark in word for word in ends):
        return SPACE
    if mark != "\t" and any(row[0].count(mark) != row[1].count(mark) for _, row in words):
        return mark
    if mark == "\t" and not all(" " in row[0] for _, row in cells):
        return mark
    if any(len(row) < 2 for _, row in cells):
        return SPACE
    flag = "tsv" if mark == "\t" else "csv"
    cause = f"the lines can be split at spaces or at {excerpt(mark)}"
    raise document.bad_line(cells[0][0], cause, f"Pass --format edgelist or --format {flag}")


def _is_value(field: str) -> bool:
    """A number, or the dictionary of attributes that networkx writes."""
    return is_number(field) or (field.startswith("{") and field.endswith("}"))


def read(draft: Draft, delimiter: str, header: bool | None) -> None:
    document = draft.document
    rows = _rows(document, delimiter)
    if rows and all(len(fields) > 2 and fields[1] in _ARROWS for _, fields in rows):
        rows = [(line, [fields[0], *fields[2:]]) for line, fields in rows]
    lookalikes.refuse_other_forms(document, rows)
    layout = layout_of(document, rows, header)
    body, (source, target) = rows[layout.skipped :], layout.columns
    if layout.width is not None:
        heading = rows[layout.skipped - 1][1]
        if repeats := sum(fields == heading for _, fields in body):
            document.note(f"skipped {repeats:,} repeat(s) of the header")
            body = [row for row in body if row[1] != heading]
    number, edges, needed = draft.number, draft.edges, max(source, target)
    for line, fields in body:
        if len(fields) <= needed or not (u := fields[source]) or not (v := fields[target]):
            raise document.bad_line(line, "an edge needs two vertices")
        edges.append((number.setdefault(u, len(number)), number.setdefault(v, len(number))))
    if wide := [row for row in body if len(row[1]) > 2]:
        _check_further_columns(draft, layout, body, wide)
    lookalikes.note_near_twins(document, number)
    announced = _SNAP_COUNTS.search(document.text, 0, 2000)
    if announced and int(announced[1]) not in (len(edges), len(edges) / 2):
        line = document.line_at(announced.start())
        advice = "If the file is whole, delete that comment"
        raise document.bad_line(
            line, f"the file has {len(edges):,} edges, not as announced", advice
        )


def _rows(document: Document, delimiter: str) -> list[Row]:
    """A line that starts with a comment's mark is an edge if that word is a vertex elsewhere."""
    rows = list(table.rows(document, delimiter))
    doubtful = [row for row in table.comment_rows(document, delimiter) if not named_columns(row[1])]
    if not doubtful:
        return rows
    labels, known = {label for _, fields in rows for label in fields[:2]}, 0
    widths = {len(fields) for _, fields in rows} or {2}
    while known < len(labels):
        known = len(labels)
        labels.update([fields[1] for _, fields in doubtful if fields[0] in labels])
    if taken := [line for line, fields in doubtful if fields[0] in labels]:
        document.note(f"{_lines(taken)} read as edges, not comments: the first word is a vertex")
        rows = list(table.rows(document, delimiter, labels))
    left = [line for line, each in doubtful if each[0] not in labels and len(each) in widths]
    if left:
        document.note(f"{_lines(left)} skipped as comments; quote a label that starts like one")
    return rows


def _lines(numbers: list[int]) -> str:
    return f"{len(numbers):,} line(s), from line {numbers[0]} on, were"


def _check_further_columns(draft: Draft, layout: Layout, body: list[Row], wide: list[Row]) -> None:
    """They belong to the edge, unless they look like the rest of a label or like neighbours."""
    document = draft.document
    widths = Counter(len(fields) for _, fields in body)
    usual = max(sorted(widths), key=widths.__getitem__)
    advice = "Quote a label that has a space or a delimiter in it. For METIS, pass --format metis"
    for line, fields in wide:
        if layout.width is not None:
            stray = len(fields) > layout.width and not (fields[3:] == [] and _is_value(fields[2]))
        elif layout.skipped:
            stray = len(fields) > usual
        else:
            ragged = len(fields) != usual and (len(fields) > 3 or not _is_value(fields[2]))
            stray = ragged or (fields[2] in draft.number and not is_number(fields[2]))
        if stray:
            raise document.bad_line(line, "this is more than one edge and its values", advice)
    if any(fields[2:] != ["{}"] for _, fields in wide):
        source, target = (column + 1 for column in layout.columns)
        document.note(
            f"columns {source} and {target} are the edges; the further column(s) on {len(wide):,} "
            "line(s) belong to the edge and are ignored. Costs of vertices go in --weights"
        )
