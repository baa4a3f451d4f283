"""The state of a run just after one of its events."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from operator import itemgetter, methodcaller
from typing import Literal

from core.events import Event, Exact, InequalityAdded, Label, Triple
from tracer.log.numbers import brief, to_fraction
from tracer.replay.index.history import NEVER, History, Listing
from tracer.replay.public_events import with_fractions

Role = Literal["branch", "internal", "shaved", "chosen", "dropped"]


class Snapshot:
    """A view into the index of a replay: it costs nothing to make, and answers on demand."""

    def __init__(self, index: History, seq: int, replay: Sequence[Event] | None = None) -> None:
        self._index = index
        self.replay = replay
        """Internal: the `Replay` that this is a state of."""
        self.seq = seq

    def __repr__(self) -> str:
        totals = f"cost {brief(Exact(self.cost))}, lower bound {brief(Exact(self.lower_bound))}"
        return f"<Snapshot after event {self.seq}: {totals}>"

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller("state_at", self.seq), (self.replay,)

    @property
    def iteration(self) -> int:
        """The iteration under way, from 1; 0 before the first."""
        return bisect_right(self._index.iteration_starts, self.seq)

    @property
    def vertices(self) -> list[Label]:
        index = self._index
        count = bisect_right(index.declarations, self.seq, key=itemgetter(0))
        return index.labels[: index.declarations[count - 1][1]] if count else []

    @property
    def inserted(self) -> list[Label]:
        """All that has joined X, in insertion order."""
        return self._index.x[: self.insertions]

    @property
    def insertions(self) -> int:
        return bisect_right(self._index.x, self.seq, key=self._index.joined.__getitem__)

    @property
    def hitting_set(self) -> list[Label]:
        """The latest improved answer, or else `chosen`."""
        return self.chosen if (improved := self.improved) is None else list(improved)

    @property
    def chosen(self) -> list[Label]:
        """X without what reverse delete has dropped. It hits every diamond once H is empty."""
        return [v for v in self.inserted if self.kept(v) is not False]

    @property
    def improved(self) -> Collection[Label] | None:
        """Internal: the latest improved answer."""
        count = bisect_right(self._index.answers, self.seq, key=itemgetter(0))
        return self._index.answers[count - 1][1] if count else None

    @property
    def cost(self) -> Fraction:
        count = bisect_right(self._index.cost_times, self.seq)
        return to_fraction(self._index.cost.after(count))

    @property
    def lower_bound(self) -> Fraction:
        if count := bisect_right(self._index.better_bounds, self.seq, key=itemgetter(0)):
            return to_fraction(self._index.better_bounds[count - 1][1])
        count = bisect_right(self._index.raise_times, self.seq)
        return to_fraction(self._index.bounds[count - 1]) if count else Fraction(0)

    @property
    def coefficients(self) -> dict[Label, Fraction]:
        """The newest inequality in full."""
        row = self._index.payments.in_full(self.inequalities) if self.inequalities else {}
        return {v: to_fraction(a) for v, a in row.items()}

    @property
    def inequality(self) -> InequalityAdded | None:
        """The event that added the newest inequality."""
        return None if (event := self.recorded_inequality) is None else with_fractions(event)

    @property
    def recorded_inequality(self) -> InequalityAdded | None:
        """Internal: the same, with the numbers that we compute with."""
        count = self.inequalities
        return self._index.state.ledger.inequalities[count - 1] if count else None

    @property
    def inequalities(self) -> int:
        return bisect_right(self._index.inequality_times, self.seq)

    @property
    def raises(self) -> int:
        """How many inequalities have their y."""
        count = bisect_right(self._index.raise_times, self.seq)
        return self._index.raised[count - 1] if count else 0

    @property
    def y(self) -> Fraction | None:
        """The dual value of the newest inequality, once it is raised."""
        if not self.inequalities or self.raises < self.inequalities:
            return None
        return to_fraction(self._index.state.ledger.ys[self.raises - 1] - self._pending_y())

    @property
    def triples(self) -> list[Triple]:
        """The list L, oldest first."""
        return [listing.triple for listing in self.listings()][::-1]

    def listings(self) -> Iterator[Listing]:
        """Internal: the triples of L, newest first."""
        listings, seq = self._index.listings, self.seq
        count = bisect_right(listings, seq, key=lambda listing: listing.added)
        alive = (listings[i] for i in reversed(range(count)) if listings[i].removed > seq)
        return islice(alive, self.listed)

    @property
    def listed(self) -> int:
        """How many triples L has."""
        added = bisect_right(self._index.listings, self.seq, key=lambda listing: listing.added)
        return added - bisect_right(self._index.removal_times, self.seq)

    def residual(self, vertex: str) -> Fraction:
        """The part of its cost that a vertex has not paid."""
        index, v, raises = self._index, Label(vertex), self.raises
        paid = index.payments.paid(v, raises)
        if pending := self._pending_y():
            paid -= pending * index.payments.coefficient(raises, v)
        return to_fraction(index.state.costs[v] - paid)

    def kept(self, vertex: str) -> bool | None:
        """What reverse delete has decided, if anything yet."""
        v = Label(vertex)
        return self._index.state.kept[v] if self._index.decided(v) <= self.seq else None

    def role(self, vertex: str) -> Role:
        """In H as `branch` or `internal`; `shaved` off; `chosen` for X; or `dropped` from it."""
        index, v = self._index, Label(vertex)
        if v not in index.declared:
            raise KeyError(vertex)
        if (improved := self.improved if index.answers else None) is not None and v in improved:
            return "chosen"
        if index.joined.get(v, NEVER) <= self.seq:
            return "dropped" if improved is not None or self.kept(v) is False else "chosen"
        if index.left.get(v, NEVER) <= self.seq:
            return "shaved"
        if index.spliced.get(v, NEVER) > self.seq:
            return "branch"
        return "branch" if bisect_right(index.turned.get(v, ()), self.seq) % 2 else "internal"

    def reduced_neighbours(
        self, vertex: str, among: Collection[Label] | None = None
    ) -> dict[Label, int]:
        """How many edges of the reduced graph go to each other branch vertex, or to those `among`.

        While the input is still being declared, this shows all of it.
        """
        if self.role(vertex) != "branch":
            return {}
        edges = self._index.neighbours[Label(vertex)]
        edges = dict(edges) if among is None else {v: edges.get(v, 0) for v in among}
        for time, u, v, count in self._index.rewirings.get(Label(vertex), ()):
            if time > self.seq:
                break
            other = v if u == vertex else u
            if among is None or other in edges:
                edges[other] = count
        return {v: count for v, count in edges.items() if count and self.role(v) == "branch"}

    def _pending_y(self) -> Exact:
        """What later events add to the latest y. Only a faulty trace raises one y twice."""
        index = self._index
        start, end = (
            bisect_right(index.raise_times, self.seq),
            bisect_right(index.raised, self.raises),
        )
        return sum(index.raise_values[start:end], Exact(0))
