"""One event, and what several views want to know about it."""

from functools import cached_property

from core.events import EdgesDeclared, Label, VerticesDeclared
from tracer.replay.index.history import NEVER
from tracer.replay.queries.support import SupportGraph, support_of
from tracer.replay.queries.witness import witness_at
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond

_MOST_SUBJECTS = 100


class Moment:
    """No search of the graph takes many more than `budget` steps."""

    def __init__(self, replay: Replay, seq: int, budget: int = NEVER) -> None:
        self.replay = replay
        self.state = replay.state_at(seq)
        self.seq = self.state.seq
        self.event = replay.recorded(seq)
        self.iteration = replay.history.iteration_at(self.seq)
        self.after_loop = self.seq >= replay.history.loop_end
        self.budget = budget

    @cached_property
    def support(self) -> SupportGraph | None:
        return support_of(self.replay, self.iteration, self.budget) if self.iteration else None

    @cached_property
    def witness(self) -> Diamond | None:
        return witness_at(self.replay, self.seq, self.budget)

    @cached_property
    def subjects(self) -> list[Label]:
        """The first few vertices that the event is about. A declaration singles out none."""
        if isinstance(self.event, VerticesDeclared | EdgesDeclared):
            return []
        return self.replay.named_in(range(self.seq, self.seq + 1), _MOST_SUBJECTS)

    def ahead(self, most: int) -> list[Label]:
        """The vertices that this event and the rest of its iteration name."""
        end = self.replay.history.span(self.iteration).stop if self.iteration else 0
        return self.replay.named_in(range(self.seq, max(end, self.seq + 1)), most)

    def removed(self, v: Label) -> bool:
        return self.state.role(v) == "chosen"

    def in_cacti(self, v: Label) -> bool:
        """Whether the run is done with a vertex, and leaves it in the graph."""
        role = self.state.role(v)
        return role != "chosen" and (self.after_loop or role in ("shaved", "dropped"))
