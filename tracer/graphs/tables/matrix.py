"""The parser of adjacency matrices, as numpy, pandas, R and spreadsheets save them.

Any entry but zero is one edge. The rows and the columns may have labels (`grid.py`), and in a
two-mode matrix they are the two sides of a bipartite graph. Benchmarks of weighted vertex problems
put the number of vertices and then their costs above the matrix.

A narrow matrix of numbers looks like an edge list with values. Labels on both sides, symmetry, and
entries that are all 0 or 1 are evidence for a matrix. So are many zeros or equal values in the
first two columns, which as an edge list would be many edges at the vertex 0, or many loops.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.fields import are_consecutive, is_number, is_small_whole
from tracer.graphs.tables import long_form
from tracer.graphs.tables.column_names import has_value_column, source_target_columns
from tracer.graphs.tables.grid import (
    MatrixGrid,
    could_be_labels,
    has_words,
    is_edge_entry,
    is_entry,
)
from tracer.graphs.tables.rows import SPACE, Row, field_at
from tracer.graphs.tables.table import TWO_MODE_READINGS, Evidence, Layout, Table

FORMAT_NAMES = ("matrix",)
_READING = "a matrix", {"format": "matrix"}
_TOTAL_LABELS = {"All", "Sum", "Total"}
_MAX_TITLE_ROWS = 3
_QUICK_SAMPLE_ROWS = 200
"""About how many rows of a long table decide whether it is worth examining as a matrix."""
_ENTRY_SAMPLE_ROWS = 20
"""How many rows are examined for whether their cells can be entries."""
_MIN_DISTINCT_LABELS = 0.7
"""The share of the rows' labels that must be distinct for a blank corner to prove a matrix."""

# Thresholds on the number of zeros per row in the first two columns, which is from 0 to 2.
_SOME_ZEROS = 0.4
_MANY_ZEROS = 0.6


def layouts(table: Table) -> Iterator[Layout]:
    """Yield the layout of a matrix, if anything speaks for it."""
    if entries := long_form.find_entries(table):
        yield Layout(Evidence.STATED, _READING, partial(long_form.fill, table, entries))
        return
    if costs := _costs_above_matrix(table):
        grid = MatrixGrid(table.rows[-len(costs) :], has_header=False)
        if grid.is_binary or grid.is_symmetric:
            yield Layout(Evidence.STATED, _READING, partial(_fill, table, grid, costs))
            return
    stated = table.stated_format == "matrix"
    if not stated and not _is_worth_examining(table):
        return
    # Rows of one field at the top are a title, or the number of vertices.
    top = table.rows[: _MAX_TITLE_ROWS + 1]
    start = next((i for i, (_, fields) in enumerate(top) if len(fields) > 1), 0)
    if not table.rows:
        raise table.document.error(1, "there is no matrix here")
    grid = MatrixGrid(table.rows[start:], table.choices.header)
    if evidence := Evidence.STATED if stated else _fit(table, grid):
        yield Layout(evidence, _READING, partial(_fill, table, grid, [], title=top[:start]))


def _costs_above_matrix(table: Table) -> list[tuple[int, str]]:
    """Return each cost with its line, if the rows are a count n, n numbers, and n rows of n."""
    top = table.rows[0][1] if table.rows and not table.choices.header else []
    order = int(top[0]) if len(top) == 1 and is_small_whole(top[0]) else 0
    if order < 2 or table.widths[order] < order or len(table.rows) > 2 * order + 1:
        return []
    costs = [(line, cell) for line, fields in table.rows[1:-order] for cell in fields]
    texts = [cell for _, cell in costs]
    numbers_columns = texts[:1] in (["0"], ["1"]) and are_consecutive(texts)
    if len(costs) != order or (numbers_columns and table.choices.header is None):
        return []
    return costs if all(map(is_number, texts)) else []


def _is_worth_examining(table: Table) -> bool:
    """Return False for a table that is plainly not a matrix, so large edge lists stay fast.

    A long and narrow table passes only if over a quarter of its second column is 0 or 1.
    """
    rows = table.rows
    width = max(table.widths, default=0)
    if width < 3:
        return False
    if len(rows) < 2 * max(_QUICK_SAMPLE_ROWS, width):
        return True
    step = len(rows) // _QUICK_SAMPLE_ROWS
    second = [field_at(fields, 1) for _, fields in rows[1::step]]
    return 4 * sum(cell == "1" or not is_edge_entry(cell) for cell in second) > len(second)


def _fit(table: Table, grid: MatrixGrid) -> Evidence:
    """Return how well the table fits a matrix, by its labels or else by its entries."""
    sample = [cell for row in grid.body[:_ENTRY_SAMPLE_ROWS] for cell in grid.cells_of(row)]
    if min(grid.height, grid.width) < 2 or 3 * sum(map(is_entry, sample)) <= 2 * len(sample):
        return Evidence.NONE
    top = table.rows[0][1]
    labels = grid.row_labels or []
    # A blank corner above mostly words is how R and pandas save a matrix with labels.
    framed = (
        grid.has_blank_corner and bool(labels) and 2 * sum(map(is_number, labels)) < len(labels)
    )
    mostly_distinct = len(set(labels)) > _MIN_DISTINCT_LABELS * grid.height
    names_edges = source_target_columns(top) or (len(top) < 6 and has_value_column(top))
    if framed and grid.width > 2 and mostly_distinct and not names_edges:
        return Evidence.STATED
    if grid.has_same_labels and (grid.height > 3 or not are_consecutive(labels)):
        return Evidence.STATED
    if _looks_like_edge_list(table, grid) or (grid.width < 5 and has_value_column(top)):
        return Evidence.NONE
    return _fit_of_entries(grid, framed=framed)


def _fit_of_entries(grid: MatrixGrid, *, framed: bool) -> Evidence:
    """Return the fit of a table whose labels do not decide."""
    first_cells = [[*grid.cells_of(row), "", ""][:2] for row in grid.body]
    zeros = sum(not is_edge_entry(cell) for pair in first_cells for cell in pair)
    has_loops = any(u == v for u, v in first_cells)
    has_odd_ends = has_loops or (grid.row_labels is not None and grid.width > 2)
    if grid.two_mode_values == [False]:
        if grid.is_binary or grid.is_symmetric or (grid.has_zero_diagonal and grid.height > 3):
            return Evidence.PATTERN
        if grid.has_zero_diagonal or grid.height > 4 or (zeros and has_loops):
            return Evidence.POSSIBLE
        return Evidence.NONE
    if framed or (grid.is_binary and grid.column_labels and has_words(grid.row_labels or ())):
        return Evidence.PATTERN
    if grid.is_binary and (has_loops or grid.row_labels):
        is_clear = grid.width > 2 and not _may_be_incidence_matrix(grid)
        return Evidence.PATTERN if is_clear else Evidence.POSSIBLE
    if zeros >= _SOME_ZEROS * grid.height and has_odd_ends:
        return Evidence.POSSIBLE
    is_wide_and_sparse = grid.width > 3 and zeros >= _MANY_ZEROS * grid.height
    return Evidence.POSSIBLE if is_wide_and_sparse else Evidence.NONE


def _looks_like_edge_list(table: Table, grid: MatrixGrid) -> bool:
    """Return whether this is a narrow table of numbers with no loop and no pattern of a matrix."""
    if grid.width > 4 or grid.has_blank_corner or has_words(table.rows[0][1]):
        return False
    if any(fields[:1] == fields[1:2] for _, fields in table.rows):
        return False
    if grid.height != grid.width:
        return not grid.is_binary or grid.width < 3
    return not grid.is_symmetric and not grid.has_zero_diagonal


def _may_be_incidence_matrix(grid: MatrixGrid) -> bool:
    """Return whether every row, or every column, has two non-zeros and so may be an edge."""
    if min(grid.height, grid.width) < 3 or (grid.row_labels and grid.column_labels):
        return False
    per_row = list(Counter(u for u, _ in grid.edges).values())
    per_column = list(Counter(v for _, v in grid.edges).values())
    return per_row == [2] * grid.height or per_column == [2] * grid.width


def _check_rows(table: Table, grid: MatrixGrid) -> None:
    """Raise InputError at a row with the wrong number of cells, or a cell that is not an entry."""
    invalid = {cell for cell in grid.distinct_cells if not is_entry(cell)}
    # Empty cells at the end of a row have been dropped. Below a header they are zeros.
    shortest = grid.width if table.delimiter == SPACE or grid.column_labels is None else 0
    for row in grid.body:
        cells = grid.cells_of(row)
        if not shortest <= len(cells) <= grid.width or not invalid.isdisjoint(cells):
            raise table.document.bad_line(row[0], f"expected a row of {grid.width} numbers")


def _fill(
    table: Table,
    grid: MatrixGrid,
    costs: list[tuple[int, str]],
    draft: Draft,
    title: Sequence[Row] = (),
) -> str:
    document = draft.document
    chosen = table.choices.two_mode
    two_mode, *other = grid.two_mode_values if chosen is None else [chosen]
    if other:
        draft.doubts.append(document.ambiguity(table.first_line, TWO_MODE_READINGS))
    for line, (text,) in title:
        sizes = grid.height, grid.width, len(grid.edges), len(grid.edges) // 2
        if is_small_whole(text) and int(text) not in sizes:
            raise document.bad_line(line, f"this is not the size of the {grid.height:,} rows below")
        draft.note(f"skipped line {line}, above the matrix")
    _check_rows(table, grid)
    rows = grid.row_labels or [str(v) for v in range(grid.height)]
    columns = grid.column_labels or []
    if not could_be_labels(rows) or not could_be_labels(columns):
        raise document.bad_line(table.first_line, "a label of the matrix is missing or repeated")
    if not grid.is_binary and _TOTAL_LABELS.intersection(rows[-1:] + columns[-1:]):
        advice = "Save it without its margins"
        raise document.bad_line(table.first_line, "the matrix has totals", advice)

    if two_mode:
        draft.set_two_mode_vertices(rows, columns or [str(v) for v in range(grid.width)])
        draft.edges += [(u, grid.height + v) for u, v in grid.edges]
    elif grid.shared_labels and not (grid.has_same_labels or grid.has_respelled_labels):
        # A cross-tabulation has a row only for each source, and a column only for each target.
        tails = [draft.vertex(label) for label in rows]
        heads = [draft.vertex(label) for label in columns]
        draft.arcs += [(tails[u], heads[v]) for u, v in grid.edges]
    elif grid.height != grid.width:
        raise document.bad_line(table.first_line, "the matrix is not square")
    else:
        _fill_square(draft, grid, rows, columns)
    for v, (line, cost) in enumerate(costs):
        draft.set_attribute(v, "weight", cost, line)
    if costs:
        draft.note("the numbers above the matrix are costs; --header yes takes them for labels")
    elif grid.row_labels is None and columns and all(map(is_number, columns)):
        draft.note("the numbers above the matrix are labels; costs go in --weights")
    if grid.row_labels is None and grid.column_labels is None:
        draft.note("the matrix has no labels, so its vertices are numbered from 0")
    if not grid.is_binary:
        draft.note("each entry but zero is one edge, whatever its value")
    return "matrix"


def _fill_square(draft: Draft, grid: MatrixGrid, rows: list[str], columns: list[str]) -> None:
    """Fill in the draft from a matrix in which row i and column i are the same vertex."""
    rows_are_numbered = grid.row_labels is None or are_consecutive(rows)
    labels = columns if columns and rows_are_numbered and not grid.has_same_labels else rows
    draft.vertex_by_id = {label: v for v, label in enumerate(labels)}
    if grid.is_symmetric:
        draft.edges += [(u, v) for u, v in grid.edges if u <= v]
    else:
        draft.arcs += grid.edges
        if not grid.has_same_labels:
            draft.note("if its rows and columns are different things, pass --two-mode yes")
