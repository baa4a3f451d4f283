"""The support graph of an iteration, with the inner vertices that its event leaves unnamed."""

from collections import Counter

from attrs import field, frozen

from core.events import InequalityAdded, Label, ReductionApplied, SupportChosen, Triple
from tracer.replay.index.history import NEVER
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.graph import Ends, ends_of


@frozen
class SupportGraph:
    state: Snapshot
    """When it was chosen."""
    all_of_h: bool
    """Under a sparsity inequality."""
    ends: frozenset[Label] = frozenset()
    inner: frozenset[Label] = frozenset()
    direct: Counter[Ends] = field(factory=Counter)

    def __contains__(self, v: Label) -> bool:
        if self.all_of_h:
            return self.state.role(v) in ("branch", "internal")
        return v in self.ends or v in self.inner

    def edges(self, u: Label, v: Label, count: int) -> int:
        """How many of the `count` input edges between u and v it has."""
        if u not in self or v not in self:
            return 0
        between_ends = u in self.ends and v in self.ends
        return min(count, self.direct[ends_of(u, v)]) if between_ends else count


def support_of(replay: Replay, iteration: int, most: int = NEVER) -> SupportGraph:
    """Follows the bonds through about `most` inner vertices."""
    start = replay.history.iteration_starts[iteration - 1]
    if isinstance(replay.recorded(start), ReductionApplied):
        start = min(start + 1, len(replay) - 1)
    event, state = replay.recorded(start), replay.state_at(start)
    if not isinstance(event, SupportChosen):
        return SupportGraph(state, isinstance(event, InequalityAdded) and event.kind == "sparsity")
    direct: Counter[Ends] = Counter()
    for piece in event.pieces:
        direct[ends_of(*piece.ends)] += piece.edges
    queue = list(dict.fromkeys(v for piece in event.pieces for v in piece.via))
    inner = set(queue)
    for v in queue:
        if len(inner) > most:
            break
        for w in replay.history.neighbours[v] if state.role(v) == "internal" else ():
            if w not in inner and state.role(w) == "internal":
                inner.add(w)
                queue.append(w)
    ends = frozenset(v for piece in event.pieces for v in piece.ends)
    return SupportGraph(state, all_of_h=False, ends=ends, inner=frozenset(inner), direct=direct)


def top_handle(replay: Replay, state: Snapshot, triple: Triple) -> list[Label]:
    """Its inner vertices. A trace may name it by any of them, and not by the cheapest."""
    inner, seen = [triple.top], {triple.top, *triple.ends}
    for v in inner:
        for w in replay.history.neighbours[v]:
            if w not in seen and state.role(w) == "internal":
                seen.add(w)
                inner.append(w)
    return inner
