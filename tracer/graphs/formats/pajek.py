"""Pajek's networks, and its projects, which have several objects in one file."""

from collections.abc import Iterator
from itertools import pairwise

from tracer.graphs.draft import COST_NAMES, Draft, is_whole
from tracer.graphs.source.containers import Wanted
from tracer.graphs.tables.rows import SPACE, Row, is_number, is_zero, rows
from tracer.system.errors import excerpt

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OBJECTS = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

Section = tuple[Row, list[Row]]


def read(draft: Draft) -> None:
    document = draft.document
    objects: list[tuple[str, str, list[Section]]] = []
    for section in _sections(draft):
        (line, (name, *rest)), body = section
        if name.lower() in _OBJECTS:
            objects.append((name.lower(), " ".join(rest), []))
            if name.lower() == "*network" and body:
                raise document.bad_line(line, "expected '*Vertices N'")
        else:
            objects += [] if objects else [("*network", "", [])]
            objects[-1][2].append(section)
    networks = [(title, sections) for kind, title, sections in objects if kind == "*network"]
    titles = [title or str(number) for number, (title, _) in enumerate(networks, 1)]
    chosen = 0
    if len(networks) > 1 or (networks and document.member is not None):
        if len(set(titles)) < len(titles):
            titles = [str(number) for number in range(1, len(titles) + 1)]
        chosen = titles.index(Wanted(document.member).pick(document.name, "member", titles))
        draft.note(f"read the network {excerpt(titles[chosen])}")
    document.member = None
    order = _network(draft, networks[chosen][1] if networks else [])
    for kind, title, sections in objects:
        if kind == "*vector" and len(sections) == 1 and len(sections[0][1]) == order:
            _vector(draft, title.removesuffix(".vec"), sections[0][1])


def _network(draft: Draft, sections: list[Section]) -> int:
    document, order, first_mode = draft.document, None, 0
    for (line, (name, *rest)), body in sections:
        name = name.lower()
        if name == "*vertices" and order is None and rest:
            order = draft.count(rest[0], "vertices", line)
            if rest[1:] and is_whole(rest[1]) and rest[1].strip("0"):
                first_mode = draft.position(rest[1], order, line) + 1
            _vertices(draft, body, order)
        elif name == "*matrix" and order is not None:
            _matrix(draft, body, range(first_mode or order), range(first_mode, order), line)
        elif name in _LINKS and order is not None:
            _links(draft, body, order, name)
            if len(rest) == 1 and rest[0].isdecimal() and not name.endswith("list"):
                draft.require(draft.count(rest[0], "edges", line), len(body), "edges", line)
        else:
            expected = "'*Vertices N'" if order is None else "a section of edges or arcs"
            raise document.bad_line(line, f"expected {expected}")
    if order is None:
        raise document.error(1, "the line '*Vertices N' is missing")
    draft.numbered_from(1, order)
    return order


def _sections(draft: Draft) -> Iterator[Section]:
    found = list(rows(draft.document, SPACE))
    starts = [i for i, (_, fields) in enumerate(found) if fields[0].startswith("*")]
    if starts and starts[0] > 3:
        raise draft.document.bad_line(found[0][0], "expected '*Vertices N'")
    if starts and starts[0]:
        draft.note(f"skipped the title above line {found[starts[0]][0]}")
    for start, end in pairwise([*starts, len(found)]):
        yield found[start], found[start + 1 : end]


def _vector(draft: Draft, title: str, body: list[Row]) -> None:
    if not draft.wants(title):
        draft.note(f"the vector {excerpt(title)} is no cost unless --weight-attribute names it")
    for v, (line, fields) in enumerate(body):
        draft.give(v, title, fields[0], line)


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
    for line, row in body:
        fields = row[1:] if row[0].endswith(":") and row[1:] else row  # the number of a relation
        if not listed and len(fields) < 2:
            raise draft.document.bad_line(line, "an edge needs two vertices")
        u, *others = (
            draft.position(end, order, line) for end in (fields if listed else fields[:2])
        )
        pairs += [(u, v) for v in others]
        draft.edge_values |= not listed and fields[2:3] not in ([], ["1"], ["1.0"])


def _matrix(draft: Draft, body: list[Row], tails: range, heads: range, header: int) -> None:
    """That of a two-mode network has a row for each vertex of the first mode."""
    if len(body) == heads.stop:
        tails = heads = range(heads.stop)
    draft.require(len(tails), len(body), "rows", header)
    for u, (line, fields) in enumerate(body):
        if len(fields) != len(heads) or not all(map(is_number, fields)):
            raise draft.document.bad_line(line, f"expected {len(heads)} numbers")
        draft.arcs += [(u, v) for v, entry in zip(heads, fields, strict=True) if not is_zero(entry)]
        draft.edge_values |= not set(fields) <= {"0", "1"}
