"""`Moment`: one event of a replay, with the facts that the views of it share, each found once."""

from functools import cached_property

from core.events import EdgesDeclared, Label, VerticesDeclared
from tracer.replay.index.history import NEVER
from tracer.replay.queries.support import SupportGraph, support_of
from tracer.replay.queries.witness import witness_at
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond

_MAX_SUBJECTS = 100


class Moment:
    """The event at `seq`, the state just after it, and its place in the run.

    Each search of the graph gives up after about `budget` steps, so that a view stays responsive.
    """

    def __init__(self, replay: Replay, seq: int, budget: int = NEVER) -> None:
        self.replay = replay
        self.state = replay.state_at(seq)
        self.seq = self.state.seq
        self.event = replay.recorded(seq)
        self.iteration = replay.history.iteration_at(self.seq)
        """The event's iteration, or None outside the main loop."""
        self.after_loop = self.seq >= replay.history.loop_end
        self.budget = budget

    @cached_property
    def support(self) -> SupportGraph | None:
        """The support graph of the event's iteration, or None outside the main loop."""
        return support_of(self.replay, self.iteration, self.budget) if self.iteration else None

    @cached_property
    def witness(self) -> Diamond | None:
        """At a step of reverse delete: a diamond that only the visited vertex hits, if found."""
        return witness_at(self.replay, self.seq, self.budget)

    @cached_property
    def subjects(self) -> list[Label]:
        """The first few vertices that the event is about. A declaration singles out none."""
        if isinstance(self.event, VerticesDeclared | EdgesDeclared):
            return []
        return self.replay.named_in(range(self.seq, self.seq + 1), _MAX_SUBJECTS)

    def upcoming_vertices(self, most: int) -> list[Label]:
        """Return up to `most` vertices that this event and the rest of its iteration name."""
        end = self.replay.history.span(self.iteration).stop if self.iteration else 0
        return self.replay.named_in(range(self.seq, max(end, self.seq + 1)), most)

    def removed(self, v: Label) -> bool:
        """Return whether v is in the current answer, and so removed from the graph."""
        return self.state.role(v) == "chosen"

    def in_cacti(self, v: Label) -> bool:
        """Return whether the run is done with v and leaves it in the forest of cacti."""
        role = self.state.role(v)
        return role != "chosen" and (self.after_loop or role in ("shaved", "dropped"))
