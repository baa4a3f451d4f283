"""Finding an inequality as changes to the last one of its kind.

Consecutive sparsity inequalities differ in only a few coefficients, and so do consecutive blended
inequalities on the same long bonds. Computing or recording each in full would be quadratic. So they
form a series, in which each is given as changes to the last. This is our own; the inequalities
themselves are the paper's.

The state of a series (`SeriesState` in dual.py) has its current coefficients, its cumulative y (the
sum of its dual values) and its deadlines. A deadline is the cumulative y at which a vertex becomes
tight, or at which a cycle C collides: when b(C), the least residual cost inside its bottom handle,
falls to t(C), the least inside its top handle. docs/algorithms.md has a glossary of such terms.

A subclass says what the coefficient of a vertex should be, and collects the stale vertices: those
whose coefficient or deadline may be out of date. `Series._refresh` starts from these.

Invariant: once an inequality has been returned, the state of the series has exactly its
coefficients, and a correct deadline for whatever can stop the next rise of y.

The internal vertices of a group (a handle, or the cut vertices of a bond) share their coefficient,
and one representative stands for them. Another member is visited only if it is stale itself, or if
that coefficient changes. So there is about one heap operation for each stale vertex and each
change.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping

from attrs import frozen

from core.events import Exact, InequalityKind
from core.graph.bonds import Cycle, Group
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph
from core.primal_dual.dual import ZERO, ResidualCosts, SeriesState


@frozen
class InequalityUpdate:
    """The next inequality of a series."""

    kind: InequalityKind
    rhs: Exact
    state: SeriesState
    """The state of its series, which has all its coefficients until the series moves on."""
    changes: Mapping[int, Exact] | None
    """The coefficients that differ from the last of its kind, or None if it starts a series."""
    cycles: list[Cycle]
    """Cycles in the pieces of its support graph, including all that are not in the list L yet."""


class Series(ABC):
    """Consecutive inequalities of one kind, each found as changes to the last."""

    def __init__(self, graph: ReducedGraph, costs: ResidualCosts, state: SeriesState) -> None:
        self._graph = graph
        self._residual = costs.residual
        self._state = state
        self._touched = JournalCursor(graph.touched_vertices)
        """For the subclass, which must count these as stale: `read()` returns the vertices whose
        place in the graph has changed since the last call."""

    @abstractmethod
    def _vertex_coefficient(self, v: int) -> Exact:
        """Return the coefficient of a branch vertex, or of a vertex that has left the graph."""

    @abstractmethod
    def _group_coefficient(self, group: Group) -> Exact:
        """Return the coefficient of each member of a group."""

    @abstractmethod
    def _cycle_with_handle(self, group: Group) -> Cycle | None:
        """Return the cycle of the support graph that has this group as a handle, if any."""

    def _refresh(self, stale: Iterable[int]) -> tuple[dict[int, Exact], list[Cycle]]:
        """Recompute the coefficients and deadlines of the stale vertices and of their cycles.

        Return the coefficients that have changed, and those cycles.
        """
        state, group_of = self._state, self._graph.group_of
        changes: dict[int, Exact] = {}
        cycles: dict[Cycle, None] = {}

        def assign(v: int, coefficient: Exact) -> None:
            if coefficient != state.coefficients.get(v, ZERO):
                changes[v] = coefficient
                state.set_coefficient(v, coefficient)
            if coefficient:
                state.set_deadline(v, self._residual(v), coefficient)
            else:
                state.clear_deadline(v)

        for v in dict.fromkeys(stale):
            if v in changes:
                continue  # It was assigned with its whole group, whose cycle was noted then.
            group = group_of.get(v)
            if group is None:
                assign(v, self._vertex_coefficient(v))
                continue
            coefficient = self._group_coefficient(group)
            # The representative has been in the group from the start, so it has the group's old
            # coefficient. Only members that have joined since can differ, and those are stale.
            if coefficient == state.coefficients.get(group.representative, ZERO):
                # The group as a whole is unchanged, but v may have just joined it.
                assign(v, coefficient)
            else:
                for member in group.members:
                    assign(member, coefficient)
            if (cycle := self._cycle_with_handle(group)) is not None:
                cycles[cycle] = None
            elif isinstance(group.owner, Cycle):
                # The group is a handle of the cycle `owner`, which is outside the support graph
                # and so cannot collide.
                state.clear_deadline(group.owner)
        for cycle in cycles:
            self._set_collision_deadline(cycle)
        return changes, list(cycles)

    def _set_collision_deadline(self, cycle: Cycle) -> None:
        """Set the deadline at which b(C) falls to t(C) (Section 5.2.4).

        If b(C) falls no faster than t(C), `set_deadline` leaves the cycle without a deadline.
        """
        top, bottom = cycle.top, cycle.bottom
        # A handle that is None is a single edge, with no vertex inside. Such a cycle can never
        # collide, so it has no earlier deadline to clear either.
        if top is not None and bottom is not None:
            gap = self._residual(bottom.cheapest) - self._residual(top.cheapest)
            rate = self._group_coefficient(bottom) - self._group_coefficient(top)
            self._state.set_deadline(cycle, gap, rate)
