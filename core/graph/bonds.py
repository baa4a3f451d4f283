"""Bonds: the subgraphs that the edges of the reduced graph stand for (Section 3.2 of the paper).

A bond is a chain of edges and cycles between two branch vertices, its ends. Its other vertices are
internal, and have no neighbour outside it. A bond without a cycle is simple, and one with a cycle
is double. This double bond between u and v has the cut vertices a and b, and one cycle:

    u --- a --- t1 --- t2 --- b --- v
          |                   |
          +-------- s --------+

The two paths between the ends a and b of the cycle are its handles (Section 5.2.2). The top handle
is the one with the cheaper internal vertex, and the other is the bottom handle. t(C) and b(C) are
the least residual costs inside them. A handle that is a single edge is trivial. The cycle is tied
if t(C) = b(C). An inequality gives 1 to both handles of a cycle that it treats as special.

No inequality depends on the order of the vertices along a bond, so that order is not stored. A
bond is only its group of cut vertices and its set of cycles, which makes two bonds cheap to join.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush

from attrs import define, field

from core.events import Exact

Pair = tuple[int, int]
"""Two adjacent branch vertices, the smaller first."""

Rank = tuple[int, Exact, int]
"""The sort key of a candidate for the special cycle: its category, -t(C), and a serial number."""

# The categories of cycles, with the best candidates for the special cycle first.
_TIED, _NO_INTERNAL_VERTEX, _NOT_TIED = range(3)


def pair(u: int, v: int) -> Pair:
    """Return the two vertices with the smaller first."""
    return (u, v) if u < v else (v, u)


@define(eq=False)
class Group:
    """Internal vertices that have the same coefficient in every inequality from now on.

    A group is the inside of one handle, or all the cut vertices of a bond. Groups merge, or leave
    the graph whole, but never split. All members' residual costs therefore fall at the same rate,
    and the cheapest member stays the cheapest.
    """

    members: list[int]
    cheapest: int
    """A member of least residual cost."""
    owner: Bond | Cycle = field(init=False, repr=False)
    """The bond whose cut vertices these are, or the cycle whose handle this is."""

    @property
    def representative(self) -> int:
        """The member that stands for the group in journals and events.

        It has been in the group from the start, since a merge appends the newcomers.
        """
        return self.members[0]


@define(eq=False)
class Cycle:
    """A cycle in a piece. A trivial handle is None, and the top is trivial only if both are."""

    ends: Pair
    top: Group | None
    bottom: Group | None
    rank: Rank = field(init=False)
    """Among the candidates for the special cycle, the one of least rank is chosen. It is set when
    the cycle is made and when it becomes tied, so the t(C) in it may have fallen since."""
    bond: Bond | None = field(default=None, repr=False)
    """The bond that it lies in, or None if it is two parallel edges of the reduced graph."""
    alive: bool = True
    """False once it is broken or out of use. Heaps then skip their entries for it."""

    def set_rank(self, top_cost: Exact | None, bottom_cost: Exact | None, serial: int) -> None:
        """Rank the cycle, given t(C), b(C) and a number that no other rank has.

        The paper requires a tied cycle to be special if there is one (Section 5.2.3), and
        otherwise leaves the choice free. We then prefer a cycle without internal vertices, which
        adds nothing to the inequality, and after that the largest t(C), which lasts longest.
        """
        if top_cost is None:
            self.rank = (_NO_INTERNAL_VERTEX, Exact(0), serial)
        elif top_cost == bottom_cost:
            self.rank = (_TIED, -top_cost, serial)
        else:
            self.rank = (_NOT_TIED, -top_cost, serial)

    @property
    def tied(self) -> bool:
        """Whether t(C) = b(C)."""
        return self.rank[0] == _TIED

    @property
    def handles(self) -> list[Group]:
        """The non-trivial handles, top first."""
        return [handle for handle in (self.top, self.bottom) if handle is not None]


@define(eq=False)
class Bond:
    """A bond, which is one edge of the reduced graph if it is simple and two if it is double."""

    ends: Pair
    cut_vertices: Group
    cycles: dict[Cycle, None] = field(factory=dict)
    """Its cycles, as an ordered set."""
    position: int = 0
    """Its index in the list of bonds with the same ends, so that it is removed in constant time."""
    _candidates: list[tuple[Rank, Cycle]] = field(factory=list)
    """A heap of the cycles by rank. An entry is stale if its cycle is broken or has a new rank."""

    @property
    def width(self) -> int:
        """The number of edges of the reduced graph that it stands for."""
        return 2 if self.cycles else 1

    @property
    def special(self) -> Cycle:
        """The best candidate for the special cycle. The bond must be double."""
        while True:
            rank, cycle = self._candidates[0]
            if cycle.alive and rank is cycle.rank:
                return cycle
            heappop(self._candidates)

    def add_cycle(self, cycle: Cycle) -> None:
        """Add a cycle to the bond. Call this again whenever the cycle's rank changes."""
        cycle.bond = self
        self.cycles[cycle] = None
        heappush(self._candidates, (cycle.rank, cycle))

    def groups(self) -> Iterator[Group]:
        """Yield the group of cut vertices, and then every non-trivial handle."""
        yield self.cut_vertices
        for cycle in self.cycles:
            yield from cycle.handles
