"""Find where an event stands in the branch-and-bound trees that prove an improved bound.

The proof has one tree for each part, which is an independent piece of the graph.
"""

from bisect import bisect_right
from operator import itemgetter

from core.events import Label
from tracer.replay.replay import Replay


def is_inside_a_part(replay: Replay, seq: int) -> bool:
    """Return whether a part is open just after this event."""
    openings = replay.history.trees.openings
    count = bisect_right(openings, seq, key=itemgetter(0))
    if not count:
        return False
    _, opened_a_part = openings[count - 1]
    return opened_a_part


def decisions_at(replay: Replay, seq: int) -> dict[Label, bool]:
    """Return the branching decisions of the subproblem that an event is about, from the root down.

    Each node that was branched on is mapped to whether it is in the answer.
    """
    trees = replay.history.trees
    count = bisect_right(trees.times, seq - 1)
    remaining = trees.subproblems[count - 1] if count else None
    decisions = []
    while remaining is not None:
        node, in_answer, remaining = remaining
        decisions.append((node, in_answer))
    return dict(reversed(decisions))
