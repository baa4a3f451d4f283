"""`History`: an index of when each part of a run's state changed.

The events are applied one by one to a `State`, which knows only the present. Whenever something
changes in it, the history appends the *time*, that is, the position of the event in the trace. No
later event alters what is recorded about an earlier time, so the state at any time can be found by
binary search (see `Snapshot`), without copies of the graph and without replaying anything. The
index takes constant time and space for each change to the state. The design is our own.

The names are the paper's (Section 5.2): X is the set that the run builds, H is the graph without X
after shaving, and L is the list of triples. Faulty traces are indexed too, so nothing here assumes
that the events come in a legal order.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Collection
from itertools import islice
from typing import assert_never

from attrs import define

from core import events
from core.events import Event, Exact, Label, Triple
from tracer.replay.index.iterations import IterationCounter
from tracer.replay.index.payments import Payments
from tracer.replay.index.proofs import ProofIndex
from tracer.replay.index.totals import RunningTotal
from tracer.replay.index.trees import TreeIndex
from tracer.state.fold import State, TripleKey, triple_key
from tracer.state.ledger import ZERO

NEVER = 2**62
"""The time of something that has not happened. It is later than any event."""


@define
class ListEntry:
    """An entry of L: a triple, and the times at which it was added and removed."""

    triple: Triple
    top: Label
    """The internal vertex of the top handle that has the least residual cost."""
    bottom: Label | None
    """The same for the bottom handle, or None if that handle is a single edge."""
    added: int
    removed: int = NEVER


class History:
    """The times of all changes. A time is an event's position, which in a valid trace is `seq`."""

    def __init__(self) -> None:
        self.state = state = State()
        """The state after the last event so far."""
        self.length = 0
        """The number of events so far, which is also the time of the one being appended."""

        # The input.
        self.neighbours = state.graph.input
        """The input graph."""
        self.declared: Collection[Label] = state.costs
        """The vertices, for membership tests."""
        self.labels: list[Label] = []
        """The vertices, in the order of their declaration."""
        self.declarations: list[tuple[int, int]] = []
        """The time of each `vertices_declared`, and the number of labels just after it."""

        # The phases of the run.
        self.declaration_end = 0
        """The time of the last event that declares vertices or edges."""
        self.iteration_starts: list[int] = []
        self.loop_end = NEVER
        """The time of the first event after the main loop."""
        self.improvement_start = NEVER
        self._iterations = IterationCounter()

        # H and its reduced graph.
        self.spliced: dict[Label, int] = {}
        """When each vertex first became internal."""
        self.role_switches: dict[Label, list[int]] = {}
        """When it then became a branch vertex again, internal again, and so on. This happens only
        in a run that reduces afresh in each iteration."""
        self.left: dict[Label, int] = {}
        """When each vertex left H, unless that was by joining X."""
        self.edge_changes: dict[Label, list[tuple[int, Label, Label, int]]] = {}
        """(time, u, v, new number of edges between the branch vertices u and v), under each end."""

        # X and reverse delete.
        self.x: list[Label] = []
        """The vertices that joined X, in insertion order."""
        self.joined: dict[Label, int] = {}
        """When each vertex joined X."""
        self._decided = array("q")
        """When reverse delete visited v, at the index `joined[v]`. This is smaller than a dict."""
        self._decided_outside_x: dict[Label, int] = {}
        """When reverse delete visited a vertex that was not in X, as a faulty trace may claim."""
        self.cost_times = array("Q")
        self.cost = RunningTotal()
        """The cost of X or of the improved answer, which changes at each of `cost_times`."""

        # The inequalities and their dual values.
        self.inequality_times: list[int] = []
        self.raise_times: list[int] = []
        """The time of each `y_raised`. The next three lists have one item for each of these."""
        self.raise_values: list[Exact] = []
        """The y of the event."""
        self.raise_iterations = array("Q")
        """The number of the inequality whose y it raised, counted from 1."""
        self.raise_bounds: list[Exact] = []
        """The lower bound just after it."""
        self.payments = Payments(state.ledger)

        # The list L.
        self.list_entries: list[ListEntry] = []
        """Every entry that L has ever had, oldest first."""
        self.removal_times: list[int] = []
        self._listed: dict[TripleKey, ListEntry] = {}
        """The entries that L has now."""

        # The improvement.
        self.answers: list[tuple[int, dict[Label, None]]] = []
        """The time and the vertices of each improved answer."""
        self.improved_bounds: list[tuple[int, Exact]] = []
        """The time and the value of each improved bound."""
        self.trees = TreeIndex()
        self.proofs = ProofIndex(state.improvement)

    def append(self, event: Event) -> None:
        """Apply the next event to the state, and record what it changed."""
        self._decided.append(NEVER)
        if type(event) is events.ListUpdated:
            # This needs the handles as they are now: applying an event can first shave H.
            self._record_list_update(event)
        self.state.apply(event)
        self._record_event(event)
        self._record_graph_changes()
        self.length += 1

    def decided(self, v: Label) -> int:
        """Return the time at which reverse delete visited a vertex, or NEVER."""
        joined = self.joined.get(v)
        return self._decided_outside_x.get(v, NEVER if joined is None else self._decided[joined])

    def raised_at(self, iteration: int) -> int | None:
        """Return when the y of an iteration's inequality was raised, or None if it never was."""
        count = len(self.raise_times)
        position = bisect_left(self.raise_iterations, iteration, hi=count)
        found = position < count and self.raise_iterations[position] == iteration
        return self.raise_times[position] if found else None

    def iteration_at(self, seq: int) -> int | None:
        """Return the iteration that an event belongs to, or None outside the main loop."""
        if seq >= self.loop_end:
            return None
        return bisect_right(self.iteration_starts, seq) or None

    def span(self, iteration: int) -> range:
        """Return the times of an iteration's events. Iteration 0 is all before the first."""
        starts = self.iteration_starts
        end = min(self.length, self.loop_end)
        if iteration > len(starts):
            return range(end, end)
        start = starts[iteration - 1] if iteration else 0
        stop = min(starts[iteration], end) if iteration < len(starts) else end
        return range(min(start, stop), stop)

    def _record_event(self, event: Event) -> None:
        """Record what an event that has just been applied did, other than to the graph and L."""
        now = self.length
        match event:
            case events.VertexTight():
                self._record_insertion(event.vertex)
            case events.ReverseDelete():
                self.loop_end = min(self.loop_end, now)
                self._record_decision(event)
            case events.ReductionApplied() | events.SupportChosen():
                if self._iterations.starts_iteration(event):
                    self.iteration_starts.append(now)
            case events.InequalityAdded():
                if self._iterations.starts_iteration(event):
                    self.iteration_starts.append(now)
                self.payments.record_inequality()
                self.inequality_times.append(now)
            case events.YRaised():
                self._record_raise(event.y)
            case events.ListUpdated() | events.Collision() | events.RunStarted():
                pass
            case events.CutAdded() | events.InequalitiesReused():
                self._enter_improvement()
                self.proofs.append(now, event)
            case events.Branched() | events.LeafClosed() | events.PartOpened():
                self._enter_improvement()
                self.trees.append(now, event)
                self.proofs.append(now, event)
            case events.BoundImproved():
                self._enter_improvement()
                self.trees.append(now, event)
                self.proofs.append(now, event)
                self.improved_bounds.append((now, event.lower_bound))
            case events.AnswerImproved():
                self._enter_improvement()
                self._record_answer(event)
            case events.VerticesDeclared():
                self._record_new_vertices()
                self.declaration_end = now
            case events.EdgesDeclared():
                self.declaration_end = now
            case events.RunFinished():
                self.loop_end = min(self.loop_end, now)
            case _:
                assert_never(event)

    def _enter_improvement(self) -> None:
        self.loop_end = min(self.loop_end, self.length)
        self.improvement_start = min(self.improvement_start, self.length)

    def _record_new_vertices(self) -> None:
        # The state ignores a label that is declared again, and adds new ones at the end.
        costs = self.state.costs
        newest_first = list(islice(reversed(costs), len(costs) - len(self.labels)))
        self.labels += newest_first[::-1]
        self.declarations.append((self.length, len(self.labels)))

    def _record_insertion(self, v: Label) -> None:
        if v not in self.joined:
            self.joined[v] = self.length
            self.x.append(v)
            self._change_cost(self.state.costs[v])

    def _record_decision(self, event: events.ReverseDelete) -> None:
        """Record a decision of reverse delete. Only the first on each vertex counts."""
        v = event.vertex
        joined = self.joined.get(v)
        if joined is None:
            self._decided_outside_x.setdefault(v, self.length)
        elif self._decided[joined] == NEVER and v not in self._decided_outside_x:
            self._decided[joined] = self.length
            if not event.kept:
                self._change_cost(self.state.costs[v], negated=True)

    def _record_answer(self, event: events.AnswerImproved) -> None:
        answer = dict.fromkeys(event.hitting_set)
        self.answers.append((self.length, answer))
        cost = sum((self.state.costs[v] for v in answer), ZERO)
        self._change_cost(cost - self.cost.last)

    def _change_cost(self, amount: Exact, *, negated: bool = False) -> None:
        self.cost.add(amount, negated=negated)
        self.cost_times.append(self.length)

    def _record_raise(self, y: Exact) -> None:
        ledger = self.state.ledger
        if ledger.inequalities:
            self.payments.record_raise(y)
            self.raise_bounds.append(ledger.lower_bound)
            self.raise_values.append(y)
            self.raise_iterations.append(len(ledger.inequalities))
            # This comes last, since another thread indexes the lists above by it.
            self.raise_times.append(self.length)

    def _record_list_update(self, event: events.ListUpdated) -> None:
        group_of = self.state.graph.group_of

        def cheapest(v: Label) -> Label:
            return group_of[v].cheapest if v in group_of else v

        for triple in event.removed:
            entry = self._listed.pop(triple_key(triple), None)
            if entry is not None:
                entry.removed = self.length
                self.removal_times.append(self.length)
        for triple in event.added:
            key = triple_key(triple)
            if key not in self._listed:
                bottom = None if triple.bottom is None else cheapest(triple.bottom)
                self._listed[key] = ListEntry(triple, cheapest(triple.top), bottom, self.length)
                self.list_entries.append(self._listed[key])

    def _record_graph_changes(self) -> None:
        """Record the changes to H from the graph's journals, the lists to which it appends them.

        Nothing else reads the journals of this state, so they are emptied afterwards.
        """
        graph, now = self.state.graph, self.length
        changed_pairs = dict.fromkeys(graph.changed_pairs)
        for v in graph.touched_vertices:
            if v not in graph:
                if v not in self.joined:
                    self.left.setdefault(v, now)
            elif v not in self.spliced:
                self.spliced[v] = now
            elif (v in graph.branch) != self._recorded_as_branch_again(v):
                self.role_switches.setdefault(v, []).append(now)
                # The edges that were recorded for v before it became internal are out of date.
                changed_pairs.update({(a, b): None for _, a, b, _ in self.edge_changes.get(v, ())})
        for u, v in changed_pairs:
            if u in graph.branch and v in graph.branch:
                change = now, u, v, graph.branch[u].get(v, 0)
                self.edge_changes.setdefault(u, []).append(change)
                self.edge_changes.setdefault(v, []).append(change)
        for journal in (graph.touched_vertices, graph.changed_pairs, graph.removed_groups):
            journal.clear()

    def _recorded_as_branch_again(self, v: Label) -> bool:
        return len(self.role_switches.get(v, ())) % 2 == 1
