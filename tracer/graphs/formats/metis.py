"""METIS: a header, and then the neighbours of vertex i on line i."""

from collections import Counter

from tracer.graphs.document import Document
from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.table import Row, is_number


def rows_of(document: Document) -> list[Row]:
    """From the header on. A blank line is a vertex without neighbours."""
    rows = [(line, text.split()) for line, text in enumerate(document.lines, 1)]
    rows = [row for row in rows if not (row[1] and row[1][0].startswith(("%", "#")))]
    return rows[next((i for i, (_, fields) in enumerate(rows) if fields), len(rows)) :]


def read(draft: Draft) -> None:
    document = draft.document
    rows = rows_of(document)
    top, header = rows[0] if rows else (1, [])
    code = header[2].zfill(3) if header[2:] else "000"
    if not 2 <= len(header) <= 4 or len(code) > 3 or code.strip("01"):
        raise document.bad_line(top, "expected the header 'VERTICES EDGES [FORMAT [WEIGHTS]]'")
    order, size = draft.count(header[0], "vertices", top), draft.count(header[1], "edges", top)
    sizes, weighted, valued = (digit == "1" for digit in code)
    weights = max(draft.count(header[3], "weights", top), 1) if header[3:] else 1
    first = sizes + weighted * weights
    body = _vertex_lines(draft, rows[1:], order, top)
    arcs: Counter[tuple[int, int]] = Counter()
    for v, (line, fields) in enumerate(body):
        if len(fields) < first or (valued and (len(fields) - first) % 2):
            raise document.bad_line(line, f"the numbers do not fit the format {code} of the header")
        if not all(is_whole(field) or is_number(field) for field in fields):
            raise document.bad_line(line, "expected only numbers")
        if weighted:
            draft.give(v, "weight", fields[sizes], line)
        arcs.update((v, draft.position(w, order, line)) for w in fields[first :: 1 + valued])
    for (u, v), count in arcs.items():
        if count > arcs[v, u]:
            cause = f"vertex {u + 1} lists {v + 1} more often than {v + 1} lists it"
            raise document.bad_line(body[u][0], cause)
        draft.edges += [(u, v)] * (count if u < v else (count + 1) // 2 * (u == v))
    draft.require(size, len(draft.edges), "edges", top)
    draft.numbered_from(1, order)
    draft.multigraph, draft.edge_values = True, valued
    if weighted and weights > 1:
        document.note(f"each vertex has {weights} weights: the first is taken for its cost")


def _vertex_lines(draft: Draft, rows: list[Row], order: int, header: int) -> list[Row]:
    """Blank lines are dropped where the count shows that they are no vertices."""
    filled = [row for row in rows if row[1]]
    if len(filled) == order:
        return filled
    while len(rows) > order and not rows[-1][1]:
        rows.pop()
    draft.require(order, len(rows), "vertices", header)
    return rows
