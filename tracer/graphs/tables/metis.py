"""The parser of the graph format of Karypis and Kumar's METIS, and of PACE 2022's directed variant.

The header is `VERTICES EDGES [FORMAT [WEIGHTS]]`, and the i-th line below it lists the neighbours
of vertex i. The three binary digits of FORMAT say whether each line starts with the size of the
vertex, whether its weights come next, and whether each neighbour is followed by the edge's weight.

Such a file is only lines of numbers, and `.graph` is also used for edge lists, so METIS competes
with the other kinds of table.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_number, is_small_whole, is_whole
from tracer.graphs.registry import EDGE_LIST_EXTENSIONS
from tracer.graphs.tables.rows import SPACE, Row
from tracer.graphs.tables.table import Evidence, Layout, Table

FORMAT_NAMES = ("metis",)


def layouts(table: Table) -> Iterator[Layout]:
    """Yield the layout of METIS, if anything speaks for it."""
    evidence = Evidence.STATED if table.stated_format == "metis" else _evidence(table)
    if evidence != Evidence.NONE:
        yield Layout(evidence, ("METIS", {"format": "metis"}), partial(_fill, table))


def _evidence(table: Table) -> Evidence:
    header = table.rows[0][1] if table.rows else []
    if not 2 <= len(header) <= 4 or not all(map(is_small_whole, header)):
        return Evidence.NONE
    if table.document.extension in EDGE_LIST_EXTENSIONS or table.delimiter not in (SPACE, "\t"):
        return Evidence.NONE
    order = int(header[0])
    body_rows = len(table.rows) - 1
    same_widths = len(table.widths) == 1
    is_dot_graph = table.document.extension == ".graph"
    if is_dot_graph:
        usual_width, usual_rows = table.widths.most_common(1)[0]
        unlike_edge_list = usual_width != len(header) or body_rows > usual_rows
        if unlike_edge_list and not _may_be_counts_above_edges(table):
            return Evidence.STATED
        if same_widths and body_rows == order != int(header[1]):
            arcs = {(str(v), w) for v, (_, fields) in enumerate(table.rows[1:], 1) for w in fields}
            if all(v != w and (w, v) in arcs for v, w in arcs):
                return Evidence.STATED
    # Isolated vertices are blank lines, so there may be fewer rows than vertices.
    has_line_per_vertex = body_rows <= order < len(table.document.lines)
    if has_line_per_vertex and (body_rows or order == 0 or is_dot_graph):
        return Evidence.DEFAULT if same_widths and body_rows else Evidence.PATTERN
    return Evidence.NONE


def _may_be_counts_above_edges(table: Table) -> bool:
    """Return whether the rows have two widths, and the header's second number counts them."""
    return len(table.widths) == 2 and table.rows[0][1][1] == str(len(table.rows) - 1)


def _rows_with_blank_lines(table: Table) -> list[Row]:
    """Return the rows from the header on, with an empty row for each blank line."""
    lines = enumerate(table.document.lines[table.first_line :], table.first_line + 1)
    return sorted([*table.rows, *((line, []) for line, text in lines if not text.strip())])


def _fill(table: Table, draft: Draft) -> str:
    document = draft.document
    rows = _rows_with_blank_lines(table)
    top, header = rows[0] if rows else (1, [])
    code = header[2].zfill(3) if len(header) > 2 else "000"
    if not 2 <= len(header) <= 4 or len(code) > 3 or code.strip("01"):
        raise document.bad_line(top, "expected the header 'VERTICES EDGES [FORMAT [WEIGHTS]]'")
    order = draft.parse_count(header[0], "vertices", top)
    size = draft.parse_count(header[1], "edges", top)
    has_sizes, has_weights, has_edge_weights = (digit == "1" for digit in code)
    weights = max(draft.parse_count(header[3], "weights", top), 1) if len(header) > 3 else 1
    first_weight = 1 if has_sizes else 0
    first_neighbour = first_weight + weights if has_weights else first_weight
    step = 2 if has_edge_weights else 1

    body = _vertex_rows(draft, rows[1:], order, top)
    arcs: Counter[tuple[int, int]] = Counter()
    for v, (line, fields) in enumerate(body):
        if len(fields) < first_neighbour or (len(fields) - first_neighbour) % step:
            raise document.bad_line(line, f"the numbers do not fit the format {code} of the header")
        if not all(is_whole(field) or is_number(field) for field in fields):
            raise document.bad_line(line, "expected only numbers")
        if has_weights:
            draft.set_attribute(v, "weight", fields[first_weight], line)
        arcs.update((v, draft.parse_vertex(w, order, line)) for w in fields[first_neighbour::step])
    # PACE 2022 has the format 0 and counts each listed arc, where METIS counts every second one.
    if header[2:] == ["0"] and 0 < size == arcs.total():
        draft.arcs += arcs.elements()
    else:
        _add_undirected_edges(draft, arcs, body)
        draft.check_count(size, len(draft.edges), "edges", top)
    draft.set_numbered_vertices(1, order)
    draft.multigraph = True
    draft.has_edge_values = has_edge_weights
    if has_weights and weights > 1:
        draft.note(f"each vertex has {weights} weights: the first is taken for its cost")
    return "metis"


def _add_undirected_edges(draft: Draft, arcs: Counter[tuple[int, int]], body: list[Row]) -> None:
    """Add an edge for each two opposite arcs. Raise InputError if an arc has no opposite."""
    for (u, v), count in arcs.items():
        if count > arcs[v, u]:
            cause = f"vertex {u + 1} lists {v + 1} more often than {v + 1} lists it"
            raise draft.document.bad_line(body[u][0], cause)
        if u < v:
            draft.edges += [(u, v)] * count
        elif u == v:  # A loop may be listed once or twice.
            draft.edges += [(u, v)] * ((count + 1) // 2)


def _vertex_rows(draft: Draft, rows: list[Row], order: int, header_line: int) -> list[Row]:
    """Return one row for each vertex, dropping blank lines that the count shows to be surplus."""
    filled = [row for row in rows if row[1]]
    if len(filled) == order:
        return filled
    while len(rows) > order and not rows[-1][1]:
        rows.pop()
    draft.check_count(order, len(rows), "vertices", header_line)
    return rows
