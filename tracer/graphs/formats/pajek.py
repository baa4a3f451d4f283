"""The network files (.net) and project files (.paj) of Batagelj and Mrvar's program Pajek.

A file is a sequence of sections, each opened by a line that starts with `*`. A network is
`*Vertices N` followed by sections of edges or arcs: as pairs, as lists of neighbours, or as a
matrix. A project holds several objects, such as networks and vectors, each opened by a line like
`*Network TITLE`. One network is read, and a vector with a number for each vertex may be its costs.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tracer.graphs.draft import COST_NAMES, Draft
from tracer.graphs.fields import is_number, is_whole, is_zero
from tracer.graphs.source.containers import MemberChoice
from tracer.graphs.tables.rows import SPACE, Row, split_rows
from tracer.system.errors import excerpt

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist")
_OBJECTS = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_MAX_TITLE_LINES = 3


class _PajekSection(NamedTuple):
    line: int
    keyword: str
    """The first word, with its `*`, in lower case."""
    arguments: list[str]
    body: list[Row]


class _PajekObject(NamedTuple):
    keyword: str
    title: str
    sections: list[_PajekSection]


def read(draft: Draft) -> None:
    """Fill in the draft from a Pajek network or project."""
    objects = _objects(draft)
    networks = [each for each in objects if each.keyword == "*network"]
    order = _read_network(draft, _choose_network(draft, networks))
    for keyword, title, sections in objects:
        if keyword == "*vector" and len(sections) == 1 and len(sections[0].body) == order:
            _read_vector(draft, title.removesuffix(".vec"), sections[0].body)


def _sections(draft: Draft) -> Iterator[_PajekSection]:
    rows = list(split_rows(draft.document, SPACE))
    starts = [i for i, (_, fields) in enumerate(rows) if fields[0].startswith("*")]
    if starts and starts[0] > _MAX_TITLE_LINES:
        raise draft.document.bad_line(rows[0][0], "expected '*Vertices N'")
    if starts and starts[0] > 0:
        draft.note(f"skipped the title above line {rows[starts[0]][0]}")
    for start, end in pairwise([*starts, len(rows)]):
        line, (keyword, *arguments) = rows[start]
        yield _PajekSection(line, keyword.lower(), arguments, rows[start + 1 : end])


def _objects(draft: Draft) -> list[_PajekObject]:
    """Group the sections into objects. Those before the first object are an untitled network."""
    objects = []
    for section in _sections(draft):
        if section.keyword in _OBJECTS:
            if section.keyword == "*network" and section.body:
                raise draft.document.bad_line(section.line, "expected '*Vertices N'")
            objects.append(_PajekObject(section.keyword, " ".join(section.arguments), []))
        elif objects:
            objects[-1].sections.append(section)
        else:
            objects.append(_PajekObject("*network", "", [section]))
    return objects


def _choose_network(draft: Draft, networks: list[_PajekObject]) -> list[_PajekSection]:
    """Return the sections of the network to read, chosen like a member of an archive."""
    document = draft.document
    asked = document.unused_member
    document.unused_member = None
    if not networks:
        return []
    if len(networks) == 1 and asked is None:
        return networks[0].sections
    titles = [network.title or str(number) for number, network in enumerate(networks, 1)]
    if len(set(titles)) < len(titles):
        titles = [str(number) for number in range(1, len(titles) + 1)]
    title = MemberChoice(asked).pick(document.name, "member", titles)
    draft.note(f"read the network {excerpt(title)}")
    return networks[titles.index(title)].sections


def _read_network(draft: Draft, sections: list[_PajekSection]) -> int:
    """Add the network to the draft, and return its number of vertices."""
    order = None
    first_mode = 0  # `*Vertices N K` is a two-mode network whose first side has K vertices.
    for line, keyword, arguments, body in sections:
        if keyword == "*vertices" and order is None and arguments:
            order = draft.parse_count(arguments[0], "vertices", line)
            if len(arguments) > 1 and is_whole(arguments[1]) and not is_zero(arguments[1]):
                first_mode = draft.parse_vertex(arguments[1], order, line) + 1
            _read_vertices(draft, body, order)
        elif keyword == "*matrix" and order is not None:
            _read_matrix(draft, body, order, first_mode, line)
        elif keyword in _EDGE_SECTIONS and order is not None:
            _read_edges(draft, body, order, keyword)
            if len(arguments) == 1 and arguments[0].isdecimal() and not keyword.endswith("list"):
                announced = draft.parse_count(arguments[0], "edges", line)
                draft.check_count(announced, len(body), "edges", line)
        else:
            expected = "'*Vertices N'" if order is None else "a section of edges or arcs"
            raise draft.document.bad_line(line, f"expected {expected}")
    if order is None:
        raise draft.document.error(1, "the line '*Vertices N' is missing")
    draft.set_numbered_vertices(1, order)
    return order


def _read_vector(draft: Draft, title: str, body: list[Row]) -> None:
    if not draft.register_attribute(title):
        draft.note(f"the vector {excerpt(title)} is ignored unless --weight-attribute names it")
        return
    for v, (line, fields) in enumerate(body):
        draft.set_attribute(v, title, fields[0], line)


def _read_vertices(draft: Draft, body: list[Row], order: int) -> None:
    """Read lines that have a number, a label, coordinates, a shape and named attributes."""
    for line, (number, *rest) in body:
        v = draft.parse_vertex(number, order, line)
        if v in draft.given_labels:
            raise draft.document.bad_line(line, "the vertex is declared twice")
        draft.given_labels[v] = rest[0] if rest and rest[0] else str(v + 1)
        for name, value in pairwise(rest[1:]):
            if name.lower() in COST_NAMES or (is_number(value) and not is_number(name)):
                draft.set_attribute(v, name, value, line)
    if 0 < len(body) < order:
        draft.document.note(
            f"{order - len(body):,} of the {order:,} vertices have no line of their own"
        )


def _read_edges(draft: Draft, body: list[Row], order: int, keyword: str) -> None:
    """Read lines `U V [VALUE]`, or in a section of lists, a vertex and all its neighbours."""
    pairs = draft.arcs if "arcs" in keyword else draft.edges
    is_list = keyword.endswith("list")
    for line, fields in body:
        if fields[0].endswith(":") and len(fields) > 1:
            fields = fields[1:]  # A prefix such as `2:` is the number of a relation.
        if not is_list:
            if len(fields) < 2:
                raise draft.document.bad_line(line, "an edge needs two vertices")
            if len(fields) > 2 and fields[2] not in ("1", "1.0"):
                draft.has_edge_values = True
            fields = fields[:2]
        u, *neighbours = (draft.parse_vertex(end, order, line) for end in fields)
        pairs += [(u, v) for v in neighbours]


def _read_matrix(draft: Draft, body: list[Row], order: int, first_mode: int, header: int) -> None:
    """Read a full matrix, or one with the first mode as its rows and the second as its columns."""
    if first_mode and len(body) != order:
        height = first_mode
        columns = range(first_mode, order)
    else:
        height = order
        columns = range(order)
    draft.check_count(height, len(body), "rows", header)
    for u, (line, fields) in enumerate(body):
        if len(fields) != len(columns) or not all(map(is_number, fields)):
            raise draft.document.bad_line(line, f"expected {len(columns)} numbers")
        entries = zip(columns, fields, strict=True)
        draft.arcs += [(u, v) for v, entry in entries if not is_zero(entry)]
        draft.has_edge_values |= not set(fields) <= {"0", "1"}
