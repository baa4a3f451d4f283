"""The edges of a part as arrays, for the compiled loops."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.graph.reduced import Adjacency

Indices = NDArray[np.int32]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


class Edges(NamedTuple):
    """Each pair of adjacent nodes, once. Parallel edges share their toll, and so their number."""

    tails: Indices
    heads: Indices
    copies: Integers
    """How many parallel edges join the pair."""
    order: int
    """The number of nodes."""

    def sums_at_nodes(self, values: NDArray[np.generic]) -> Floats:
        """Return, for each node, the sum of the values of its pairs."""
        ends = np.concatenate([self.tails, self.heads])
        return np.bincount(ends, np.tile(values, 2), self.order).astype(np.float64)


def edges_of(adjacency: Adjacency) -> Edges:
    """Return the edges of a graph on the nodes 0 to n - 1."""
    order = len(adjacency)
    rows = [adjacency[v] for v in range(order)]
    tails = np.repeat(np.arange(order, dtype=np.int32), [len(row) for row in rows])
    heads = np.fromiter(chain.from_iterable(rows), np.int32)
    copies = np.fromiter(chain.from_iterable(row.values() for row in rows), np.int64)
    once = tails < heads
    return Edges(tails[once], heads[once], copies[once], order)
