"""Matrix Market: an entry that is not zero is an arc from its row to its column."""

import re
from collections.abc import Iterator

from tracer.graphs.draft import Draft
from tracer.graphs.table import is_number

_BANNER = re.compile(
    r"%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|real|double|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)",
)
_VALUES = {"pattern": 0, "complex": 2}


def is_zero(number: str) -> bool:
    return not number.lower().partition("e")[0].strip("+-0.,")


def read(draft: Draft) -> None:
    document = draft.document
    rows = [(line, text.split()) for line, text in enumerate(document.lines, 1) if text.strip()]
    top, words = rows[0] if rows else (1, [])
    if (banner := _BANNER.fullmatch(" ".join(words).lower())) is None:
        raise document.bad_line(top, "expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'")
    dense, values = banner[1] == "array", _VALUES.get(banner[2], 1)
    (top, header), *body = [row for row in rows if not row[1][0].startswith("%")] or [(top, [])]
    if len(header) != 3 - dense:
        raise document.bad_line(top, "expected the numbers of rows, columns and entries")
    order, columns = (draft.count(text, "vertices", top) for text in header[:2])
    if order != columns:
        raise document.bad_line(top, "the matrix is not square, so it is no adjacency matrix")
    stored = {"general": order * order, "skew-symmetric": order * (order - 1) // 2}
    entries = stored.get(banner[3], order * (order + 1) // 2)
    draft.require(
        entries if dense else draft.count(header[2], "entries", top), len(body), "entries", top
    )
    places, zeros = _dense_places(order, banner[3]), 0
    for line, fields in body:
        entry = fields[0 if dense else 2 :]
        if len(fields) != values + 2 * (not dense) or not all(map(is_number, entry)):
            raise document.bad_line(line, f"expected an entry of a {banner[2]} matrix")
        u, v = next(places) if dense else (draft.position(end, order, line) for end in fields[:2])
        if entry and all(map(is_zero, entry)):
            zeros += 1
        else:
            draft.arcs.append((u, v))
    if zeros and not dense:
        document.note(f"{zeros:,} entries are zero, and so are no edges")
    draft.edge_values = values > 0
    draft.numbered_from(1, order)


def _dense_places(order: int, symmetry: str) -> Iterator[tuple[int, int]]:
    for column in range(order):
        first = 0 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        yield from ((row, column) for row in range(first, order))
