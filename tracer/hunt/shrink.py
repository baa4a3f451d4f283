"""Makes a graph as small and simple as a condition allows.

The shrinker first tries to keep a single block, since a diamond lies in one. It then repeats four
passes until none of them changes anything: delete vertices, delete edges, contract edges, and
simplify costs. A step is taken only if the condition still holds after it. As in delta debugging,
deletion tries large runs first and halves their length down to one. What remains keeps its order,
on which a fault may depend (see `files.py`).

The result is locally minimal: the condition fails without any one vertex or edge, with any one edge
contracted, and with any one cost made simpler. Each round of the passes tests the condition at
least once for each vertex and each edge that stays.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import cast

import networkx as nx

from core.events import Exact
from core.problem import Instance
from tracer.hunt import edits
from tracer.hunt.files import looks_like_arcs

_ONE = Exact(1)
_BLOCKS_TRIED = 8
"""Only this many of the largest blocks are tried by themselves."""


class Shrinker:
    """Shrinks an instance for which `holds` is true.

    `best` always meets the condition, so the work may be interrupted at any time. `tries` counts
    the tests of the condition.
    """

    def __init__(self, instance: Instance, holds: Callable[[Instance], bool]) -> None:
        self.best = instance
        self.tries = 0
        self._holds = holds

    def run(self) -> Instance:
        """Shrink until the instance is locally minimal, and return it."""
        self._keep_one_block()
        before = None
        while self.best is not before:
            before = self.best
            self._delete(lambda: len(self.best.labels), edits.without_vertices)
            self._delete(lambda: len(self.best.edges), edits.without_edges)
            self._contract()
            self._simplify_costs()
        return self.best

    def _try(self, candidate: Instance) -> bool:
        """Move to the candidate if it meets the condition. Return whether it does."""
        if looks_like_arcs(candidate):  # Its file would not read back as the same graph.
            return False
        self.tries += 1
        if holds := self._holds(candidate):
            self.best = candidate
        return holds

    def _keep_one_block(self) -> None:
        vertices = set(range(len(self.best.labels)))
        graph: nx.Graph[int] = nx.Graph(list(self.best.edges))
        # The type stubs of networkx are wrong about what this yields.
        found = cast(Iterable[set[int]], nx.biconnected_components(graph))
        blocks = sorted(found, key=len, reverse=True)
        for block in blocks[:_BLOCKS_TRIED]:
            if block != vertices and self._try(edits.without_vertices(self.best, vertices - block)):
                return

    def _delete(
        self, count: Callable[[], int], without: Callable[[Instance, range], Instance]
    ) -> None:
        """Try to delete runs of vertices or of edges, with lengths that halve down to one."""
        for power in reversed(range(count().bit_length())):
            length = 2**power
            start = 0
            while start < count():
                if not self._try(without(self.best, range(start, start + length))):
                    start += length

    def _contract(self) -> None:
        position = 0
        while position < len(self.best.edges):
            u, v = self.best.edges[position]
            # After a contraction, another edge is at this position.
            if not (self._try_contracting(u, v) or self._try_contracting(v, u)):
                position += 1

    def _try_contracting(self, gone: int, into: int) -> bool:
        return gone != into and self._try(edits.contracted(self.best, gone, into))

    def _simplify_costs(self) -> None:
        """Try unit costs, then each set of vertices with equal costs, then single vertices.

        Changing equal costs together keeps their ties, which the condition may depend on.
        """
        vertices = range(len(self.best.costs))
        by_cost: dict[Exact, list[int]] = {}
        for v, cost in enumerate(self.best.costs):
            by_cost.setdefault(cost, []).append(v)
        if len(by_cost) > 1 and self._try_cost(vertices, _ONE):
            return
        for tied in by_cost.values():
            if len(tied) > 1:
                self._simplify_common_cost(tied)
        for v in vertices:
            self._simplify_common_cost([v])

    def _simplify_common_cost(self, vertices: list[int]) -> None:
        simplified = True
        while simplified:
            candidates = simpler_costs(self.best.costs[vertices[0]])
            simplified = any(self._try_cost(vertices, cost) for cost in candidates)

    def _try_cost(self, vertices: Iterable[int], cost: Exact) -> bool:
        return self._try(edits.with_costs(self.best, dict.fromkeys(vertices, cost)))


def simpler_costs(cost: Exact) -> Iterator[Exact]:
    """Yield simpler costs to try in place of this one, beginning with 1, the simplest.

    A fraction is rounded down and up. An integer is lowered by a half, a quarter, and so on.
    """
    if cost != 1:
        yield _ONE
    whole = int(cost)
    if cost != whole:
        yield from (Exact(rounded) for rounded in (whole, whole + 1) if rounded != 1)
    else:
        lowered = (whole - (whole >> shift) for shift in range(1, whole.bit_length()))
        yield from (Exact(value) for value in lowered if value > 1)
