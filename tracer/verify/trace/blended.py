"""The coefficients of blended diamond inequalities, and of the diamond inequalities of Algorithm 1.

Rule `inequality` (Section 5.2.3): the right-hand side is 1, and a vertex has the coefficient

    0     outside the support graph S,
    1     in S, but inside no handle,
    1     inside a handle of the special cycle,
    1/2   inside a handle of another cycle that is tied, that is, has t(C) = b(C),
    0, 1  inside the top and the bottom handle of any other cycle.

A necklace (type 2) has exactly one special cycle, which is tied if any of its cycles is.

Such an inequality is valid (Lemma 5.4). A support of type 1, 3 or 4 contains a diamond, and has the
coefficient 1 throughout. A necklace contains two diamonds that have the whole special cycle, the
bottom handle of each cycle that is not tied, and opposite handles of each tied one. Its inequality
is the mean of their two diamond inequalities.

An inequality of the kind "diamond" (Section 2) is checked in the same way, except that no cycle
counts as tied. `coefficients.py` explains why only some of the coefficients need to be recomputed.

docs/algorithms.md has a glossary of the terms.
"""

from collections.abc import Iterable
from itertools import chain

from core.events import Exact, InequalityAdded, InequalityKind, Label
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.trace.coefficients import (
    ONE,
    CoefficientRule,
    OrientedCycle,
    Rechecked,
)
from tracer.verify.trace.support import Support

HALF = Exact(1, 2)
_WHY_RHS_IS_ONE = "It is always 1, since a hitting set has at least one vertex of each diamond."


class BlendedCoefficients(CoefficientRule):
    """Checks the inequalities of the kind "blended", or those of the kind "diamond"."""

    def __init__(self, state: State, kind: InequalityKind) -> None:
        super().__init__(state, kind)
        self._support: Support | None = None
        """The support graph of the latest inequality."""
        self._path_pair_of: dict[VertexGroup, Cycle] = {}
        """For each simple bond that is one of two parallel paths of a piece, their cycle."""

    def check(self, event: InequalityAdded, support: Support, *, complete: bool) -> Rechecked:
        """Raise unless the inequality is the paper's for this support. Return what was checked.

        With `complete`, every coefficient is checked. Otherwise the previous iteration must have
        had an inequality of the same kind, and only what may have changed since is checked.
        """
        self._check_rhs(event, ONE, [_WHY_RHS_IS_ONE])
        previous = self._support
        self._support = support
        self._path_pair_of = {path: cycle for cycle in support.path_pairs for path in cycle.handles}
        rechecked = Rechecked(complete)
        touched = self._read_touched_vertices()
        given: Iterable[Label]
        if complete or previous is None:
            given = self._ledger.series[self._kind].coefficients
            suspects = []
            entered_or_left = list(support.bonds)
        else:
            given = event.coefficients
            suspects = touched + _always_suspect(previous)
            entered_or_left = [bond for bond in previous.bonds if bond not in support.bonds]
            entered_or_left += [bond for bond in support.bonds if bond not in previous.bonds]
            rechecked.former_cycles += previous.path_pairs
        suspects += _always_suspect(support)
        suspects += [group.representative for bond in entered_or_left for group in bond.groups()]
        self._check_coefficients(rechecked, given, suspects)
        if support.event.support_type == 2:
            self._check_necklace(support, rechecked)
        return rechecked

    def _check_necklace(self, support: Support, rechecked: Rechecked) -> None:
        """Raise unless the necklace has one special cycle, which is tied if any is."""
        pairs = [rechecked.cycles[cycle] for cycle in support.path_pairs if cycle.handles]
        visible = [cycle for cycle in pairs if self._is_visibly_special(cycle)]
        any_tied = any(cycle.difference == 0 for cycle in pairs)
        any_trivial = len(pairs) < len(support.path_pairs)
        for bond in support.bonds:
            if bond.cycles:
                visible += self._visibly_special_cycles(bond)
                any_tied |= self._has_tied_cycle(bond)
                any_trivial |= bond.trivial_cycles > 0
        if self._kind == "diamond":
            any_tied = False
        # A cycle without internal vertices has no coefficient that could show it to be special.
        may_be_hidden = any_trivial and not any_tied
        cycles = chain(support.path_pairs, (c for bond in support.bonds for c in bond.cycles))
        self._check_special_cycle(
            visible, list(support.ends), cycles, any_tied=any_tied, may_be_hidden=may_be_hidden
        )

    def _branch_coefficient(self, v: Label) -> Exact:
        return ONE if self._support and v in self._support.ends else ZERO

    def _cut_vertex_coefficient(self, bond: Bond) -> Exact:
        return ONE if self._support and bond in self._support.bonds else ZERO

    def _handle_coefficient(self, cycle: OrientedCycle, handle: VertexGroup) -> Exact:
        if cycle.difference == 0 and self._kind == "blended":
            return HALF
        return ZERO if handle is cycle.top else ONE

    def _cycle_of(self, group: VertexGroup) -> Cycle | None:
        if isinstance(group.owner, Bond):
            return self._path_pair_of.get(group)
        return group.owner if self._support and group.bond in self._support.bonds else None


def _always_suspect(support: Support) -> list[Label]:
    """Return the branch vertices of the support, and one cut vertex of each of its bonds.

    Their coefficients can change while H does not: a simple bond may be a piece by itself in one
    support, and one of two parallel paths in the next.
    """
    return [*support.ends, *(bond.cut_vertices.representative for bond in support.bonds)]
