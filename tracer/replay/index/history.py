"""One fold over a trace that remembers when each thing changed.

Nothing in the index is ever overwritten, so the state at any event is a binary search away, in
either direction, and without copies of the graph.
"""

from array import array
from bisect import bisect_right
from collections.abc import Collection

from attrs import define

from core import events
from core.events import Event, Exact, Label, Triple
from tracer.replay.index.iterations import Iterations
from tracer.replay.index.payments import Payments
from tracer.replay.index.totals import RunningTotal
from tracer.replay.index.trees import CaseIndex
from tracer.state.fold import State, TripleKey, triple_key
from tracer.state.ledger import ZERO

NEVER = 2**62


@define
class Listing:
    """The stay of a triple in L, with the cheapest vertex of each handle."""

    triple: Triple
    top: Label
    bottom: Label | None
    added: int
    removed: int = NEVER


class History:
    """A time is the position of an event, which in a sound trace is its `seq`."""

    def __init__(self) -> None:
        self.state = state = State()
        self.length = 0
        self.neighbours = state.graph.input
        """The input graph."""
        self.declared: Collection[Label] = state.costs
        self.labels: list[Label] = []
        self.declarations: list[tuple[int, int]] = []
        """Times, each with how many labels there were then."""
        self.declaration_end = 0
        self.loop_end = NEVER
        """The time of the first event after the main loop."""
        self.spliced: dict[Label, int] = {}
        """When each vertex first became internal."""
        self.turned: dict[Label, list[int]] = {}
        """After that, in a run that reduces afresh: when it turned branch, internal, and so on."""
        self.left: dict[Label, int] = {}
        """When each vertex left H, unless that was by joining X."""
        self.joined: dict[Label, int] = {}
        self._decided = array("q")
        """At the time when a vertex joined X: when reverse delete decided on it."""
        self._decided_outside_x: dict[Label, int] = {}
        self.rewirings: dict[Label, list[tuple[int, Label, Label, int]]] = {}
        """For each end: when two vertices that stayed branch came to have how many edges."""
        self.x: list[Label] = []
        self.cost_times = array("Q")
        self.cost = RunningTotal()
        """The cost of X, which changes at each of `cost_times`."""
        self.iteration_starts: list[int] = []
        self.inequality_times: list[int] = []
        self.raise_times: list[int] = []
        self.raise_values: list[Exact] = []
        self.raised = array("Q")
        """How many inequalities there were at each of `raise_times`."""
        self.bounds: list[Exact] = []
        self.improvement_start = NEVER
        self.answers: list[tuple[int, dict[Label, None]]] = []
        """Each improved answer, with its time."""
        self.better_bounds: list[tuple[int, Exact]] = []
        self.payments = Payments(state.ledger)
        self.listings: list[Listing] = []
        self.removal_times: list[int] = []
        self._listed: dict[TripleKey, Listing] = {}
        self.cases = CaseIndex()
        self._iterations = Iterations()

    def append(self, event: Event) -> None:
        now, state = self.length, self.state
        self._decided.append(NEVER)
        match event:
            case events.VertexTight() if event.vertex not in self.joined:
                self.joined[event.vertex] = now
                self.x.append(event.vertex)
                self._change_cost(state.costs[event.vertex])
            case events.ReverseDelete() if event.vertex not in state.kept:
                self._decide(event)
            case events.AnswerImproved():
                self.answers.append((now, answer := dict.fromkeys(event.hitting_set)))
                self._change_cost(sum((state.costs[v] for v in answer), ZERO) - self.cost.last)
            case events.BoundImproved():
                self.better_bounds.append((now, event.lower_bound))
            case events.ListUpdated():
                self._update_list(event)
            case events.VerticesDeclared():
                fresh = [v for v in map(Label, event.costs) if v not in self.declared]
                self.declarations.append((now, len(self.labels) + len(fresh)))
                self.declaration_end = now
            case events.EdgesDeclared():
                self.declaration_end = now
        if isinstance(event, events.AfterMainLoop):
            self.loop_end = min(self.loop_end, now)
            if isinstance(event, events.ImprovementEvent):
                self.improvement_start = min(self.improvement_start, now)
                self.cases.append(now, event)
        state.apply(event)
        if isinstance(event, events.VerticesDeclared):
            self.labels += fresh
        self._follow_ledger(event)
        self._follow_graph()
        self.length += 1

    def decided(self, v: Label) -> int:
        """When reverse delete decided on a vertex, or NEVER."""
        joined = self.joined.get(v)
        return self._decided_outside_x.get(v, NEVER if joined is None else self._decided[joined])

    def iteration_at(self, seq: int) -> int | None:
        """None before the main loop and after it."""
        return (bisect_right(self.iteration_starts, seq) or None) if seq < self.loop_end else None

    def span(self, iteration: int) -> range:
        """The events of an iteration. Iteration 0 is all that comes before the first."""
        starts, end = self.iteration_starts, min(self.length, self.loop_end)
        start = (starts[iteration - 1] if iteration <= len(starts) else end) if iteration else 0
        stop = min(starts[iteration], end) if iteration < len(starts) else end
        return range(min(start, stop), stop)

    def _decide(self, event: events.ReverseDelete) -> None:
        if (joined := self.joined.get(event.vertex)) is None:
            self._decided_outside_x[event.vertex] = self.length
            return
        self._decided[joined] = self.length
        if not event.kept:
            self._change_cost(self.state.costs[event.vertex], negated=True)

    def _change_cost(self, amount: Exact, *, negated: bool = False) -> None:
        self.cost.add(amount, negated=negated)
        self.cost_times.append(self.length)

    def _update_list(self, event: events.ListUpdated) -> None:
        part_of = self.state.graph.part_of

        def cheapest(v: Label) -> Label:
            return part_of[v].cheapest if v in part_of else v

        for triple in event.removed:
            if (listing := self._listed.pop(triple_key(triple), None)) is not None:
                listing.removed = self.length
                self.removal_times.append(self.length)
        for triple in event.added:
            if (key := triple_key(triple)) not in self._listed:
                bottom = None if triple.bottom is None else cheapest(triple.bottom)
                self._listed[key] = Listing(triple, cheapest(triple.top), bottom, self.length)
                self.listings.append(self._listed[key])

    def _follow_ledger(self, event: Event) -> None:
        ledger = self.state.ledger
        if self._iterations.opens_one(event):
            self.iteration_starts.append(self.length)
        if isinstance(event, events.InequalityAdded):
            self.payments.note_inequality()
            self.inequality_times.append(self.length)
        elif isinstance(event, events.YRaised) and ledger.inequalities:
            self.payments.note_raise(event.y)
            self.bounds.append(ledger.lower_bound)
            self.raise_values.append(event.y)
            self.raised.append(len(ledger.inequalities))
            self.raise_times.append(self.length)

    def _follow_graph(self) -> None:
        """Empties the graph's journals, which have no other reader here."""
        graph, now = self.state.graph, self.length
        pairs = dict.fromkeys(graph.rewired)
        for v in graph.recast:
            if v not in graph:
                if v not in self.joined:
                    self.left.setdefault(v, now)
            elif v not in self.spliced:
                self.spliced[v] = now
            elif (v in graph.branch) != len(self.turned.get(v, ())) % 2:
                self.turned.setdefault(v, []).append(now)
                # What was noted of its edges before it became internal is out of date.
                pairs.update({(a, b): None for _, a, b, _ in self.rewirings.get(v, ())})
        for u, v in pairs:
            if u in graph.branch and v in graph.branch:
                change = now, u, v, graph.branch[u].get(v, 0)
                self.rewirings.setdefault(u, []).append(change)
                self.rewirings.setdefault(v, []).append(change)
        for journal in (graph.recast, graph.rewired, graph.lost):
            journal.clear()
