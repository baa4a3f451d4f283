"""Find where an event stands in the branch-and-bound trees that prove an improved bound.

The proof has one tree for each part, which is an independent piece of the graph.
"""

from bisect import bisect_left, bisect_right

from attrs import define, field

from core.events import Branched, Exact, Label
from tracer.replay.index.proofs import IndexedPart
from tracer.replay.replay import Replay


@define(eq=False)
class Subproblem:
    """A subproblem of a part's tree, with what the leaves below it claim."""

    seq: int
    """The event that branches on it, or closes it as a leaf."""
    branches_on: Label | None
    """None for a leaf."""
    first_leaf: int
    last_leaf: int
    """Leaves are numbered from 1. If there is none below it, this is less than `first_leaf`."""
    bound: Exact | None = None
    """The least bound of those leaves, or None unless they cover the whole subproblem."""
    children: list["Subproblem"] = field(factory=list, repr=False)
    """The child with the node in the answer, and then the one with it out, as far as they exist."""


class Tree:
    """The branch-and-bound tree of a part. It is built in linear time, without recursion."""

    def __init__(self, part: IndexedPart) -> None:
        self.subproblems: list[Subproblem] = []
        """All subproblems in preorder. What a faulty trace adds to a complete tree is left out."""
        path: list[Subproblem] = []
        leaves = 0
        for seq, step in zip(part.step_times, part.content.tree, strict=False):
            if self.subproblems and not path:
                break
            if isinstance(step, Branched):
                subproblem = Subproblem(seq, step.vertex, leaves + 1, leaves)
            else:
                leaves += 1
                subproblem = Subproblem(seq, None, leaves, leaves, step.lower_bound)
            self.subproblems.append(subproblem)
            if path:
                path[-1].children.append(subproblem)
            if subproblem.branches_on is not None:
                path.append(subproblem)
            while path and len(bounds := _bounds_of(path[-1].children)) == 2:
                complete = path.pop()
                complete.bound, complete.last_leaf = min(bounds), leaves
        for incomplete in path:
            incomplete.last_leaf = leaves

    @property
    def bound(self) -> Exact | None:
        """The least bound of any leaf, or None unless the leaves cover the whole part."""
        return self.subproblems[0].bound if self.subproblems else None

    def at(self, seq: int) -> Subproblem | None:
        """Return the first subproblem that is branched on or closed at this event or later."""
        position = bisect_left(self.subproblems, seq, key=lambda subproblem: subproblem.seq)
        return self.subproblems[position] if position < len(self.subproblems) else None


def _bounds_of(subproblems: list[Subproblem]) -> list[Exact]:
    return [each.bound for each in subproblems if each.bound is not None]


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
