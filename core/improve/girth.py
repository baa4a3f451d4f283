"""Short cycles in an induced subgraph, which decide how dense its cacti can be."""

from collections.abc import Callable, Iterable

from core.graph.reduced import Adjacency

LONGEST = 16
"""A greater girth counts as this."""


def girth(adjacency: Adjacency, vertices: Iterable[int]) -> int:
    left, least = set(vertices), LONGEST
    for v in sorted(left, key=lambda v: -len(adjacency[v])):
        least = _closed_walk(adjacency, left, v, least)
        left.remove(v)
    return least


def thinned(
    adjacency: Adjacency, vertices: Iterable[int], least: int, give_up: Callable[[], bool]
) -> set[int] | None:
    """Most of the vertices, with no cycle shorter than `least`. None if too many must go."""
    left = set(vertices)
    kept, spare = set(left), len(left) // 8
    for count, v in enumerate(sorted(left, key=lambda v: -len(adjacency[v]))):
        if _closed_walk(adjacency, left, v, least) < least:
            kept.remove(v)
            spare -= 1
        left.remove(v)
        if spare < 0 or (not count % 256 and give_up()):
            return None
    return kept


def _closed_walk(adjacency: Adjacency, vertices: set[int], root: int, limit: int) -> int:
    """The length of the shortest cycle through the root, or `limit` if that is less."""
    side, level, depth = {root: root}, [root], 0
    while level and 2 * depth + 1 < limit:
        inner, fresh = level, dict[int, int]()
        for u in inner:
            for w, edges in adjacency[u].items():
                if w not in vertices or (w == root and depth):
                    continue
                own = side[u] if depth else w
                if edges > 1 and not depth:
                    return 2
                if w in side:
                    limit = min(limit, 2 * depth + 1) if side[w] != own else limit
                elif fresh.setdefault(w, own) != own:
                    limit = min(limit, 2 * depth + 2)
        side.update(fresh)
        level, depth = list(fresh), depth + 1
    return limit
