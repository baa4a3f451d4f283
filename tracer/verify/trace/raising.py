"""Rules for how far y rises: to the first tight vertex or collision, and no further."""

from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import count

from attrs import frozen

from core.events import Exact, InequalityKind, Label, YRaised
from tracer.state.fold import State
from tracer.state.graph import Cycle
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError, named
from tracer.verify.trace.coefficients import Revision


@frozen
class Stop:
    tight: list[Label]
    collisions: list[Cycle]


class Deadlines:
    """For the inequalities of one kind: at which clock each vertex is tight or each cycle tied."""

    def __init__(self, state: State, kind: InequalityKind, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._series = state.ledger.series[kind]
        self._heap: list[tuple[Exact, int, Label | Cycle]] = []
        self._ticket: dict[Label | Cycle, int] = {}
        """The entry of the heap that counts for each subject. Others are out of date."""
        self._tickets = count()

    def revise(self, revision: Revision) -> None:
        row, residual = self._series.coefficients, self._state.ledger.residual
        if revision.fresh:
            self._heap, self._ticket = [], {}
        for cycle in revision.dropped:
            self._ticket.pop(cycle, None)
        clock, entries, last = self._series.clock, [], ZERO
        for v, ticket in zip(revision.vertices, self._tickets, strict=False):
            if v in row:
                self._ticket[v] = ticket
                time = clock + residual(v) / row[v]
                # At equal costs a million times can be equal, and then share one number.
                last = last if time == last else time
                entries.append((last, ticket, v))
            else:
                self._ticket.pop(v, None)
        self._enter(entries)
        for cycle, reading in revision.cycles.items():
            self._ticket.pop(cycle, None)
            if reading.bottom is not None and reading.gap:
                top, bottom = reading.top.cheapest, reading.bottom.cheapest
                if (closing := row.get(bottom, ZERO) - row.get(top, ZERO)) > 0:
                    self._cases["collision"] += 1
                    self._ticket[cycle] = ticket = next(self._tickets)
                    self._enter([(clock + reading.gap / closing, ticket, cycle)])

    def check(self, event: YRaised, already_tight: bool) -> Stop:
        """Judge a raise that has not been applied yet, and say what must follow it.

        A vertex may be tight before y rises, by having no cost. Unless it has a coefficient, the
        paper can be read either way: it stops y at 0, or it does not count.
        """
        y, start = event.y, self._series.clock
        if y < 0:
            raise RuleError("dual-feasible", "y is negative", (), y, self._first()[0] - start)
        first, subject = self._first()
        if already_tight and not y and start < first and event.stopped_by == "tight":
            return Stop([], [])
        if start + y < first:
            text = "y stops before any vertex is tight or any handles collide"
            raise RuleError("raise-stop", text, _vertices(subject), y, first - start)
        reached: list[tuple[Exact, Label | Cycle]] = []
        while self._prune() and self._heap[0][0] <= start + y:
            time, _, subject = heappop(self._heap)
            del self._ticket[subject]
            reached.append((time, subject))
        for time, subject in reached:
            if time < start + y and not isinstance(subject, Cycle):
                text = f"y is so large that {named(subject)} pays more than its cost"
                raise RuleError("dual-feasible", text, [subject], y, time - start)
        if first < start + y:
            cycle = _vertices(reached[0][1])
            text = f"y rises past the collision of the handles through {named(*cycle)}"
            raise RuleError("collision", text, cycle, y, first - start)
        stop = Stop(
            [subject for _, subject in reached if not isinstance(subject, Cycle)],
            [subject for _, subject in reached if isinstance(subject, Cycle)],
        )
        cause = "both" if stop.tight and stop.collisions else "tight" if stop.tight else "collision"
        if already_tight and (cause, event.stopped_by) == ("collision", "both"):
            return stop
        if event.stopped_by != cause:
            rule = "raise-stop" if cause == "tight" or event.stopped_by != "tight" else "collision"
            vertices = [v for _, subject in reached for v in _vertices(subject)]
            raise RuleError(rule, "something else stopped y", vertices, event.stopped_by, cause)
        return stop

    def _enter(self, entries: Sequence[tuple[Exact, int, Label | Cycle]]) -> None:
        """Once most entries are out of date, sweeping them away is cheaper than popping them."""
        heap, ticket = self._heap, self._ticket
        if len(heap) > len(entries) and len(heap) < 1.5 * len(ticket) + 100:
            for entry in entries:
                heappush(heap, entry)
        else:
            heap[:] = [entry for entry in heap if ticket.get(entry[2]) == entry[1]]
            heap += entries
            heapify(heap)

    def _first(self) -> tuple[Exact, Label | Cycle]:
        """There is one: a verified inequality gives each branch vertex of its support a rate."""
        self._prune()
        return self._heap[0][0], self._heap[0][2]

    def _prune(self) -> bool:
        while self._heap:
            _, ticket, subject = self._heap[0]
            if self._ticket.get(subject) == ticket and self._exists(subject):
                return True
            heappop(self._heap)
        return False

    def _exists(self, subject: Label | Cycle) -> bool:
        if not isinstance(subject, Cycle):
            return True
        part_of = self._state.graph.part_of
        return all(part_of.get(handle.vertices[0]) is handle for handle in subject.handles)


def _vertices(subject: Label | Cycle) -> list[Label]:
    if isinstance(subject, Cycle):
        return [handle.cheapest for handle in subject.handles]
    return [subject]
