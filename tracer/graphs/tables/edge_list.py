"""A table as a list of edges, KONECT's and SNAP's included."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from attrs import frozen

from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.tables import column_names as names
from tracer.graphs.tables.delimiters import is_value
from tracer.graphs.tables.end_columns import ARROWS, Ends, ends_in
from tracer.graphs.tables.extra_columns import explain_further_columns
from tracer.graphs.tables.interpretations import Evidence, Reading
from tracer.graphs.tables.labels import explain_labels, with_whole_floats
from tracer.graphs.tables.preamble import Opening, openings
from tracer.graphs.tables.rows import SPACE, Row
from tracer.graphs.tables.table import Table

FORMATS = ("edgelist", "konect")
_KONECT_COUNTS = re.compile(r"% *(\d{1,18})\s+\d+\s+\d+")
_VERTICES = re.compile(r"[#%/]+ *(nodes|vertices):?", re.I)
_EDGES = re.compile(r"[#%/]+ *(edges|links|arcs):? *", re.I)
_SNAP_COUNTS = re.compile(r"# *Nodes: *\d+\s+Edges: *(\d{1,18})\b.*", re.I | re.A)


def readings(table: Table) -> Iterator[Reading]:
    konect = table.konect
    if table.stated == "konect" and konect is None:
        raise table.document.bad_line(1, "expected '% sym', '% asym' or '% bip'")
    kind = konect[1].lower() if konect else None
    if konect and konect[2] == "dynamic" and table.stated is None:
        cause = "in this KONECT network, edges come and go"
        raise table.document.bad_line(1, cause, "--format konect takes each line for an edge")
    for opening in [Opening()] if konect else openings(table):
        body = table.rows[opening.skipped :]
        for ends in (
            [Ends()]
            if konect and not table.choices.columns
            else ends_in(table, opening.header, body)
        ):
            evidence = Evidence.STATED if konect else max(opening.evidence, ends.evidence)
            columns = "{},{}".format(*(column + 1 for column in ends.columns))
            options = {"format": "edgelist"} if table.delimiter == SPACE else {}
            options |= {"columns": columns, "header": "yes" if opening.skipped else "no"}
            what = f"edges in columns {columns}" + " below a header" * bool(opening.skipped)
            modes = _modes(table, opening.header, body, ends, kind)
            for two_mode in modes:
                yield Reading(
                    evidence,
                    what + " between two kinds of vertices" * (two_mode and len(modes) > 1),
                    options | {"two-mode": "yes" if two_mode else "no"},
                    partial(_EdgeList(table, opening, ends, body, kind).fill, two_mode=two_mode),
                    opening.rival or ends.rival,
                )


def _modes(
    table: Table, header: Row | None, body: Sequence[Row], ends: Ends, kind: str | None
) -> list[bool]:
    """Whether the two columns number different things. Both, if only their names suggest it."""
    if table.choices.two_mode is not None or kind is not None:
        return [kind == "bip" if table.choices.two_mode is None else table.choices.two_mode]
    if header is None or max(ends.columns) >= min([len(header[1]), *(len(f) for _, f in body)]):
        return [False]
    if not names.name_two_kinds(*(header[1][i] for i in ends.columns)):
        return [False]
    one, other = ({fields[i] for _, fields in body} for i in ends.columns)
    return [False, True] if any(map(is_whole, one & other)) else [False]


@frozen
class _EdgeList:
    table: Table
    opening: Opening
    ends: Ends
    body: Sequence[Row]
    konect: str | None

    def fill(self, draft: Draft, *, two_mode: bool) -> str:
        if flaw := self.opening.flaw or self.ends.flaw:
            raise flaw
        draft.notices += self.opening.notes
        body = self._without_repeated_headers(draft)
        pairs = self._pairs(draft, body, two_mode=two_mode)
        directed = self._directed(body)
        if isinstance(directed, bool):
            (draft.arcs if directed else draft.edges).extend(pairs)
        else:
            for pair, is_arc in zip(pairs, directed, strict=True):
                (draft.arcs if is_arc else draft.edges).append(pair)
        draft.multigraph = self.konect is not None and two_mode
        if max(self.table.widths, default=0) > 2:
            explain_further_columns(draft, self.table, self.opening, self.ends, body)
        self._explain_remarks(body)
        self._refuse_nothing(body, pairs)
        explain_labels(draft, body, self.ends.columns)
        if self.konect:
            return "konect"
        return {SPACE: "edgelist", "\t": "tsv"}.get(self.table.delimiter, "csv")

    def _without_repeated_headers(self, draft: Draft) -> Sequence[Row]:
        if self.opening.header is None or self.ends.evidence < Evidence.SHOWN:
            return self.body
        heading = self.opening.header[1]
        body = (
            self.body if is_whole(heading[0]) else [row for row in self.body if row[1] != heading]
        )
        repeats, ends = len(self.body) - len(body), {*heading[:2]}
        if not repeats or any(not ends.isdisjoint(fields[:2]) for _, fields in body):
            return self.body
        draft.note(f"skipped {repeats:,} repeat(s) of the header")
        return body

    def _pairs(self, draft: Draft, body: Sequence[Row], *, two_mode: bool) -> list[tuple[int, int]]:
        source, target = self.ends.columns
        left, right = ({}, {}) if two_mode else (draft.number, draft.number)
        body = with_whole_floats(body, source, target)
        one, other = left.setdefault, right.setdefault
        try:
            pairs = [(one(f[source], len(left)), other(f[target], len(right))) for _, f in body]
        except IndexError:
            left[""] = 0
        if "" in left or "" in right:
            line = next(n for n, f in body if not all(f[i:] and f[i] for i in (source, target)))
            raise draft.document.bad_line(line, "an edge needs two vertices")
        if not two_mode:
            return pairs
        draft.two_sides(list(left), list(right))
        return [(u, len(left) + v) for u, v in pairs]

    def _directed(self, body: Sequence[Row]) -> bool | list[bool]:
        """For all rows, or for each, as Gephi has it."""
        for i, title in enumerate(self.opening.header[1] if self.opening.header else ()):
            words = {"type": ("directed", "undirected", "mutual"), "directed": ("true", "false")}
            if (known := words.get(title.lower())) and i not in self.ends.columns:
                cells = ["".join(fields[i : i + 1]).lower() for _, fields in body]
                if set(cells) <= {*known, ""}:
                    return [cell == known[0] for cell in cells]
        if self.ends.columns == (0, 2) and body and body[0][1][1] in ARROWS:
            return [fields[1] in ARROWS for _, fields in body]
        return self.konect == "asym" or self.table.says_directed

    def _explain_remarks(self, body: Sequence[Row]) -> None:
        for line, text in self.table.remarks:
            if _VERTICES.fullmatch(text) and any(
                map(_EDGES.fullmatch, self.table.document.lines[self.table.line :])
            ):
                advice = "Pass those as --weights, and the edges in a file of their own"
                raise self.table.document.bad_line(line, "vertices come before the edges", advice)
            pattern = _KONECT_COUNTS if self.konect else _SNAP_COUNTS
            if (match := pattern.fullmatch(text)) and int(match[1]) not in (
                len(body),
                len(body) / 2,
            ):
                if self.konect and int(match[1]) == _multiplicities(body):
                    continue
                cause = f"the file has {len(body):,} edges, not as announced"
                advice = "If the file is whole, delete that comment"
                raise self.table.document.bad_line(line, cause, advice)

    def _refuse_nothing(self, body: Sequence[Row], pairs: Sequence[tuple[int, int]]) -> None:
        """Plain loops are how isolated vertices are written. Otherwise, no edge is a misreading."""
        document = self.table.document
        if any(u != v for u, v in pairs):
            return
        guessed = self.opening.header is not None and self.ends.evidence == Evidence.USUAL
        further = body[0][1][2:] if body else []
        if further and (guessed or (len(body) > 2 and not is_value(further[0]))):
            raise document.bad_line(body[0][0], "every edge is a loop", "Pass --columns A,B")
        if (
            not body
            and not self.table.rows
            and not self.konect
            and self.table.choices.comments is None
        ):
            lines = sum(bool(line.strip()) for line in document.lines)
            if lines > 3:
                cause = f"all its {lines:,} lines are comments, so there is no edge"
                raise document.error(1, f"{cause}. If the graph is empty, pass --comments yes")


def _multiplicities(body: Sequence[Row]) -> int:
    return sum(int(f[2]) if f[2:] and is_whole(f[2]) and len(f[2]) < 19 else 1 for _, f in body)
