"""Number the pieces of a support along a walk, which gives each branch vertex a piece of its own.

This is a constructive form of Lemma 5.5 for the two shapes that need it. One walk uses every piece
once: around a necklace, or out, back and out again along the three paths of a diamond. It leaves
every branch vertex at least once, and each vertex *takes* the piece by which the walk first leaves
it. No piece is walked twice, so no two vertices take the same. If the vertex is in the answer, its
piece has no vertex of the answer inside (Claim 5.7), and so adds nothing else to the left side.
"""

from collections.abc import Sequence

from core.events import Label
from tracer.verify.trace.contributions import PieceCopy

WALK_RULE = (
    "The pieces are numbered along a walk that uses each once: around a necklace, or out, back and "
    "out again along a diamond's three paths. A branch vertex takes the piece by which the walk "
    "first leaves it, so no two take the same."
)


class Walk:
    """The walk through a support's pieces. In a faulty support it starts anew where it is stuck."""

    def __init__(self, pieces: Sequence[PieceCopy]) -> None:
        self.numbers = [0] * len(pieces)
        """The number of each of the pieces, from 1."""
        self.routes: dict[int, tuple[Label, Label]] = {}
        """The ends of the piece with each number, in the order of the walk."""
        self.taken_by: dict[Label, int] = {}
        """The number of the piece that each branch vertex takes."""
        unused: dict[Label, list[int]] = {}
        for position, piece in reversed(list(enumerate(pieces))):
            for v in piece.ends:
                unused.setdefault(v, []).append(position)
        walked = 0
        # A diamond's walk must start at one of its two vertices with three pieces.
        for v in sorted(unused, key=lambda v: len(unused[v]) == 2):
            while unused[v]:
                if not self.numbers[position := unused[v].pop()]:
                    self.numbers[position] = walked = walked + 1
                    self.taken_by.setdefault(v, walked)
                    first, second = pieces[position].ends
                    self.routes[walked] = (first, second) if v == first else (second, first)
                    v = self.routes[walked][1]
