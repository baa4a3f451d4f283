"""graph6 and sparse6, which networkx decodes once the size is known to be sane."""

import re
from typing import Any

from tracer.graphs.draft import Draft

PATTERN = re.compile(r"(?:>>(?:graph6|sparse6)<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def order_of(match: re.Match[str]) -> int:
    digits = match[2][{8: 2, 4: 1, 1: 0}[len(match[2])] :]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def has_its_length(match: re.Match[str]) -> bool:
    order = order_of(match)
    return bool(match[1]) or len(match[3]) == (order * (order - 1) // 2 + 5) // 6


def read(draft: Draft) -> None:
    import networkx as nx

    document = draft.document
    rows = [(line, text.strip()) for line, text in enumerate(document.lines, 1) if text.strip()]
    line, text = rows[0] if rows else (1, "")
    if (match := PATTERN.fullmatch(text)) is None:
        raise document.bad_line(line, "this is neither graph6 nor sparse6")
    if rows[1:]:
        raise document.bad_line(rows[1][0], "a second graph", "Give one graph at a time")
    order = draft.count(str(order_of(match)), "vertices", line)
    if not has_its_length(match):
        raise document.bad_line(line, f"the length does not fit a graph of {order:,} vertices")
    decode: Any = nx.from_sparse6_bytes if match[1] else nx.from_graph6_bytes
    draft.edges += decode("".join(match.groups()).encode()).edges()
    draft.multigraph = True
    draft.numbered_from(0, order)
