"""The cheapest hitting set of a small graph, found by looking at every set of vertices.

The sets are numbered in binary, with bit i set if the set has vertex i. A family of sets is one
integer, with a bit for each set. Union and intersection of families are | and &, and adding vertex
i to each set of a family that lacks it is a shift left by 2^i. So finding the sets without a
diamond takes O(n^2) operations on integers of 2^n bits, which is 8 kB for 16 vertices.
"""

from collections.abc import Mapping
from functools import cache

from core.events import Exact, Label
from tracer.state.graph import Neighbours

MOST_ENUMERATED = 16
"""The most vertices that the formats allow in a proof by enumeration."""


def cheapest_hitting_set(
    graph: Neighbours, costs: Mapping[Label, Exact]
) -> tuple[Exact, list[Label]]:
    """Return the least cost of a hitting set, and the vertices that it leaves.

    The graph may have at most MOST_ENUMERATED vertices. No cost may be negative, since only the
    minimal hitting sets are compared.
    """
    # The cost of a set is looked up in two tables, one for each byte of its number.
    low, high = [Exact(0)], [Exact(0)]
    for i, v in enumerate(graph):
        table = low if i < 8 else high
        table += [cost + costs[v] for cost in table]
    left = max(_maximal_sets_without_diamond(graph), key=lambda s: low[s & 255] + high[s >> 8])
    cost = low[-1] + high[-1] - low[left & 255] - high[left >> 8]
    return cost, [v for i, v in enumerate(graph) if left >> i & 1]


@cache
def _families_without_each_vertex(order: int) -> list[int]:
    """Return, for each vertex, the family of the sets that lack it."""
    periods = ("0" * 2**i + "1" * 2**i for i in range(order))
    return [int(period * (2**order // len(period)), 2) for period in periods]


def _maximal_sets_without_diamond(graph: Neighbours) -> list[int]:
    """Return the number of each maximal set that induces a forest of cacti.

    A set holds a diamond exactly if a subset is connected, stays so without any one vertex, and
    has a vertex of degree 3 or more: a 2-connected graph that is not a cycle.
    """
    number = {v: i for i, v in enumerate(graph)}
    without, every = _families_without_each_vertex(len(graph)), (1 << 2 ** len(graph)) - 1

    next_to = []  # For each vertex: the sets that lack it, but have a neighbour of it.
    with_degree_3 = 0
    for v, i in number.items():
        at_least = [every, 0, 0, 0]  # The sets with at least 0, 1, 2 and 3 edges to v.
        for w, edges in graph[v].items():
            for _ in range(min(edges, 3)):
                for count in (3, 2, 1):
                    at_least[count] |= at_least[count - 1] & ~without[number[w]]
        next_to.append(at_least[1] & without[i])
        with_degree_3 |= at_least[3] & ~without[i]

    # Connected sets grow from single vertices, a neighbour at a time.
    connected, grown = 0, sum(1 << 2**i for i in number.values())
    while connected != grown:
        connected = grown
        for i, sets in enumerate(next_to):
            grown |= (grown & sets) << 2**i

    with_diamond = connected & with_degree_3
    for i, sets in enumerate(without):  # Keep the sets that are still connected without i.
        with_diamond &= sets | (connected & sets) << 2**i
    for i, sets in enumerate(without):  # Add their supersets.
        with_diamond |= (with_diamond & sets) << 2**i

    maximal = diamond_free = every & ~with_diamond
    for i, sets in enumerate(without):  # Drop the sets that could take i as well.
        maximal &= ~((diamond_free & ~sets) >> 2**i)
    return _members(maximal)


def _members(family: int) -> list[int]:
    """Return the positions of the bits that are set."""
    digits = f"{family:b}"[::-1]
    found = []
    position = digits.find("1")
    while position >= 0:
        found.append(position)
        position = digits.find("1", position + 1)
    return found
