"""The coefficients of extended sparsity inequalities, whose support graph is all of H.

Rule `inequality` (Section 6.4): a vertex has the coefficient

    load - 6/5   if it is a branch vertex,
    1            inside a simple piece,
    2            if it is a cut vertex of a double piece,
    1            inside a handle of a special cycle, or of one that is tied: t(C) = b(C),
    0, 2         inside the top and the bottom handle of any other cycle.

Each double piece has exactly one special cycle, which is tied if any of its cycles is. `loads.py`
computes the loads and the right-hand side, and checks the premise of Lemma 6.3, by which the
inequality is then valid. `coefficients.py` explains why only some of the coefficients need to be
recomputed.

docs/algorithms.md has a glossary of the terms.
"""

from collections.abc import Iterable

from core.events import Exact, InequalityAdded, Label
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.trace.coefficients import (
    ONE,
    CoefficientRule,
    OrientedCycle,
    Rechecked,
)
from tracer.verify.trace.details import inequality as details
from tracer.verify.trace.loads import Loads

TWO = Exact(2)


class SparsityCoefficients(CoefficientRule):
    """Checks the inequalities of the kind "sparsity"."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "sparsity")
        self._loads = Loads(state.graph)

    def check(self, event: InequalityAdded, paid_elsewhere: Iterable[Label]) -> Rechecked:
        """Raise unless the inequality is the paper's for the current H. Return what was checked.

        `paid_elsewhere` are the vertices that may have paid to blended inequalities since the last
        sparsity inequality. That can have tied their handles, and moves their deadlines.
        """
        suspects, path_pairs = self._loads.update()
        suspects += self._read_touched_vertices()
        suspects += paid_elsewhere
        rechecked = Rechecked(complete=event.base is None)
        if rechecked.complete:
            suspects = [*self._graph.branch, *self._graph.group_of]
        self._check_coefficients(rechecked, event.coefficients, suspects)
        for bond in rechecked.double_bonds:
            any_tied = self._has_tied_cycle(bond)
            # A tied cycle has 1 anyway, and a cycle without internal vertices has no coefficient.
            may_be_hidden = any_tied or bond.trivial_cycles > 0
            visible = self._visibly_special_cycles(bond)
            self._check_special_cycle(
                visible,
                list(bond.ends),
                bond.cycles,
                any_tied=any_tied,
                may_be_hidden=may_be_hidden,
            )
        why = details.sparsity_rhs(self._state, self._loads, event.rhs)
        self._check_rhs(event, self._loads.rhs(), why)
        # Two parallel paths were checked as two simple bonds, but L must gain them as a cycle.
        for cycle in path_pairs:
            if cycle.handles:
                rechecked.cycles[cycle] = self._orient(cycle)
        return rechecked

    def _branch_coefficient(self, v: Label) -> Exact:
        return self._loads.coefficient(v)

    def _coefficient_details(self, v: Label, expected: Exact) -> Iterable[str]:
        if v in self._graph.branch:
            return details.load_coefficient(self._state, self._loads, v)
        return super()._coefficient_details(v, expected)

    def _cut_vertex_coefficient(self, bond: Bond) -> Exact:
        # A simple bond that is one of two parallel paths also has 1: the two are the only cycle of
        # their piece, and so its special cycle.
        return TWO if bond.cycles else ONE

    def _handle_coefficient(self, cycle: OrientedCycle, handle: VertexGroup) -> Exact:
        if cycle.difference == 0:
            return ONE
        return ZERO if handle is cycle.top else TWO

    def _cycle_of(self, group: VertexGroup) -> Cycle | None:
        return group.owner if isinstance(group.owner, Cycle) else None
