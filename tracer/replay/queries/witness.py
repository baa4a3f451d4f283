"""Find a witness for a vertex of the answer: a diamond that no other vertex of the answer hits.

A witness shows that the vertex is needed. Every vertex of a minimal hitting set has one.
"""

from core.events import Label, ReverseDelete
from tracer.replay.index.history import NEVER
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond, diamond_near


def witness(replay: Replay, v: Label, seq: int, budget: int = NEVER) -> Diamond | None:
    """Return a witness for v in the answer as of `seq`, or None if `budget` steps find none."""
    state = replay.state_at(seq)
    found = diamond_near(replay.history.neighbours, v, lambda w: state.role(w) != "chosen", budget)
    return found if found and v in found.vertices else None


def witness_at(replay: Replay, seq: int, budget: int = NEVER) -> Diamond | None:
    """Return a witness for the vertex that reverse delete visits at this event, if there is one."""
    event = replay.recorded(seq)
    return witness(replay, event.vertex, seq, budget) if isinstance(event, ReverseDelete) else None
