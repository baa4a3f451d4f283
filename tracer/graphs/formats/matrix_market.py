"""NIST's Matrix Market exchange format. A non-zero entry is an arc from its row to its column.

A banner gives the layout, the type of the entries and the symmetry, and a line of sizes follows.
The layout `coordinate` has lines `ROW COLUMN [VALUE]`; `array` lists the values column by column.
A matrix that is not square is a bipartite graph between its rows and its columns.
"""

import re
from collections.abc import Iterator

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_number, is_whole, is_zero
from tracer.graphs.tables.rows import Row

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|integer|unsigned-integer|real|double|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)",
)
_NUMBERS_PER_VALUE = {"pattern": 0, "complex": 2}
"""The types of entries whose value is not one number."""
_MAX_COMMENT_LINES = 200
"""How far down the sizes are looked for in a comment."""


def read(draft: Draft) -> None:
    """Fill in the draft from a Matrix Market file."""
    document = draft.document
    rows = [(line, text.split()) for line, text in enumerate(document.lines, 1) if text.strip()]
    banner_line, words = rows[0] if rows else (1, [])
    if (banner := _BANNER.fullmatch(" ".join(words).lower())) is None:
        cause = "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'"
        raise document.bad_line(banner_line, cause)
    layout, value_type, symmetry = banner.groups()
    dense = layout == "array"

    (line, sizes), *body = _sizes_and_entries(rows) or [(banner_line, [])]
    if len(sizes) != (2 if dense else 3):
        raise document.bad_line(line, "expected the numbers of rows, columns and entries")
    height = draft.parse_count(sizes[0], "vertices", line)
    width = draft.parse_count(sizes[1], "vertices", line)
    if height != width and symmetry != "general":
        raise document.bad_line(line, f"the matrix is not square, so it cannot be {symmetry}")
    if dense:
        announced = _dense_size(height, width, symmetry)
    else:
        announced = draft.parse_count(sizes[2], "entries", line)
    draft.check_count(announced, len(body), "entries", line)

    positions = _dense_positions(height, width, symmetry) if dense else None
    _read_entries(draft, body, value_type, height, width, positions)
    if height == width:
        draft.set_numbered_vertices(1, height)
    else:
        left = [str(v + 1) for v in range(height)]
        right = [str(v + 1) for v in range(width)]
        draft.set_two_mode_vertices(left, right)
        draft.edges = [(u, height + v) for u, v in draft.arcs]
        draft.arcs = []


def _read_entries(
    draft: Draft,
    body: list[Row],
    value_type: str,
    height: int,
    width: int,
    positions: Iterator[tuple[int, int]] | None,
) -> None:
    """Add an arc for each non-zero entry. Without `positions`, each line starts with its own."""
    value_length = _NUMBERS_PER_VALUE.get(value_type, 1)
    value_start = 2 if positions is None else 0
    zeros = 0
    for line, fields in body:
        value = fields[value_start:]
        if len(fields) != value_start + value_length or not all(map(is_number, value)):
            raise draft.document.bad_line(line, f"expected an entry of a {value_type} matrix")
        if positions is None:
            u = draft.parse_vertex(fields[0], height, line)
            v = draft.parse_vertex(fields[1], width, line)
        else:
            u, v = next(positions)
        if value and all(map(is_zero, value)):
            zeros += 1
        else:
            draft.arcs.append((u, v))
    if zeros and positions is None:
        draft.document.note(f"{zeros:,} entries are zero, and so are not edges")
    draft.has_edge_values = value_length > 0


def _sizes_and_entries(rows: list[Row]) -> list[Row]:
    """Return the row of sizes followed by the entries, without the banner and the comments.

    Some collections put the sizes in the last comment. That comment is used if it counts the
    entries correctly and the first row does not.
    """
    body = [row for row in rows if not row[1][0].startswith("%")]
    comments = [row for row in rows[1:_MAX_COMMENT_LINES] if not body or row[0] < body[0][0]]
    first_row_counts = bool(body) and body[0][1][2:] == [str(len(body) - 1)]
    if first_row_counts or not comments:
        return body
    line, fields = comments[-1]
    sizes = " ".join(fields).lstrip("%").split()
    if len(sizes) != 3 or not all(map(is_whole, sizes)):
        return body
    entries = str(len(body))
    if sizes[2] == entries:
        return [(line, sizes), *body]
    if sizes[0] == entries:  # Files that were converted from KONECT have the entries first.
        return [(line, [sizes[1], sizes[2], entries]), *body]
    return body


def _dense_size(height: int, width: int, symmetry: str) -> int:
    """Return how many values an array stores. With any symmetry, that is its lower triangle."""
    if symmetry == "general":
        return height * width
    if symmetry == "skew-symmetric":
        return height * (height - 1) // 2
    return height * (height + 1) // 2


def _dense_positions(height: int, width: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """Yield the row and the column of each value that an array stores."""
    for column in range(width):
        if symmetry == "general":
            first_row = 0
        elif symmetry == "skew-symmetric":
            first_row = column + 1
        else:
            first_row = column
        for row in range(first_row, height):
            yield row, column
