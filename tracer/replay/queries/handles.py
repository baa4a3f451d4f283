"""The cycles of one support: which handle is the top, which cycles are tied, which is special."""

from functools import cache, cached_property
from itertools import islice

from core import events
from core.events import Exact, Label
from tracer.replay.index.mentions import mentioned
from tracer.replay.queries.pieces import Chain, Segment
from tracer.replay.replay import TYPE_CODES, Replay
from tracer.replay.snapshot import Snapshot

_MOST_EVENTS = 200
_MOST_LISTINGS = 2000
_DECISIVE = {TYPE_CODES[kind.type] for kind in (events.Collision, events.VertexTight)}


class Handles:
    """It goes by what the trace claims. `state` is at the choice of the support."""

    def __init__(
        self, replay: Replay, iteration: int, state: Snapshot, chains: list[Chain]
    ) -> None:
        index = replay.history
        self._replay, self._state, self._chains = replay, state, chains
        self._span = span = index.span(iteration)
        self._residual = cache(state.residual)
        self._row = replay.state_at(span.stop - 1).inequalities
        self._added = index.inequality_times[self._row - 1] if self._row else -1
        named = (seq for seq in span[:_MOST_EVENTS] if replay.type_codes[seq] in _DECISIVE)
        self.decisive = {v for seq in named for v in mentioned(replay.recorded(seq))}
        """The vertices that become tight in this iteration, or collide."""

    def counted_at(self, seq: int) -> bool:
        """Whether the iteration's inequality is there yet."""
        return self._span.start <= self._added <= seq

    def coefficient(self, v: Label) -> Exact:
        known = self._added in self._span
        return self._replay.history.payments.coefficient(self._row, v) if known else Exact(0)

    def cheapest_of(self, chain: Chain) -> set[Label]:
        """The cheapest joint, and the cheapest vertex of each handle."""
        groups = [[each.start for each in chain[1:]], *(h for each in chain for h in each.handles)]
        return {min(group, key=self._residual) for group in groups if group}

    def top_first(self, segment: Segment) -> Segment:
        """The cheaper handle is the top. In a tie L decides, and a plain edge is the bottom."""
        if not any(segment.handles):
            return segment
        one, other = segment.handles
        if not one or not other:
            swap = not one
        elif self.is_tied(segment):
            swap = not self._tops.isdisjoint(other)
        else:
            swap = min(map(self._residual, other)) < min(map(self._residual, one))
        return segment._replace(handles=(other, one)) if swap else segment

    def is_tied(self, cycle: Segment, state: Snapshot | None = None) -> bool:
        residual = self._residual if state is None else state.residual
        least = [residual(min(inner, key=self._residual)) for inner in cycle.handles if inner]
        return len(least) == 2 and least[0] == least[1]

    def is_special(self, cycle: Segment) -> bool:
        return frozenset(cycle[:2]) in self._special

    @cached_property
    def _special(self) -> set[frozenset[Label]]:
        """It shows by 1 on both handles; failing that, it is one of two plain edges.

        A sparsity inequality has one in each double piece, and 1 on every tied cycle too.
        """
        inequality = self._replay.state_at(self._span.stop - 1).recorded_inequality
        if inequality is None or self._added not in self._span:
            return set()
        sparsity = inequality.kind == "sparsity"
        found: set[frozenset[Label]] = set()
        groups = self._chains if sparsity else [[each for c in self._chains for each in c]]
        for cycles in ([each for each in group if each.handles] for group in groups):
            ones = [c for c in cycles if all(self.coefficient(h[0]) == 1 for h in c.handles if h)]
            shown = [c for c in ones if any(c.handles) and not (sparsity and self.is_tied(c))]
            tied = [c for c in ones if self.is_tied(c)]
            found.update(frozenset(c[:2]) for c in shown or (tied or ones)[:1])
        return found

    @cached_property
    def _tops(self) -> set[Label]:
        end = self._replay.state_at(self._span.stop - 1)
        listings = (islice(state.listings(), _MOST_LISTINGS) for state in (self._state, end))
        return {listing.triple.top for each in listings for listing in each}
