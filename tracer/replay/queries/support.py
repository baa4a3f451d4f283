"""Recover the whole support graph of an iteration (Section 5.2.1 of the paper).

The event `support_chosen` names each bond by just one of its internal vertices. The others are
found by a search in the input graph that passes only through internal vertices.
"""

from collections import Counter

from attrs import field, frozen

from core.events import InequalityAdded, Label, ReductionApplied, SupportChosen, Triple
from tracer.replay.index.history import NEVER
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.graph import Ends, ends_of


@frozen
class SupportGraph:
    """The subgraph of the input that an iteration's inequality is about."""

    state: Snapshot
    """The state of the run when the support was chosen."""
    all_of_h: bool
    """Whether it is the whole shaved graph H, as for a sparsity inequality. The fields below are
    then empty."""
    ends: frozenset[Label] = frozenset()
    """Its branch vertices, which are the ends of its pieces."""
    internal: frozenset[Label] = frozenset()
    """The internal vertices of its bonds."""
    direct: Counter[Ends] = field(factory=Counter)
    """How many input edges it has between each two of its branch vertices."""

    def __contains__(self, v: Label) -> bool:
        if self.all_of_h:
            return self.state.role(v) in ("branch", "internal")
        return v in self.ends or v in self.internal

    def edges(self, u: Label, v: Label, count: int) -> int:
        """Return how many of the `count` input edges between u and v are in the support."""
        if u not in self or v not in self:
            return 0
        between_ends = u in self.ends and v in self.ends
        return min(count, self.direct[ends_of(u, v)]) if between_ends else count


def support_of(replay: Replay, iteration: int, most: int = NEVER) -> SupportGraph:
    """Return the support of an iteration. The search stops after about `most` internal vertices."""
    start = replay.history.iteration_starts[iteration - 1]
    if isinstance(replay.recorded(start), ReductionApplied):
        # A run that reduces afresh names its branch vertices first.
        start = min(start + 1, len(replay) - 1)
    event, state = replay.recorded(start), replay.state_at(start)
    if not isinstance(event, SupportChosen):
        sparsity = isinstance(event, InequalityAdded) and event.kind == "sparsity"
        return SupportGraph(state, all_of_h=sparsity)
    direct: Counter[Ends] = Counter()
    for piece in event.pieces:
        direct[ends_of(*piece.ends)] += piece.edges
    queue = list(dict.fromkeys(v for piece in event.pieces for v in piece.via))
    internal = set(queue)
    for v in queue:
        if len(internal) > most:
            break
        if state.role(v) != "internal":
            continue
        for w in replay.history.neighbours[v]:
            if w not in internal and state.role(w) == "internal":
                internal.add(w)
                queue.append(w)
    ends = frozenset(v for piece in event.pieces for v in piece.ends)
    return SupportGraph(
        state, all_of_h=False, ends=ends, internal=frozenset(internal), direct=direct
    )


def top_handle(replay: Replay, state: Snapshot, triple: Triple) -> list[Label]:
    """Return the internal vertices of a triple's top handle, of which the triple names only one."""
    internal = [triple.top]
    seen = {triple.top, *triple.ends}
    for v in internal:
        for w in replay.history.neighbours[v]:
            if w not in seen and state.role(w) == "internal":
                seen.add(w)
                internal.append(w)
    return internal
