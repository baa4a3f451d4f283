"""Builds a graph of paths and chains of cycles, with a chosen cost on each vertex.

A cycle is given by the costs inside its two handles: `((2,), (3, 5))` has t(C) = 2 and b(C) = 3.
"""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

from core.problem import Instance
from tracer.generate.mixed import numbered_instance
from tracer.generate.shapes import Edges

CycleCosts = tuple[tuple[int, ...], tuple[int, ...]]
Chain = Sequence[CycleCosts]


class CostedBuilder:
    """Builds a graph whose vertices get their costs as they are added."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.costs: list[int] = []
        self.edges: Edges = []

    def add(self, *costs: int) -> list[int]:
        """Add a vertex of each cost, and return them."""
        self.costs += costs
        return list(range(len(self.costs) - len(costs), len(self.costs)))

    def path(self, u: int, v: int, costs: Sequence[int]) -> list[int]:
        """Join u and v by a path through new vertices of these costs, and return those."""
        internal = self.add(*costs)
        self.edges += pairwise([u, *internal, v])
        return internal

    def chain(self, u: int, v: int, cycles: Chain, cut_cost: int) -> None:
        """Join u and v by a chain of these cycles, in a random order."""
        cut_vertices = self.add(*[cut_cost] * (len(cycles) - 1))
        shuffled = self.rng.sample(cycles, len(cycles))
        for (a, b), cycle in zip(pairwise([u, *cut_vertices, v]), shuffled, strict=True):
            for handle in cycle:
                self.path(a, b, handle)

    def instance(self) -> Instance:
        return numbered_instance(self.edges, self.costs)
