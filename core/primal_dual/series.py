"""What all kinds of inequality share: the next one is found by revising the one before."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping

from attrs import frozen

from core.events import Exact, InequalityKind
from core.graph.bonds import Cycle, Group
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.primal_dual.dual import ZERO, Dual, RunningInequality


@frozen
class InequalityUpdate:
    kind: InequalityKind
    rhs: Exact
    row: RunningInequality
    changes: Mapping[int, Exact] | None
    """How it differs from the last of its kind; None if it was made from nothing."""
    cycles: list[Cycle]
    """Cycles of its support, among them all that are not yet in L."""


class Series(ABC):
    """Inequalities of one kind, in a run of which few coefficients change at a time."""

    def __init__(self, graph: ReducedGraph, dual: Dual, row: RunningInequality) -> None:
        self._graph = graph
        self._residual = dual.residual
        self._row = row
        self._touched = Cursor(graph.touched)

    @abstractmethod
    def _of_vertex(self, v: int) -> Exact:
        """The coefficient of a vertex that is not internal."""

    @abstractmethod
    def _of_group(self, group: Group) -> Exact:
        """The coefficient of each member."""

    @abstractmethod
    def _cycle_around(self, group: Group) -> Cycle | None:
        """The cycle of the support that has this handle, if there is one."""

    def _revise(self, suspects: Iterable[int]) -> tuple[dict[int, Exact], list[Cycle]]:
        """Recompute the coefficients and alarms of `suspects`, each anchor with its group."""
        row, group_of = self._row, self._graph.group_of
        changes: dict[int, Exact] = {}
        cycles: dict[Cycle, None] = {}

        def assign(v: int, coefficient: Exact) -> None:
            if coefficient != row.coefficients.get(v, ZERO):
                changes[v] = coefficient
                row.set_coefficient(v, coefficient)
            row.set_alarm(v, self._residual(v) if coefficient else ZERO, coefficient)

        for v in dict.fromkeys(suspects):
            if v in changes:
                continue
            if (group := group_of.get(v)) is None:
                assign(v, self._of_vertex(v))
                continue
            coefficient = self._of_group(group)
            whole = coefficient != row.coefficients.get(group.anchor, ZERO)
            for member in group.members if whole else (v,):
                assign(member, coefficient)
            if (cycle := self._cycle_around(group)) is not None:
                cycles[cycle] = None
            elif isinstance(group.owner, Cycle):
                row.set_alarm(group.owner, ZERO, ZERO)
        for cycle in cycles:
            self._watch(cycle)
        return changes, list(cycles)

    def _watch(self, cycle: Cycle) -> None:
        """Set the alarm for a collision."""
        top, bottom = cycle.top, cycle.bottom
        if top is not None and bottom is not None:
            gap = self._residual(bottom.cheapest) - self._residual(top.cheapest)
            self._row.set_alarm(cycle, gap, self._of_group(bottom) - self._of_group(top))
