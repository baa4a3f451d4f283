"""Bonds: the chains of cut vertices and cycles behind the edges of the reduced graph."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush

from attrs import define, field

from core.events import Exact

Pair = tuple[int, int]
"""Two adjacent branch vertices, the smaller first."""

Rank = tuple[int, Exact, int]

_TIED, _BARE, _UNEQUAL = range(3)


def pair(u: int, v: int) -> Pair:
    return (u, v) if u < v else (v, u)


@define(eq=False)
class Group:
    """Internal vertices that share their coefficient in every inequality from now on.

    A group is a handle, or all the cut vertices of a bond. Groups merge or leave H whole, and
    never split, so the cheapest member stays the cheapest.
    """

    members: list[int]
    cheapest: int
    owner: Bond | Cycle = field(init=False, repr=False)

    @property
    def anchor(self) -> int:
        """The member that has been in this group from its start."""
        return self.members[0]


@define(eq=False)
class Cycle:
    """A cycle in a piece. A trivial handle is None; the top is trivial only if both are."""

    ends: Pair
    top: Group | None
    bottom: Group | None
    rank: Rank = field(init=False)
    """Orders the candidates for the special cycle. The last part is unique within a piece."""
    bond: Bond | None = field(default=None, repr=False)
    alive: bool = True

    def classify(self, top: Exact | None, bottom: Exact | None, serial: int) -> None:
        """Rank the cycle by t(C) and b(C).

        The paper wants a tied cycle to be special. Failing that, a cycle without inner vertices
        is best, as it adds nothing to the inequality; then the top handle that lasts longest.
        """
        if top is None:
            self.rank = (_BARE, Exact(0), serial)
        else:
            self.rank = (_TIED if top == bottom else _UNEQUAL, -top, serial)

    @property
    def tied(self) -> bool:
        return self.rank[0] == _TIED

    @property
    def handles(self) -> list[Group]:
        return [handle for handle in (self.top, self.bottom) if handle is not None]


@define(eq=False)
class Bond:
    """A bond, which is one edge of the reduced graph if it has no cycle and two if it has."""

    ends: Pair
    spine: Group
    """The cut vertices."""
    cycles: dict[Cycle, None] = field(factory=dict)
    position: int = 0
    """Its index among the bonds that join the same two ends."""
    _candidates: list[tuple[Rank, Cycle]] = field(factory=list)

    @property
    def width(self) -> int:
        return 2 if self.cycles else 1

    @property
    def special(self) -> Cycle:
        """The special cycle of this double bond."""
        while True:
            rank, cycle = self._candidates[0]
            if cycle.alive and rank is cycle.rank:
                return cycle
            heappop(self._candidates)

    def adopt(self, cycle: Cycle) -> None:
        """Take in a cycle, or take note of its new rank."""
        cycle.bond = self
        self.cycles[cycle] = None
        heappush(self._candidates, (cycle.rank, cycle))

    def groups(self) -> Iterator[Group]:
        yield self.spine
        for cycle in self.cycles:
            yield from cycle.handles
