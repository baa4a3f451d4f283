"""Finding the two columns of an edge list that hold the ends of its edges.

`--columns` decides, or else the names in the header, or else an arrow as in `a -> b`, or else the
values. Ends look like ends: their values repeat, and unless the graph is two-mode they share them.
A column in which no value repeats is a key. With a key as an end the graph can have no diamond, so
that mistake would be "proved optimal"; a key is therefore no end while another pair fits.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

from tracer.graphs.fields import are_consecutive, is_edge_value, is_number, is_small_whole, is_whole
from tracer.graphs.questions import Reading
from tracer.graphs.tables import column_names
from tracer.graphs.tables.column_names import LABEL_NAMES, form_of, is_row_id_name, mentions_value
from tracer.graphs.tables.preamble import is_column_number
from tracer.graphs.tables.rows import Row, field_at
from tracer.graphs.tables.table import Evidence, Table
from tracer.system.errors import excerpt

ARROWS = {"->", "-->", "\N{RIGHTWARDS ARROW}"}
EDGE_SYMBOLS = {"-", "--", "<->", "\N{EN DASH}", *ARROWS}
"""What may stand between the two ends of an edge."""
LARGE_OVERLAP = 0.3
"""The share of common values (Jaccard index) from which two columns seem to list one set."""
_QUICK_TEST_ROWS = 2000
"""How many rows are tried first, in the hope of an answer without reading a whole column."""
_MAX_RIVALS = 3
_MIN_MESH_VERTICES = 50
_NAME_THE_ENDS = "If two columns are the ends, name them with --columns"

Pair = tuple[int, int]


class EndColumns(NamedTuple):
    """The columns, counted from 0, of the source and the target."""

    columns: Pair = (0, 1)
    evidence: Evidence = Evidence.DEFAULT
    rivals: Sequence[Pair] = ()
    """Other pairs that look like ends too."""
    favours_rivals: bool = False
    """Whether the first of those looks more like ends than the chosen pair does."""


def reading_of(pair: Pair, names: Sequence[str] = ()) -> Reading:
    """Return the reading in which these columns are the ends."""
    one, other = (excerpt(name, 30) if (name := field_at(names, i)) else i + 1 for i in pair)
    return f"edges between columns {one} and {other}", {"columns": f"{pair[0] + 1},{pair[1] + 1}"}


def find_end_columns(table: Table, header: Row | None, body: Sequence[Row]) -> EndColumns:
    """Return the most likely ends. Raise InputError if no two columns look like ends."""
    if table.choices.columns is not None:
        source, target = (_find_column(table, header, name) for name in table.choices.columns)
        if source == target:
            raise table.document.error(None, "--columns names the same column twice")
        return EndColumns((source, target), Evidence.STATED)

    names = header[1] if header else []
    columns = _Columns(names, body)
    stated = column_names.source_target_columns(names)
    if not stated and body and all(len(f) > 2 and f[1] in EDGE_SYMBOLS for _, f in body):
        return EndColumns((0, 2), Evidence.STATED)
    if named := stated or column_names.paired_end_columns(names):
        rivals = [*named[1:], *columns.rivals_of_named(named[0], is_stated=bool(stated))]
        return EndColumns(named[0], Evidence.STATED if stated else Evidence.PATTERN, rivals)
    pair, *rivals = columns.likely_ends()
    if len(body) > 1 and (cause := columns.objection(pair)):
        readings = [reading_of(each, names) for each in rivals]
        raise table.document.doubt(header[0] if header else body[0][0], *cause, readings)
    return EndColumns(pair, rivals=rivals, favours_rivals=columns.is_outdone(pair, rivals))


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


class _Columns:
    """Answers questions about the values in the columns that every row has."""

    def __init__(self, names: Sequence[str], body: Sequence[Row]) -> None:
        self._names = names
        self._body = body
        self._width = min(column_names.MAX_COLUMNS, min((len(f) for _, f in body), default=0))
        # The caches must not refer to `self`: that cycle would keep the rows in memory, since
        # `solve` runs without the cycle collector.
        self._start = cache(lambda i: [fields[i] for _, fields in body[:_QUICK_TEST_ROWS]])
        self._values = cache(lambda i: {fields[i] for _, fields in body})

    def likely_ends(self) -> list[Pair]:
        """Return the first two columns that may be ends, and then the other pairs that fit."""
        usable = [i for i in range(self._width) if not self._is_index(i)]
        unnamed = [i for i in usable if not self._is_named_value(i)]
        if len(unnamed) > 1 and self._share(*unnamed[:2]):
            usable = unnamed
        while len(usable) > 2 and (key := self._sure_key(*usable[:3])) is not None:
            usable.remove(key)
        has_only_loops = len(usable) > 2 and self._start(usable[0]) == self._start(usable[1])
        if has_only_loops and (self._names or not all(map(is_edge_value, self._start(usable[2])))):
            return [(usable[0], usable[1]), (usable[0], usable[2])]
        if len(usable) < 3 or len(self._body) < 3:
            return [(usable[0], usable[1]) if len(usable) > 1 else (0, 1)]
        first, second = usable[:2]
        rivals = []
        if self._are_unrelated(first, second):
            # With a key as an end, the graph would be a set of stars, which needs less to doubt it.
            least = 0 if self._is_key(first) or self._is_key(second) else LARGE_OVERLAP
            for i, j in combinations(usable, 2):
                # Two columns of flags or ratings overlap too, but have few distinct values.
                is_varied = len(self._values(i) | self._values(j)) > (2 if i <= second else 10)
                fits = is_varied and self._are_alike(i, j) and self._start(i) != self._start(j)
                if fits and self._overlap(i, j) > least:
                    rivals.append((i, j))
            rivals.sort(key=lambda pair: -self._overlap(*pair))
        if self._may_be_key_of(first, second, second + 1):
            rivals.insert(0, (second, second + 1))
        return [(first, second), *rivals[:_MAX_RIVALS]]

    def rivals_of_named(self, named: Pair, *, is_stated: bool) -> list[Pair]:
        """Return a pair that may be the ends despite the names, as in `person1,person2,from,to`."""
        if self._width == len(self._names) + 1 and named == (0, 1):  # The header may lack a name.
            return [(1, 2)] if _Columns([], self._body)._may_be_key_of(0, 1, 2) else []
        if max(named) < 2 or self._width < 3:
            return []
        i, j = self.likely_ends()[0]
        if {i, j} == set(named) or not self._share(i, j):
            return []
        if not is_stated:
            return [] if self._is_key(i) else [(i, j)]
        are_words = all(cell and not is_edge_value(cell) for cell in self._start(i))
        look_like_ends = are_words or column_names.paired_end_columns(self._names[i : j + 1])
        return [(i, j)] if j < min(named) and look_like_ends and self._are_alike(i, j) else []

    def objection(self, pair: Pair) -> tuple[str, str] | None:
        """Return a cause and advice if the table is something other than edges between the pair."""
        if self._width < 2:
            return None
        # Cytoscape has a column with the relation, `pp`, and another with the name `a (pp) b`.
        if self._names and any(f" ({r}) " in n for r, n in permutations(self._body[0][1][:40], 2)):
            cause = "this is Cytoscape's table of edges, which has both ends inside one name"
            return cause, "Export the network as SIF, GraphML or Cytoscape JSON"
        words = {name for name in self._names if name and not is_number(name)}
        needed = max(3, len(self._names) / 2, len(self._body) / 2)
        if len(words) >= needed and any(
            len(words & self._values(i)) >= needed for i in range(self._width)
        ):
            return "this looks like a matrix, but not every row is a label and its entries", ""
        if pair == (0, 1) and self._has_third_end():
            return "each row has more than two vertices, as in a mesh", _NAME_THE_ENDS
        for one, other in (pair, pair[::-1]):
            name, other_name = field_at(self._names, one), field_at(self._names, other)
            is_value = self._is_named_value(other) or self._is_measure(other, beside=one)
            gives_stars = self._is_key(one) and self._are_stars(*pair)
            is_no_vertex = gives_stars or are_consecutive(self._start(one))
            if (column_names.is_end_name(other_name) and is_no_vertex) or (
                column_names.is_end_name(name) and is_value
            ):
                return "the header names only one end of the edges", _NAME_THE_ENDS
            lists_vertices = name.casefold() in ("suid", *LABEL_NAMES) and self._is_key(one)
            is_attribute = is_value or (gives_stars and not column_names.is_role_name(other_name))
            is_list = is_attribute if lists_vertices else gives_stars and is_value
            if is_list and len(self._body) > 2:
                advice = f"If this lists vertices, pass it as --weights. {_NAME_THE_ENDS}"
                return "no two columns look like the ends of edges", advice
        return None

    def is_outdone(self, pair: Pair, rivals: Sequence[Pair]) -> bool:
        """Return whether the pair gives loops, or shares its values no more than its rival does."""
        has_loops = bool(rivals) and any(f[pair[0]] == f[pair[1]] for _, f in self._body)
        return has_loops or any(self._overlap(*each) >= self._overlap(*pair) for each in rivals[:1])

    def _is_key(self, i: int) -> bool:
        start = self._start(i)
        return len(set(start)) == len(start) and len(self._values(i)) == len(self._body)

    def _are_stars(self, i: int, j: int) -> bool:
        """Return whether each edge between the two columns has an end that no other edge has."""
        edges = [(f[i], f[j]) for _, f in self._body if f[i] != f[j]]
        degrees = Counter(v for edge in edges for v in edge)
        return bool(edges) and all(1 in (degrees[u], degrees[v]) for u, v in edges)

    def _has_third_end(self) -> bool:
        """Return whether column 3 holds neighbours of column 2, far more often than by chance."""
        if self._width < 3 or self._names or len(set(self._start(2))) < _MIN_MESH_VERTICES:
            return False
        if self._start(2) == self._start(0) or set(self._start(1)).isdisjoint(self._start(2)):
            return False
        second, third = self._start(1), self._start(2)
        near = set(second)
        edges = {frozenset(f[:2]) for _, f in self._body if f[0] in near or f[1] in near}
        # The third fields of distant rows show how many neighbours chance gives.
        middle = len(third) // 2
        found, by_chance = (
            sum(frozenset(pair) in edges for pair in zip(second, column, strict=True))
            for column in (third, third[middle:] + third[:middle])
        )
        return found > len(third) / 5 + 3 * by_chance

    def _have_one_form(self, i: int, j: int) -> bool:
        """Return whether all labels of the two columns are formed alike, as `n3` and `n12` are."""
        return len(set(map(form_of, self._start(i) + self._start(j)))) == 1

    def _is_named_value(self, i: int) -> bool:
        return mentions_value(field_at(self._names, i), ignore_letters=True)

    def _is_measure(self, i: int, beside: int) -> bool:
        """Return whether the column has decimal fractions, and the one beside it has none."""
        own, other = (
            any(is_number(cell) and cell.partition(".")[2].strip("0") for cell in self._start(k))
            for k in (i, beside)
        )
        return own and not other and all(map(is_number, self._start(i)))

    def _is_index(self, i: int) -> bool:
        """Return whether the column's name says that it identifies the rows, as `edge_id` does."""
        if i >= len(self._names) or self._width < 3 or not is_row_id_name(self._names[i]):
            return False
        if not self._names[i]:  # Two columns without a name are the levels of a pandas index.
            return i == 0 and (field_at(self._names, 1) != "" or self._is_key(0))
        return self._names[i].casefold() != "id" and self._is_key(i)

    def _share(self, i: int, j: int) -> bool:
        return not set(self._start(i)).isdisjoint(self._start(j)) or self._overlap(i, j) > 0

    def _overlap(self, i: int, j: int) -> float:
        """Return the share of the two columns' distinct values that both have."""
        shared = len(self._values(i) & self._values(j))
        return shared / (len(self._values(i)) + len(self._values(j)) - shared)

    def _are_alike(self, i: int, j: int) -> bool:
        """Return whether both columns are whole numbers, or both have words, and not values."""
        if any(mentions_value(field_at(self._names, k)) for k in (i, j)):
            return False
        return all(map(is_whole, self._start(i) + self._start(j))) or all(
            any(cell and not is_edge_value(cell) for cell in self._start(k)) for k in (i, j)
        )

    def _are_unrelated(self, i: int, j: int) -> bool:
        """Return whether the columns share no value and, if numbers, lie in distant ranges."""
        if self._share(i, j):
            return False
        if not all(map(is_small_whole, self._values(i) | self._values(j))):
            return True
        # A bipartite graph often numbers its second side on from the first. That is not distant.
        one, other = (list(map(int, self._values(k))) for k in (i, j))
        return min(one) > 2 * max(other) + 20 or min(other) > 2 * max(one) + 20

    def _sure_key(self, first: int, second: int, third: int) -> int | None:
        """Return whichever of the first two columns is a key beside two ends, or None."""
        for key, end in ((first, second), (second, first)):
            if not self._is_key(key) or not self._are_alike(end, third):
                continue
            is_id = key == first and field_at(self._names, key).casefold() == "id"
            if is_id and (not self._share(key, end) or self._overlap(end, third) >= LARGE_OVERLAP):
                return key
            counts_rows = key == first and are_consecutive(self._start(key))
            # Beside numbers, a third number is often the value of the edge, so more is needed.
            has_words = not is_whole(self._start(end)[0])
            shares = self._share(end, third) and (has_words or counts_rows or bool(self._names))
            fits = shares or (has_words and counts_rows)
            if fits and len(self._body) > 2 and self._are_unrelated(key, end):
                return key
        return None

    def _may_be_key_of(self, i: int, j: int, k: int) -> bool:
        """Return whether column i may be a key, such as an index, of edges between j and k."""
        if not self._is_key(i) or min(len(self._values(j)), len(self._values(k))) < 2:
            return False
        if field_at(self._names, i).casefold() in ("id", "name"):
            return not self._is_named_value(k) and not self._is_measure(k, beside=j)
        if not self._are_alike(j, k):
            return False
        first, second, third = map(self._start, (i, j, k))
        if are_consecutive(first):
            # `0 1 5`, `1 2 3`, ... are a path with values, unless the next two are a path too, or
            # the third column has various parents: vertices from the rows above.
            is_path = second[:-1] == first[1:] or second[1:] == first[:-1]
            are_earlier = all(
                is_small_whole(p) and int(p) <= int(v) for v, p in zip(first, third, strict=True)
            )
            are_parents = are_earlier and 3 < len(set(third)) < len(third)
            return not is_path or second[1:] == third[:-1] or are_parents
        if not is_whole(second[0]) and self._have_one_form(i, j) != self._have_one_form(j, k):
            return self._have_one_form(j, k)
        is_closer = self._overlap(j, k) > max(LARGE_OVERLAP, self._overlap(i, j))
        repeats = len(first) > 5 and 2 < len(self._values(j)) < len(self._body)
        is_no_better = self._is_key(k) and self._are_alike(i, j) and self._are_unrelated(j, k)
        return (is_closer and repeats) or (self._are_unrelated(i, j) and not is_no_better)
