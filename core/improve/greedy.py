"""A second starting point for the local search."""

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heapreplace


def by_degree(
    neighbours: Sequence[list[int]], costs: Sequence[int], stop: Callable[[], bool]
) -> list[int] | None:
    """Take the vertex of least cost / (degree - 1) until no cycle is left. None if told to stop.

    Vertices on no cycle are peeled off first, so that they count for no one's degree.
    """
    degree = [len(near) for near in neighbours]
    gone = [False] * len(degree)

    def peel(stack: list[int]) -> None:
        while stack:
            if not gone[v := stack.pop()]:
                gone[v] = True
                for w in neighbours[v]:
                    degree[w] -= 1
                    if degree[w] == 1:
                        stack.append(w)

    peel([v for v, edges in enumerate(degree) if edges < 2])
    queue = [(costs[v] / (degree[v] - 1), v) for v in range(len(degree)) if not gone[v]]
    heapify(queue)
    taken: list[int] = []
    while queue:
        price, v = queue[0]
        if gone[v]:
            heappop(queue)
        elif (current := costs[v] / (degree[v] - 1)) > price:
            heapreplace(queue, (current, v))
        else:
            taken.append(v)
            peel([v])
            if not len(taken) % 256 and stop():
                return None
    return taken
