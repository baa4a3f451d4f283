"""What the checks of blended and of sparsity inequalities have in common.

Rule `inequality` (Sections 5.2.3 and 6.4): every coefficient and right-hand side is the one that
the paper prescribes, which makes the inequality valid. `blended.py` and `sparsity.py` give the
values. Both depend on t(C) and b(C), the least residual costs inside the top and the bottom handle
of a cycle C; the top is the handle where that is smaller. C is *tied* if t(C) = b(C).

Both also have *special* cycles, with the coefficient 1 on both handles, and tied if possible. A
trace does not name them, so the checker infers them. A cycle is *visibly special* if it has 1 on
its handles and would otherwise have other values. Some cycles can be special without showing it,
such as one that has no internal vertex.

An inequality is checked by induction from the last one of its kind, so that the time depends on
what has changed and not on the size of the inequality. Only the *suspects* are recomputed: the
vertices that the event lists, and those whose coefficient may have had to change. All others had
the right coefficient before, and still have it.

A *group* (a handle's internal vertices, or a bond's cut vertices) had one coefficient before. So if
the event does not list the group's representative, checking it and the listed members covers the
group, apart from members that have joined since, which are suspects themselves. If the event does
list the representative, every member is checked.

docs/algorithms.md has a glossary of the terms.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from attrs import define, field, frozen

from core.events import Exact, InequalityAdded, InequalityKind, Label
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError, Value, quote, quote_list
from tracer.verify.trace.details import inequality as details

ONE = Exact(1)

_SOURCES: dict[InequalityKind, str] = {
    "blended": "Section 5.2.3",
    "sparsity": "Sections 6.3 and 6.4",
    "diamond": "Sections 2 and 4.2",
}


@frozen
class OrientedCycle:
    """A cycle that has an internal vertex, with its top and bottom as of some inequality."""

    cycle: Cycle
    top: VertexGroup
    bottom: VertexGroup | None
    """None if the bottom handle is trivial, that is, a single edge."""
    difference: Exact | None
    """b(C) - t(C), or None if the bottom handle is trivial."""


@define
class Rechecked:
    """The vertices and cycles that were checked for one inequality, and so may have changed."""

    complete: bool
    """Whether the whole inequality was checked, and nothing carries over from the last."""
    vertices: dict[Label, None] = field(factory=dict)
    cycles: dict[Cycle, OrientedCycle] = field(factory=dict)
    double_bonds: dict[Bond, None] = field(factory=dict)
    """The bonds with a cycle that contain one of the vertices."""
    former_cycles: list[Cycle] = field(factory=list)
    """Cycles that may have been in the last support graph, and are not in this one."""


class CoefficientRule(ABC):
    """Checks the inequalities of one kind. A subclass says what each coefficient must be."""

    def __init__(self, state: State, kind: InequalityKind) -> None:
        self._state = state
        self._graph = state.graph
        self._ledger = state.ledger
        self._kind = kind
        self._read_touched_vertices = state.graph.touched_vertices.subscribe()
        # For each bond, the cycles that were found to be tied, and those that were found to be
        # visibly special. Entries that are out of date are removed when the lists are read.
        self._tied: dict[Bond, list[Cycle]] = {}
        self._special: dict[Bond, list[Cycle]] = {}

    @abstractmethod
    def _branch_coefficient(self, v: Label) -> Exact:
        """Return the coefficient that a branch vertex must have."""

    @abstractmethod
    def _cut_vertex_coefficient(self, bond: Bond) -> Exact:
        """Return the coefficient that the cut vertices of a bond must have."""

    @abstractmethod
    def _handle_coefficient(self, cycle: OrientedCycle, handle: VertexGroup) -> Exact:
        """Return the coefficient that a handle must have if its cycle is not special."""

    @abstractmethod
    def _cycle_of(self, group: VertexGroup) -> Cycle | None:
        """Return the cycle of the support graph that has this group as a handle, if any."""

    def _check_coefficients(
        self, rechecked: Rechecked, given: Iterable[Label], suspects: list[Label]
    ) -> None:
        """Raise unless the `given` vertices and the other suspects have the right coefficients.

        The ledger already has the new inequality. What was checked is added to `rechecked`.
        """
        graph = self._graph
        claimed = self._ledger.series[self._kind].coefficients
        for v in given:
            group = graph.group_of.get(v)
            if group is not None and v == group.representative:
                suspects += group.members
            else:
                suspects.append(v)
        rechecked.vertices = dict.fromkeys(suspects)
        for v in rechecked.vertices:
            if (group := graph.group_of.get(v)) is not None:
                expected = self._group_coefficient(rechecked, group)
            elif v in graph.branch:
                expected = self._branch_coefficient(v)
            else:
                expected = ZERO
            if claimed.get(v, ZERO) != expected:
                fault = f"in the {self._kind} inequality is wrong"
                raise self._wrong_coefficient(v, fault, expected)
        # If one handle was a suspect, check the other too. Otherwise a change to one handle alone
        # could pass for a change of the special cycle.
        for cycle in rechecked.cycles:
            for handle in cycle.handles:
                expected = self._group_coefficient(rechecked, handle)
                if self._claimed(handle) != expected:
                    fault = "does not suit the opposite handle"
                    raise self._wrong_coefficient(handle.representative, fault, expected)

    def _group_coefficient(self, rechecked: Rechecked, group: VertexGroup) -> Exact:
        """Return the coefficient that a group must have, and add its bond and cycle to `rechecked`.

        Any cycle may be special here. `_check_special_cycle` then checks how many, and which.
        """
        if (bond := group.bond) is not None and bond.cycles:
            rechecked.double_bonds[bond] = None
        cycle = self._cycle_of(group)
        if cycle is None:
            if isinstance(group.owner, Bond):
                return self._cut_vertex_coefficient(group.owner)
            rechecked.former_cycles.append(group.owner)  # A handle outside the support graph.
            return ZERO
        oriented = rechecked.cycles.get(cycle)
        if oriented is None:
            oriented = rechecked.cycles[cycle] = self._orient(cycle)
            if cycle.bond is not None and oriented.difference == 0:
                self._tied.setdefault(cycle.bond, []).append(cycle)
            if cycle.bond is not None and self._is_visibly_special(oriented):
                self._special.setdefault(cycle.bond, []).append(cycle)
        return ONE if self._claims_ones(cycle) else self._handle_coefficient(oriented, group)

    def _orient(self, cycle: Cycle) -> OrientedCycle:
        """Find the top handle (Section 5.2.2). In a tie, it is the one with the lower coefficient.

        The tie matters only in Algorithm 1, whose diamond may leave out either handle.
        """
        if len(cycle.handles) == 1:
            return OrientedCycle(cycle, cycle.handles[0], None, None)
        residual = self._ledger.residual
        top, bottom = sorted(
            cycle.handles, key=lambda handle: (residual(handle.cheapest), self._claimed(handle))
        )
        return OrientedCycle(cycle, top, bottom, residual(bottom.cheapest) - residual(top.cheapest))

    def _claimed(self, group: VertexGroup) -> Exact:
        """Return the coefficient that the trace gives to the representative of the group."""
        return self._ledger.series[self._kind].coefficients.get(group.representative, ZERO)

    def _claims_ones(self, cycle: Cycle) -> bool:
        """Return whether the trace gives 1 to each handle of the cycle, as if it were special."""
        return all(self._claimed(handle) == ONE for handle in cycle.handles)

    def _is_visibly_special(self, oriented: OrientedCycle) -> bool:
        """Return whether the cycle has coefficients that only a special cycle may have."""
        if_not_special = self._handle_coefficient(oriented, oriented.top)
        return if_not_special != ONE and self._claims_ones(oriented.cycle)

    def _has_tied_cycle(self, bond: Bond) -> bool:
        """Return whether some cycle of the bond is tied.

        Tied handles get equal coefficients, so a tie lasts as long as its cycle is in the bond.
        """
        tied = self._tied.get(bond, [])
        while tied and tied[-1].bond is not bond:
            tied.pop()
        return bool(tied)

    def _visibly_special_cycles(self, bond: Bond) -> list[OrientedCycle]:
        """Return the cycles of the bond that are visibly special in the current inequality."""
        cycles = dict.fromkeys(cycle for cycle in self._special.get(bond, ()) if cycle.bond is bond)
        special = [each for each in map(self._orient, cycles) if self._is_visibly_special(each)]
        self._special[bond] = [each.cycle for each in special]
        return special

    def _check_special_cycle(
        self,
        visible: list[OrientedCycle],
        ends: list[Label],
        cycles: Iterable[Cycle],
        *,
        any_tied: bool,
        may_be_hidden: bool,
    ) -> None:
        """Raise unless a necklace or a double piece has one special cycle, tied if any is.

        `visible` are its visibly special cycles, and `ends` are its branch vertices. All its
        `cycles` are read only to explain a violation. `may_be_hidden` says that it has a cycle that
        is allowed to be special and would not show it.
        """
        tops = [cycle.top.representative for cycle in visible]
        if len(visible) > 1:
            text = f"more than one cycle between {quote_list(ends)} is special"
            text += f": those through {quote_list(tops)}"
            raise self._error(text, tops, len(visible), 1, self._special_details(cycles))
        if not visible and not may_be_hidden:
            text = f"one cycle between {quote_list(ends)} must be special"
            text += ", but none that is eligible is"
            raise self._error(text, ends, 0, 1, self._special_details(cycles))
        if visible and any_tied and visible[0].difference != 0:
            text = f"the cycle through {quote_list(tops)} is special"
            text += f", though another between {quote_list(ends)} is tied"
            raise self._error(text, tops, None, None, self._special_details(cycles))

    def _check_rhs(self, event: InequalityAdded, expected: Exact, why: Iterable[str]) -> None:
        """Raise unless the inequality has the expected right-hand side, which `why` explains."""
        if event.rhs != expected:
            text = f"the right-hand side of the {event.kind} inequality is wrong"
            raise self._error(text, (), event.rhs, expected, why)

    def _special_details(self, cycles: Iterable[Cycle]) -> Iterable[str]:
        return details.special_cycle(self._state, self._kind, cycles)

    def _coefficient_details(self, v: Label, expected: Exact) -> Iterable[str]:
        """Explain why v must have the expected coefficient."""
        group = self._graph.group_of.get(v)
        if group is not None and (cycle := self._cycle_of(group)) is not None:
            return details.handle_coefficient(self._state, self._kind, v, cycle)
        return details.other_coefficient(self._state, self._kind, v, expected)

    def _wrong_coefficient(self, v: Label, fault: str, expected: Exact) -> RuleError:
        claimed = self._ledger.series[self._kind].coefficients.get(v, ZERO)
        text = f"the coefficient of {quote(v)} {fault}"
        return self._error(text, [v], claimed, expected, self._coefficient_details(v, expected))

    def _error(
        self,
        text: str,
        vertices: Iterable[Label],
        claimed: Value | None,
        expected: Value | None,
        why: Iterable[str],
    ) -> RuleError:
        source = _SOURCES[self._kind]
        return RuleError(
            "inequality", text, vertices, claimed, expected, details=why, source=source
        )
