"""Finding the two columns of an edge list that hold the ends of its edges.

`--columns` decides, or else the names in the header, or else an arrow as in `a -> b`. The default
is the first two columns that neither identify the rows nor are named as values. Since both ends
usually draw on one set of labels, another pair of columns with many values in common is proposed
too, which makes the file ambiguous if it gives a different graph.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

from tracer.graphs.fields import are_consecutive, is_edge_value, is_number, is_small_whole, is_whole
from tracer.graphs.tables import column_names
from tracer.graphs.tables.column_names import (
    LABEL_NAMES,
    MAX_COLUMNS,
    is_row_id_name,
    mentions_value,
    paired_end_columns,
    source_target_columns,
)
from tracer.graphs.tables.interpretations import Evidence
from tracer.graphs.tables.preamble import is_column_number
from tracer.graphs.tables.rows import Row
from tracer.graphs.tables.table import Table
from tracer.system.errors import InputError, excerpt

ARROWS = {"->", "-->", "\N{RIGHTWARDS ARROW}"}
EDGE_SYMBOLS = {"-", "--", "<->", "\N{EN DASH}", *ARROWS}
"""What may stand between the two ends of an edge."""
LARGE_OVERLAP = 0.3
"""The share of common values (Jaccard index) from which two columns seem to list one set."""
_TYPE_SAMPLE_ROWS = 200
"""How many rows are examined to tell whether a column has words or numbers."""
_QUICK_TEST_ROWS = 2000
"""How many rows are tried first, in the hope of an answer without reading a whole column."""

ColumnPair = tuple[int, int]


class EndColumns(NamedTuple):
    """One possibility for the columns, counted from 0, of the source and the target."""

    columns: ColumnPair = (0, 1)
    evidence: Evidence = Evidence.DEFAULT
    doubt_only: bool = False
    """Whether it can make another possibility ambiguous, but cannot be accepted itself."""
    error: InputError | None = None
    """If set, the table is not an edge list, and reading it as one raises this."""


def possible_end_columns(table: Table, header: Row | None, body: Sequence[Row]) -> list[EndColumns]:
    """Return the possibilities, the most likely first."""
    if table.choices.columns is not None:
        source, target = (_find_column(table, header, name) for name in table.choices.columns)
        if source == target:
            raise table.document.error(None, "--columns names the same column twice")
        return [EndColumns((source, target), Evidence.STATED)]

    names = header[1] if header else []
    common_width = min(table.widths) if body and len(table.widths) == 1 else None
    contents = _ColumnContents(names, body, common_width)
    if named := source_target_columns(names):
        found = [EndColumns(pair, Evidence.STATED) for pair in named]
        return found + _doubts(contents.alternatives_to_named(named[0]), Evidence.STATED)
    if body and all(len(fields) > 2 and fields[1] in EDGE_SYMBOLS for _, fields in body):
        return [EndColumns((0, 2), Evidence.STATED)]

    default = contents.default_pair()
    if paired := paired_end_columns(names):
        found = [EndColumns(pair, Evidence.PATTERN) for pair in paired]
        is_new = default not in [tuple(sorted(pair)) for pair in paired]
        if is_new and contents.overlap(*default) and not contents.is_unique(default[0]):
            found.append(EndColumns(default, Evidence.PATTERN))
        return found + _doubts(contents.shifted_pair(paired[0]), Evidence.PATTERN)
    if header and body and (error := _error_unless_edges(table, header, body, contents)):
        return [EndColumns(default, error=error)]
    alternatives = contents.alternatives_to_default(default)
    return [EndColumns(default), *_doubts(alternatives, Evidence.DEFAULT)]


def _doubts(pairs: list[ColumnPair], evidence: Evidence) -> list[EndColumns]:
    return [EndColumns(pair, evidence, doubt_only=True) for pair in pairs]


def _find_column(table: Table, header: Row | None, asked: str) -> int:
    """Return the column that a name or number from `--columns` refers to, or raise InputError."""
    if is_column_number(asked):
        return int(asked) - 1
    line, names = header or (table.first_line, [])
    found = [i for i, name in enumerate(names) if name == asked]
    found = found or [i for i, name in enumerate(names) if name.casefold() == asked.casefold()]
    if len(found) != 1:
        cause = f"there is {'more than one' if found else 'no'} column {excerpt(asked)}"
        raise table.document.bad_line(line, cause, "--columns takes names, or numbers from 1")
    return found[0]


def _error_unless_edges(
    table: Table, header: Row, body: Sequence[Row], contents: "_ColumnContents"
) -> InputError | None:
    """Return an error if the table is recognisably something other than a list of edges."""
    line, names = header
    # Cytoscape has a column with the relation, `pp`, and another with the name `a (pp) b`.
    if any(f" ({relation}) " in name for relation, name in permutations(body[0][1][:40], 2)):
        cause = "this is Cytoscape's table of edges, which has both ends inside one name"
        advice = "Export the network as SIF, GraphML or Cytoscape JSON"
    elif len(names) > 2 and source_target_columns([fields[0] for _, fields in body[:2]]):
        cause = "each column is an edge here"
        advice = "Transpose the table"
    elif contents.a_column_repeats_the_header():
        cause = "this looks like a matrix, but not every row is a label followed by its entries"
        advice = "If two columns are the ends of edges, pass --columns A,B"
    elif contents.describe_vertices(contents.default_pair()):
        cause = "no two columns look like the ends of edges"
        advice = (
            "If this lists vertices, pass it as --weights; if two are the ends, pass --columns A,B"
        )
    else:
        return None
    return table.document.bad_line(line, cause, advice)


class _ColumnContents:
    """Answers questions about the values in the columns that every row has."""

    def __init__(self, names: Sequence[str], body: Sequence[Row], width: int | None) -> None:
        self._names = names
        self._body = body
        self._width = min(MAX_COLUMNS, width or min((len(f) for _, f in body), default=0))
        # The caches must not refer to `self`: that cycle would keep the rows in memory, since
        # `solve` runs without the cycle collector.
        cells = cache(lambda i: [fields[i] for _, fields in body])
        self._cells = cells
        self._values = cache(lambda i: set(cells(i)))

    def overlap(self, i: int, j: int) -> float:
        """Return the share of the two columns' distinct values that both have."""
        if max(i, j) >= self._width:
            return 0
        shared = len(self._values(i) & self._values(j))
        return shared / (len(self._values(i)) + len(self._values(j)) - shared)

    def is_unique(self, i: int) -> bool:
        """Return whether no value is repeated in the column."""
        start = self._body[:_QUICK_TEST_ROWS]
        if len({fields[i] for _, fields in start}) < len(start):
            return False
        return len(self._values(i)) == len(self._body)

    def default_pair(self) -> ColumnPair:
        """Return the first two columns that neither identify the rows nor are named as values."""
        first = 0
        while first + 2 < self._width and self._is_row_id(first):
            first += 1
        named = enumerate(self._names[first : self._width], first)
        rest = [i for i, name in named if not mentions_value(name, ignore_letters=True)]
        if len(rest) > 1 and rest[1] > first + 1 and self.overlap(rest[0], rest[1]):
            return rest[0], rest[1]
        return first, first + 1

    def alternatives_to_named(self, named: ColumnPair) -> list[ColumnPair]:
        """Return pairs that may be the ends despite the names, as in `person1,person2,from,to`."""
        if min(named) < 2:
            return self.shifted_pair(named)
        i, j = self.default_pair()
        if j >= min(named) or not self.overlap(i, j) or not self._could_be_ends(i, j):
            return []
        are_words = not any(map(is_edge_value, self._values(i))) and "" not in self._values(i)
        if are_words or paired_end_columns(self._names[i : j + 1]):
            return [(i, j)]
        return []

    def shifted_pair(self, named: ColumnPair) -> list[ColumnPair]:
        """Return `[(1, 2)]` if the header lacks one name and the first column may be an index."""
        if self._width != len(self._names) + 1 or named != (0, 1):
            return []
        without_names = _ColumnContents([], self._body, self._width)
        return [(1, 2)] if without_names._may_be_shuffled_index(0) else []

    def alternatives_to_default(self, default: ColumnPair) -> list[ColumnPair]:
        """Return the other pairs whose values suggest that they are the ends."""
        first, second = default
        if self._width < 3 or len(self._body) < 3 or second > first + 1:
            return []
        if first + 2 < self._width and (
            self._may_be_row_number(first) or self._may_be_shuffled_index(first)
        ):
            return [(first + 1, first + 2)]
        if not self._are_unrelated(first, second):
            return []
        # Two columns of flags or ratings overlap too, but have few distinct values.
        return [
            (i, j)
            for i, j in combinations(range(first, self._width), 2)
            if self._could_be_ends(i, j)
            and self.overlap(i, j) >= LARGE_OVERLAP
            and len(self._values(i) | self._values(j)) > (2 if i in default else 10)
        ]

    def a_column_repeats_the_header(self) -> bool:
        """Return whether a column holds many of the header's names, as a matrix's labels do."""
        names = {name for name in self._names if name and not is_number(name)}
        needed = max(3, len(self._names) / 2, len(self._body) / 2)
        return len(names) >= needed and any(
            len(names & self._values(i)) >= needed for i in range(self._width)
        )

    def describe_vertices(self, columns: ColumnPair) -> bool:
        """Return whether the columns are a unique id or name, and an attribute such as a cost."""
        if len(self._body) < 3 or self._width < 2 or len(self._names) <= columns[1]:
            return False
        for key, other in (columns, columns[::-1]):
            if self._names[key].casefold() not in ("suid", *LABEL_NAMES):
                continue
            if column_names.is_role_name(self._names[other]):
                return False
            if self.is_unique(key) and (
                mentions_value(self._names[other]) or not self.overlap(*columns)
            ):
                return True
        return False

    def _are_unrelated(self, i: int, j: int) -> bool:
        """Return whether the columns share no value and, if numbers, lie in distant ranges."""
        start = self._body[:_QUICK_TEST_ROWS]
        if {fields[i] for _, fields in start} & {fields[j] for _, fields in start}:
            return False
        if not self._values(i).isdisjoint(self._cells(j)):
            return False
        if not all(map(is_small_whole, self._values(i) | self._values(j))):
            return True
        # A bipartite graph often numbers its second side on from the first. That is not distant.
        one = list(map(int, self._values(i)))
        other = list(map(int, self._values(j)))
        return min(one) > 2 * max(other) + 20 or min(other) > 2 * max(one) + 20

    def _is_consecutive(self, i: int) -> bool:
        start = [fields[i] for _, fields in self._body[:_QUICK_TEST_ROWS]]
        return are_consecutive(start) and are_consecutive(self._cells(i))

    def _name(self, i: int) -> str | None:
        return self._names[i] if i < len(self._names) else None

    def _could_be_ends(self, i: int, j: int) -> bool:
        """Return whether both columns are whole numbers, or both have words, and not values."""
        if any(mentions_value(self._name(column) or "") for column in (i, j)):
            return False
        samples = [self._cells(column)[:_TYPE_SAMPLE_ROWS] for column in (i, j)]
        if all(is_whole(cell) for sample in samples for cell in sample):
            return True
        return all(
            any(cell and not cell.startswith("{") and not is_number(cell) for cell in sample)
            for sample in samples
        )

    def _is_row_id(self, i: int) -> bool:
        """Return whether the column surely identifies the rows, and so is not an end."""
        name = self._name(i)
        if name == "":
            # Two columns without a name are the levels of a pandas index, such as the two ends.
            return self._name(i + 1) != "" or self.is_unique(i)
        named_as_id = name is not None and is_row_id_name(name)
        if not (named_as_id or self._is_consecutive(i)) or not self.is_unique(i):
            return False
        if named_as_id and column_names.words_of(name or "") != ("id",):
            return True
        # A plain `id`, or a count, may also be a vertex. The next two columns must look like ends.
        next_overlap = self.overlap(i + 1, i + 2)
        disjoint_from_next = not self.overlap(i, i + 1)
        next_has_words = not is_whole(self._body[0][1][i + 1])
        far_from_next = next_overlap > 0 and self._are_unrelated(i, i + 1)
        by_name = named_as_id and (disjoint_from_next or next_overlap >= LARGE_OVERLAP)
        by_values = disjoint_from_next and (next_has_words or far_from_next)
        return (by_name or by_values) and self._could_be_ends(i + 1, i + 2)

    def _may_be_shuffled_index(self, i: int) -> bool:
        """Return whether the column may be the index of rows that were sorted or filtered.

        If it were an end, each vertex would start at most one edge, so there would be no diamond.
        """
        if len(self._body) < 6 or not self.is_unique(i) or self.is_unique(i + 1):
            return False
        if len(self._values(i + 1)) <= 2 or not self._could_be_ends(i + 1, i + 2):
            return False
        next_overlap = self.overlap(i + 1, i + 2)
        return next_overlap >= LARGE_OVERLAP and next_overlap > self.overlap(i, i + 1)

    def _may_be_row_number(self, i: int) -> bool:
        """Return whether the column may number the rows, with the ends in the next two columns."""
        name = self._name(i)
        if not self._is_consecutive(i) and not (name and is_row_id_name(name)):
            return False
        if not self._could_be_ends(i + 1, i + 2):
            return False
        if len(self._values(i + 1)) == 1 or len(self._values(i + 2)) == 1:
            return False
        # The rows `0 1 5`, `1 2 3`, ... are a path with values, unless the next two are a path too.
        first, second, third = self._cells(i), self._cells(i + 1), self._cells(i + 2)
        is_path = second[:-1] == first[1:] or second[1:] == first[:-1]
        return not is_path or (are_consecutive(third) and second[1:] == third[:-1])
