"""The interface behind which each kind of cut is found."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from random import Random

from core.graph.reduced import Adjacency
from core.improve.cuts.cut import Cut

Heuristic = Callable[[Sequence[float], int], Cut | None]
"""Given the LP's solution x and a node, the seed, returns a cut near the seed, or None.

The cut must be valid, but x need not violate it: the caller tests that. One call should take about
a millisecond or less.
"""

MOST_NEIGHBOURS = 200
"""To stay quick, a heuristic weighs only some neighbours of a node that has more, or gives up."""


class Separator(ABC):
    """Finds cuts of one kind in one part. x(v) is how much of node v the LP removes, 0 to 1."""

    def __init__(self, adjacency: Adjacency, rng: Random) -> None:
        self.adjacency = adjacency
        """The part: `adjacency[u][v]` is the number of edges between two adjacent nodes."""
        self.rng = rng

    @abstractmethod
    def heuristics(self) -> list[Heuristic]:
        """Return the searches that this separator offers. Each earns its own share of the time."""

    def global_cuts(self, x: Sequence[float], spent: float, left: float) -> list[Cut]:
        """Return violated cuts that span much of the part. Most separators have none.

        This is called once a round before any branching, with the seconds spent and left.
        """
        return []

    def note_violated(self, cut: Cut) -> None:  # noqa: B027
        """Learn from a violated cut that any separator has found. Most ignore it."""
