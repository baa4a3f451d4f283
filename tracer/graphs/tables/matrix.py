"""The parser of adjacency matrices, as numpy, pandas, R and spreadsheets save them.

Any entry but zero is one edge. The rows and the columns may have labels (`grid.py`), and in a
two-mode matrix they are the two sides of a bipartite graph.

A narrow matrix of numbers looks like an edge list with values. Labels on both sides, symmetry, and
entries that are all 0 or 1 are evidence for a matrix. So are many zeros or equal values in the
first two columns, which as an edge list would be many edges at the vertex 0, or many loops.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.fields import are_consecutive, is_number
from tracer.graphs.tables import long_form
from tracer.graphs.tables.column_names import has_value_column, source_target_columns
from tracer.graphs.tables.grid import (
    MatrixGrid,
    could_be_labels,
    has_words,
    is_edge_entry,
    is_entry,
)
from tracer.graphs.tables.interpretations import (
    NO_FIT,
    PATTERN_FIT,
    POSSIBLE_FIT,
    STATED_FIT,
    Evidence,
    Fit,
    Interpretation,
)
from tracer.graphs.tables.rows import SPACE, field_at
from tracer.graphs.tables.table import Table

FORMAT_NAMES = ("matrix",)
_TOTAL_LABELS = {"All", "Sum", "Total"}
_MAX_TITLE_ROWS = 3
_QUICK_SAMPLE_ROWS = 200
"""About how many rows of a long table decide whether it is worth examining as a matrix."""
_ENTRY_SAMPLE_ROWS = 20
"""How many rows are examined for whether their cells can be entries."""
_MIN_DISTINCT_LABELS = 0.7
"""The share of the rows' labels that must be distinct for a blank corner to prove a matrix."""

# Thresholds on the number of zeros per row in the first two columns, which is from 0 to 2.
_FEW_ZEROS = 0.2
_SOME_ZEROS = 0.4
_MANY_ZEROS = 0.6


def interpretations(table: Table) -> Iterator[Interpretation]:
    """Yield the ways, if any, to read the table as a matrix."""
    if entries := long_form.find_entries(table):
        yield long_form.interpretation(table, entries)
        return
    stated = table.stated_format == "matrix"
    if not stated and not _is_worth_examining(table):
        return
    # Rows of one field at the top are a title, or the number of vertices.
    top = table.rows[: _MAX_TITLE_ROWS + 1]
    start = next((i for i, (_, fields) in enumerate(top) if len(fields) > 1), 0)
    rows = table.rows[start:]
    if not rows:
        raise table.document.error(1, "there is no matrix here")
    grid = MatrixGrid(rows, table.choices.header)
    fit = STATED_FIT if stated else _fit(table, grid)
    if fit.evidence == Evidence.NONE:
        return
    chosen = table.choices.two_mode
    two_mode_values = grid.two_mode_values if chosen is None else [chosen]
    for two_mode in two_mode_values:
        description = "a two-mode matrix" if two_mode else "an adjacency matrix"
        options = {"format": "matrix", "two-mode": "yes" if two_mode else "no"}
        fill = partial(_fill, table, grid, two_mode=two_mode)
        yield Interpretation(fit.evidence, description, options, fill, fit.doubt_only)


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


def _fit(table: Table, grid: MatrixGrid) -> Fit:
    """Return how well the table fits a matrix, by its labels or else by its entries."""
    sample = [cell for row in grid.body[:_ENTRY_SAMPLE_ROWS] for cell in grid.cells_of(row)]
    entries = sum(map(is_entry, sample))
    if min(grid.height, grid.width) < 2 or 3 * entries <= 2 * len(sample):
        return NO_FIT
    top = table.rows[0][1]
    labels = grid.row_labels or []
    # A blank corner above mostly words is how R and pandas save a matrix with labels.
    framed = (
        grid.has_blank_corner and bool(labels) and 2 * sum(map(is_number, labels)) < len(labels)
    )
    mostly_distinct = len(set(labels)) > _MIN_DISTINCT_LABELS * grid.height
    if framed and grid.width > 2 and mostly_distinct and not _is_edge_list_header(top):
        return STATED_FIT
    if entries < len(sample):
        return NO_FIT
    if grid.has_same_labels and (grid.height > 3 or not are_consecutive(labels)):
        return STATED_FIT
    if not could_be_labels(labels):
        return NO_FIT
    if _looks_like_edge_list(table, grid) or (grid.width < 5 and has_value_column(top)):
        return NO_FIT
    return _fit_of_entries(table, grid, framed=framed)


def _fit_of_entries(table: Table, grid: MatrixGrid, *, framed: bool) -> Fit:
    """Return the fit of a table whose labels do not decide."""
    height, width = grid.height, grid.width
    # These would be the edges if the table were an edge list.
    pairs = [[*grid.cells_of(row), "", ""][:2] for row in grid.body]
    zeros = sum(not is_edge_entry(cell) for pair in pairs for cell in pair)
    few_zeros = zeros < _FEW_ZEROS * height
    if height != width and not framed and few_zeros and len({u for u, _ in pairs}) > 2:
        return NO_FIT
    if _first_bad_line(table, grid) is not None:
        return NO_FIT
    has_loops = any(u == v for u, v in pairs)

    if height == width and grid.two_mode_values == [False]:
        if grid.is_binary or grid.is_symmetric or (grid.has_zero_diagonal and height > 3):
            return PATTERN_FIT
        if grid.has_zero_diagonal or height > 4 or grid.has_same_labels or (zeros and has_loops):
            return POSSIBLE_FIT
        return NO_FIT

    # What remains can only be a two-mode matrix, or one whose labels leave that open.
    has_header = grid.column_labels is not None
    if framed or (grid.is_binary and has_header and has_words(grid.row_labels or ())):
        return PATTERN_FIT
    if not has_loops and grid.row_labels is None:
        return POSSIBLE_FIT if width > 3 and zeros >= _MANY_ZEROS * height else NO_FIT
    if grid.is_binary:
        return PATTERN_FIT if width > 2 and not _may_be_incidence_matrix(grid) else POSSIBLE_FIT
    return POSSIBLE_FIT if zeros >= _SOME_ZEROS * height and (has_loops or width > 2) else NO_FIT


def _is_edge_list_header(names: list[str]) -> bool:
    return bool(source_target_columns(names)) or (len(names) < 6 and has_value_column(names))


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
    fully_labelled = grid.row_labels is not None and grid.column_labels is not None
    if min(grid.height, grid.width) < 3 or fully_labelled:
        return False
    per_row = list(Counter(u for u, _ in grid.edges).values())
    per_column = list(Counter(v for _, v in grid.edges).values())
    return per_row == [2] * grid.height or per_column == [2] * grid.width


def _first_bad_line(table: Table, grid: MatrixGrid) -> int | None:
    """Return the first line with the wrong number of cells, or with a cell that is not an entry."""
    invalid = {cell for cell in grid.distinct_cells if not is_entry(cell)}
    # Empty cells at the end of a row have been dropped. Below a header they are zeros.
    shortest = grid.width if table.delimiter == SPACE or grid.column_labels is None else 0
    for row in grid.body:
        cells = grid.cells_of(row)
        if not shortest <= len(cells) <= grid.width or not invalid.isdisjoint(cells):
            return row[0]
    return None


def _fill(table: Table, grid: MatrixGrid, draft: Draft, *, two_mode: bool) -> str:
    document = draft.document
    if (line := _first_bad_line(table, grid)) is not None:
        raise document.bad_line(line, f"expected a row of {grid.width} numbers")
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
