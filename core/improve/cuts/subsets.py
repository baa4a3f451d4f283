"""All subsets of a few nodes at once. A family of subsets is an integer, with a bit for each."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

MOST_NODES = 16


@cache
def _holding(order: int) -> list[int]:
    """For each node, the subsets that have it."""
    everything = (1 << (1 << order)) - 1
    return [everything // ((1 << (1 << v)) + 1) << (1 << v) for v in range(order)]


def maximal_cacti(near: Sequence[dict[int, int]]) -> NDArray[np.uint8]:
    """A row of zeros and ones for each maximal set that induces a forest of cacti.

    A set is bad if it holds one that is 2-connected and has a node with three edges inside it.
    Adding the node v to a family is a shift by 2^v.
    """
    order = len(near)
    has, everything = _holding(order), (1 << (1 << order)) - 1
    lacks = [everything ^ each for each in has]
    beside, branching = [], 0
    for v in range(order):
        once = twice = thrice = 0
        for w, edges in near[v].items():
            for _ in range(min(edges, 3)):
                once, twice, thrice = once | has[w], twice | once & has[w], thrice | twice & has[w]
        beside.append(once & lacks[v])
        branching |= thrice & has[v]
    connected, before = sum(1 << (1 << v) for v in range(order)), 0
    while connected != before:
        before = connected
        for v in range(order):
            connected |= (connected & beside[v]) << (1 << v)
    bad = connected & branching
    for v in range(order):
        bad &= lacks[v] | (connected & lacks[v]) << (1 << v)
    for v in range(order):
        bad |= (bad & lacks[v]) << (1 << v)
    maximal = everything ^ bad
    for v in range(order):
        maximal &= has[v] | (bad & has[v]) >> (1 << v)
    bits = np.frombuffer(maximal.to_bytes(max(1, 1 << order >> 3), "little"), np.uint8)
    subsets = np.flatnonzero(np.unpackbits(bits, bitorder="little"))
    rows: NDArray[np.uint8] = (subsets[:, None] >> np.arange(order) & 1).astype(np.uint8)
    return rows
