"""Enumeration of the cycles of a given length through an edge."""

from collections.abc import Iterator

from core.graph.reduced import Adjacency

Walk = tuple[int, ...]


def cycles_through(adjacency: Adjacency, u: int, v: int, length: int) -> Iterator[Walk]:
    """Each cycle through the edge uv with `length` >= 3 vertices, as its vertices in order.

    The path grows at whichever end has fewer neighbours, so a hub is met from both sides and its
    neighbours are not listed.
    """
    stack: list[Walk] = [(u, v)]
    while stack:
        path = stack.pop()
        first, last = adjacency[path[0]], adjacency[path[-1]]
        if len(first) < len(last):
            first, last, path = last, first, path[::-1]
        if len(path) + 1 < length:
            stack += [(*path, w) for w in last if w not in path]
        else:
            for w in last:
                if w in first and w not in path:
                    yield (*path, w)


def edges_of(cycle: Walk) -> list[tuple[int, int]]:
    return [(u, v) if u < v else (v, u) for u, v in zip(cycle, (*cycle[1:], cycle[0]), strict=True)]
