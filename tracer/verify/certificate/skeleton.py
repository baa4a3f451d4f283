"""The skeleton of the sparsity lemma for q = 5, and its inequality, as edges come and go.

`tracer.verify.lemmas.sparsity` has the lemma. All its terms are whole tenths for this q. A short
cycle can appear or disappear only with one of its edges, so only changed edges are searched.
"""

from collections.abc import Collection

from core.events import Exact, Label
from tracer.state.graph import Ends, Neighbours, ends_of
from tracer.verify.lemmas.lemma import PremiseError
from tracer.verify.rules import quote
from tracer.verify.trace.loads import CycleVertices, Q, cycle_edges, cycles_through

_K_TENTHS = 12


class Skeleton:
    """A multigraph in which no two short cycles share an edge. It starts without edges."""

    def __init__(self, vertices: Collection[Label]) -> None:
        self.graph: Neighbours = {v: {} for v in vertices}
        self.edges = 0
        self.tenths = dict.fromkeys(vertices, -_K_TENTHS)
        """The coefficient that the lemma gives to each vertex."""
        self.touched = dict.fromkeys(vertices)
        """The vertices whose coefficient may have changed since the caller cleared this."""
        self._share_tenths = 0
        self._cycle_on: dict[Ends, CycleVertices] = {}

    def rhs(self) -> Exact:
        """Return m - k (n - 1), less the shares of the short cycles."""
        tenths = 10 * self.edges - _K_TENTHS * (len(self.graph) - 1) - self._share_tenths
        return Exact(tenths, 10)

    def remove_vertex(self, v: Label) -> None:
        for w in list(self.graph[v]):
            self.disconnect(v, w)
        del self.graph[v]

    def disconnect(self, u: Label, v: Label) -> None:
        """Remove any edges between u and v."""
        if v in self.graph[u]:
            self._count_edges(u, v, -self.graph[u].pop(v))
            del self.graph[v][u]
            if (cycle := self._cycle_on.get(ends_of(u, v))) is not None:
                for edge in cycle_edges(cycle):
                    del self._cycle_on[edge]
                self._count_cycle(cycle, -1)

    def connect(self, u: Label, v: Label, edges: int) -> None:
        """Join two vertices that are not adjacent by one edge or two, or raise PremiseError."""
        self.graph[u][v] = self.graph[v][u] = edges
        self._count_edges(u, v, edges)
        if edges == 2:
            self._add_cycle((u, v))
        for cycle in cycles_through(self.graph, (u, v), Q):
            self._add_cycle(cycle)

    def _add_cycle(self, cycle: CycleVertices) -> None:
        for edge in sorted(cycle_edges(cycle)):
            if edge in self._cycle_on:
                text = f"two cycles of at most {Q} edges share the edge {quote(*edge)}"
                raise PremiseError(text, edge)
            self._cycle_on[edge] = cycle
        self._count_cycle(cycle, +1)

    def _count_edges(self, u: Label, v: Label, change: int) -> None:
        self.edges += change
        for end in (u, v):
            self.tenths[end] += 10 * change
            self.touched[end] = None

    def _count_cycle(self, cycle: CycleVertices, sign: int) -> None:
        share = sign * 10 * (Q - len(cycle) + 1) // Q
        self._share_tenths += share
        for v in cycle:
            self.tenths[v] -= share // (len(cycle) // 2)
            self.touched[v] = None
