"""The parser of tables in which each row has a vertex and its neighbours.

An adjacency list, as networkx's `write_adjlist` writes it, has rows `a b c`. Cytoscape's Simple
Interaction Format (SIF) has a relation in the second column: `a pp b c`.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_edge_value, is_number, is_whole
from tracer.graphs.tables.column_names import paired_end_columns, source_target_columns
from tracer.graphs.tables.end_columns import EDGE_SYMBOLS, LARGE_OVERLAP
from tracer.graphs.tables.rows import Row, field_at
from tracer.graphs.tables.table import Evidence, Layout, Table

FORMAT_NAMES = ("adjlist", "sif")
_NEIGHBOURS_NAME = re.compile(r"neighbou?r|targets|adjacen|friends", re.IGNORECASE)
_SIF_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}
"""The relations in Cytoscape's manual."""
_SAMPLE_ROWS = 20


def layouts(table: Table) -> Iterator[Layout]:
    """Yield the ways, if any, to read the table as an adjacency list or as SIF."""
    has_header = _has_header(table) if table.choices.header is None else table.choices.header
    rows = table.rows[1:] if has_header else table.rows
    if table.stated_format != "sif":
        expanded = _expand_neighbour_cells(table, rows)
        if expanded or _is_stated_adjacency_list(table, has_header=has_header):
            fit = Evidence.STATED
        else:
            fit = _adjacency_list_fit(table, rows)
        # Rows of different widths may fail as an edge list, and the error can then offer this.
        if fit or (len(table.widths) > 1 and _may_list_neighbours(rows)):
            fill = partial(_fill_adjacency_list, expanded or rows)
            yield Layout(fit, ("an adjacency list", {"format": "adjlist"}), fill)

    if table.stated_format != "adjlist":
        fit = Evidence.STATED if table.stated_format == "sif" else _sif_fit(table, rows)
        if fit:
            # Under a header, further columns are attributes of the edge and not more targets.
            entries = [(line, fields[:3]) for line, fields in rows] if has_header else rows
            yield Layout(fit, ("SIF", {"format": "sif"}), partial(_fill_sif, entries))


def _has_header(table: Table) -> bool:
    """Return whether the first row starts with names of columns that occur nowhere else."""
    top = table.rows[0][1][:3] if table.rows else []
    names_neighbours = len(top) > 1 and all(map(_NEIGHBOURS_NAME.match, top[1:]))
    names_sif_ends = len(top) > 2 and paired_end_columns(top) == [(0, 2)]
    if not (names_neighbours or names_sif_ends or source_target_columns(top)):
        return False
    if top[0][-1:].isdecimal() and len(top[0]) < 4:  # `n1 pp n2` is data.
        return False
    return all(set(top).isdisjoint(fields) for _, fields in table.rows[1:])


def _is_stated_adjacency_list(table: Table, *, has_header: bool) -> bool:
    """Return whether the format, networkx's comments or a header says so."""
    # networkx opens an adjacency list with the command line, and the time on line 2.
    by_networkx = any(line == 2 and text.startswith("# GMT ") for line, text in table.top_comments)
    names = table.rows[0][1][1:] if has_header and table.rows else []
    by_header = len(names) > 1 and all(map(_NEIGHBOURS_NAME.match, names))
    return table.stated_format == "adjlist" or by_networkx or by_header


def _expand_neighbour_cells(table: Table, rows: Sequence[Row]) -> list[Row]:
    """Return rows like `a,"b,c"` or `a -> b,c` with a field for each neighbour, or an empty list.

    The cells are taken for lists only if over two thirds of their items start rows of their own.
    """
    has_symbols = bool(rows) and all(field_at(fields, 1) in EDGE_SYMBOLS for _, fields in rows)
    if max(table.widths, default=0) != 2 and not has_symbols:
        return []
    if not (vertices := _distinct_first_fields(rows)):
        return []
    start = 2 if has_symbols else 1
    expanded: list[Row] = []
    listed: list[str] = []
    for line, fields in rows:
        cell = " ".join(fields[start:])
        if cell in vertices:
            neighbours = [cell]
        else:
            separator = r"[,;|]" if re.search(r"[,;|]", cell) else r"\s"
            neighbours = [item.strip(" '") for item in re.split(separator, cell.strip("[]{}"))]
        if len(neighbours) > 1:
            listed += neighbours
        expanded.append((line, [fields[0], *neighbours]))
    known = [v for v in listed if v in vertices]
    return expanded if len(set(known)) > 1 and 3 * len(known) > 2 * len(listed) else []


def _distinct_first_fields(rows: Sequence[Row]) -> set[str]:
    """Return the first fields if they are all different, and otherwise an empty set.

    An edge list like that has at most one cycle in each component, and hence no diamond.
    """
    seen: set[str] = set()
    for _, fields in rows:
        if fields[0] in seen:
            return set()
        seen.add(fields[0])
    return seen


def _adjacency_list_fit(table: Table, rows: Sequence[Row]) -> Evidence:
    """Return the fit. It is a pattern if every neighbour has a row, and chance is unlikely."""
    if max(table.widths, default=0) < 3 or not _may_list_neighbours(rows):
        return Evidence.NONE
    vertices = _distinct_first_fields(rows)
    arcs = Counter((fields[0], v) for _, fields in rows for v in fields[1:] if v)
    all_have_rows = all(v in vertices for _, v in arcs)
    ragged = len(table.widths) > 1
    simple = all(count == 1 and u != v for (u, v), count in arcs.items())
    symmetric = all(arcs[v, u] == count for (u, v), count in arcs.items())
    if all_have_rows and len(rows) > 2:
        has_lone_vertex = 1 in table.widths
        if has_lone_vertex or (symmetric and (simple or ragged or min(table.widths) > 3)):
            return Evidence.PATTERN
    return Evidence.POSSIBLE if ragged or (all_have_rows and simple) else Evidence.NONE


def _may_list_neighbours(rows: Sequence[Row]) -> bool:
    """Return whether each row starts with another vertex, and its further fields are alike."""
    if not (vertices := _distinct_first_fields(rows)):
        return False
    unknown = {cell for _, fields in rows for cell in fields[2:]} - vertices - {""}
    return _could_be_vertices_like(unknown, vertices)


def _could_be_vertices_like(cells: set[str], vertices: set[str]) -> bool:
    """Return whether the cells are whole numbers if the vertices are, and otherwise not values."""
    if all(map(is_whole, vertices)):
        return all(map(is_whole, cells))
    return not any(map(is_edge_value, cells))


def _fill_adjacency_list(rows: Sequence[Row], draft: Draft) -> str:
    """Fill in the draft. If only some edges are listed at both ends, the graph is directed."""
    for line, (vertex, *neighbours) in rows:
        if not vertex or any(v.startswith("{") and is_edge_value(v) for v in neighbours):
            raise draft.document.bad_line(line, "expected a vertex and its neighbours")
        u = draft.vertex(vertex)
        draft.arcs += [(u, draft.vertex(v)) for v in neighbours if v]
    arcs = Counter(draft.arcs)
    if all(arcs[v, u] == count for (u, v), count in arcs.items()):
        draft.edges = [(u, v) for u, v in draft.arcs if u <= v]
        draft.arcs = []
    elif not any((v, u) in arcs for u, v in arcs if u != v):
        draft.edges = draft.arcs
        draft.arcs = []
    return "adjlist"


def _sif_fit(table: Table, rows: Sequence[Row]) -> Evidence:
    """Return the fit. SIF has a few words of its own in column 2, and vertices after them."""
    if max(table.widths, default=0) < 3 or 2 in table.widths or len(rows) < 2:
        return Evidence.NONE
    if any(is_number(field_at(fields, 1)) for _, fields in rows[:_SAMPLE_ROWS]):
        return Evidence.NONE
    relations = Counter(fields[1] for _, fields in rows if len(fields) > 1)
    sources = {fields[0] for _, fields in rows}
    if not sources.isdisjoint(relations) or not any(map(str.isalpha, "".join(relations))):
        return Evidence.NONE
    targets = {v for _, fields in rows for v in fields[2:]}
    if not _could_be_vertices_like(targets - sources, sources) or not targets.isdisjoint(relations):
        return Evidence.NONE
    if _SIF_RELATIONS.issuperset(relations):
        return Evidence.PATTERN
    if len(sources & targets) < LARGE_OVERLAP * len(sources | targets):
        return Evidence.NONE
    first_row_is_data = relations[field_at(rows[0][1], 1)] > 1
    few_relations = 2 * len(relations) <= len(rows)
    if first_row_is_data and few_relations and not all(map(is_whole, sources)):
        return Evidence.PATTERN
    return Evidence.POSSIBLE


def _fill_sif(rows: Sequence[Row], draft: Draft) -> str:
    """Fill in the draft. SIF ignores a repeat, so only another relation makes a parallel edge."""
    arcs = {}
    total = 0
    for line, (source, *rest) in rows:
        if len(rest) == 1 or not source:
            raise draft.document.bad_line(line, "expected a vertex, a relation and its targets")
        u = draft.vertex(source)
        for target in filter(None, rest[1:]):
            arcs[u, rest[0], target] = u, draft.vertex(target)
            total += 1
    draft.arcs += arcs.values()
    if total > len(arcs):
        draft.note(f"{total - len(arcs):,} repeated entries count once, as SIF specifies")
    return "sif"
