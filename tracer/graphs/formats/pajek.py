"""Pajek's `.net` files."""

from collections.abc import Iterator
from itertools import pairwise

from tracer.graphs import table
from tracer.graphs.draft import COST_NAMES, Draft
from tracer.graphs.formats.matrix_market import is_zero
from tracer.graphs.table import Row, is_number

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read(draft: Draft) -> None:
    document, order = draft.document, None
    for (line, (name, *rest)), body in _sections(draft):
        name = name.lower()
        if name == "*vertices" and order is None and rest:
            order = draft.count(rest[0], "vertices", line)
            _vertices(draft, body, order)
        elif name in _LINKS and order is not None:
            if name == "*matrix":
                _matrix(draft, body, order, line)
            else:
                _links(draft, body, order, name)
                if len(rest) == 1 and rest[0].isdecimal() and not name.endswith("list"):
                    draft.require(draft.count(rest[0], "edges", line), len(body), "edges", line)
        elif name != "*network" or order is not None or body:
            expected = "'*Vertices N'" if order is None else "a section of edges or arcs"
            raise document.bad_line(line, f"expected {expected}")
    if order is None:
        raise document.error(1, "the line '*Vertices N' is missing")
    draft.numbered_from(1, order)


def _sections(draft: Draft) -> Iterator[tuple[Row, list[Row]]]:
    rows = list(table.rows(draft.document, table.SPACE))
    starts = [i for i, (_, fields) in enumerate(rows) if not i or fields[0].startswith("*")]
    for start, end in pairwise([*starts, len(rows)]):
        yield rows[start], rows[start + 1 : end]


def _vertices(draft: Draft, body: list[Row], order: int) -> None:
    """A line has a number, a label, and then coordinates, a shape and named attributes."""
    for line, (number, *rest) in body:
        if (v := draft.position(number, order, line)) in draft.names:
            raise draft.document.bad_line(line, "the vertex is declared twice")
        draft.names[v] = rest[0] if rest and rest[0] else str(v + 1)
        for name, value in pairwise(rest[1:]):
            if name.lower() in COST_NAMES or (is_number(value) and not is_number(name)):
                draft.give(v, name, value, line)
    if 0 < len(body) < order:
        draft.document.note(
            f"{order - len(body):,} of the {order:,} vertices have no line of their own"
        )


def _links(draft: Draft, body: list[Row], order: int, section: str) -> None:
    pairs, listed = draft.arcs if "arcs" in section else draft.edges, section.endswith("list")
    for line, fields in body:
        if not listed and len(fields) < 2:
            raise draft.document.bad_line(line, "an edge needs two vertices")
        u, *others = (
            draft.position(end, order, line) for end in (fields if listed else fields[:2])
        )
        pairs += [(u, v) for v in others]
        draft.edge_values |= not listed and fields[2:3] not in ([], ["1"], ["1.0"])


def _matrix(draft: Draft, body: list[Row], order: int, header: int) -> None:
    draft.require(order, len(body), "rows", header)
    for u, (line, fields) in enumerate(body):
        if len(fields) != order or not all(map(is_number, fields)):
            raise draft.document.bad_line(line, f"expected {order} numbers")
        draft.arcs += [(u, v) for v, entry in enumerate(fields) if not is_zero(entry)]
        draft.edge_values |= not set(fields) <= {"0", "1"}
