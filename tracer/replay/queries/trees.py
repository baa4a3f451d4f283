"""Where an event stands in the trees of an improved bound."""

from bisect import bisect_right
from operator import itemgetter

from core.events import Label
from tracer.replay.replay import Replay


def opening_of(replay: Replay, seq: int) -> int | None:
    """When the part was opened that this event is in."""
    openings = replay.history.cases.openings
    count = bisect_right(openings, seq, key=itemgetter(0))
    return openings[count - 1][0] if count and openings[count - 1][1] else None


def case_at(replay: Replay, seq: int) -> dict[Label, bool]:
    """Whether each decided node is removed, in the case that this event is about."""
    index = replay.history.cases
    count = bisect_right(index.times, seq - 1)
    path, decided = index.paths[count - 1] if count else None, []
    while path is not None:
        v, taken, path = path
        decided.append((v, taken))
    return dict(reversed(decided))
