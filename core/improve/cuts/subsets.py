"""Lists the maximal forests of cacti in a small graph, by treating all subsets of nodes at once.

Number each subset in binary, with bit v set if it has node v. A family of subsets is then one
integer of 2^n bits, with bit s set if subset s belongs to it. Union and intersection of families
are | and &. Adding node v to every subset of a family that lacks it is a shift left by 2^v, and
taking it out is a shift right.

A set of nodes holds a diamond exactly if some subset is connected, stays so without any one node,
and has a node of degree 3 or more: a 2-connected graph that is not a cycle. Each of these
conditions takes O(n) or O(n^2) operations on such integers.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray


@cache
def _families_with_each_node(order: int) -> list[int]:
    """Return, for each node, the family of the subsets that have it."""
    everything = (1 << (1 << order)) - 1
    # The quotient has runs of 2^v ones and 2^v zeros in turn: the subsets that lack v.
    return [everything // ((1 << (1 << v)) + 1) << (1 << v) for v in range(order)]


def maximal_cacti(adjacency: Sequence[dict[int, int]]) -> NDArray[np.uint8]:
    """Return a 0/1 matrix with a row for each maximal set that induces a forest of cacti."""
    order = len(adjacency)
    has, everything = _families_with_each_node(order), (1 << (1 << order)) - 1
    lacks = [everything ^ family for family in has]

    next_to = []  # For each node: the subsets that lack it, but have a neighbour of it.
    with_degree_3 = 0
    for v in range(order):
        once = twice = thrice = 0  # The subsets with at least so many edges to v.
        for w, edges in adjacency[v].items():
            for _ in range(min(edges, 3)):
                once, twice, thrice = once | has[w], twice | once & has[w], thrice | twice & has[w]
        next_to.append(once & lacks[v])
        with_degree_3 |= thrice & has[v]

    # Connected sets grow from single nodes, a neighbour at a time.
    connected, before = sum(1 << (1 << v) for v in range(order)), 0
    while connected != before:
        before = connected
        for v in range(order):
            connected |= (connected & next_to[v]) << (1 << v)

    with_diamond = connected & with_degree_3
    for v in range(order):  # Keep the sets that are still connected without v.
        with_diamond &= lacks[v] | (connected & lacks[v]) << (1 << v)
    for v in range(order):  # Add their supersets.
        with_diamond |= (with_diamond & lacks[v]) << (1 << v)

    maximal = everything ^ with_diamond
    for v in range(order):  # Keep the sets that have v, or would gain a diamond with it.
        maximal &= has[v] | (with_diamond & has[v]) >> (1 << v)
    return _as_matrix(maximal, order)


def _as_matrix(family: int, order: int) -> NDArray[np.uint8]:
    bits = np.frombuffer(family.to_bytes(max(1, 2**order // 8), "little"), np.uint8)
    subsets = np.flatnonzero(np.unpackbits(bits, bitorder="little"))
    matrix: NDArray[np.uint8] = (subsets[:, None] >> np.arange(order) & 1).astype(np.uint8)
    return matrix
