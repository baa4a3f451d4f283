"""The extended sparsity inequality of the whole graph H (Section 6.4 of the paper).

A forest of cacti has few edges for its number of vertices (Lemma 6.1), so a hitting set must take
away many edges. Algorithm 3 uses this inequality when the reduced graph has no diamond of at most
nine edges. It is then valid (Lemma 6.3), and has a ratio of at most 8 (Lemma 6.4). Its
coefficients are

    load - 6/5                   for a branch vertex,
    1                            inside a simple piece,
    2                            for a cut vertex of a double piece,
    1                            in both handles of a cycle that is special or has t(C) = b(C),
    0 and 2                      in the top and the bottom handle of any other cycle.

Every double piece has a special cycle. The load of a vertex is its degree, less a share for each
cycle of at most five edges through it. The right-hand side is m - 6/5 (n - 1), less a share for
each such cycle, where m and n count the edges and vertices of the reduced graph.

Only the first inequality is built in full. Each later one is found as changes to the last (see
series.py). That takes a search for a short cycle at each changed edge, and a visit to each vertex
that has changed, or has paid to another inequality, since then.

docs/algorithms.md has a glossary of the terms.
"""

from functools import cache

from core.events import Exact
from core.graph.bonds import Bond, Cycle, Group
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import ArrayMirror
from core.graph.search.short_cycles import ShortCycles
from core.primal_dual.dual import ONE, ZERO, ResidualCosts
from core.primal_dual.series import InequalityUpdate, Series

TWO = Exact(2)

_DENSITY_TENTHS = 12
"""The paper's (q + 1) / q = 6/5. All loads and shares are multiples of 1/10, so we count tenths."""


@cache
def _from_tenths(tenths: int) -> Exact:
    return Exact(tenths, 10)


class SparsitySeries(Series):
    """The sparsity inequalities of a run. They form one series, whatever comes between them."""

    def __init__(self, graph: ReducedGraph, costs: ResidualCosts, mirror: ArrayMirror) -> None:
        super().__init__(graph, costs, costs.sparsity_series)
        self._short_cycles = ShortCycles(graph, mirror)
        self._special: dict[Bond, Cycle] = {}
        """The special cycle that each double bond had in the last inequality."""
        self._started = False

    def next_inequality(self, charged_elsewhere: list[int]) -> InequalityUpdate:
        """Move on to the inequality of the current graph, which must have no small diamond.

        `charged_elsewhere` are the vertices whose residual cost other inequalities may have lowered
        since the last call. Their deadlines are out of date.
        """
        graph = self._graph
        # The first call reads the graph's journals from their start, and so finds all of H stale.
        stale, double_edges = self._short_cycles.update()
        touched = self._touched.read()
        stale += charged_elsewhere
        stale += touched
        stale += self._update_special_cycles(touched)
        changes, cycles = self._refresh(stale)

        # Two parallel paths are the only cycle of their piece. It is special and cannot collide,
        # so it needs no deadline, but it does belong in the list L.
        for ends in double_edges:
            bonds = graph.bonds.get(ends)
            if bonds and not bonds[0].cycles:
                cycles.append(graph.make_cycle(ends, bonds))

        rhs_tenths = 10 * graph.edge_count - _DENSITY_TENTHS * (len(graph) - 1)
        rhs = Exact(rhs_tenths - self._short_cycles.rhs_discount, 10)
        as_changes = self._started
        self._started = True
        return InequalityUpdate(
            "sparsity", rhs, self._state, changes if as_changes else None, cycles
        )

    def _update_special_cycles(self, touched: list[int]) -> list[int]:
        """Choose the special cycle again in each double bond that has a touched vertex.

        Return a vertex of each handle whose cycle has become special or has ceased to be.
        """
        handles = []
        for v in touched:
            group = self._graph.group_of.get(v)
            if group is None:
                continue
            bond = group.owner if isinstance(group.owner, Bond) else group.owner.bond
            if bond is None or not bond.cycles:
                continue
            old, new = self._special.get(bond), bond.special
            if new is not old:
                self._special[bond] = new
                handles += new.handles
                if old is not None:
                    handles += old.handles
        return [handle.representative for handle in handles]

    def _vertex_coefficient(self, v: int) -> Exact:
        if v not in self._graph.adjacency:
            return ZERO
        load_tenths = 10 * self._graph.degree[v] - self._short_cycles.load_discount[v]
        return _from_tenths(load_tenths - _DENSITY_TENTHS)

    def _group_coefficient(self, group: Group) -> Exact:
        owner = group.owner
        if isinstance(owner, Bond):
            # A simple bond with a parallel edge is a handle of a special cycle, and has 1 as well.
            return TWO if owner.cycles else ONE
        if owner.tied or (owner.bond is not None and owner is owner.bond.special):
            return ONE
        return ZERO if group is owner.top else TWO

    def _cycle_with_handle(self, group: Group) -> Cycle | None:
        return group.owner if isinstance(group.owner, Cycle) else None
