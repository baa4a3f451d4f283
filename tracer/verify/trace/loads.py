"""The premise of a sparsity inequality, and the loads and right-hand side that follow from it."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain

from core.events import Exact, Label
from tracer.state.graph import Cycle, Ends, Graph, Neighbours, ends_of
from tracer.verify.rules import RuleError, listed, named

Q = 5
"""The paper's q: the length up to which cycles count as short."""
DENSITY = Exact(Q + 1, Q)
RHS_SHARE = {length: Exact(Q - length + 1, Q) for length in range(2, Q + 1)}
LAMBDA = {length: share / (length // 2) for length, share in RHS_SHARE.items()}
_FEW = 500
"""So many neighbours are listed at once. A hub's are not."""

Ring = tuple[Label, ...]
"""The vertices of a cycle of the reduced graph, in order."""


def rings_through(graph: Neighbours, ends: Ends, longest: int) -> Iterator[Ring]:
    """The cycles of 3 to `longest` vertices through an edge. Paths grow away from hubs."""
    paths: list[Ring] = [ends]
    while paths:
        path = paths.pop()
        if len(graph[path[0]]) < len(graph[path[-1]]):
            path = path[::-1]
        closing = graph[path[0]]
        for v in graph[path[-1]]:
            if v not in path:
                if v in closing:
                    yield (*path, v)
                if len(path) + 1 < longest and (
                    len(path) + 2 < longest or not closing.keys().isdisjoint(graph[v].keys())
                ):
                    paths.append((*path, v))


def _plainly_on_no_short_ring(graph: Neighbours, u: Label, v: Label) -> bool:
    """Of a cycle of up to five edges through uv, some vertex is within two steps of both ends."""
    if len(graph[u]) + len(graph[v]) > _FEW:
        return False
    beyond_u = [graph[w] for w in graph[u] if w != v]
    beyond_v = [graph[w] for w in graph[v] if w != u]
    if sum(map(len, beyond_u)) + sum(map(len, beyond_v)) > _FEW:
        return False
    near_u = set(chain(graph[u], *beyond_u)) - {u, v}
    return near_u.isdisjoint(chain(graph[v], *beyond_v))


def ring_edges(ring: Ring) -> set[Ends]:
    return {ends_of(ring[index - 1], v) for index, v in enumerate(ring)}


@cache
def _less_density(degree: int) -> Exact:
    return degree - DENSITY


class Loads:
    """The short cycles of the reduced graph. A new one must use an edge that has changed."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._rewired = graph.follow_edges()
        self._ring_on: dict[Ends, Ring] = {}
        self._relief: dict[Label, Exact] = {}
        self._lengths: Counter[int] = Counter()

    def coefficient(self, v: Label) -> Exact:
        plain = _less_density(self._graph.degree[v])
        return plain - self._relief[v] if v in self._relief else plain

    def rhs(self) -> Exact:
        short = sum(RHS_SHARE[length] * count for length, count in self._lengths.items())
        return self._graph.edge_count - DENSITY * (len(self._graph.branch) - 1) - short

    def update(self) -> tuple[list[Label], list[Cycle]]:
        """Prove the premise. Gives the vertices whose load may differ, and new pairs of paths."""
        graph = self._graph
        if not graph.branch:
            raise RuleError("sparsity-premise", "H is empty, so it has no sparsity inequality")
        rewired = dict.fromkeys(next(self._rewired))
        affected = [v for ends in rewired for v in ends]
        paired = []
        for ends in rewired:
            if (ring := self._ring_on.get(ends)) is not None:
                affected += ring
                self._tally(ring, -1)
                for edge in ring_edges(ring):
                    del self._ring_on[edge]
        for ends in rewired:
            u, v = ends
            edges = graph.branch[u].get(v, 0) if u in graph.branch else 0
            if edges > 2:
                text = f"{edges} parallel edges join {named(u, v)} in the reduced graph"
                raise RuleError("sparsity-premise", text, ends)
            if edges == 2:
                self._record(ends)
                paths = [bond.spine for bond in graph.bonds.get(ends, ()) if not bond.cycles]
                paired.append(Cycle(ends, tuple(paths)))
            if edges and not _plainly_on_no_short_ring(graph.branch, u, v):
                for ring in rings_through(graph.branch, ends, Q):
                    affected += ring
                    self._record(ring)
        return affected, paired

    def _record(self, ring: Ring) -> None:
        edges = ring_edges(ring)
        for edge in sorted(edges):
            if (other := self._ring_on.get(edge)) is None:
                continue
            if ring_edges(other) == edges:
                return
            text = f"the cycles {listed(ring)} and {listed(other)} of the reduced graph"
            raise RuleError("sparsity-premise", f"{text} share the edge {named(*edge)}", edge)
        self._ring_on.update(dict.fromkeys(edges, ring))
        self._tally(ring, 1)

    def _tally(self, ring: Ring, sign: int) -> None:
        self._lengths[len(ring)] += sign
        for v in ring:
            self._relief[v] = self._relief.get(v, Exact(0)) + sign * LAMBDA[len(ring)]
