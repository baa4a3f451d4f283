"""Files that would pass for a plain edge list, and give the wrong graph."""

import re
from collections.abc import Collection, Sequence

from tracer.errors import excerpt
from tracer.graphs.document import Document
from tracer.graphs.table import COMMENTS, Row, is_number

_WRAPPINGS = (
    re.compile(r"[(\[]([^()\[\],]*,[^()\[\]]*)[)\]],?"),
    re.compile(r"([^,;\s]*\s[^,;]*[^,;\s])\s*[,;]"),
)
"""A pair as Python prints it, and a line that ends like a statement.

Each has one way to split a line, at the first comma or space, so a long line takes linear time.
"""
_FRILLS = "()[]{}<>,;:'\""


def unwrap_lines(document: Document) -> None:
    """Takes off punctuation that every line has around its edge."""
    for pattern in _WRAPPINGS:
        lines, stripped = [], 0
        for line in document.lines:
            if match := pattern.fullmatch(line := line.strip()):
                line, stripped = match[1], stripped + 1
            elif line and not line.startswith(COMMENTS):
                break
            lines.append(line)
        else:
            if stripped:
                document.lines = lines
                document.note("the punctuation around each edge is no part of its labels")


def refuse_other_forms(document: Document, rows: Sequence[Row]) -> None:
    if not rows:
        return
    if rows[0][1][0].startswith(("[[", "[(", "{(")):
        raise document.bad_line(rows[0][0], "a list of edges", "Write one edge on each line")
    if rows[1:] and all(fields[0].endswith(":") for _, fields in rows):
        raise document.bad_line(rows[0][0], "an adjacency list", "Write one edge on each line")
    if any(_is_matrix(rows[top:], left) for top in (0, 1) for left in (0, 1)):
        raise document.bad_line(rows[0][0], "an adjacency matrix", "Save it as Matrix Market")


def _is_matrix(rows: Sequence[Row], left: int) -> bool:
    order = len(rows)
    if order < 3 or any(len(fields) != order + left for _, fields in rows):
        return False
    cells = {cell for _, fields in rows for cell in fields[left:]}
    diagonal = {fields[left + i] for i, (_, fields) in enumerate(rows)}
    plain = cells <= {"0", "1", "0.0", "1.0"}
    return all(map(is_number, cells)) and diagonal <= {"0", "0.0"} and (plain or order > 3)


def note_near_twins(document: Document, labels: Collection[str]) -> None:
    plain: dict[str, str] = {}
    for label in labels:
        twin = plain.setdefault(label.casefold().strip(_FRILLS).removesuffix(".0"), label)
        if twin is not label:
            document.note(
                "labels that differ only in letter case or punctuation are different vertices, "
                f"such as {excerpt(twin)} and {excerpt(label)}"
            )
            return
