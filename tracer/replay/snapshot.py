"""`Snapshot`: the state of a run just after one of its events.

A snapshot copies nothing. It is a position in a `History`, which lists the times at which each part
of the state changed, and it answers a question by a binary search in those lists.

The names are the paper's (Section 5.2): X is the set that the run builds, H is the graph without X
after shaving, and L is the list of triples (cycle, top handle, bottom handle).
"""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from operator import itemgetter, methodcaller
from typing import Literal

from core.events import Event, Exact, InequalityAdded, Label, Triple
from tracer.log.numbers import to_fraction
from tracer.replay.figures import down, up
from tracer.replay.index.history import NEVER, History, ListEntry
from tracer.replay.public_events import with_fractions

Role = Literal["branch", "internal", "shaved", "chosen", "dropped"]


class Snapshot:
    """The state just after the event `seq`. It costs nothing to make, and answers on demand."""

    replay: Sequence[Event] | None = None
    """Internal: the `Replay` that this is a state of. None if release 0.1.0 pickled it."""

    def __init__(self, index: History, seq: int, replay: Sequence[Event] | None = None) -> None:
        # Pickles of release 0.1.0 set `_index` and `seq` directly, so these names must stay.
        self._index = index
        self.seq = seq
        self.replay = replay

    def __repr__(self) -> str:
        cost, bound = up(self.cost), down(self.lower_bound)
        return f"<Snapshot after event {self.seq}: cost {cost}, lower bound {bound}>"

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the replay and the position, or the index itself if there is no replay."""
        if self.replay is None:
            return Snapshot, (self._index, self.seq)
        return methodcaller("state_at", self.seq), (self.replay,)

    @property
    def iteration(self) -> int:
        """The number of the current iteration, counted from 1, or 0 before the first."""
        return bisect_right(self._index.iteration_starts, self.seq)

    @property
    def vertices(self) -> list[Label]:
        """The labels of all vertices that have been declared so far."""
        index = self._index
        count = bisect_right(index.declarations, self.seq, key=itemgetter(0))
        if not count:
            return []
        _, declared = index.declarations[count - 1]
        return index.labels[:declared]

    @property
    def inserted(self) -> list[Label]:
        """Every vertex that has joined X, in insertion order, even if it was dropped later."""
        return self._index.x[: self.insertion_count]

    @property
    def insertion_count(self) -> int:
        """Internal: the number of vertices that have joined X."""
        return bisect_right(self._index.x, self.seq, key=self._index.joined.__getitem__)

    @property
    def hitting_set(self) -> list[Label]:
        """The latest improved answer, or `chosen` if there is none."""
        improved = self.improved
        return self.chosen if improved is None else list(improved)

    @property
    def chosen(self) -> list[Label]:
        """X without what reverse delete has dropped. It hits every diamond once H is empty."""
        return [v for v in self.inserted if self.kept(v) is not False]

    def is_chosen(self, v: Label) -> bool:
        """Internal: return whether a vertex is in `chosen`, without listing that."""
        return self._index.joined.get(v, NEVER) <= self.seq and self.kept(v) is not False

    @property
    def improved(self) -> Collection[Label] | None:
        """Internal: the latest improved answer, or None if there is none yet."""
        count = bisect_right(self._index.answers, self.seq, key=itemgetter(0))
        return self._index.answers[count - 1][1] if count else None

    @property
    def cost(self) -> Fraction:
        """The cost of `hitting_set`."""
        count = bisect_right(self._index.cost_times, self.seq)
        return to_fraction(self._index.cost.after(count))

    @property
    def lower_bound(self) -> Fraction:
        """The latest improved bound, or else the value of the run's dual solution so far."""
        if count := bisect_right(self._index.improved_bounds, self.seq, key=itemgetter(0)):
            return to_fraction(self._index.improved_bounds[count - 1][1])
        count = bisect_right(self._index.raise_times, self.seq)
        return to_fraction(self._index.raise_bounds[count - 1]) if count else Fraction(0)

    @property
    def coefficients(self) -> dict[Label, Fraction]:
        """All non-zero coefficients of the newest inequality, even if its event lists changes."""
        if not self.inequality_count:
            return {}
        coefficients = self._index.payments.in_full(self.inequality_count)
        return {v: to_fraction(a) for v, a in coefficients.items()}

    @property
    def inequality(self) -> InequalityAdded | None:
        """The event that added the newest inequality, or None before the first."""
        event = self.recorded_inequality
        return None if event is None else with_fractions(event)

    @property
    def recorded_inequality(self) -> InequalityAdded | None:
        """Internal: `inequality` with gmpy2's numbers, not converted to `Fraction`s."""
        count = self.inequality_count
        return self._index.state.ledger.inequalities[count - 1] if count else None

    @property
    def inequality_count(self) -> int:
        """Internal: the number of inequalities that have been added."""
        return bisect_right(self._index.inequality_times, self.seq)

    @property
    def last_raised_iteration(self) -> int:
        """Internal: the number, counted from 1, of the last inequality whose y has been raised."""
        count = bisect_right(self._index.raise_times, self.seq)
        return self._index.raise_iterations[count - 1] if count else 0

    @property
    def y(self) -> Fraction | None:
        """The dual value of the newest inequality, or None until it has been raised."""
        if not self.inequality_count or self.last_raised_iteration < self.inequality_count:
            return None
        return to_fraction(
            self._index.state.ledger.ys[self.last_raised_iteration - 1] - self._pending_y()
        )

    @property
    def triples(self) -> list[Triple]:
        """The list L, oldest first."""
        return [entry.triple for entry in self.list_entries()][::-1]

    def list_entries(self) -> Iterator[ListEntry]:
        """Internal: yield the entries of L, newest first."""
        entries, seq = self._index.list_entries, self.seq
        count = bisect_right(entries, seq, key=lambda entry: entry.added)
        present = (entries[i] for i in reversed(range(count)) if entries[i].removed > seq)
        # Stopping at the last entry that is present saves a walk through all the older ones.
        return islice(present, self.triple_count)

    @property
    def triple_count(self) -> int:
        """Internal: the number of triples in L."""
        added = bisect_right(self._index.list_entries, self.seq, key=lambda entry: entry.added)
        return added - bisect_right(self._index.removal_times, self.seq)

    def residual(self, vertex: str) -> Fraction:
        """Return a vertex's residual cost: its cost, less the sum of its coefficients times y."""
        index, v, raises = self._index, Label(vertex), self.last_raised_iteration
        paid = index.payments.paid(v, raises)
        if pending := self._pending_y():
            paid -= pending * index.payments.coefficient(raises, v)
        return to_fraction(index.state.costs[v] - paid)

    def kept(self, vertex: str) -> bool | None:
        """Return whether reverse delete has kept a vertex, or None if it has not visited it."""
        v = Label(vertex)
        return self._index.state.kept[v] if self._index.decided(v) <= self.seq else None

    def role(self, vertex: str) -> Role:
        """Return what a vertex is now, or raise KeyError if the trace never declares it.

        A vertex of H is `branch` or `internal`, and one of `hitting_set` is `chosen`. Any other is
        `dropped` if it once joined X, and `shaved` if it did not.
        """
        index, v = self._index, Label(vertex)
        if v not in index.declared:
            raise KeyError(vertex)
        # Drawing calls this for every vertex, and most traces have no improved answer to look up.
        improved = self.improved if index.answers else None
        if improved is not None and v in improved:
            return "chosen"
        if index.joined.get(v, NEVER) <= self.seq:
            return "dropped" if improved is not None or self.kept(v) is False else "chosen"
        if index.left.get(v, NEVER) <= self.seq:
            return "shaved"
        if index.spliced.get(v, NEVER) > self.seq:
            return "branch"
        switches = bisect_right(index.role_switches.get(v, ()), self.seq)
        return "branch" if switches % 2 else "internal"

    def reduced_neighbours(
        self, vertex: str, among: Collection[Label] | None = None
    ) -> dict[Label, int]:
        """Return a vertex's neighbours in the reduced graph, with the number of edges to each.

        `among` restricts the result to those vertices, which is faster if the degree is high. While
        the input is still being declared, the result includes the edges that are yet to come.
        """
        if self.role(vertex) != "branch":
            return {}
        edges = self._index.neighbours[Label(vertex)]
        edges = dict(edges) if among is None else {v: edges.get(v, 0) for v in among}
        for time, u, v, count in self._index.edge_changes.get(Label(vertex), ()):
            if time > self.seq:
                break
            other = v if u == vertex else u
            if among is None or other in edges:
                edges[other] = count
        return {v: count for v, count in edges.items() if count and self.role(v) == "branch"}

    def _pending_y(self) -> Exact:
        """Return what later events add to the latest y. Only a faulty trace raises one y twice."""
        index = self._index
        start = bisect_right(index.raise_times, self.seq)
        end = bisect_right(index.raise_iterations, self.last_raised_iteration)
        return sum(index.raise_values[start:end], Exact(0))
