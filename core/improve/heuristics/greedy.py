"""Greedy hitting sets of a part, each found in near-linear time.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heapreplace

from core.events import Exact
from core.graph.cacti import CactusForest
from core.improve.parts import Part

_NODES_BETWEEN_POLLS = 256
_X_DIGITS = 4
"""Values of x that agree to this many places are tied."""


def by_degree(
    neighbours: Sequence[list[int]], costs: Sequence[int], stop: Callable[[], bool]
) -> list[int] | None:
    """Return a feedback vertex set, which hits every diamond too, or None if told to stop.

    It takes the node of least cost / (degree - 1) until no cycle is left. Nodes of degree 1 are
    peeled off as they appear, so that they add to no other's degree and no ratio divides by 0.
    `neighbours` must repeat a neighbour for each parallel edge.
    """
    degree = [len(near) for near in neighbours]
    gone = [False] * len(degree)

    def peel(stack: list[int]) -> None:
        while stack:
            v = stack.pop()
            if not gone[v]:
                gone[v] = True
                for w in neighbours[v]:
                    degree[w] -= 1
                    if degree[w] == 1:
                        stack.append(w)

    peel([v for v, edges in enumerate(degree) if edges < 2])
    queue = [(costs[v] / (degree[v] - 1), v) for v in range(len(degree)) if not gone[v]]
    heapify(queue)
    taken: list[int] = []
    # Ratios only rise, so the front of the queue is the least once its own ratio is up to date.
    while queue:
        ratio, v = queue[0]
        if gone[v]:
            heappop(queue)
        elif (current := costs[v] / (degree[v] - 1)) > ratio:
            heapreplace(queue, (current, v))
        else:
            taken.append(v)
            peel([v])
            if len(taken) % _NODES_BETWEEN_POLLS == 0 and stop():
                return None
    return taken


def rejected_nodes(part: Part, order: Iterable[int]) -> list[int]:
    """Add the nodes to a forest of cacti in this order, and return those that close a diamond.

    They are a minimal hitting set of the subgraph that `order` induces.
    """
    forest = CactusForest(part.neighbours)
    return [v for v in order if not forest.try_add(v)]


def minimal(part: Part, chosen: Sequence[int]) -> list[int]:
    """Return a hitting set without the nodes that it does not need, by reverse delete."""
    taken = set(chosen)
    others = [v for v in range(len(part.nodes)) if v not in taken]
    return rejected_nodes(part, [*others, *reversed(chosen)])


def round_lp_solution(part: Part, x: Sequence[float]) -> list[int]:
    """Return a minimal hitting set that spares the nodes of least x first.

    Among nodes of equal x, it first spares those whose cost is high for their degree.
    """

    def urgency(v: int) -> tuple[float, Exact]:
        return round(x[v], _X_DIGITS), -part.costs[v] / len(part.neighbours[v])

    return rejected_nodes(part, sorted(range(len(x)), key=urgency))
