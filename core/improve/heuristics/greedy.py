"""Quick answers: starting points for the local search, and answers made minimal."""

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heapreplace

from core.graph.cacti import CactusForest
from core.improve.parts import Part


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


def left_over(part: Part, order: Iterable[int]) -> list[int]:
    """Keeps each node in turn unless it closes a diamond. The others are a minimal answer."""
    forest = CactusForest(part.neighbours)
    return [v for v in order if not forest.try_add(v)]


def minimal(part: Part, chosen: Sequence[int]) -> list[int]:
    """An answer without the nodes that it does not need. The last are put back first."""
    taken = set(chosen)
    return left_over(part, [*(v for v in range(len(part.nodes)) if v not in taken), *chosen[::-1]])


def rounding(part: Part, x: Sequence[float]) -> list[int]:
    """Keeps the nodes of least x first, and among equals, those that are dear for their degree."""
    near, costs = part.neighbours, part.floats
    return left_over(
        part, sorted(range(len(x)), key=lambda v: (round(x[v], 4), -costs[v] / len(near[v])))
    )
