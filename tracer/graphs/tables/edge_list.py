"""The parser of edge lists: an edge on each row. It is the default for a table.

`preamble.py` finds what stands above the edges, and `end_columns.py` the two columns of their ends.
"""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from attrs import frozen

from tracer.graphs.draft import Draft, Pairs
from tracer.graphs.fields import is_small_whole, is_whole
from tracer.graphs.questions import Reading
from tracer.graphs.tables.column_names import name_different_kinds
from tracer.graphs.tables.end_columns import ARROWS, EndColumns, find_end_columns, reading_of
from tracer.graphs.tables.extra_columns import check_extra_columns
from tracer.graphs.tables.labels import check_labels, without_float_suffixes
from tracer.graphs.tables.preamble import HEADER_READINGS, Preamble, find_preamble
from tracer.graphs.tables.rows import SPACE, Row, field_at
from tracer.graphs.tables.table import TWO_MODE_READINGS, Evidence, Layout, Table
from tracer.system.errors import InputError

FORMAT_NAMES = ("edgelist", "konect")
_KONECT_COUNTS = re.compile(r"% *(\d{1,18})\s+\d+\s+\d+")
_SNAP_COUNTS = re.compile(r"# *Nodes: *\d+\s+Edges: *(\d{1,18})\b.*", re.I | re.A)
_VERTICES_HEADING = re.compile(r"[#%/]+ *(nodes|vertices):?", re.I)
_EDGES_HEADING = re.compile(r"[#%/]+ *(edges|links|arcs):? *", re.I)
_DIRECTION_COLUMNS = {"type": ("directed", "undirected", "mutual"), "directed": ("true", "false")}
"""The names of columns that say whether a row is an arc, and their values. The first means yes."""


def layouts(table: Table) -> Iterator[Layout]:
    """Yield the layout of an edge list, even if it can only say why the table is not one."""
    konect_kind = _konect_kind(table)
    try:
        preamble = Preamble() if konect_kind else find_preamble(table)
        body = table.rows[preamble.length :]
        if konect_kind and not table.choices.columns:
            ends = EndColumns(evidence=Evidence.STATED)
        else:
            ends = find_end_columns(table, preamble.header, body)
    except InputError as error:
        yield Layout(Evidence.DEFAULT, ("an edge list", {}), partial(_fail, error))
        return
    flags = {"format": "edgelist"} if table.delimiter == SPACE else reading_of(ends.columns)[1]
    fill = _EdgeList(table, preamble, ends, body, konect_kind).fill
    yield Layout(max(preamble.evidence, ends.evidence), ("an edge list", flags), fill)


def _fail(error: InputError, _: Draft) -> str:
    raise error


def _konect_kind(table: Table) -> str | None:
    """Return "sym", "asym" or "bip" for a KONECT file, and None for any other."""
    if table.konect is None:
        if table.stated_format == "konect":
            raise table.document.bad_line(1, "expected '% sym', '% asym' or '% bip'")
        return None
    if table.konect["values"] == "dynamic" and table.stated_format is None:
        cause = "in this KONECT network, edges are added and removed over time"
        raise table.document.doubt(1, cause, "", [("an edge on each line", {"format": "konect"})])
    return table.konect["kind"].lower()


@frozen
class _EdgeList:
    """A table read as an edge list, with a given preamble and given end columns."""

    table: Table
    preamble: Preamble
    ends: EndColumns
    body: Sequence[Row]
    """The rows below the preamble."""
    konect_kind: str | None

    def _record_doubts(self, draft: Draft) -> None:
        """Record the other readings of the first row, of the ends, and of the kinds of vertices."""
        line, names = self.preamble.header or (self.table.first_line, [])

        def doubt(readings: Sequence[Reading], *, favours_rivals: bool = True) -> None:
            draft.doubts.append(draft.document.ambiguity(line, readings))
            draft.doubts[-1].favours_rivals = favours_rivals

        if self.preamble.may_be_header:
            doubt(HEADER_READINGS)
        if self.ends.rivals:
            readings = [reading_of(pair, names) for pair in (self.ends.columns, *self.ends.rivals)]
            doubt(readings, favours_rivals=self.ends.favours_rivals)
        # `userId,movieId` may number each kind on its own.
        end_names = (field_at(names, i) for i in self.ends.columns)
        if self.table.choices.two_mode is None and name_different_kinds(*end_names):
            sources, targets = ({field_at(f, i) for _, f in self.body} for i in self.ends.columns)
            if any(map(is_whole, sources & targets)):
                doubt(TWO_MODE_READINGS[::-1])

    def fill(self, draft: Draft) -> str:
        """Fill in the draft, and return the key of the format."""
        two_mode = self.table.choices.two_mode
        if two_mode is None:
            two_mode = self.konect_kind == "bip"
        self._record_doubts(draft)
        draft.notices += self.preamble.notices
        body = self._without_repeated_headers(draft)
        pairs = self._add_vertices(draft, body, two_mode=two_mode)
        if (directions := self._direction_of_each_row(body)) is not None:
            for pair, is_arc in zip(pairs, directions, strict=True):
                (draft.arcs if is_arc else draft.edges).append(pair)
        elif self.konect_kind == "asym" or self.table.says_directed:
            draft.arcs += pairs
        else:
            draft.edges += pairs
        draft.multigraph = self.konect_kind is not None and two_mode

        if max(self.table.widths, default=0) > 2:
            check_extra_columns(draft, self.table, self.preamble, self.ends, body)
        self._check_comments(body)
        check_labels(draft, body, self.ends.columns)
        if self.konect_kind:
            return "konect"
        return {SPACE: "edgelist", "\t": "tsv"}.get(self.table.delimiter, "csv")

    def _without_repeated_headers(self, draft: Draft) -> Sequence[Row]:
        """Return the body without the copies of the header that concatenated files have."""
        names = self.preamble.header[1] if self.preamble.header else []
        if not names or is_whole(names[0]) or self.ends.evidence < Evidence.PATTERN:
            return self.body
        body = [row for row in self.body if row[1] != names]
        repeats = len(self.body) - len(body)
        first_names = set(names[:2])
        if not repeats or any(not first_names.isdisjoint(fields[:2]) for _, fields in body):
            return self.body
        draft.note(f"skipped {repeats:,} repeat(s) of the header")
        return body

    def _add_vertices(self, draft: Draft, body: Sequence[Row], *, two_mode: bool) -> Pairs:
        """Add the vertices in order of appearance, and return the two ends of each row."""
        source, target = self.ends.columns
        left, right = ({}, {}) if two_mode else (draft.vertex_by_id, draft.vertex_by_id)
        body = without_float_suffixes(body, source, target)
        # This is the hot loop for large files, so missing ends are looked for only afterwards.
        add_left, add_right = left.setdefault, right.setdefault
        try:
            pairs = [
                (add_left(fields[source], len(left)), add_right(fields[target], len(right)))
                for _, fields in body
            ]
            complete = "" not in left and "" not in right
        except IndexError:
            complete = False
        if not complete:
            line = next(n for n, f in body if not field_at(f, source) or not field_at(f, target))
            raise draft.document.bad_line(line, "an edge needs two vertices")
        if not two_mode:
            return pairs
        draft.set_two_mode_vertices(list(left), list(right))
        return [(u, len(left) + v) for u, v in pairs]

    def _direction_of_each_row(self, body: Sequence[Row]) -> list[bool] | None:
        """Return whether each row is an arc, if arrows or a column like Gephi's `Type` say so."""
        names = self.preamble.header[1] if self.preamble.header else []
        for i, name in enumerate(names):
            values = _DIRECTION_COLUMNS.get(name.lower())
            if values and i not in self.ends.columns:
                cells = [field_at(fields, i).lower() for _, fields in body]
                if set(cells) <= {*values, ""}:
                    return [cell == values[0] for cell in cells]
        if self.ends.columns == (0, 2) and body and body[0][1][1] in ARROWS:
            return [fields[1] in ARROWS for _, fields in body]
        return None

    def _check_comments(self, body: Sequence[Row]) -> None:
        """Raise InputError if a comment announces a list of vertices or a wrong count of edges."""
        document = self.table.document
        counts_pattern = _KONECT_COUNTS if self.konect_kind else _SNAP_COUNTS
        for line, text in self.table.top_comments:
            if _VERTICES_HEADING.fullmatch(text) and any(
                map(_EDGES_HEADING.fullmatch, document.lines[self.table.first_line :])
            ):
                advice = "Pass those as --weights, and the edges in a file of their own"
                raise document.bad_line(line, "vertices come before the edges", advice)
            match = counts_pattern.fullmatch(text)
            if match and not self._has_edge_count(body, int(match[1])):
                cause = f"the file has {len(body):,} edges, not as announced"
                raise document.bad_line(line, cause, "If the file is complete, delete that comment")

    def _has_edge_count(self, body: Sequence[Row], count: int) -> bool:
        """Return whether `count` is the number of rows, half of it, or KONECT's multiplicities."""
        if len(body) in (count, 2 * count):
            return True
        if not self.konect_kind:
            return False
        thirds = (field_at(fields, 2) for _, fields in body)
        return count == sum(int(third) if is_small_whole(third) else 1 for third in thirds)
