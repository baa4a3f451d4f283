"""Extended sparsity inequalities, whose support is all of H."""

from functools import cache

from core.events import Exact
from core.graph.bonds import Bond, Cycle, Group
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import Mirror
from core.graph.search.short_cycles import ShortCycles
from core.primal_dual.dual import ONE, ZERO, Dual
from core.primal_dual.series import InequalityUpdate, Series

TWO = Exact(2)


@cache
def _tenths(count: int) -> Exact:
    return Exact(count, 10)


class SparsitySeries(Series):
    def __init__(self, graph: ReducedGraph, dual: Dual, mirror: Mirror) -> None:
        super().__init__(graph, dual, dual.sparsity)
        self._short = ShortCycles(graph, mirror)
        self._special: dict[Bond, Cycle] = {}
        self._started = False

    def inequality(self, charged: list[int]) -> InequalityUpdate:
        """The inequality of a graph without small diamonds. `charged` have paid for other rows."""
        graph = self._graph
        suspects, doubles = self._short.refresh()
        suspects += charged
        touched = self._touched.news()
        suspects += touched + self._renew_specials(touched)
        changes, cycles = self._revise(suspects)
        for ends in doubles:
            # Two parallel paths are their piece's only cycle: special, and so safe from collision.
            bonds = graph.bonds.get(ends)
            if bonds and not bonds[0].cycles:
                cycles.append(graph.cycle_of(ends, bonds))
        rhs = Exact(10 * graph.size - 12 * (len(graph) - 1) - self._short.rhs_discount, 10)
        revised, self._started = self._started, True
        return InequalityUpdate("sparsity", rhs, self._row, changes if revised else None, cycles)

    def _renew_specials(self, touched: list[int]) -> list[int]:
        """Choose again in each bond that has changed, and name the handles that this affects."""
        affected = []
        for v in touched:
            if (group := self._graph.group_of.get(v)) is None:
                continue
            bond = group.owner if isinstance(group.owner, Bond) else group.owner.bond
            if bond and bond.cycles and (old := self._special.get(bond)) is not bond.special:
                self._special[bond] = bond.special
                affected += bond.special.handles + (old.handles if old else [])
        return [handle.anchor for handle in affected]

    def _of_vertex(self, v: int) -> Exact:
        if v not in self._graph.adjacency:
            return ZERO
        return _tenths(10 * self._graph.degree[v] - self._short.load_discount[v] - 12)

    def _of_group(self, group: Group) -> Exact:
        owner = group.owner
        if isinstance(owner, Bond):
            return TWO if owner.cycles else ONE
        if owner.tied or (owner.bond is not None and owner is owner.bond.special):
            return ONE
        return ZERO if group is owner.top else TWO

    def _cycle_around(self, group: Group) -> Cycle | None:
        return group.owner if isinstance(group.owner, Cycle) else None
