"""Short cycles in an induced subgraph, which decide how dense its cacti can be."""

from collections.abc import Callable, Iterable, Sequence

from core.graph.reduced import Adjacency

LONGEST = 16
"""A greater girth counts as this."""


def girth(adjacency: Adjacency, vertices: Iterable[int]) -> int:
    left, least = set(vertices), LONGEST
    for v in sorted(left, key=lambda v: -len(adjacency[v])):
        least = _closed_walk(adjacency, left, v, least)[0]
        left.remove(v)
    return least


def thinned(
    adjacency: Adjacency, x: Sequence[float], least: int, give_up: Callable[[], bool]
) -> list[tuple[int, int]] | None:
    """Takes edges out until no cycle is shorter than `least`. None if too many must go.

    Those at a vertex of high x go first, since a density row gains little from them.
    """
    left, dropped = set(adjacency), []
    spare = sum(map(len, adjacency.values())) // 10
    for count, v in enumerate(sorted(left, key=lambda v: (-round(x[v], 1), -len(adjacency[v])))):
        while (found := _closed_walk(adjacency, left, v, least))[0] < least:
            dropped.append((v, w := found[1]))
            for a, b in ((v, w), (w, v)):
                adjacency[a][b] -= 1
                if not adjacency[a][b]:
                    del adjacency[a][b]
            if len(dropped) > spare:
                return None
        left.remove(v)
        if not count % 64 and give_up():
            return None
    return dropped


def _closed_walk(
    adjacency: Adjacency, vertices: set[int], root: int, limit: int
) -> tuple[int, int]:
    """The length of the shortest cycle through the root, or `limit`; and the next vertex on it."""
    side, level, depth, best = {root: root}, [root], 0, (limit, root)
    while level and 2 * depth + 1 < best[0]:
        inner, fresh = level, dict[int, int]()
        for u in inner:
            for w, edges in adjacency[u].items():
                if w not in vertices or (w == root and depth):
                    continue
                own = side[u] if depth else w
                if edges > 1 and not depth:
                    return 2, w
                if w in side:
                    if side[w] != own:
                        return 2 * depth + 1, own
                elif fresh.setdefault(w, own) != own and 2 * depth + 2 < best[0]:
                    best = 2 * depth + 2, own
        side.update(fresh)
        level, depth = list(fresh), depth + 1
    return best
