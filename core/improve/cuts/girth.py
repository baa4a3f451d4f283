"""The girth of an induced subgraph, and raising it by dropping edges, for density cuts.

The girth is the length of the shortest cycle, and is 2 if there are parallel edges. Both functions
search breadth first from each node for the shortest cycle through it, and then leave that node out
of later searches. A search goes no deeper than half the length that still matters.
"""

from collections.abc import Callable, Iterable, Sequence

from core.graph.reduced import Adjacency

MOST_GIRTH = 16
"""The trace format allows no density cut for a greater girth."""
_MOST_DROPPED_ONE_IN = 5
"""Raising the girth is given up once more than one in this many edges has gone."""
_NODES_BETWEEN_POLLS = 64


def girth(adjacency: Adjacency, nodes: Iterable[int]) -> int:
    """Return the length of the shortest cycle among the nodes, or MOST_GIRTH if that is less."""
    left, least = set(nodes), MOST_GIRTH
    for v in sorted(left, key=lambda v: -len(adjacency[v])):
        least, _ = _shortest_cycle(adjacency, left, v, least)
        left.remove(v)
    return least


def drop_short_cycles(
    adjacency: Adjacency, x: Sequence[float], target: int, give_up: Callable[[], bool]
) -> list[tuple[int, int]] | None:
    """Delete edges from `adjacency` until its girth is `target` or more, and return them.

    Edges at a node of high x go first, since a density cut gains little from them. Return None if
    too many must go, or on giving up. The edges deleted until then stay deleted.
    """
    left, dropped = set(adjacency), []
    most = sum(map(len, adjacency.values())) // (2 * _MOST_DROPPED_ONE_IN)
    for count, v in enumerate(sorted(left, key=lambda v: (-round(x[v], 1), -len(adjacency[v])))):
        while True:
            length, w = _shortest_cycle(adjacency, left, v, target)
            if length >= target:
                break
            dropped.append((v, w))
            for a, b in ((v, w), (w, v)):
                adjacency[a][b] -= 1
                if not adjacency[a][b]:
                    del adjacency[a][b]
            if len(dropped) > most:
                return None
        left.remove(v)
        if count % _NODES_BETWEEN_POLLS == 0 and give_up():
            return None
    return dropped


def _shortest_cycle(
    adjacency: Adjacency, nodes: set[int], root: int, limit: int
) -> tuple[int, int]:
    """Return the length of the shortest cycle through the root, and a neighbour of the root on it.

    If no cycle is shorter than `limit`, the length is `limit`. Each node remembers through which
    neighbour of the root it was reached: an edge between two such branches closes a cycle.
    """
    branch_of, level, depth = {root: root}, [root], 0
    best = limit, root
    while level and 2 * depth + 1 < best[0]:
        next_level: dict[int, int] = {}
        for u in level:
            for w, edges in adjacency[u].items():
                if w not in nodes or (w == root and depth):
                    continue
                branch = branch_of[u] if depth else w
                if edges > 1 and not depth:
                    return 2, w
                if w in branch_of:
                    if branch_of[w] != branch:
                        return 2 * depth + 1, branch
                elif next_level.setdefault(w, branch) != branch and 2 * depth + 2 < best[0]:
                    best = 2 * depth + 2, branch
        branch_of.update(next_level)
        level, depth = list(next_level), depth + 1
    return best
