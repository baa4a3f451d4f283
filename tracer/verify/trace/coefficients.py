"""The rule that each inequality has the paper's coefficients, which makes it valid.

An inequality is checked by induction from the last one of its kind: only *suspects*, the vertices
that it lists and those whose role has changed, are recomputed. The members of a part were equal
before, so an unlisted anchor vouches for all of them, and a listed one has all of them checked.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from attrs import define, field, frozen

from core.events import Exact, InequalityAdded, InequalityKind, Label
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError, listed, named
from tracer.verify.trace.loads import Loads
from tracer.verify.trace.support import Support

HALF, ONE, TWO = Exact(1, 2), Exact(1), Exact(2)


@frozen
class Reading:
    """A cycle that has an inner vertex, at the moment when an inequality is added."""

    cycle: Cycle
    top: VertexGroup
    bottom: VertexGroup | None
    gap: Exact | None
    """b(C) - t(C); None if the bottom handle is trivial."""


@define
class Revision:
    """What was recomputed for one inequality."""

    fresh: bool
    """Whether that is all of it."""
    vertices: dict[Label, None] = field(factory=dict)
    cycles: dict[Cycle, Reading] = field(factory=dict)
    bonds: dict[Bond, None] = field(factory=dict)
    dropped: list[Cycle] = field(factory=list)
    """Cycles that may have been in the last support, and are not in this one."""


class _Coefficients(ABC):
    def __init__(self, state: State, kind: InequalityKind) -> None:
        self._graph = state.graph
        self._ledger = state.ledger
        self._kind = kind
        self._recast = state.graph.recast.follow()
        self._tied: dict[Bond, list[Cycle]] = {}
        self._marked: dict[Bond, list[Cycle]] = {}

    @abstractmethod
    def _of_branch(self, v: Label) -> Exact: ...

    @abstractmethod
    def _of_cut_vertex(self, bond: Bond) -> Exact: ...

    @abstractmethod
    def _of_handle(self, reading: Reading, handle: VertexGroup) -> Exact:
        """For a cycle that is not special."""

    @abstractmethod
    def _cycle_of(self, part: VertexGroup) -> Cycle | None:
        """The cycle of the support of which this is a handle."""

    def _claimed(self, part: VertexGroup) -> Exact:
        return self._ledger.series[self._kind].coefficients.get(part.vertices[0], ZERO)

    def _looks_special(self, cycle: Cycle) -> bool:
        """The trace does not name special cycles: they show by 1 on all their handles."""
        return all(self._claimed(handle) == ONE for handle in cycle.handles)

    def read(self, cycle: Cycle) -> Reading:
        residual = self._ledger.residual
        top, *rest = sorted(cycle.handles, key=lambda h: (residual(h.cheapest), self._claimed(h)))
        if not rest:
            return Reading(cycle, top, None, None)
        return Reading(cycle, top, rest[0], residual(rest[0].cheapest) - residual(top.cheapest))

    def _recompute(self, revision: Revision, given: Iterable[Label], suspects: list[Label]) -> None:
        graph, row = self._graph, self._ledger.series[self._kind].coefficients
        for v in given:
            part = graph.part_of.get(v)
            suspects += part.vertices if part is not None and v == part.vertices[0] else (v,)
        revision.vertices = dict.fromkeys(suspects)
        for v in revision.vertices:
            if (part := graph.part_of.get(v)) is not None:
                expected = self._of_internal(revision, part)
            else:
                expected = self._of_branch(v) if v in graph.branch else ZERO
            if row.get(v, ZERO) != expected:
                text = f"the coefficient of {named(v)} in the {self._kind} inequality is wrong"
                raise RuleError("inequality", text, [v], row.get(v, ZERO), expected)
        for reading in revision.cycles.values():
            for handle in reading.cycle.handles:
                # A change of one handle alone must not pass for a change of the special cycle.
                v, expected = handle.vertices[0], self._of_internal(revision, handle)
                if self._claimed(handle) != expected:
                    text = f"the coefficient of {named(v)} does not suit the opposite handle"
                    raise RuleError("inequality", text, [v], self._claimed(handle), expected)

    def _of_internal(self, revision: Revision, part: VertexGroup) -> Exact:
        if (bond := part.bond) is not None and bond.cycles:
            revision.bonds[bond] = None
        if (cycle := self._cycle_of(part)) is None:
            if isinstance(part.holder, Bond):
                return self._of_cut_vertex(part.holder)
            revision.dropped.append(part.holder)
            return ZERO
        if (reading := revision.cycles.get(cycle)) is None:
            reading = revision.cycles[cycle] = self.read(cycle)
            if cycle.bond is not None and reading.gap == 0:
                self._tied.setdefault(cycle.bond, []).append(cycle)
            if cycle.bond is not None and self._is_marked(reading):
                self._marked.setdefault(cycle.bond, []).append(cycle)
        return ONE if self._looks_special(cycle) else self._of_handle(reading, part)

    def _is_marked(self, reading: Reading) -> bool:
        """Whether the cycle has coefficients that only a special cycle may have."""
        usual = self._of_handle(reading, reading.top)
        return usual != ONE and self._looks_special(reading.cycle)

    def _has_tie(self, bond: Bond) -> bool:
        """A tie in a bond lasts as long as its cycle."""
        tied = self._tied.get(bond, [])
        while tied and tied[-1].bond is not bond:
            tied.pop()
        return bool(tied)

    def _marked_in(self, bond: Bond) -> list[Reading]:
        cycles = dict.fromkeys(cycle for cycle in self._marked.get(bond, ()) if cycle.bond is bond)
        readings = [reading for reading in map(self.read, cycles) if self._is_marked(reading)]
        self._marked[bond] = [reading.cycle for reading in readings]
        return readings


def _check_special(marked: list[Reading], tie: bool, unseen: bool, ends: list[Label]) -> None:
    """There is one special cycle, tied if possible. `unseen`: it may be one that does not show."""
    where = f"between {listed(ends)}"
    tops = [reading.top.vertices[0] for reading in marked]
    if len(marked) > 1:
        text = f"more than one cycle {where} is special: those through {listed(tops)}"
        raise RuleError("inequality", text, tops, len(marked), 1)
    if not marked and not unseen:
        raise RuleError(
            "inequality", f"no cycle {where} that may be special is special", ends, 0, 1
        )
    if marked and tie and marked[0].gap != 0:
        text = f"the cycle through {listed(tops)} is special, though another {where} is tied"
        raise RuleError("inequality", text, tops)


def _check_rhs(event: InequalityAdded, expected: Exact) -> None:
    if event.rhs != expected:
        text = f"the right-hand side of the {event.kind} inequality is wrong"
        raise RuleError("inequality", text, (), event.rhs, expected)


class DiamondCoefficients(_Coefficients):
    """Diamond and blended inequalities.

    Types 1, 3 and 4 have a diamond and the coefficient 1 throughout. A necklace has two diamonds
    that hold the special cycle and the bottom handle of every other cycle, but differ at each tie;
    its inequality is the mean of theirs.
    """

    _support: Support | None = None

    def check(self, event: InequalityAdded, support: Support, fresh: bool) -> Revision:
        _check_rhs(event, ONE)
        previous, self._support = self._support, support
        self._paired = {handle: cycle for cycle in support.paired for handle in cycle.handles}
        revision, suspects = Revision(fresh), self._recast()
        if fresh or previous is None:
            suspects, moved = [], list(support.bonds)
            given = self._ledger.series[self._kind].coefficients.keys()
        else:
            suspects += _loose_vertices(previous)
            revision.dropped += previous.paired
            moved = [bond for bond in previous.bonds if bond not in support.bonds]
            moved += [bond for bond in support.bonds if bond not in previous.bonds]
            given = dict(event.coefficients).keys()
        suspects += _loose_vertices(support)
        suspects += [part.vertices[0] for bond in moved for part in bond.parts()]
        self._recompute(revision, given, suspects)
        if support.event.support_type == 2:
            self._check_necklace(support, revision)
        return revision

    def _check_necklace(self, support: Support, revision: Revision) -> None:
        paired = [revision.cycles[cycle] for cycle in support.paired if cycle.handles]
        marked = [reading for reading in paired if self._is_marked(reading)]
        tie = any(reading.gap == 0 for reading in paired)
        bare = len(paired) < len(support.paired)
        for bond in support.bonds:
            if bond.cycles:
                marked += self._marked_in(bond)
                tie |= self._has_tie(bond)
                bare |= bond.bare_cycles > 0
        tie &= self._kind == "blended"
        _check_special(marked, tie, bare and not tie, list(support.ends))

    def _of_branch(self, v: Label) -> Exact:
        return ONE if self._support and v in self._support.ends else ZERO

    def _of_cut_vertex(self, bond: Bond) -> Exact:
        return ONE if self._support and bond in self._support.bonds else ZERO

    def _of_handle(self, reading: Reading, handle: VertexGroup) -> Exact:
        if reading.gap == 0 and self._kind == "blended":
            return HALF
        return ZERO if handle is reading.top else ONE

    def _cycle_of(self, part: VertexGroup) -> Cycle | None:
        if isinstance(part.holder, Bond):
            return self._paired.get(part)
        return part.holder if self._support and part.bond in self._support.bonds else None


def _loose_vertices(support: Support) -> list[Label]:
    """The ends, and the anchors of the paths that the support may pair up as it likes."""
    return [*support.ends, *(bond.spine.vertices[0] for bond in support.bonds)]


class SparsityCoefficients(_Coefficients):
    """Extended sparsity inequalities, valid by the paper's lemma once `Loads` has its premise."""

    def __init__(self, state: State) -> None:
        super().__init__(state, "sparsity")
        self._loads = Loads(state.graph)

    def check(self, event: InequalityAdded, disturbed: Iterable[Label]) -> Revision:
        """`disturbed` have paid for inequalities of another kind since the last of this kind."""
        suspects, paired = self._loads.update()
        suspects += self._recast()
        suspects += disturbed
        revision = Revision(fresh=event.base is None)
        if revision.fresh:
            suspects = [*self._graph.branch, *self._graph.part_of]
        self._recompute(revision, event.coefficients, suspects)
        for bond in revision.bonds:
            tie = self._has_tie(bond)
            _check_special(self._marked_in(bond), tie, tie or bond.bare_cycles > 0, list(bond.ends))
        _check_rhs(event, self._loads.rhs())
        revision.cycles.update({cycle: self.read(cycle) for cycle in paired if cycle.handles})
        return revision

    def _of_branch(self, v: Label) -> Exact:
        return self._loads.coefficient(v)

    def _of_cut_vertex(self, bond: Bond) -> Exact:
        """Two parallel paths are their piece's special cycle, so they too have 1."""
        return TWO if bond.cycles else ONE

    def _of_handle(self, reading: Reading, handle: VertexGroup) -> Exact:
        if reading.gap == 0:
            return ONE
        return ZERO if handle is reading.top else TWO

    def _cycle_of(self, part: VertexGroup) -> Cycle | None:
        return part.holder if isinstance(part.holder, Cycle) else None
