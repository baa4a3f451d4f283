"""graph6 and sparse6, the formats of McKay's nauty: a graph on one line, six bits to a character.

networkx does the decoding, once the size is known to be within the limits.
"""

import re
from typing import Any

from tracer.graphs.draft import Draft
from tracer.graphs.registry import EDGE_LIST_EXTENSIONS
from tracer.graphs.source.document import Document

_GRAPH = re.compile(
    r"(?:>>(?:graph6|sparse6)<<)?"
    r"(?P<sparse>:?)(?P<order>~~[?-~]{6}|~[?-~]{3}|[?-}])(?P<edges>[?-~]*)"
)


def detect_dialect(document: Document) -> str | None:
    """Return "graph6" or "sparse6" if the first line is such a graph, and otherwise None."""
    if document.extension in EDGE_LIST_EXTENSIONS:
        return None
    match = _GRAPH.fullmatch(document.text.lstrip().partition("\n")[0].strip())
    if match and _has_valid_length(match):
        return "sparse6" if match["sparse"] else "graph6"
    return None


def read(draft: Draft) -> None:
    """Fill in the draft from a graph6 or sparse6 file."""
    import networkx as nx

    document = draft.document
    rows = [(line, text.strip()) for line, text in enumerate(document.lines, 1) if text.strip()]
    line, text = rows[0] if rows else (1, "")
    if (match := _GRAPH.fullmatch(text)) is None:
        raise document.bad_line(line, "this is neither graph6 nor sparse6")
    if len(rows) > 1:
        cause = "a second graph begins here"
        raise document.bad_line(rows[1][0], cause, "Give one graph at a time")
    order = draft.parse_count(str(_order(match)), "vertices", line)
    if not _has_valid_length(match):
        raise document.bad_line(line, f"the length does not fit a graph of {order:,} vertices")
    decode: Any = nx.from_sparse6_bytes if match["sparse"] else nx.from_graph6_bytes
    draft.edges += decode("".join(match.groups()).encode()).edges()
    draft.multigraph = True
    draft.set_numbered_vertices(0, order)


def _order(match: re.Match[str]) -> int:
    """Return the number of vertices: one digit, `~` and three, or `~~` and six, in base 64."""
    text = match["order"]
    digits = text[2:] if len(text) == 8 else text.removeprefix("~")
    order = 0
    for digit in digits:
        order = 64 * order + ord(digit) - ord("?")
    return order


def _has_valid_length(match: re.Match[str]) -> bool:
    """Return whether graph6 has one bit for each pair of vertices. sparse6 may have any length."""
    order = _order(match)
    return bool(match["sparse"]) or len(match["edges"]) == (order * (order - 1) // 2 + 5) // 6
