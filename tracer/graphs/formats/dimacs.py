"""The graph formats of the DIMACS Implementation Challenges, and the PACE challenge's variant.

c a comment
p edge 3 2      the problem, and the numbers of vertices and edges
n 1 7           vertex 1 costs 7
e 1 2           an edge; `a 1 2` is an arc, and PACE writes just `1 2`
e 2 3
"""

from itertools import islice

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_whole
from tracer.graphs.registry import EDGE_LIST_EXTENSIONS
from tracer.graphs.source.document import Document

_FLOW_PROBLEMS = ("min", "max", "asn")
"""In these problems a line `n` gives a supply or a role, not a cost."""
_PROBLEMS = ("edge", "edges", "col", "tw", "td", "tdp", "ds", "cep", "fvs", "sp", *_FLOW_PROBLEMS)
_SAMPLE_LINES = 20
"""How many lines other than comments are examined to recognise the format."""


def detect_dialect(document: Document) -> str | None:
    """Return "dimacs" or "pace" if the first lines are in that format, and otherwise None.

    An edge list may have vertices called c, p or e, so one such letter is not enough.
    """
    rows = (text.lower().split() for text in document.lines)
    rows = (row for row in rows if row and row[0] != "c" and not row[0].startswith(("#", "%")))
    sample = list(islice(rows, _SAMPLE_LINES))
    if not sample:
        return None
    header, *body = sample
    tagged = sum(
        row[0] in ("e", "n", "a", "v") and len(row) in (3, 4) and is_whole(row[1]) for row in body
    )
    bare = sum(all(map(is_whole, row[:2])) for row in body)
    header_length = 5 if header[1:2] == ["ocr"] else 4
    if len(header) == header_length and header[0] == "p" and not is_whole(header[1]):
        body_fits = body and tagged + bare == len(body)
        if header[1] in _PROBLEMS or body_fits:
            return "pace" if bare and not tagged else "dimacs"
    # DIMACS with a missing or damaged header should get DIMACS's error, and not pass for a table.
    all_tagged = len(body) > 2 and tagged == len(body) and header[0] in "pen"
    if all_tagged and document.extension not in EDGE_LIST_EXTENSIONS:
        return "dimacs"
    return None


def read(draft: Draft) -> None:
    """Fill in the draft from a DIMACS or PACE file."""
    document = draft.document
    header_line = None
    order = size = 0
    for line, text in enumerate(document.lines, 1):
        fields = text.split()
        if not fields or fields[0].lower() == "c" or fields[0].startswith(("#", "%")):
            continue
        kind = fields[0].lower()
        if fields[:2] == ["p", "ocr"] and len(fields) == 5:
            # This header counts each side of a bipartite graph separately.
            both_sides = sum(draft.parse_count(count, "vertices", line) for count in fields[2:4])
            fields[2:4] = [str(both_sides)]
        if kind == "p" and header_line is None and len(fields) == 4:
            header_line = line
            problem = fields[1].lower()
            order = draft.parse_count(fields[2], "vertices", line)
            size = draft.parse_count(fields[3], "edges", line)
            # An edge may have a value. An arc of a minimum-cost flow has two bounds and a cost.
            edge_lengths = (2, 3, 5) if problem == "min" else (2, 3)
        elif header_line is None:
            raise document.bad_line(line, "expected the header 'p edge VERTICES EDGES'")
        elif kind == "n" and problem in _FLOW_PROBLEMS and len(fields) in (2, 3):
            draft.parse_vertex(fields[1], order, line)
        elif kind in ("n", "v") and len(fields) == 3:
            v = draft.parse_vertex(fields[1], order, line)
            draft.set_attribute(v, "weight", fields[2], line)
        else:
            numbers = fields[1:] if kind in ("e", "a") else fields
            if len(numbers) not in edge_lengths or not numbers[0].isdecimal():
                raise document.bad_line(line, "expected 'e U V', 'U V' or 'n VERTEX COST'")
            u = draft.parse_vertex(numbers[0], order, line)
            v = draft.parse_vertex(numbers[1], order, line)
            pairs = draft.arcs if kind == "a" else draft.edges
            pairs.append((u, v))
            draft.has_edge_values |= len(numbers) > 2
    if header_line is None:
        raise document.error(1, "the header 'p edge VERTICES EDGES' is missing")
    found = len(draft.edges) + len(draft.arcs)
    # Where each edge is listed in both directions, the header may count it once.
    symmetric = found == 2 * size and sorted(draft.edges) == sorted((v, u) for u, v in draft.edges)
    if not symmetric or draft.arcs:
        draft.check_count(size, found, "edges", header_line)
    draft.set_numbered_vertices(1, order)
