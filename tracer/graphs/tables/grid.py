"""Separating the entries of a matrix from the labels of its rows and columns."""

import re
from collections.abc import Sequence
from functools import cached_property

from tracer.graphs.fields import are_consecutive, is_number, is_zero
from tracer.graphs.tables.column_names import is_typical_column_name
from tracer.graphs.tables.rows import Row

_NO_EDGE = {"", "nan", "na", "null", "none", "false", "no", "-", "inf"}
_TRUE = {"true", "yes", "x"}


def is_entry(cell: str) -> bool:
    """Return whether the cell can be an entry of a matrix: a number, a truth value or empty."""
    return is_number(cell) or cell.lower() in _NO_EDGE or cell.lower() in _TRUE


def is_edge_entry(cell: str) -> bool:
    """Return whether an entry stands for an edge."""
    return cell.lower() not in _NO_EDGE and not is_zero(cell)


def could_be_labels(cells: Sequence[str]) -> bool:
    """Return whether the cells are distinct and none is empty."""
    return all(cells) and len(set(cells)) == len(cells)


def has_words(cells: Sequence[str]) -> bool:
    """Return whether some cell is neither a number, nor a truth value, nor empty."""
    return any(
        not is_number(cell) and cell.lower() not in ("true", "false", "yes", "no", "")
        for cell in cells
    )


class MatrixGrid:
    """A table seen as a matrix whose first row and first column may be labels.

    They are labels if they have words, if the top left corner is blank, if they count up beside a
    matrix that is not square, or if taking them off makes it square. `has_header` overrides this
    for the first row.
    """

    def __init__(self, rows: Sequence[Row], has_header: bool | None) -> None:
        while not any(fields[0] for _, fields in rows):  # An empty column labels nothing.
            rows = [(line, fields[1:]) for line, fields in rows]
        top = rows[0][1]
        left = [fields[0] for _, fields in rows]
        width = max(len(fields) for _, fields in rows)
        omits_corner = len(top) == width - 1 and could_be_labels(top)
        after_corner = top if omits_corner else top[1:]
        self.has_blank_corner = omits_corner or not top[0]
        """Whether the header has no name for the column of labels, as in R and pandas."""

        top_repeats_left = len(after_corner) == len(rows) - 1 and set(after_corner) == set(left[1:])
        top_is_numbering = are_consecutive(after_corner) and (
            is_typical_column_name(top[0]) or not has_words(left[1:])
        )
        has_named_corner = has_words(top[:1]) and (top_repeats_left or top_is_numbering)
        has_corner = self.has_blank_corner or has_named_corner
        if has_header is None:
            is_extra_row = len(rows) == width + 1 or (len(rows) != width and are_consecutive(top))
            has_header = has_corner or (
                could_be_labels(top) and (has_words(after_corner) or is_extra_row)
            )
        if has_header:
            rows = rows[1:]
            left = left[1:]

        is_extra_column = len(left) == width - 1 or (len(left) != width and are_consecutive(left))
        has_row_labels = (
            (has_header and has_corner)
            or has_words(left)
            or (is_extra_column and could_be_labels(left))
        )
        self.body = rows
        """The rows below the header, each still with its label."""
        self.row_labels = left if has_row_labels else None
        self.column_labels: list[str] | None = None
        self.height = len(rows)
        self.width = width - 1 if has_row_labels else width
        if has_header:
            self.column_labels = after_corner if has_row_labels else top
            self.width = len(self.column_labels)

    def cells_of(self, row: Row) -> list[str]:
        """Return the fields of a row without its label."""
        return row[1] if self.row_labels is None else row[1][1:]

    @cached_property
    def distinct_cells(self) -> set[str]:
        """The different texts among the entries."""
        return {cell for row in self.body for cell in self.cells_of(row)}

    @cached_property
    def edges(self) -> dict[tuple[int, int], str]:
        """The entries that are edges, by row and column.

        If the columns have the rows' labels in another order, they are put in the rows' order.
        """
        edge_cells = set(filter(is_edge_entry, self.distinct_cells))
        columns: Sequence[int] = range(self.width)
        if self.has_same_labels:
            row_by_label = {label: v for v, label in enumerate(self.row_labels or ())}
            columns = [row_by_label[label] for label in self.column_labels or ()]
        return {
            (u, v): cell
            for u, row in enumerate(self.body)
            for v, cell in zip(columns, self.cells_of(row), strict=False)
            if cell in edge_cells
        }

    @cached_property
    def has_same_labels(self) -> bool:
        """Whether the rows and the columns have the same labels, in any order."""
        if self.row_labels is None:
            return False
        return sorted(self.row_labels) == sorted(self.column_labels or ())

    @cached_property
    def has_respelled_labels(self) -> bool:
        """Whether the columns have the rows' labels as R spells them: `X1`, `V1` or `New.York`."""
        rows = list(map(_without_r_spelling, self.row_labels or ()))
        return rows == list(map(_without_r_spelling, self.column_labels or ()))

    @cached_property
    def shared_labels(self) -> set[str]:
        """The labels that both a row and a column have."""
        return set(self.row_labels or ()).intersection(self.column_labels or ())

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether each entry that is an edge is spelled like its mirror image."""
        return all(self.edges.get((v, u)) == cell for (u, v), cell in self.edges.items())

    @cached_property
    def is_binary(self) -> bool:
        """Whether every entry that is an edge is 1 or true."""
        cells = (cell.lower() for cell in set(self.edges.values()))
        return all(cell in _TRUE or re.fullmatch(r"1([.,]0*(e\+0+)?)?", cell) for cell in cells)

    @cached_property
    def has_zero_diagonal(self) -> bool:
        """Whether no entry on the diagonal is an edge."""
        return not any(u == v for u, v in self.edges)

    @cached_property
    def two_mode_values(self) -> list[bool]:
        """Whether rows and columns are different kinds of vertices; both answers if in doubt."""
        square = self.height == self.width
        if self.row_labels is None or self.column_labels is None:
            return [not square]
        if self.has_same_labels or self.has_respelled_labels:
            return [not square]
        if has_words(list(self.shared_labels)):
            return [True, False]
        # Different labels mean two modes, unless one side has the numbers that R or pandas made up.
        numbered = are_consecutive(self.row_labels) or are_consecutive(self.column_labels)
        if not square or not numbered:
            return [True]
        if self.is_symmetric:
            return [False]
        return [True, False] if self.has_zero_diagonal else [True]


def _without_r_spelling(label: str) -> str:
    return re.sub(r"^[XV](?=\d)|\W", "", label).casefold()
