"""The rules for how far the dual value y of an inequality rises.

Rule `dual-feasible` (Section 5.1): y is not negative, and no vertex pays more than its cost.

Rule `raise-stop` (Sections 5.1 and 5.2.4): y rises until some vertex becomes tight or the two
handles of some cycle collide, and the event says which of the two happened.

Rule `collision` (Section 5.2.4): y does not rise past a collision, the point at which the least
residual cost b(C) inside the bottom handle of a cycle falls to t(C), that of its top handle.

The *cumulative y* of a series of inequalities is the sum of their dual values. The *deadline* of a
vertex is the cumulative y at which it becomes tight, and that of a cycle is the cumulative y at
which it collides. A deadline stays the same until a coefficient changes or the vertex pays to an
inequality of another kind. So the deadlines are kept in a heap, only those of the vertices and
cycles that were just rechecked are replaced, and y must lead exactly to the earliest. Each
replacement takes O(log n) amortised time.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import count

from attrs import frozen

from core.events import Exact, InequalityKind, Label, StopCause, YRaised
from tracer.state.fold import State
from tracer.state.graph import Cycle
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError, quote
from tracer.verify.trace.coefficients import OrientedCycle, Rechecked
from tracer.verify.trace.details.payments import cause_of_stop, limit_of_y

_Subject = Label | Cycle
"""What has a deadline: a vertex that can become tight, or a cycle that can collide."""

_HeapEntry = tuple[Exact, int, _Subject]
"""A deadline, a serial number that no other entry has, and the subject."""

# Entries that are out of date stay in the heap until it has this many entries for each current
# one, and a few more. It is then cheaper to rebuild the heap than to pop them one by one.
_MAX_HEAP_FACTOR = 1.5
_HEAP_SLACK = 100


@frozen
class DeadlinesReached:
    """The vertices that a raise of y makes tight, and the cycles that it makes collide."""

    tight: list[Label]
    collisions: list[Cycle]

    @property
    def cause(self) -> StopCause:
        """What the trace must say has stopped y."""
        if self.tight and self.collisions:
            return "both"
        return "tight" if self.tight else "collision"


class Deadlines:
    """The deadlines of the vertices and cycles under the latest inequality of one kind."""

    def __init__(self, state: State, kind: InequalityKind, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._series = state.ledger.series[kind]
        self._heap: list[_HeapEntry] = []
        self._current: dict[_Subject, int] = {}
        """For each subject, the serial number of its current entry. Its others are out of date."""
        self._serials = count()

    def update(self, rechecked: Rechecked) -> None:
        """Replace the deadlines of the vertices and cycles that were checked for an inequality."""
        if rechecked.complete:
            self._heap = []
            self._current = {}
        for cycle in rechecked.former_cycles:
            self._current.pop(cycle, None)
        self._update_vertices(rechecked.vertices)
        for oriented in rechecked.cycles.values():
            self._update_cycle(oriented)

    def check(self, event: YRaised, *, already_tight: bool) -> DeadlinesReached:
        """Raise unless y leads exactly to the earliest deadline, and return what reaches it.

        The ledger must not have this y yet. `already_tight` says that vertices of cost 0 are about
        to join X. If none of them has a coefficient, the paper can be read either way: they stop y
        at 0, or they do not count. Both are accepted.
        """
        y = event.y
        start = self._series.cumulative_y
        end = start + y
        earliest, subject = self._earliest()
        if y < 0:
            why = limit_of_y(self._state, subject, y)
            raise RuleError("dual-feasible", "y is negative", (), y, earliest - start, details=why)
        if end < earliest:
            if already_tight and y == 0 and event.stopped_by == "tight":
                return DeadlinesReached([], [])
            text = "y stops before any vertex is tight or any handles collide"
            why = limit_of_y(self._state, subject, y)
            raise RuleError(
                "raise-stop", text, _vertices(subject), y, earliest - start, details=why
            )
        entries = self._pop_until(end)
        if end > earliest:
            raise _overshoot(self._state, entries, start, y)
        reached = DeadlinesReached(
            [subject for _, _, subject in entries if not isinstance(subject, Cycle)],
            [subject for _, _, subject in entries if isinstance(subject, Cycle)],
        )
        cause = reached.cause
        if event.stopped_by == cause:
            return reached
        if already_tight and cause == "collision" and event.stopped_by == "both":
            return reached
        hides_a_collision = event.stopped_by == "tight"
        rule = "collision" if hides_a_collision else "raise-stop"
        vertices = [v for _, _, subject in entries for v in _vertices(subject)]
        why = cause_of_stop(self._state, reached.tight, reached.collisions, self._next_cycle(), y)
        text = "stopped_by is wrong, since something else stopped y"
        raise RuleError(rule, text, vertices, event.stopped_by, cause, details=why)

    def _next_cycle(self) -> Cycle | None:
        """Return the cycle with the earliest deadline, if any. This sorts the whole heap."""
        for _, serial, subject in sorted(self._heap):
            if isinstance(subject, Cycle) and self._is_current(serial, subject):
                return subject
        return None

    def _update_vertices(self, vertices: Iterable[Label]) -> None:
        """Give each vertex with a non-zero coefficient a new deadline, and the others none."""
        coefficients = self._series.coefficients
        start = self._series.cumulative_y
        residual = self._state.ledger.residual
        entries = []
        deadline = ZERO
        for v, serial in zip(vertices, self._serials, strict=False):
            if v in coefficients:
                self._current[v] = serial
                computed = start + residual(v) / coefficients[v]
                # With equal costs, very many deadlines are equal. Sharing one object saves memory.
                if computed != deadline:
                    deadline = computed
                entries.append((deadline, serial, v))
            else:
                self._current.pop(v, None)
        self._push(entries)

    def _update_cycle(self, oriented: OrientedCycle) -> None:
        """Give the cycle a deadline if t(C) < b(C) and b(C) falls faster, and otherwise none."""
        cycle = oriented.cycle
        self._current.pop(cycle, None)
        if oriented.bottom is None or not oriented.difference:
            return
        coefficients = self._series.coefficients
        top_rate = coefficients.get(oriented.top.cheapest, ZERO)
        bottom_rate = coefficients.get(oriented.bottom.cheapest, ZERO)
        if bottom_rate > top_rate:
            self._cases["collision"] += 1
            deadline = self._series.cumulative_y + oriented.difference / (bottom_rate - top_rate)
            self._current[cycle] = serial = next(self._serials)
            self._push([(deadline, serial, cycle)])

    def _push(self, entries: Sequence[_HeapEntry]) -> None:
        """Add entries to the heap. Rebuild it if they are many, or if many are out of date."""
        heap, current = self._heap, self._current
        if len(entries) < len(heap) < _MAX_HEAP_FACTOR * len(current) + _HEAP_SLACK:
            for entry in entries:
                heappush(heap, entry)
        else:
            heap[:] = [entry for entry in heap if current.get(entry[2]) == entry[1]]
            heap += entries
            heapify(heap)

    def _earliest(self) -> tuple[Exact, _Subject]:
        """Return the earliest deadline and its subject.

        There is one, since each branch vertex of a support graph has a positive coefficient.
        """
        self._discard_outdated()
        deadline, _, subject = self._heap[0]
        return deadline, subject

    def _pop_until(self, cumulative_y: Exact) -> list[_HeapEntry]:
        """Remove and return the current entries with a deadline up to this one, earliest first."""
        entries = []
        while self._heap and self._heap[0][0] <= cumulative_y:
            entry = heappop(self._heap)
            _, serial, subject = entry
            if self._is_current(serial, subject):
                del self._current[subject]
                entries.append(entry)
        return entries

    def _discard_outdated(self) -> None:
        """Pop entries until the top of the heap is a current one."""
        while self._heap:
            _, serial, subject = self._heap[0]
            if self._is_current(serial, subject):
                return
            heappop(self._heap)

    def _is_current(self, serial: int, subject: _Subject) -> bool:
        """Return whether the entry is the latest of its subject, and the subject still exists."""
        if self._current.get(subject) != serial:
            return False
        if not isinstance(subject, Cycle):
            return True
        group_of = self._state.graph.group_of
        return all(group_of.get(handle.representative) is handle for handle in subject.handles)


def _overshoot(state: State, entries: list[_HeapEntry], start: Exact, y: Exact) -> RuleError:
    """Return the violation by a y that passes the deadline of the first of these entries.

    A vertex that pays too much is the graver fault, so it is reported even if a collision is first.
    """
    for deadline, _, subject in entries:
        if deadline < start + y and not isinstance(subject, Cycle):
            text = f"y is so large that {quote(subject)} pays more than its cost"
            why = limit_of_y(state, subject, y)
            return RuleError("dual-feasible", text, [subject], y, deadline - start, details=why)
    deadline, _, cycle = entries[0]
    through = _vertices(cycle)
    text = f"y rises past the collision of the handles through {quote(*through)}"
    why = limit_of_y(state, cycle, y)
    return RuleError("collision", text, through, y, deadline - start, details=why)


def _vertices(subject: _Subject) -> list[Label]:
    """Return the vertices by which a message names the subject."""
    return subject.cheapest_vertices() if isinstance(subject, Cycle) else [subject]
