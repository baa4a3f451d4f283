"""What is left of the graph: branch vertices, and the bonds that hold the internal ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from attrs import define, field

from core.events import Exact, Label
from tracer.state.journal import Journal

Ends = tuple[Label, Label]
Neighbours = dict[Label, dict[Label, int]]
"""For each vertex, how many parallel edges go to each of its neighbours."""


def ends_of(u: Label, v: Label) -> Ends:
    return (u, v) if u < v else (v, u)


@define(eq=False)
class VertexGroup:
    """The inner vertices of a handle, or the cut vertices of a bond.

    Every legal inequality gives them one coefficient, so their order by residual never changes.
    `vertices[0]`, the anchor, has never been in another part.
    """

    vertices: list[Label]
    cheapest: Label
    holder: Bond | Cycle = field(init=False, repr=False)
    """Deleted with the part, which leaves no cycle of references for a collector to find."""

    @property
    def bond(self) -> Bond | None:
        return self.holder if isinstance(self.holder, Bond) else self.holder.bond


@define(eq=False)
class Cycle:
    """A cycle of a piece, with those of its two handles that have inner vertices."""

    ends: Ends
    handles: tuple[VertexGroup, ...]
    bond: Bond | None = field(default=None, repr=False)
    """None for two parallel edges of the reduced graph, and for a cycle that is gone."""


@define(eq=False)
class Bond:
    ends: Ends
    spine: VertexGroup
    cycles: dict[Cycle, None] = field(factory=dict)
    bare_cycles: int = 0
    """How many of the cycles are two parallel input edges."""

    @property
    def width(self) -> int:
        """How many edges of the reduced graph it is."""
        return 2 if self.cycles else 1

    def parts(self) -> Iterator[VertexGroup]:
        yield self.spine
        for cycle in self.cycles:
            yield from cycle.handles


class Graph:
    """The graph H. Its journals tell the checker what to look at again."""

    def __init__(self, residual: Callable[[Label], Exact]) -> None:
        self._residual = residual
        self.input: Neighbours = {}
        self.branch: Neighbours = {}
        """The reduced graph. A vertex shares its row with `input` until they differ."""
        self.degree: dict[Label, int] = {}
        self.edge_count = 0
        self.bonds: dict[Ends, dict[Bond, None]] = {}
        self.part_of: dict[Label, VertexGroup] = {}
        self.rewired: Journal[Ends] = Journal()
        """Pairs of branch vertices whose number of edges has changed."""
        self.recast: Journal[Label] = Journal()
        """Vertices whose role has changed. An anchor stands for its whole part."""
        self.lost: Journal[VertexGroup] = Journal()
        """Parts that have left H."""

    def __contains__(self, v: Label) -> bool:
        return v in self.branch or v in self.part_of

    def __iter__(self) -> Iterator[Label]:
        yield from self.branch
        yield from self.part_of

    def add_vertex(self, v: Label) -> None:
        self.input[v] = self.branch[v] = {}
        self.degree[v] = 0

    def add_edge(self, u: Label, v: Label) -> None:
        """This is in no journal."""
        live = u in self.branch and v in self.branch
        for end, other in ((u, v), (v, u)):
            row = self.input[end]
            if live:
                self.degree[end] += 1
                if (own := self.branch[end]) is not row:
                    own[other] = own.get(other, 0) + 1
            elif end in self.branch:
                self._own_row(end)
            row[other] = row.get(other, 0) + 1
        self.edge_count += live

    def input_edges(self, u: Label, v: Label) -> int:
        return self.input[u].get(v, 0)

    def reduced_edges(self) -> list[Ends]:
        """Each pair of adjacent branch vertices, once."""
        return [(u, v) for u, near in self.branch.items() for v in near if u < v]

    def follow_edges(self) -> Iterator[list[Ends]]:
        """Every reduced edge at first, and from then on those rewired since the last `next`.

        The journal keeps nothing for a follower that has not yet asked.
        """
        news = self.rewired.follow()
        yield self.reduced_edges()
        while True:
            yield news()

    def input_graph(self, vertices: Iterable[Label]) -> Neighbours:
        """Their rows of the input, for `blocks`, which skips other neighbours. Only to be read."""
        return {v: self.input[v] for v in vertices}

    def can_shave(self, v: Label) -> bool:
        return v in self.branch and len(self.branch[v]) <= 1 and self.degree[v] <= 2

    def can_splice(self, v: Label) -> bool:
        return v in self.branch and len(self.branch[v]) == 2 and max(self.branch[v].values()) <= 2

    def delete(self, v: Label) -> None:
        """Delete v, and the internal vertices that are then on no path between branch vertices."""
        if v in self.branch:
            for w in list(self.branch[v]):
                for bond in self._detach(v, w):
                    self._lose_bond(bond)
            del self.branch[v]
            self.recast.append(v)
            if not self.branch:
                # A dict keeps its room until it is cleared.
                for table in (self.branch, self.degree, self.part_of, self.bonds):
                    table.clear()
        elif (part := self.part_of.get(v)) is not None:
            if isinstance(part.holder, Cycle):
                self._lose_handle(part.holder, part)
            else:
                bond = part.holder
                del self.bonds[bond.ends][bond]
                self._rewire(bond.ends, -bond.width)
                self._lose_bond(bond)

    def splice(self, v: Label) -> None:
        """Replace v, for which `can_splice` holds, and all its edges by one bond."""
        sides = dict(self.branch[v])
        self.part_of[v] = spine = VertexGroup([v], v)
        bond = spine.holder = Bond(ends_of(*sides), spine)
        for w, edges in sides.items():
            bonds = self._detach(v, w)
            if bonds and bonds[0].width == edges:
                bond = self._concatenate(bond, bonds[0])
            elif edges == 2:
                cycle = Cycle(ends_of(v, w), tuple(path.spine for path in bonds))
                self._enclose(bond, cycle)
        del self.branch[v]
        bond.ends = ends_of(*sides)
        self.bonds.setdefault(bond.ends, {})[bond] = None
        self._rewire(bond.ends, bond.width)
        self.recast += (v, bond.spine.vertices[0])

    def reopen(self, bond: Bond) -> None:
        """Undo the splices that made a bond: its internal vertices are branch vertices again."""
        del self.bonds[bond.ends][bond]
        self._rewire(bond.ends, -bond.width)
        inner = [v for part in bond.parts() for v in part.vertices]
        for part in bond.parts():
            del part.holder
        for cycle in bond.cycles:
            cycle.bond = None
        for v in inner:
            del self.part_of[v]
            self.branch[v], self.degree[v] = {}, 0
            for w, edges in self.input[v].items():
                if w in self.branch:
                    self._rewire(ends_of(v, w), edges)
        self.recast += inner

    def _own_row(self, v: Label) -> dict[Label, int]:
        if (row := self.branch[v]) is self.input[v]:
            row = self.branch[v] = row.copy()
        return row

    def _rewire(self, ends: Ends, change: int) -> None:
        u, v = ends
        at_u, at_v = self._own_row(u), self._own_row(v)
        if edges := at_u.get(v, 0) + change:
            at_u[v] = at_v[u] = edges
        else:
            del at_u[v], at_v[u]
        self.degree[u] += change
        self.degree[v] += change
        self.edge_count += change
        self.rewired.append(ends)

    def _detach(self, v: Label, w: Label) -> list[Bond]:
        ends = ends_of(v, w)
        self._rewire(ends, -self.branch[v][w])
        return list(self.bonds.pop(ends, ()))

    def _enclose(self, bond: Bond, cycle: Cycle) -> None:
        cycle.bond = bond
        bond.cycles[cycle] = None
        bond.bare_cycles += not cycle.handles
        for handle in cycle.handles:
            handle.holder = cycle
            self.recast.append(handle.vertices[0])

    def _concatenate(self, one: Bond, other: Bond) -> Bond:
        large, small = (one, other) if len(one.cycles) > len(other.cycles) else (other, one)
        while small.cycles:
            self._enclose(large, small.cycles.popitem()[0])
        self._add_cut_vertices(large, small.spine)
        return large

    def _add_cut_vertices(self, bond: Bond, part: VertexGroup) -> None:
        small, large = sorted((part, bond.spine), key=lambda each: len(each.vertices))
        large.vertices += small.vertices
        if self._residual(small.cheapest) < self._residual(large.cheapest):
            large.cheapest = small.cheapest
        self.part_of.update(dict.fromkeys(small.vertices, large))
        self.recast += (*small.vertices, large.vertices[0])
        del small.holder
        bond.spine, large.holder = large, bond

    def _lose_handle(self, cycle: Cycle, handle: VertexGroup) -> None:
        if (bond := cycle.bond) is None:
            return
        del bond.cycles[cycle]
        cycle.bond = None
        self._lose_part(handle)
        for survivor in cycle.handles:
            if survivor is not handle:
                self._add_cut_vertices(bond, survivor)
        self.recast.append(bond.spine.vertices[0])
        if not bond.cycles:
            self._rewire(bond.ends, -1)

    def _lose_bond(self, bond: Bond) -> None:
        for part in bond.parts():
            self._lose_part(part)
        for cycle in bond.cycles:
            cycle.bond = None

    def _lose_part(self, part: VertexGroup) -> None:
        for v in part.vertices:
            del self.part_of[v]
        del part.holder
        self.recast += part.vertices
        self.lost.append(part)
