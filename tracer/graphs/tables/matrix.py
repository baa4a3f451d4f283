"""A table as an adjacency matrix, with or without labels. Any entry but zero is one edge."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.tables import long_form
from tracer.graphs.tables.column_names import heads_values, plain_ends
from tracer.graphs.tables.grid import Grid, could_be_labels, has_words, is_edge, is_entry
from tracer.graphs.tables.interpretations import Evidence, Reading
from tracer.graphs.tables.rows import SPACE, counts_up, is_number
from tracer.graphs.tables.table import Table

FORMATS = ("matrix",)
_TOTALS = {"All", "Sum", "Total"}
_NO, _RIVAL = (Evidence.NONE, True), (Evidence.USUAL, True)
_SHOWN, _STATED = (Evidence.SHOWN, False), (Evidence.STATED, False)


def readings(table: Table) -> Iterator[Reading]:
    stated, rows = table.stated == "matrix", table.rows
    if cells := long_form.cells_of(table):
        yield long_form.reading(table, cells)
        return
    if not stated and not _may_be_one(table):
        return
    # A title, or the number of vertices.
    rows = rows[next((i for i, (_, fields) in enumerate(rows[:4]) if fields[1:]), 0) :]
    if not rows:
        raise table.document.error(1, "there is no matrix here")
    grid, said = Grid(rows, table.choices.header), table.choices.two_mode
    evidence, rival = _STATED if stated else _evidence(table, grid)
    for two_mode in [] if not evidence else grid.modes if said is None else [said]:
        what = "a two-mode matrix" if two_mode else "an adjacency matrix"
        options = {"format": "matrix", "two-mode": "yes" if two_mode else "no"}
        yield Reading(
            evidence, what, options, partial(_fill, table, grid, two_mode=two_mode), rival
        )


def _may_be_one(table: Table) -> bool:
    """At a glance. One that is long and narrow has many zeros, or hardly anything but ones."""
    rows, width = table.rows, max(table.widths, default=0)
    if width < 3 or len(rows) < max(400, 2 * width):
        return width >= 3
    second = ["".join(fields[1:2]) for _, fields in rows[1 :: len(rows) // 200]]
    return 4 * sum(cell == "1" or not is_edge(cell) for cell in second) > len(second)


def _evidence(table: Table, grid: Grid) -> tuple[Evidence, bool]:
    """And whether it is only a rival of the edge list, which has few zeros and few loops."""
    order, width = grid.order, grid.width
    first = [cell for row in grid.body[:20] for cell in grid.cells_of(row)]
    if min(order, width) < 2 or 3 * sum(map(is_entry, first)) <= 2 * len(first):
        return _NO
    top = table.rows[0][1]
    framed = (
        grid.has_corner and grid.rows is not None and sum(map(is_number, grid.rows)) < order / 2
    )
    if framed and width > 2 and len(set(grid.rows or ())) > 0.7 * order and not _names_edges(top):
        return _STATED
    if not all(map(is_entry, first)):
        return _NO
    if grid.same_labels and (order > 3 or not counts_up(grid.rows or ())):
        return _STATED
    if grid.rows is not None and not could_be_labels(grid.rows):
        return _NO
    if _is_an_edge_list(table, grid) or (grid.width < 5 and heads_values(top)):
        return _NO
    starts = [[*grid.cells_of(row), "", ""][:2] for row in grid.body]
    zeros = sum(not is_edge(cell) for pair in starts for cell in pair)
    if order != width and not framed and zeros < 0.2 * order and len({a for a, _ in starts}) > 2:
        return _NO
    if _odd_row(table, grid) is not None:
        return _NO
    loops = any(one == other for one, other in starts)
    if order == width and grid.modes == [False]:
        hollow = not any(u == v for u, v in grid.entries)
        if grid.binary or grid.symmetric or (hollow and order > 3):
            return _SHOWN
        return _RIVAL if hollow or order > 4 or grid.same_labels or (zeros and loops) else _NO
    if framed or (grid.binary and grid.columns is not None and has_words(grid.rows or ())):
        return _SHOWN
    if not loops and grid.rows is None:
        return _RIVAL if width > 3 and zeros >= 0.6 * order else _NO
    if grid.binary:
        return _SHOWN if width > 2 and not _is_incidence(grid) else _RIVAL
    return _RIVAL if zeros >= 0.4 * order and (loops or width > 2) else _NO


def _names_edges(header: list[str]) -> bool:
    return bool(plain_ends(header) or (len(header) < 6 and heads_values(header)))


def _is_an_edge_list(table: Table, grid: Grid) -> bool:
    """A narrow table of numbers without a loop is one, unless it has a matrix's pattern."""
    if grid.width > 4 or grid.has_corner or has_words(table.rows[0][1]):
        return False
    if any(fields[:1] == fields[1:2] for _, fields in table.rows):
        return False
    if grid.order != grid.width:
        return not grid.binary or grid.width < 3
    return not grid.symmetric and any(u == v for u, v in grid.entries)


def _is_incidence(grid: Grid) -> bool:
    """Whether each column, or each row, may stand for an edge."""
    if min(grid.order, grid.width) < 3 or (grid.rows is not None and grid.columns is not None):
        return False
    sides = (Counter(place[axis] for place in grid.entries) for axis in (0, 1))
    return any(
        list(counts.values()) == [2] * size
        for counts, size in zip(sides, (grid.order, grid.width), strict=True)
    )


def _odd_row(table: Table, grid: Grid) -> int | None:
    """The line of a row that does not fit. Below a header, empty cells may end one early."""
    strange = {cell for cell in grid.spellings if not is_entry(cell)}
    least = grid.width if table.delimiter == SPACE or grid.columns is None else 0
    for row in grid.body:
        if not least <= len(cells := grid.cells_of(row)) <= grid.width or strange & set(cells):
            return row[0]
    return None


def _fill(table: Table, grid: Grid, draft: Draft, *, two_mode: bool) -> str:
    document = draft.document
    if (line := _odd_row(table, grid)) is not None:
        raise document.bad_line(line, f"expected a row of {grid.width} numbers")
    if not could_be_labels(grid.rows or ()) or not could_be_labels(grid.columns or ()):
        raise document.bad_line(table.line, "a label of the matrix is missing or repeated")
    rows = grid.rows or [str(v) for v in range(grid.order)]
    if not grid.binary and any(_TOTALS.intersection(s[-1:]) for s in (rows, grid.columns or [])):
        raise document.bad_line(table.line, "the matrix has totals", "Save it without its margins")
    if two_mode:
        draft.two_sides(rows, grid.columns or [str(v) for v in range(grid.width)])
        draft.edges += [(u, grid.order + v) for u, v in grid.entries]
    elif grid.columns and grid.shared and not (grid.same_labels or grid.renamed):
        tails, heads = ([draft.vertex(v) for v in side] for side in (rows, grid.columns))
        draft.arcs += [(tails[u], heads[v]) for u, v in grid.entries]
    elif grid.order != grid.width:
        raise document.bad_line(table.line, "the matrix is not square")
    else:
        made_up = not grid.same_labels and (grid.rows is None or counts_up(rows))
        labels = grid.columns if grid.columns and made_up else rows
        draft.number = {label: v for v, label in enumerate(labels)}
        if grid.symmetric:
            draft.edges += [(u, v) for u, v in grid.entries if u <= v]
        else:
            draft.arcs += grid.entries
        if not grid.symmetric and not grid.same_labels:
            draft.note("if its rows and columns are different things, pass --two-mode yes")
    if grid.rows is None and grid.columns is None:
        draft.note("the matrix has no labels, so its vertices are numbered from 0")
    if not grid.binary:
        draft.note("each entry but zero is one edge, whatever its value")
    return "matrix"
