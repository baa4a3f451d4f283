"""The short cycles of the reduced graph, and the terms of a sparsity inequality that they give.

A cycle is *short* if it has at most q = 5 edges. Two parallel edges are a cycle of length 2.

Rule `sparsity-premise` (the premise of Lemma 6.3): a sparsity inequality is used only if H is not
empty, and no two short cycles of the reduced graph share an edge.

The *load* of a branch vertex is its degree, less lambda_i for each short cycle of length i through
it (Section 6.3). Its coefficient is its load less (q + 1) / q. If the reduced graph has n vertices
and m edges, the right-hand side (Section 6.4) is

    m - (q + 1) / q * (n - 1) - the sum of (q - i + 1) / q over the short cycles, of length i.

The short cycles are kept from one inequality to the next. One can appear or disappear only at an
edge that has changed, so after the first search only those edges are searched.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain

from core.events import Exact, Label
from tracer.state.graph import Cycle, Ends, Graph, Neighbours, ends_of
from tracer.verify.rules import RuleError, quote, quote_list

Q = 5
"""The paper's q: the length up to which a cycle counts as short."""

DENSITY = Exact(Q + 1, Q)
"""The most edges per vertex in a forest of cacti without short cycles (Lemma 6.1)."""

RHS_SHARE = {length: Exact(Q - length + 1, Q) for length in range(2, Q + 1)}
"""By length, what a short cycle takes off the right-hand side."""

LAMBDA = {length: share / (length // 2) for length, share in RHS_SHARE.items()}
"""The paper's lambda_i: by length, what a short cycle takes off the load of each vertex on it."""

_QUICK_TEST_LIMIT = 500
"""The quick test for short cycles gives up if it would have to list more neighbours than this."""

CycleVertices = tuple[Label, ...]
"""The vertices of a cycle of the reduced graph, in order."""


def cycles_through(graph: Neighbours, ends: Ends, longest: int) -> Iterator[CycleVertices]:
    """Yield the cycles with 3 to `longest` vertices that use the edge between `ends`.

    A path grows at its end of lower degree, which avoids listing the neighbours of a hub (a vertex
    of very high degree) wherever possible.
    """
    paths: list[CycleVertices] = [ends]
    while paths:
        path = paths.pop()
        if len(graph[path[0]]) < len(graph[path[-1]]):
            path = path[::-1]
        next_to_start = graph[path[0]]
        room = longest - len(path) - 1  # How many more vertices may follow the next one.
        for v in graph[path[-1]]:
            if v not in path:
                if v in next_to_start:
                    yield (*path, v)
                # If only one more vertex may follow, it has to be adjacent to both ends.
                if room > 1 or (room == 1 and not next_to_start.keys().isdisjoint(graph[v].keys())):
                    paths.append((*path, v))


def cycle_edges(cycle: CycleVertices) -> set[Ends]:
    """Return the pairs of consecutive vertices of a cycle. A cycle of length 2 has one."""
    return {ends_of(cycle[index - 1], v) for index, v in enumerate(cycle)}


def _may_lie_on_short_cycle(graph: Neighbours, u: Label, v: Label) -> bool:
    """Return False if a quick test shows that no cycle of 3 to 5 edges uses the edge uv.

    Such a cycle has a third vertex that is within two steps of each of u and v, without using uv.
    """
    if len(graph[u]) + len(graph[v]) > _QUICK_TEST_LIMIT:
        return True
    beyond_u = [graph[w] for w in graph[u] if w != v]
    beyond_v = [graph[w] for w in graph[v] if w != u]
    if sum(map(len, beyond_u)) + sum(map(len, beyond_v)) > _QUICK_TEST_LIMIT:
        return True
    near_u = set(chain(graph[u], *beyond_u)) - {u, v}
    return not near_u.isdisjoint(chain(graph[v], *beyond_v))


def _diamond_advice(edges: int) -> str:
    """Return the sentence for a sparsity inequality that overlooks a diamond of so many edges."""
    return (
        f"They hold a diamond of at most {edges} edges. Algorithm 3 adds a sparsity inequality "
        f"only if no diamond of the reduced graph has {2 * Q - 1} edges or fewer, and otherwise a "
        "blended one. So the search has missed this diamond, or the reduction has lost an edge."
    )


@cache
def _degree_less_density(degree: int) -> Exact:
    """Return the coefficient of a branch vertex that lies on no short cycle."""
    return degree - DENSITY


class Loads:
    """The short cycles of the reduced graph, as of the last call of `update`."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._edge_updates = graph.edge_updates()
        self._cycle_on: dict[Ends, CycleVertices] = {}
        """For each edge of a short cycle, that cycle."""
        self._lambda_sum: dict[Label, Exact] = {}
        """For each vertex that has been on a short cycle, its degree less its load."""
        self._count_by_length: Counter[int] = Counter()

    def coefficient(self, v: Label) -> Exact:
        """Return the coefficient of a branch vertex: its load less (q + 1) / q."""
        coefficient = _degree_less_density(self._graph.degree[v])
        return coefficient - self._lambda_sum[v] if v in self._lambda_sum else coefficient

    def rhs(self) -> Exact:
        """Return the right-hand side of the sparsity inequality."""
        shares = sum(RHS_SHARE[length] * count for length, count in self._count_by_length.items())
        return self._graph.edge_count - DENSITY * (len(self._graph.branch) - 1) - shares

    def short_cycles(self) -> list[CycleVertices]:
        """Return the short cycles, shortest first."""
        return sorted(dict.fromkeys(self._cycle_on.values()), key=len)

    def update(self) -> tuple[list[Label], list[Cycle]]:
        """Bring the short cycles up to date, and raise unless the premise holds.

        Return the vertices whose load may have changed, and a Cycle for each changed pair of
        parallel edges. Its handles are those of the two edges that stand for simple bonds.
        """
        graph = self._graph
        if not graph.branch:
            raise RuleError("sparsity-premise", "H is empty, so it has no sparsity inequality")
        changed = dict.fromkeys(next(self._edge_updates))
        affected = [v for ends in changed for v in ends]
        for ends in changed:
            if (cycle := self._cycle_on.get(ends)) is not None:
                affected += cycle
                self._remove(cycle)
        path_pairs = []
        for ends in changed:
            u, v = ends
            edges = graph.branch[u].get(v, 0) if u in graph.branch else 0
            if edges > 2:
                text = f"{edges} parallel edges join {quote(u, v)} in the reduced graph"
                raise RuleError("sparsity-premise", text, ends, details=[_diamond_advice(3)])
            if edges == 2:
                self._add(ends)
                paths = [bond.cut_vertices for bond in graph.bonds.get(ends, ()) if not bond.cycles]
                path_pairs.append(Cycle(ends, tuple(paths)))
            if edges and _may_lie_on_short_cycle(graph.branch, u, v):
                for cycle in cycles_through(graph.branch, ends, Q):
                    affected += cycle
                    self._add(cycle)
        return affected, path_pairs

    def _add(self, cycle: CycleVertices) -> None:
        """Add a short cycle unless it is known. Raise if it shares an edge with another."""
        edges = cycle_edges(cycle)
        for edge in sorted(edges):
            if (other := self._cycle_on.get(edge)) is None:
                continue
            if cycle_edges(other) == edges:
                return
            text = f"the cycles {quote_list(cycle)} and {quote_list(other)} of the reduced graph"
            text += f" share the edge {quote(*edge)}"
            advice = _diamond_advice(len(cycle) + len(other) - len(edges & cycle_edges(other)))
            raise RuleError("sparsity-premise", text, edge, details=[advice])
        self._cycle_on.update(dict.fromkeys(edges, cycle))
        self._count(cycle, +1)

    def _remove(self, cycle: CycleVertices) -> None:
        for edge in cycle_edges(cycle):
            del self._cycle_on[edge]
        self._count(cycle, -1)

    def _count(self, cycle: CycleVertices, sign: int) -> None:
        """Add the cycle's terms to the loads and the right-hand side, or take them out again."""
        self._count_by_length[len(cycle)] += sign
        for v in cycle:
            self._lambda_sum[v] = self._lambda_sum.get(v, Exact(0)) + sign * LAMBDA[len(cycle)]
