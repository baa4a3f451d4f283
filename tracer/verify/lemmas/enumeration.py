"""The cheapest hitting set of a small graph, by looking at every set of vertices.

The sets are numbered in binary, and a property of sets is one integer with a bit for each. So the
2^16 sets of 16 vertices take a few hundred operations.
"""

from collections.abc import Mapping
from functools import cache

from core.events import Exact, Label
from tracer.state.graph import Neighbours

MOST_EXHAUSTED = 16


@cache
def _without(order: int) -> list[int]:
    """For each vertex, the sets that lack it."""
    blocks = ("0" * 2**i + "1" * 2**i for i in range(order))
    return [int(block * (2**order // len(block)), 2) for block in blocks]


def _largest_without_a_diamond(graph: Neighbours) -> list[int]:
    """A diamond lies in a 2-connected set that is no cycle, and so has a vertex of degree 3."""
    number = {v: i for i, v in enumerate(graph)}
    without, every = _without(len(graph)), (1 << 2 ** len(graph)) - 1
    touching, of_degree_3 = [], 0
    for v, i in number.items():
        at_least = [every, 0, 0, 0]
        for w, edges in graph[v].items():
            for _ in range(min(edges, 3)):
                for count in (3, 2, 1):
                    at_least[count] |= at_least[count - 1] & ~without[number[w]]
        touching.append(at_least[1] & without[i])
        of_degree_3 |= at_least[3] & ~without[i]
    connected, grown = 0, sum(1 << 2**i for i in number.values())
    while connected != grown:
        connected = grown
        for i, sets in enumerate(touching):
            grown |= (grown & sets) << 2**i
    with_diamond = connected & of_degree_3
    for i, sets in enumerate(without):
        with_diamond &= sets | (connected & sets) << 2**i
    for i, sets in enumerate(without):
        with_diamond |= (with_diamond & sets) << 2**i
    largest = free = every & ~with_diamond
    for i, sets in enumerate(without):
        largest &= ~((free & ~sets) >> 2**i)
    digits, found, place = bin(largest)[:1:-1], [], -1
    while (place := digits.find("1", place + 1)) >= 0:
        found.append(place)
    return found


def cheapest(graph: Neighbours, costs: Mapping[Label, Exact]) -> tuple[Exact, list[Label]]:
    """Its cost, and the vertices that it leaves. No cost may be negative."""
    low, high = [Exact(0)], [Exact(0)]
    for i, v in enumerate(graph):
        sums = low if i < 8 else high
        sums += [each + costs[v] for each in sums]
    left = max(_largest_without_a_diamond(graph), key=lambda s: low[s & 255] + high[s >> 8])
    cost = low[-1] + high[-1] - low[left & 255] - high[left >> 8]
    return cost, [v for i, v in enumerate(graph) if left >> i & 1]
