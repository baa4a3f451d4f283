"""A table as a grid of entries, with the labels of its rows and columns taken off."""

import re
from collections.abc import Sequence
from functools import cached_property

from tracer.graphs.tables.column_names import is_column_name
from tracer.graphs.tables.rows import Row, counts_up, is_number, is_zero

_NOTHING = {"", "nan", "na", "null", "none", "false", "no", "-", "inf"}
_TRUE = {"true", "yes", "x"}


def is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _NOTHING or cell.lower() in _TRUE


def is_edge(cell: str) -> bool:
    return cell.lower() not in _NOTHING and not is_zero(cell)


def could_be_labels(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def has_words(cells: Sequence[str]) -> bool:
    return any(
        not is_number(cell) and cell.lower() not in ("true", "false", "yes", "no", "")
        for cell in cells
    )


class Grid:
    """Where a first row or column may be labels or entries, it is what makes the grid square."""

    def __init__(self, rows: Sequence[Row], header: bool | None) -> None:
        top, left = rows[0][1], [fields[0] for _, fields in rows]
        width = max(len(fields) for _, fields in rows)
        short = len(top) == width - 1 and could_be_labels(top)
        heads = top if short else top[1:]
        self.has_corner = short or not top[0]
        """Whether the header leaves the column of labels without a name, as R and pandas do."""
        repeats = len(heads) == len(rows) - 1 and set(heads) == set(left[1:])
        counted = counts_up(heads) and (is_column_name(top[0]) or not has_words(left[1:]))
        framed = self.has_corner or (has_words(top[:1]) and (repeats or counted))
        if header is None:
            numbered = len(rows) != width and (len(rows) == width + 1 or counts_up(top))
            header = framed or (could_be_labels(top) and (has_words(heads) or numbered))
        self.body, left = rows[header:], left[header:]
        fits = len(left) == width - 1 or (len(left) != width and counts_up(left))
        labelled = (header and framed) or has_words(left) or (fits and could_be_labels(left))
        self.rows = left if labelled else None
        self.columns = (heads if labelled else top) if header else None
        self.order = len(self.body)
        self.width = width - labelled if self.columns is None else len(self.columns)

    def cells_of(self, row: Row) -> list[str]:
        return row[1][self.rows is not None :]

    @cached_property
    def spellings(self) -> set[str]:
        return {cell for row in self.body for cell in self.cells_of(row)}

    @cached_property
    def entries(self) -> dict[tuple[int, int], str]:
        """Those that are edges. Columns that are the rows in another order are put in theirs."""
        edges = set(filter(is_edge, self.spellings))
        place: Sequence[int] = range(self.width)
        if self.same_labels:
            number = {label: v for v, label in enumerate(self.rows or ())}
            place = [number[label] for label in self.columns or ()]
        return {
            (u, v): cell
            for u, row in enumerate(self.body)
            for v, cell in zip(place, self.cells_of(row), strict=False)
            if cell in edges
        }

    @cached_property
    def same_labels(self) -> bool:
        return self.rows is not None and sorted(self.rows) == sorted(self.columns or ())

    @cached_property
    def symmetric(self) -> bool:
        return all(self.entries.get((v, u)) == cell for (u, v), cell in self.entries.items())

    @cached_property
    def binary(self) -> bool:
        ones = (cell.lower() for cell in set(self.entries.values()))
        return all(cell in _TRUE or re.fullmatch(r"1([.,]0*(e\+0+)?)?", cell) for cell in ones)

    @cached_property
    def shared(self) -> set[str]:
        """The labels that both a row and a column have."""
        return set(self.rows or ()).intersection(self.columns or ())

    @cached_property
    def renamed(self) -> bool:
        """Whether the columns are the rows as R spells them: `X1`, `V1` or `New.York`."""
        return list(map(_bare, self.rows or ())) == list(map(_bare, self.columns or ()))

    @cached_property
    def modes(self) -> list[bool]:
        """Whether rows and columns are different things. Both, if nothing decides."""
        square = self.order == self.width
        if self.rows is None or self.columns is None or self.same_labels or self.renamed:
            return [not square]
        if has_words(list(self.shared)):
            return [True, False]
        # R and pandas make up numbers for the rows.
        if not square or not (counts_up(self.rows) or counts_up(self.columns)):
            return [True]
        if self.symmetric:
            return [False]
        return [True] if any(u == v for u, v in self.entries) else [True, False]


def _bare(label: str) -> str:
    return re.sub(r"^[XV](?=\d)|\W", "", label).casefold()
