"""Which two columns of an edge list are the ends of its edges."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

from tracer.graphs.draft import is_whole
from tracer.graphs.tables import column_names as names
from tracer.graphs.tables.delimiters import is_value
from tracer.graphs.tables.interpretations import Evidence
from tracer.graphs.tables.preamble import is_position
from tracer.graphs.tables.rows import Row, counts_up, is_number
from tracer.graphs.tables.table import Table
from tracer.system.errors import InputError, excerpt

ARROWS = {"->", "-->", "\N{RIGHTWARDS ARROW}"}
LINKS = {"-", "--", "<->", "\N{EN DASH}", *ARROWS}
_MOST_COLUMNS = 12


class Ends(NamedTuple):
    columns: tuple[int, int] = (0, 1)
    evidence: Evidence = Evidence.USUAL
    rival: bool = False
    flaw: InputError | None = None


def ends_in(table: Table, header: Row | None, body: Sequence[Row]) -> list[Ends]:
    if (asked := table.choices.columns) is not None:
        one, other = (_column(table, header, name) for name in asked)
        if one == other:
            raise table.document.error(None, "--columns names the same column twice")
        return [Ends((one, other), Evidence.STATED)]
    titles = header[1] if header else []
    columns = _Columns(titles, body, min(table.widths) if body and len(table.widths) == 1 else None)
    if plain := names.plain_ends(titles):
        rivals = [Ends(pair, Evidence.STATED, rival=True) for pair in columns.despite(plain[0])]
        return [Ends(pair, Evidence.STATED) for pair in plain] + rivals
    if body and all(len(fields) > 2 and fields[1] in LINKS for _, fields in body):
        return [Ends((0, 2), Evidence.STATED)]
    usual = columns.usual()
    if paired := names.paired_ends(titles):
        found = [Ends(pair, Evidence.SHOWN) for pair in paired]
        if usual not in [tuple(sorted(pair)) for pair in paired] and columns.overlap(*usual):
            found += [Ends(usual, Evidence.SHOWN)] * (not columns.is_unique(usual[0]))
        return found + [Ends(p, Evidence.SHOWN, rival=True) for p in columns.shifted(paired[0])]
    if header and body and (fault := _another_table(header, body, columns)):
        return [Ends(usual, flaw=table.document.bad_line(header[0], *fault))]
    return [Ends(usual), *(Ends(pair, rival=True) for pair in columns.rivals_of(usual))]


def _column(table: Table, header: Row | None, name: str) -> int:
    if is_position(name):
        return int(name) - 1
    line, titles = header or (table.line, [])
    found = [i for i, title in enumerate(titles) if title == name]
    found = found or [i for i, title in enumerate(titles) if title.casefold() == name.casefold()]
    if len(found) != 1:
        cause = f"there is {'more than one' if found else 'no'} column {excerpt(name)}"
        raise table.document.bad_line(line, cause, "--columns takes names, or numbers from 1")
    return found[0]


def _another_table(header: Row, body: Sequence[Row], columns: "_Columns") -> tuple[str, str] | None:
    """What it is, if its rows are no edges, and what to do."""
    if any(f" ({cell}) " in name for cell, name in permutations(body[0][1][:40], 2)):
        cause = "this is Cytoscape's table of edges, which has both ends inside one name"
        return cause, "Export the network as SIF, GraphML or Cytoscape JSON"
    if len(header[1]) > 2 and names.plain_ends([fields[0] for _, fields in body[:2]]):
        return "each column is an edge here", "Transpose the table"
    if columns.repeat_the_titles():
        cause = "this looks like a matrix, but not each row is a label and then its entries"
        return cause, "If two columns are the ends of edges, pass --columns A,B"
    if columns.describe_one_thing(columns.usual()):
        advice = "pass it as --weights; if two are the ends, pass --columns A,B"
        return "no two columns look like the ends of edges", f"If this lists vertices, {advice}"
    return None


class _Columns:
    """What the values show. Unless the graph is two-mode, both ends draw on one set of labels."""

    def __init__(self, titles: Sequence[str], body: Sequence[Row], width: int | None) -> None:
        self._titles = titles
        self._body = body
        self._width = min(_MOST_COLUMNS, width or min((len(f) for _, f in body), default=0))
        self._cells = cells = cache(lambda i: [fields[i] for _, fields in body])
        self._values = cache(lambda i: set(cells(i)))

    def overlap(self, i: int, j: int) -> float:
        if max(i, j) >= self._width:
            return 0
        shared = len(self._values(i) & self._values(j))
        return shared / (len(self._values(i)) + len(self._values(j)) - shared)

    def is_unique(self, i: int) -> bool:
        start = self._body[:2000]
        if len({fields[i] for _, fields in start}) < len(start):
            return False
        return len(self._values(i)) == len(self._body)

    def usual(self) -> tuple[int, int]:
        """The first two that are no keys of the rows, and are not called values."""
        first = 0
        while first + 2 < self._width and self._is_key(first):
            first += 1
        titled = enumerate(self._titles[first : self._width], first)
        rest = [i for i, title in titled if not names.names_a_value(title, surely=True)]
        if rest[1:] and rest[1] > first + 1 and self.overlap(rest[0], rest[1]):
            return rest[0], rest[1]
        return first, first + 1

    def despite(self, named: tuple[int, int]) -> list[tuple[int, int]]:
        """Rivals of a pair of names. In `person1,person2,from,to`, those are dates."""
        if min(named) < 2:
            return self.shifted(named)
        i, j = self.usual()
        if j >= min(named) or not self.overlap(i, j) or not self._alike(i, j):
            return self.shifted(named)
        in_words = not any(map(is_value, self._values(i))) and "" not in self._values(i)
        return [(i, j)] * (in_words or bool(names.paired_ends(self._titles[i : j + 1])))

    def shifted(self, named: tuple[int, int]) -> list[tuple[int, int]]:
        """A header that is one short may lack the name of the first column, or of the last."""
        short = self._width == len(self._titles) + 1 and named == (0, 1)
        untitled = _Columns([], self._body, self._width)
        return [(1, 2)] if short and untitled._may_name_the_rows(0) else []

    def rivals_of(self, usual: tuple[int, int]) -> list[tuple[int, int]]:
        first = usual[0]
        if self._width < 3 or len(self._body) < 3:
            return []
        if usual[1] > first + 1:
            return []
        if first + 2 < self._width and (
            self._may_count_the_rows(first) or self._may_name_the_rows(first)
        ):
            return [(first + 1, first + 2)]
        if not self._are_apart(first, first + 1):
            return []
        return [
            (i, j)
            for i, j in combinations(range(first, self._width), 2)
            if self._alike(i, j)
            and self.overlap(i, j) >= 0.3
            and len(self._values(i) | self._values(j)) > (2 if i in usual else 10)
        ]

    def repeat_the_titles(self) -> bool:
        """As the labels of a matrix do."""
        titles = {title for title in self._titles if title and not is_number(title)}
        least = max(3, len(self._titles) / 2, len(self._body) / 2)
        return len(titles) >= least and any(
            len(titles & self._values(i)) >= least for i in range(self._width)
        )

    def describe_one_thing(self, columns: tuple[int, int]) -> bool:
        """As an id and a name do, or a name and a cost."""
        if len(self._body) < 3 or self._width < 2 or len(self._titles) <= columns[1]:
            return False
        for own, other in (columns, columns[::-1]):
            title = self._titles[own].casefold()
            if title not in ("suid", *names.LABEL_NAMES):
                continue
            if names.names_a_role(self._titles[other]):
                return False
            if self.is_unique(own) and (
                names.names_a_value(self._titles[other]) or not self.overlap(*columns)
            ):
                return True
        return False

    def _are_apart(self, i: int, j: int) -> bool:
        """Whether they share no label, and do not even number their vertices in one run."""
        start = self._body[:5000]
        if {fields[i] for _, fields in start} & {fields[j] for _, fields in start}:
            return False
        if not self._values(i).isdisjoint(self._cells(j)):
            return False
        labels = self._values(i) | self._values(j)
        if not all(is_whole(label) and len(label) < 19 for label in labels):
            return True
        low, high = sorted([int(label) for label in self._values(each)] for each in (i, j))
        return min(high) > 2 * max(low) + 20 or min(low) > 2 * max(high) + 20

    def _counts_up(self, i: int) -> bool:
        return counts_up([fields[i] for _, fields in self._body[:9]]) and counts_up(self._cells(i))

    def _title(self, i: int) -> str | None:
        return self._titles[i] if i < len(self._titles) else None

    def _alike(self, i: int, j: int) -> bool:
        """Whether both could be labels of one graph: whole numbers, or words."""
        if any(names.names_a_value(self._title(each) or "") for each in (i, j)):
            return False
        sample = [*self._cells(i)[:200], *self._cells(j)[:200]]
        return all(map(is_whole, sample)) or not any(
            all(is_number(cell) or cell[:1] in "{" for cell in self._cells(each)[:200])
            for each in (i, j)
        )

    def _is_key(self, i: int) -> bool:
        title = self._title(i)
        if title == "":
            # Two without a name are the levels of pandas' index, such as a pair of vertices.
            return self._title(i + 1) != "" or self.is_unique(i)
        named = title is not None and names.names_the_row(title)
        if not (named or self._counts_up(i)) or not self.is_unique(i):
            return False
        if named and names.words_of(title or "") != ("id",):
            return True
        shared, foreign = self.overlap(i + 1, i + 2), not self.overlap(i, i + 1)
        in_words = not is_whole(self._body[0][1][i + 1])
        far = shared > 0 and self._are_apart(i, i + 1)
        sure = (named and (foreign or shared >= 0.3)) or (foreign and (in_words or far))
        return sure and self._alike(i + 1, i + 2)

    def _may_name_the_rows(self, i: int) -> bool:
        """As an index does once the rows are sorted or filtered. Such edges have no diamond."""
        if len(self._body) < 6 or not self.is_unique(i) or self.is_unique(i + 1):
            return False
        shared = self.overlap(i + 1, i + 2) * (len(self._values(i + 1)) > 2)
        return self._alike(i + 1, i + 2) and shared >= 0.3 and shared > self.overlap(i, i + 1)

    def _may_count_the_rows(self, i: int) -> bool:
        """Or else each vertex has one edge, and a value: as along a path, where it leads on."""
        title = self._title(i)
        if not self._counts_up(i) and not (title and names.names_the_row(title)):
            return False
        if not self._alike(i + 1, i + 2) or 1 in (len(self._values(i + k)) for k in (1, 2)):
            return False
        own, one, other = (self._cells(i + step) for step in range(3))
        along_a_path = one[:-1] == own[1:] or one[1:] == own[:-1]
        return not along_a_path or (counts_up(other) and one[1:] == other[:-1])
