"""The blended diamond inequality of a support graph S (Section 5.2.3 of the paper).

Its right-hand side is 1. Every vertex of S has the coefficient 1, except in a necklace. There one
cycle is special and keeps those ones. The internal vertices of each other cycle C in a piece have

    0 in the top handle and 1 in the bottom handle   if t(C) < b(C),
    1/2 in both handles                              if t(C) = b(C), when C is called tied.

t(C) and b(C) are the least residual costs in the two handles. The inequality is a convex
combination of two diamond inequalities, and so is valid (Lemma 5.4). Algorithm 1 uses the same
code with no cycle treated as tied, which gives a plain diamond inequality.

Most supports are small, and their inequality is built from scratch. But a long bond can be in many
supports in a row. An inequality that shares a bond with a large predecessor is therefore found as
changes to it (see series.py), without a visit to the rest of that bond.

docs/algorithms.md has a glossary of the terms.
"""

from core.events import Exact, InequalityKind
from core.graph.bonds import Bond, Cycle, Group
from core.graph.reduced import ReducedGraph
from core.primal_dual.dual import ONE, ZERO, ResidualCosts
from core.primal_dual.series import InequalityUpdate, Series
from core.primal_dual.support import NECKLACE, Support

HALF = Exact(1, 2)

_SMALL_INEQUALITY = 64
"""After an inequality with at most this many coefficients, the next is built from scratch."""


class BlendedSeries(Series):
    """The inequalities of successive support graphs. `kind` is "blended" or "diamond"."""

    def __init__(self, graph: ReducedGraph, costs: ResidualCosts, kind: InequalityKind) -> None:
        super().__init__(graph, costs, costs.diamond_series)
        self._kind = kind
        self._ends: dict[int, None] = {}
        """The branch vertices of the current support graph, as an ordered set."""
        self._bonds: dict[Bond, None] = {}
        """Its bonds, as an ordered set."""
        self._parallel_cycles: dict[Group, Cycle] = {}
        """Its cycles that are two parallel edges of the reduced graph, by their handles.

        They lie in no bond, so they are made anew for each support graph.
        """
        self._special: Cycle | None = None
        self._charged: dict[int, Exact] = {}
        """Its keys are the vertices whose coefficient has been set since `interrupt`."""

    def next_inequality(self, support: Support) -> InequalityUpdate:
        """Move on to the inequality of this support graph, and return it."""
        bonds = dict.fromkeys(bond for piece in support.pieces for bond in piece.bonds)
        is_large = len(self._state.coefficients) > _SMALL_INEQUALITY
        as_changes = is_large and not bonds.keys().isdisjoint(self._bonds)
        if as_changes:
            # The old ends may have left S. Those that stay may lack a deadline: see `_restart`.
            stale = [*self._touched.read(), *self._ends, *self._unstable_handles(), *support.ends]
            stale_bonds = [bond for bond in self._bonds if bond not in bonds]
            stale_bonds += [bond for bond in bonds if bond not in self._bonds]
        else:
            self._restart(support.ends)
            stale = []
            stale_bonds = list(bonds)

        self._ends = dict.fromkeys(support.ends)
        self._bonds = bonds
        self._choose_special_cycle(support)

        stale += self._unstable_handles()
        stale += [group.representative for bond in stale_bonds for group in bond.groups()]
        changes, cycles = self._refresh(stale)
        self._charged.update(changes)
        return InequalityUpdate(
            self._kind, ONE, self._state, changes if as_changes else None, cycles
        )

    def interrupt(self) -> list[int]:
        """End the series, because a sparsity inequality comes next.

        Return the vertices whose residual cost it may have lowered since the last call.
        """
        # Without a bond to share, the next inequality is built from scratch, with new deadlines.
        self._bonds = {}
        charged = list(self._charged)
        self._charged = {}
        return charged

    def _restart(self, ends: list[int]) -> None:
        """Begin a new series, in which only these branch vertices have a coefficient so far.

        Only the cheapest of them get a deadline.
        """
        self._touched.skip()
        self._state.restart()
        self._state.start_with_ones({v: self._residual(v) for v in ends})
        self._charged.update(self._state.coefficients)

    def _unstable_handles(self) -> list[int]:
        """Return a vertex of each handle whose coefficient can change while its bond stays in S."""
        handles = list(self._parallel_cycles)
        if self._special is not None:
            handles += self._special.handles
        return [handle.representative for handle in handles]

    def _choose_special_cycle(self, support: Support) -> None:
        """Make the cycles of parallel edges, and choose the special cycle if S is a necklace."""
        for cycle in self._parallel_cycles.values():
            cycle.alive = False
        self._parallel_cycles = {}
        self._special = None
        if support.type != NECKLACE:
            return
        candidates = []
        for piece in support.pieces:
            if piece.bonds and piece.bonds[0].cycles:
                candidates.append(piece.bonds[0].special)
            elif piece.width == 2:
                cycle = self._graph.make_cycle(piece.ends, piece.bonds)
                self._parallel_cycles.update(dict.fromkeys(cycle.handles, cycle))
                candidates.append(cycle)
        self._special = min(candidates, key=lambda cycle: cycle.rank, default=None)

    def _vertex_coefficient(self, v: int) -> Exact:
        return ONE if v in self._ends else ZERO

    def _group_coefficient(self, group: Group) -> Exact:
        cycle = self._cycle_with_handle(group)
        if cycle is None:
            return ONE if group.owner in self._bonds else ZERO
        if cycle is self._special:
            return ONE
        if cycle.tied and self._kind == "blended":
            return HALF
        return ZERO if group is cycle.top else ONE

    def _cycle_with_handle(self, group: Group) -> Cycle | None:
        if isinstance(group.owner, Cycle):
            return group.owner if group.owner.bond in self._bonds else None
        return self._parallel_cycles.get(group)
