"""A diamond that shows why a vertex is needed."""

from core.events import Label, ReverseDelete
from tracer.replay.index.history import NEVER
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond, diamond_near


def witness(replay: Replay, v: Label, seq: int, budget: int = NEVER) -> Diamond | None:
    """A diamond through v with no other vertex of X as it is at `seq`, found in `budget` steps."""
    state = replay.state_at(seq)
    found = diamond_near(replay.history.neighbours, v, lambda w: state.role(w) != "chosen", budget)
    return found if found and v in found.vertices else None


def witness_at(replay: Replay, seq: int, budget: int = NEVER) -> Diamond | None:
    """For the vertex that reverse delete visits at this event."""
    event = replay.recorded(seq)
    return witness(replay, event.vertex, seq, budget) if isinstance(event, ReverseDelete) else None
