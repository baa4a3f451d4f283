"""METIS: a header, and then the neighbours of vertex i on line i. PACE 2022 has it directed."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.tables.interpretations import Evidence, Reading
from tracer.graphs.tables.rows import SPACE, Row, is_number
from tracer.graphs.tables.table import Table

FORMATS = ("metis",)
_TABLES = (".edges", ".edgelist", ".el", ".csv", ".tsv", ".ncol")


def readings(table: Table) -> Iterator[Reading]:
    """`.graph` is METIS to some and an edge list to others, and both are lines of numbers."""
    reading = Reading(Evidence.STATED, "METIS", {"format": "metis"}, partial(_fill, table))
    header = table.rows[0][1] if table.rows else []
    numbers = 2 <= len(header) <= 4 and all(is_whole(word) and len(word) < 19 for word in header)
    if table.stated == "metis":
        yield reading
    elif numbers and table.document.suffix not in _TABLES and table.delimiter in (SPACE, "\t"):
        order, count, widths = int(header[0]), len(table.rows) - 1, table.widths
        even, usual = len(widths) == 1, widths.most_common(1)[0]
        named = table.document.suffix == ".graph"
        unlike = usual[0] != len(header) or count - usual[1] > 0
        if named and (
            (unlike and not _counts_the_edges(table))
            or (even and _is_mirrored(table, order) and int(header[1]) != order)
        ):
            yield reading
        elif count <= order < len(table.document.lines) and (count or order == 0 or named):
            shown = not even or not count
            yield reading._replace(evidence=Evidence.SHOWN if shown else Evidence.USUAL)


def _counts_the_edges(table: Table) -> bool:
    """Whether it may be an edge list with values, below its counts."""
    return len(table.widths) == 2 and table.rows[0][1][1] == str(len(table.rows) - 1)


def _is_mirrored(table: Table, order: int) -> bool:
    if order != len(table.rows) - 1:
        return False
    arcs = {(str(v), w) for v, (_, fields) in enumerate(table.rows[1:], 1) for w in fields}
    return all(v != w and (w, v) in arcs for v, w in arcs)


def _rows_of(table: Table) -> list[Row]:
    """From the header on. A blank line is a vertex without neighbours."""
    lines = enumerate(table.document.lines[table.line :], table.line + 1)
    return sorted([*table.rows, *((line, []) for line, text in lines if not text.strip())])


def _fill(table: Table, draft: Draft) -> str:
    document = draft.document
    rows = _rows_of(table)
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
    if header[2:] == ["0"] and 0 < size == arcs.total():
        draft.arcs += arcs.elements()
    else:
        _pair_up(draft, arcs, body)
        draft.require(size, len(draft.edges), "edges", top)
    draft.numbered_from(1, order)
    draft.multigraph, draft.edge_values = True, valued
    if weighted and weights > 1:
        draft.note(f"each vertex has {weights} weights: the first is taken for its cost")
    return "metis"


def _pair_up(draft: Draft, arcs: Counter[tuple[int, int]], body: list[Row]) -> None:
    for (u, v), count in arcs.items():
        if count > arcs[v, u]:
            cause = f"vertex {u + 1} lists {v + 1} more often than {v + 1} lists it"
            raise draft.document.bad_line(body[u][0], cause)
        draft.edges += [(u, v)] * (count if u < v else (count + 1) // 2 * (u == v))


def _vertex_lines(draft: Draft, rows: list[Row], order: int, header: int) -> list[Row]:
    """Blank lines are dropped where the count shows that they are no vertices."""
    filled = [row for row in rows if row[1]]
    if len(filled) == order:
        return filled
    while len(rows) > order and not rows[-1][1]:
        rows.pop()
    draft.require(order, len(rows), "vertices", header)
    return rows
