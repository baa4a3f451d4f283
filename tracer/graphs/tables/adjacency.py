"""A table in which each row has a vertex and its neighbours: adjacency lists, and SIF."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.tables import column_names as names
from tracer.graphs.tables.delimiters import is_value
from tracer.graphs.tables.end_columns import LINKS
from tracer.graphs.tables.interpretations import Evidence, Reading
from tracer.graphs.tables.rows import Row, is_number
from tracer.graphs.tables.table import Table

FORMATS = ("adjlist", "sif")
_NEIGHBOURS = re.compile(r"neighbou?r|targets|adjacen|friends", re.IGNORECASE)
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}
"""Those of Cytoscape's manual."""


def readings(table: Table) -> Iterator[Reading]:
    headed = _has_a_header(table) if table.choices.header is None else table.choices.header
    rows = table.rows[headed:]
    # networkx opens both its kinds of adjacency list with the command line and the time.
    by_networkx = any(line == 2 and text.startswith("# GMT ") for line, text in table.remarks)
    if _is_multiline(rows):
        cause = "this is networkx's multi-line adjacency list, which is not read"
        raise table.document.bad_line(table.line, cause, "Save the graph with write_adjlist")
    if table.stated != "sif":
        stated = table.stated == "adjlist" or by_networkx
        titles = table.rows[0][1][1:] if headed and table.rows else []
        stated |= len(titles) > 1 and all(map(_NEIGHBOURS.match, titles))
        lists = _spread(table, rows)
        evidence, rival = (Evidence.STATED, False) if stated or lists else _for_a_list(table, rows)
        if evidence or len(table.widths) > 1:
            fill = partial(_fill_list, lists or rows)
            yield Reading(evidence, "an adjacency list", {"format": "adjlist"}, fill, rival)
    if table.stated != "adjlist":
        stated = table.stated == "sif"
        evidence, rival = (Evidence.STATED, False) if stated else _for_sif(table, rows)
        if evidence:
            # Under a header, further columns are no targets.
            entries = [(line, fields[:3]) for line, fields in rows] if headed else rows
            yield Reading(evidence, "SIF", {"format": "sif"}, partial(_fill_sif, entries), rival)


def _has_a_header(table: Table) -> bool:
    """Names of columns, that occur nowhere else."""
    top = table.rows[0][1][:3] if table.rows else []
    lists = top[1:] and all(map(_NEIGHBOURS.match, top[1:]))
    if not (lists or names.plain_ends(top) or (top[2:] and names.paired_ends(top) == [(0, 2)])):
        return False
    return not (top[0][-1:].isdecimal() and len(top[0]) < 4) and all(
        set(top).isdisjoint(fields) for _, fields in table.rows[1:]
    )


def _spread(table: Table, rows: Sequence[Row]) -> list[Row]:
    """The rows, if each has its neighbours in one cell or after an arrow, as in `a -> b,c`."""
    arrows = bool(rows) and all(fields[1:] and fields[1] in LINKS for _, fields in rows)
    if (max(table.widths, default=0) != 2 and not arrows) or not (heads := _heads(rows)):
        return []
    spread: list[Row] = []
    listed: list[str] = []
    for line, (head, *rest) in rows:
        cell = " ".join(rest[arrows:])
        parts = re.split(r"[,;|]" if re.search(r"[,;|]", cell) else r"\s", cell.strip("[]{}"))
        near = [cell] if cell in heads else [part.strip(" '") for part in parts]
        listed += near if near[1:] else []
        spread.append((line, [head, *near]))
    known = [v for v in listed if v in heads]
    return spread if len(set(known)) > 1 and 3 * len(known) > 2 * len(listed) else []


def _heads(rows: Sequence[Row]) -> set[str]:
    """Empty, unless each vertex heads one row at most. Such an edge list would have no diamond."""
    heads: set[str] = set()
    for _, fields in rows:
        if fields[0] in heads:
            return set()
        heads.add(fields[0])
    return heads


def _is_multiline(rows: Sequence[Row]) -> bool:
    """A vertex and its degree, and then a line for each neighbour and its dictionary."""
    position = neighbours = 0
    while position < len(rows):
        if len(fields := rows[position][1]) != 2 or not is_whole(fields[1]) or fields[1][9:]:
            return False
        below = rows[position + 1 : (position := position + 1 + int(fields[1]))]
        if not all(len(each) == 2 and each[1].startswith("{") for _, each in below):
            return False
        neighbours += len(below)
    return position == len(rows) and neighbours > 0


def _for_a_list(table: Table, rows: Sequence[Row]) -> tuple[Evidence, bool]:
    if max(table.widths, default=0) < 3 or not (heads := _heads(rows)):
        return Evidence.NONE, True
    further = {cell for _, fields in rows for cell in fields[2:]} - heads - {""}
    numbered = all(map(is_whole, heads))
    if any(not is_whole(cell) if numbered else is_value(cell) for cell in further):
        return Evidence.NONE, True
    arcs = Counter((fields[0], v) for _, fields in rows for v in fields[1:] if v)
    closed, ragged = all(v in heads for _, v in arcs), len(table.widths) > 1
    simple = all(count == 1 and u != v for (u, v), count in arcs.items())
    mirrored = all(arcs[v, u] == count for (u, v), count in arcs.items())
    if (
        closed
        and len(rows) > 2
        and (1 in table.widths or (mirrored and (simple or ragged or min(table.widths) > 3)))
    ):
        return Evidence.SHOWN, False
    return Evidence.USUAL if ragged or (closed and simple) else Evidence.NONE, True


def _fill_list(rows: Sequence[Row], draft: Draft) -> str:
    """An edge may be listed at one of its ends, or at both."""
    for line, (head, *near) in rows:
        if not head or any(v.startswith("{") and is_value(v) for v in near):
            raise draft.document.bad_line(line, "expected a vertex and its neighbours")
        u = draft.vertex(head)
        draft.arcs += [(u, draft.vertex(v)) for v in near if v]
    arcs = Counter(draft.arcs)
    if all(arcs[v, u] == count for (u, v), count in arcs.items()):
        draft.edges, draft.arcs = [(u, v) for u, v in draft.arcs if u <= v], []
    elif not any((v, u) in arcs for u, v in arcs if u != v):
        draft.edges, draft.arcs = draft.arcs, []
    return "adjlist"


def _for_sif(table: Table, rows: Sequence[Row]) -> tuple[Evidence, bool]:
    """The second column has a few words of its own, and what follows is like the first."""
    if max(table.widths, default=0) < 3 or 2 in table.widths or len(rows) < 2:
        return Evidence.NONE, True
    if any(is_number(fields[1]) for _, fields in rows[:20] if fields[1:]):
        return Evidence.NONE, True
    relations = Counter(fields[1] for _, fields in rows if fields[1:])
    heads = {fields[0] for _, fields in rows}
    if not heads.isdisjoint(relations) or not any(map(str.isalpha, "".join(relations))):
        return Evidence.NONE, True
    targets = {v for _, fields in rows for v in fields[2:]}
    numbered = all(map(is_whole, heads))
    alike = all(is_whole(v) if numbered else not is_value(v) for v in targets - heads)
    known = _RELATIONS.issuperset(relations)
    shared = len(heads & targets) >= 0.3 * len(heads | targets)
    if not alike or not targets.isdisjoint(relations) or not (known or shared):
        return Evidence.NONE, True
    headless = relations["".join(rows[0][1][1:2])] > 1
    sure = known or (not numbered and headless and 2 * len(relations) <= len(rows))
    return (Evidence.SHOWN, False) if sure else (Evidence.USUAL, True)


def _fill_sif(rows: Sequence[Row], draft: Draft) -> str:
    """The format ignores a repeated entry. Only another relation makes a parallel edge."""
    entries, total = {}, 0
    for line, (head, *rest) in rows:
        if len(rest) == 1 or not head:
            raise draft.document.bad_line(line, "expected a vertex, a relation and its targets")
        u = draft.vertex(head)
        for v in filter(None, rest[1:]):
            entries[u, rest[0], v] = u, draft.vertex(v)
            total += 1
    draft.arcs += entries.values()
    if total > len(entries):
        draft.note(f"{total - len(entries):,} repeated entries count once, as SIF has it")
    return "sif"
