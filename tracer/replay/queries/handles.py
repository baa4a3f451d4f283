"""Classify the cycles of one support graph, for drawing it: top handles, ties, special cycles.

The ends of a cycle divide it into two handles. The *top* handle is the one whose cheapest internal
vertex has the smaller residual cost, and the cycle is *tied* if the two are equal (Section 5.2.2 of
the paper). A *special* cycle has the coefficient 1 on both handles (Sections 5.2.3 and 6.4). A
trace does not name the special cycles, so they are inferred from the coefficients that it states.
"""

from functools import cache, cached_property
from itertools import islice

from core import events
from core.events import Exact, Label
from tracer.replay.index.mentions import mentioned
from tracer.replay.queries.pieces import Chain, Segment, cut_vertices
from tracer.replay.replay import TYPE_CODES, Replay
from tracer.replay.snapshot import Snapshot

_MAX_EVENTS = 200
"""Only this many events of the iteration are searched for tight vertices and collisions."""
_MAX_TRIPLES = 2000
"""Only this many triples of the list L, the newest, are searched for top handles."""
_DECISIVE_TYPES = {TYPE_CODES[kind.type] for kind in (events.Collision, events.VertexTight)}


class SupportCycles:
    """The cycles in `chains`, an iteration's support. `state` is from when it was chosen."""

    def __init__(
        self, replay: Replay, iteration: int, state: Snapshot, chains: list[Chain]
    ) -> None:
        self._replay = replay
        self._state = state
        self._chains = chains
        self._residual = cache(state.residual)
        self._span = span = replay.history.span(iteration)
        self._final_state = replay.state_at(span.stop - 1)
        self._number = self._final_state.inequality_count
        """The number of the newest inequality at the end of the iteration, counted from 1."""
        self._added_at = replay.history.inequality_times[self._number - 1] if self._number else -1
        """When that was added. It is before the iteration if the trace lacks its inequality."""
        seqs = (seq for seq in span[:_MAX_EVENTS] if replay.type_codes[seq] in _DECISIVE_TYPES)
        self.decisive = {v for seq in seqs for v in mentioned(replay.recorded(seq))}
        """The vertices that become tight in this iteration, or that a collision in it names."""

    def has_inequality_at(self, seq: int) -> bool:
        """Return whether the iteration's inequality has been added by the event `seq`."""
        return self._span.start <= self._added_at <= seq

    def coefficient(self, v: Label) -> Exact:
        """Return the coefficient of v in the iteration's inequality, or 0 if that is missing."""
        if self._added_at not in self._span:
            return Exact(0)
        return self._replay.history.payments.coefficient(self._number, v)

    def cheapest_of(self, chain: Chain) -> set[Label]:
        """Return the cheapest cut vertex of a chain, and the cheapest vertex of each handle."""
        groups = [cut_vertices(chain), *(handle for each in chain for handle in each.handles)]
        return {min(group, key=self._residual) for group in groups if group}

    def top_first(self, segment: Segment) -> Segment:
        """Return the segment with its top handle first.

        In a tie, the list L says which is the top. A handle that is a single edge is the bottom.
        """
        if not any(segment.handles):
            return segment
        one, other = segment.handles
        if not one or not other:
            swap = not one
        elif self.is_tied(segment):
            swap = not self._tops_in_list.isdisjoint(other)
        else:
            swap = min(map(self._residual, other)) < min(map(self._residual, one))
        return segment._replace(handles=(other, one)) if swap else segment

    def is_tied(self, cycle: Segment, state: Snapshot | None = None) -> bool:
        """Return whether a cycle is tied in `state`, or by default when the support was chosen."""
        residual = self._residual if state is None else state.residual
        # All vertices of a handle pay alike, so the cheapest stays the same during the iteration.
        least = [residual(min(handle, key=self._residual)) for handle in cycle.handles if handle]
        return len(least) == 2 and least[0] == least[1]

    def is_special(self, cycle: Segment) -> bool:
        """Return whether the iteration's inequality treats this cycle as a special one."""
        return _ends(cycle) in self._special

    @cached_property
    def _special(self) -> set[frozenset[Label]]:
        """The ends of the special cycles: one in all, or for sparsity one in each double piece."""
        inequality = self._final_state.recorded_inequality
        if inequality is None or self._added_at not in self._span:
            return set()
        sparsity = inequality.kind == "sparsity"
        if sparsity:
            groups = self._chains
        else:
            groups = [[segment for chain in self._chains for segment in chain]]
        return {
            _ends(cycle)
            for segments in groups
            for cycle in self._special_among(segments, sparsity=sparsity)
        }

    def _special_among(self, segments: list[Segment], *, sparsity: bool) -> list[Segment]:
        """Return the special cycle among these segments. A faulty trace may show several."""
        candidates = [
            cycle
            for cycle in segments
            if cycle.handles
            and all(self.coefficient(handle[0]) == 1 for handle in cycle.handles if handle)
        ]
        # The coefficients prove nothing about two parallel edges, which have none, or about a tied
        # cycle in a sparsity inequality, which has 1 on both handles anyway.
        certain = [
            cycle
            for cycle in candidates
            if any(cycle.handles) and not (sparsity and self.is_tied(cycle))
        ]
        tied = [cycle for cycle in candidates if self.is_tied(cycle)]
        return certain or tied[:1] or candidates[:1]

    @cached_property
    def _tops_in_list(self) -> set[Label]:
        """The vertices that name top handles in L, at the start of the iteration or at its end."""
        return {
            entry.triple.top
            for state in (self._state, self._final_state)
            for entry in islice(state.list_entries(), _MAX_TRIPLES)
        }


def _ends(cycle: Segment) -> frozenset[Label]:
    return frozenset((cycle.start, cycle.end))
