"""Index the branch-and-bound trees in the proof of an improved bound.

The proof has a tree for each part (an independent piece of the graph), listed depth first. After
`branched` comes the child in which the node is in the answer, and then the child in which it is
not. `leaf_closed` ends a subproblem. For each time, we record the branching decisions that define
the current subproblem. These are linked lists that share their beginnings, so each event adds
constant space.
"""

from typing import TypeAlias, assert_never

from core import events
from core.events import Label

Decisions: TypeAlias = "tuple[Label, bool, Decisions] | None"
"""(the node last branched on, whether it is in the answer, earlier decisions). None is the root."""


class TreeIndex:
    """The current subproblem at each time, that is, position in the trace."""

    def __init__(self) -> None:
        self.times: list[int] = []
        self.subproblems: list[Decisions] = []
        """The subproblem that is current just after each of `times`."""

    def append(self, now: int, event: events.TreeEvent | events.BoundImproved) -> None:
        """Record the event at the time `now`."""
        current = self.subproblems[-1] if self.subproblems else None
        match event:
            case events.Branched():
                current = event.vertex, True, current
            case events.LeafClosed():
                current = _next_subproblem(current)
            case events.PartOpened() | events.BoundImproved():
                current = None
            case _:
                assert_never(event)
        self.subproblems.append(current)
        self.times.append(now)


def _next_subproblem(leaf: Decisions) -> Decisions:
    """Return the subproblem that follows a leaf in depth-first order, or None after the last."""
    while leaf is not None:
        node, in_answer, leaf = leaf
        if in_answer:
            return node, False, leaf
    return None
