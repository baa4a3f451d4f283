"""Blended diamond inequalities, and the plain diamond inequalities of the unweighted algorithm."""

from core.events import Exact, InequalityKind
from core.graph.bonds import Bond, Cycle, Group
from core.graph.reduced import ReducedGraph
from core.primal_dual.dual import ONE, ZERO, Dual
from core.primal_dual.series import InequalityUpdate, Series
from core.primal_dual.support import Support

HALF = Exact(1, 2)
_SHORT = 64
"""An inequality with at most this many coefficients is not worth revising."""


class BlendedSeries(Series):
    def __init__(self, graph: ReducedGraph, dual: Dual, kind: InequalityKind) -> None:
        super().__init__(graph, dual, dual.diamond)
        self._kind = kind
        self._ends: dict[int, None] = {}
        self._bonds: dict[Bond, None] = {}
        self._paired: dict[Group, Cycle] = {}
        """The cycles made of two parallel edges of the reduced graph, by their handles."""
        self._special: Cycle | None = None
        self.charged: dict[int, Exact] = {}
        """The vertices that have had a coefficient since `interrupt`."""

    def inequality(self, support: Support) -> InequalityUpdate:
        bonds = dict.fromkeys(bond for piece in support.pieces for bond in piece.bonds)
        revising = len(self._row.coefficients) > _SHORT and not bonds.keys().isdisjoint(self._bonds)
        if revising:
            suspects = [*self._touched.news(), *self._ends, *self._fragile(), *support.ends]
            moved = [bond for bond in self._bonds if bond not in bonds]
            moved += [bond for bond in bonds if bond not in self._bonds]
        else:
            self._touched.skip()
            self._row.restart()
            self._row.open_with({v: self._residual(v) for v in support.ends})
            self.charged.update(self._row.coefficients)
            suspects, moved = [], list(bonds)
        self._ends, self._bonds = dict.fromkeys(support.ends), bonds
        self._choose_special(support)
        suspects += self._fragile()
        suspects += [group.anchor for bond in moved for group in bond.groups()]
        changes, cycles = self._revise(suspects)
        self.charged.update(changes)
        return InequalityUpdate(self._kind, ONE, self._row, changes if revising else None, cycles)

    def interrupt(self) -> list[int]:
        """Give way to another kind of inequality, and name the vertices that have paid here."""
        self._bonds = {}
        charged, self.charged = self.charged, {}
        return list(charged)

    def _fragile(self) -> list[int]:
        """The handles whose coefficient can change while their bond stays in the support."""
        handles = [*self._paired, *(self._special.handles if self._special else ())]
        return [handle.anchor for handle in handles]

    def _choose_special(self, support: Support) -> None:
        for cycle in self._paired.values():
            cycle.alive = False
        self._paired, candidates = {}, []
        for piece in support.pieces if support.type == 2 else ():
            if piece.bonds and piece.bonds[0].cycles:
                candidates.append(piece.bonds[0].special)
            elif piece.width == 2:
                cycle = self._graph.cycle_of(piece.ends, piece.bonds)
                self._paired.update(dict.fromkeys(cycle.handles, cycle))
                candidates.append(cycle)
        self._special = min(candidates, key=lambda cycle: cycle.rank, default=None)

    def _of_vertex(self, v: int) -> Exact:
        return ONE if v in self._ends else ZERO

    def _of_group(self, group: Group) -> Exact:
        cycle = self._cycle_around(group)
        if cycle is None:
            return ONE if group.owner in self._bonds else ZERO
        if cycle is self._special:
            return ONE
        if cycle.tied and self._kind == "blended":
            return HALF
        return ZERO if group is cycle.top else ONE

    def _cycle_around(self, group: Group) -> Cycle | None:
        if isinstance(group.owner, Cycle):
            return group.owner if group.owner.bond in self._bonds else None
        return self._paired.get(group)
