"""The graph H, stored as its reduced graph together with the bonds behind the reduced edges.

H is what shaving leaves of G - X (Section 3.1). A *bond* (Section 3.2) is a chain of edges and
cycles between two ends, whose internal vertices have no neighbour outside it. The *reduced graph*
has one edge in place of each bond that is a path, and two in place of each bond that has a cycle.
Its vertices are the *branch vertices*. Each cycle of a bond consists of two paths, its *handles*
(Section 5.2.2). The internal vertices of a bond that are inside no handle are its *cut vertices*:

            +- a - b -+            This bond between u and v has the cut vertices p, q and r,
    u - p - q         r - v        and one cycle. Its internal vertices form three *groups*:
            +--- c ---+            the cut vertices {p, q, r}, and the handles {a, b} and {c}.

The paper reduces a maximal bond in one step. Here a bond grows by one *splice* at a time, which
makes a branch vertex with two neighbours internal. That lets the reduced graph be kept from one
iteration to the next, and is our own device.

Invariant: each vertex of H is either a branch vertex or a member of exactly one group, and each
edge of the reduced graph is an input edge or belongs to exactly one bond.

Running time: of two groups or bonds that merge, the smaller moves into the larger. So all splices
and deletions of a run take O(m + n log n) steps, unless it reopens bonds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from attrs import define, field

from core.events import Exact, Label
from tracer.state.journal import Journal

Ends = tuple[Label, Label]
"""Two vertices in sorted order: the ends of an edge, a bond or a cycle."""

Neighbours = dict[Label, dict[Label, int]]
"""A multigraph: for each vertex, how many parallel edges go to each of its neighbours."""


def ends_of(u: Label, v: Label) -> Ends:
    """Return the two vertices in sorted order."""
    return (u, v) if u < v else (v, u)


@define(eq=False, weakref_slot=False)
class VertexGroup:
    """The internal vertices of one handle, or all the cut vertices of one bond.

    Every inequality of the paper gives the members of a group the same coefficient. Their residual
    costs therefore fall at the same rate, and the cheapest member stays the cheapest.
    """

    members: list[Label]
    representative: Label
    """The first member, which stands for the group. It has been in the group from the start."""
    cheapest: Label
    """A member of least residual cost."""
    owner: Bond | Cycle = field(init=False, repr=False)
    """The bond whose cut vertices these are, or the cycle whose handle this is. The attribute is
    deleted when the group ceases to exist, so that no reference cycle outlives it."""

    @property
    def bond(self) -> Bond | None:
        """The bond that contains the group."""
        return self.owner if isinstance(self.owner, Bond) else self.owner.bond


@define(eq=False)
class Cycle:
    """A cycle of a piece: one inside a bond, or two parallel paths between branch vertices."""

    ends: Ends
    handles: tuple[VertexGroup, ...]
    """The zero, one or two handles that have internal vertices, in no particular order."""
    bond: Bond | None = field(default=None, repr=False)
    """The bond that contains the cycle. It is None for two parallel paths between branch vertices,
    and once the cycle has been broken or its bond reopened."""

    def cheapest_vertices(self) -> list[Label]:
        """Return a vertex of least residual cost from each handle that has internal vertices."""
        return [handle.cheapest for handle in self.handles]


@define(eq=False)
class Bond:
    """A chain of edges and cycles between two branch vertices. Their order is not stored."""

    ends: Ends
    cut_vertices: VertexGroup
    """The cut vertices. If the bond is a path, these are all its internal vertices."""
    cycles: dict[Cycle, None] = field(factory=dict)
    trivial_cycles: int = 0
    """How many of the cycles have no internal vertex, and so are two parallel input edges."""

    @property
    def width(self) -> int:
        """The number of edges that stand for the bond in the reduced graph."""
        return 2 if self.cycles else 1

    def groups(self) -> Iterator[VertexGroup]:
        """Yield the groups of the bond: its cut vertices, and then its handles."""
        yield self.cut_vertices
        for cycle in self.cycles:
            yield from cycle.handles


class Graph:
    """The input graph, and what is left of it as H. Iteration and `in` refer to the vertices of H.

    Each change to H is appended to a journal, so that a reader need only look at what has changed.
    `residual` gives the current residual cost of a vertex.
    """

    def __init__(self, residual: Callable[[Label], Exact]) -> None:
        self._residual = residual
        self.input: Neighbours = {}
        """The input graph G, as declared."""
        self.branch: Neighbours = {}
        """The reduced graph. To save memory, a vertex shares its dict of neighbours with `input`
        until the two differ."""
        self.degree: dict[Label, int] = {}
        """The degree of each branch vertex in the reduced graph."""
        self.edge_count = 0
        """The number of edges of the reduced graph."""
        self.bonds: dict[Ends, dict[Bond, None]] = {}
        """The bonds between each pair of branch vertices. An entry may be empty."""
        self.group_of: dict[Label, VertexGroup] = {}
        """The group of each internal vertex."""
        self.changed_pairs: Journal[Ends] = Journal()
        """Pairs of branch vertices between which the number of edges has changed."""
        self.touched_vertices: Journal[Label] = Journal()
        """Vertices whose role in H has changed, so that their coefficient may have to change too.
        The representative of a group stands for all its members."""
        self.removed_groups: Journal[VertexGroup] = Journal()
        """Groups that have left H."""

    def __contains__(self, v: Label) -> bool:
        return v in self.branch or v in self.group_of

    def __iter__(self) -> Iterator[Label]:
        yield from self.branch
        yield from self.group_of

    def add_vertex(self, v: Label) -> None:
        """Add an isolated vertex to the input and to the reduced graph."""
        self.input[v] = self.branch[v] = {}
        self.degree[v] = 0

    def add_edge(self, u: Label, v: Label) -> None:
        """Add an edge to the input and to the reduced graph. No journal records this.

        A faulty trace may declare an edge after one of its ends has ceased to be a branch vertex.
        That edge is added to the input alone.
        """
        in_reduced_graph = u in self.branch and v in self.branch
        for end, other in ((u, v), (v, u)):
            in_input = self.input[end]
            if in_reduced_graph:
                self.degree[end] += 1
                reduced = self.branch[end]
                if reduced is not in_input:
                    reduced[other] = reduced.get(other, 0) + 1
            elif end in self.branch:
                self._unshared_neighbours(end)
            in_input[other] = in_input.get(other, 0) + 1
        if in_reduced_graph:
            self.edge_count += 1

    def input_edges(self, u: Label, v: Label) -> int:
        """Return the number of edges between u and v in the input."""
        return self.input[u].get(v, 0)

    def reduced_edges(self) -> list[Ends]:
        """Return each pair of adjacent branch vertices once."""
        return [(u, v) for u, neighbours in self.branch.items() for v in neighbours if u < v]

    def edge_updates(self) -> Iterator[list[Ends]]:
        """Yield all reduced edges first, and then each time the pairs that have changed since.

        The generator subscribes to the journal only when it is first advanced, so one that is
        never used costs no memory.
        """
        read_changes = self.changed_pairs.subscribe()
        yield self.reduced_edges()
        while True:
            yield read_changes()

    def input_subgraph(self, vertices: Iterable[Label]) -> Neighbours:
        """Return the input restricted to these vertices, as a view that must not be changed.

        Neighbours outside `vertices` are still listed. The search for blocks ignores them, and so
        sees the induced subgraph.
        """
        return {v: self.input[v] for v in vertices}

    def can_shave(self, v: Label) -> bool:
        """Return whether v is a branch vertex with at most one neighbour and at most two edges.

        Such a vertex lies in no diamond.
        """
        return v in self.branch and len(self.branch[v]) <= 1 and self.degree[v] <= 2

    def can_splice(self, v: Label) -> bool:
        """Return whether v is a branch vertex with two neighbours and at most two edges to each.

        Section 3.2 calls such a vertex reducible.
        """
        return v in self.branch and len(self.branch[v]) == 2 and max(self.branch[v].values()) <= 2

    def delete(self, v: Label) -> None:
        """Delete v from H, with the internal vertices that then lie on no path between two ends.

        So a branch vertex takes its bonds along, a cut vertex its bond, and an internal vertex of
        a handle that handle. Nothing happens if v is not in H.
        """
        if v in self.branch:
            for w in list(self.branch[v]):
                for bond in self._disconnect(v, w):
                    self._delete_bond(bond)
            del self.branch[v]
            self.touched_vertices.append(v)
            if not self.branch:
                # A dict does not give back its memory until it is cleared.
                for table in (self.branch, self.degree, self.group_of, self.bonds):
                    table.clear()
        elif (group := self.group_of.get(v)) is not None:
            if isinstance(group.owner, Cycle):
                self._delete_handle(group.owner, group)
            else:
                bond = group.owner
                del self.bonds[bond.ends][bond]
                self._change_edge_count(bond.ends, -bond.width)
                self._delete_bond(bond)

    def splice(self, v: Label) -> None:
        """Replace v and all its edges by one bond between its neighbours. Needs `can_splice(v)`."""
        sides = dict(self.branch[v])
        self.group_of[v] = group = VertexGroup([v], representative=v, cheapest=v)
        bond = group.owner = Bond(ends_of(*sides), group)
        for w, edges in sides.items():
            bonds = self._disconnect(v, w)
            if bonds and bonds[0].width == edges:
                # This side is a single bond, which the new one continues.
                bond = self._concatenate(bond, bonds[0])
            elif edges == 2:
                # This side is two parallel paths, each an input edge or a simple bond.
                cycle = Cycle(ends_of(v, w), tuple(path.cut_vertices for path in bonds))
                self._add_cycle(bond, cycle)
        del self.branch[v]
        bond.ends = ends_of(*sides)
        self.bonds.setdefault(bond.ends, {})[bond] = None
        self._change_edge_count(bond.ends, bond.width)
        self.touched_vertices += (v, bond.cut_vertices.representative)

    def reopen(self, bond: Bond) -> None:
        """Undo the splices that made a bond, so that all its vertices are branch vertices again."""
        del self.bonds[bond.ends][bond]
        self._change_edge_count(bond.ends, -bond.width)
        internal = [v for group in bond.groups() for v in group.members]
        for group in bond.groups():
            del group.owner
        for cycle in bond.cycles:
            cycle.bond = None
        for v in internal:
            del self.group_of[v]
            self.branch[v] = {}
            self.degree[v] = 0
            for w, edges in self.input[v].items():
                # An edge between two of these vertices is added once, when its later end returns.
                if w in self.branch:
                    self._change_edge_count(ends_of(v, w), edges)
        self.touched_vertices += internal

    def _unshared_neighbours(self, v: Label) -> dict[Label, int]:
        """Return the neighbours of v in the reduced graph, copied first if `input` shares them."""
        neighbours = self.branch[v]
        if neighbours is self.input[v]:
            neighbours = self.branch[v] = neighbours.copy()
        return neighbours

    def _change_edge_count(self, ends: Ends, change: int) -> None:
        """Add `change`, which may be negative, to the number of reduced edges between the ends."""
        u, v = ends
        at_u, at_v = self._unshared_neighbours(u), self._unshared_neighbours(v)
        if edges := at_u.get(v, 0) + change:
            at_u[v] = at_v[u] = edges
        else:
            del at_u[v], at_v[u]
        self.degree[u] += change
        self.degree[v] += change
        self.edge_count += change
        self.changed_pairs.append(ends)

    def _disconnect(self, v: Label, w: Label) -> list[Bond]:
        """Remove all reduced edges between v and w, and return the bonds that were among them."""
        ends = ends_of(v, w)
        self._change_edge_count(ends, -self.branch[v][w])
        return list(self.bonds.pop(ends, ()))

    def _add_cycle(self, bond: Bond, cycle: Cycle) -> None:
        cycle.bond = bond
        bond.cycles[cycle] = None
        if not cycle.handles:
            bond.trivial_cycles += 1
        for handle in cycle.handles:
            handle.owner = cycle
            self.touched_vertices.append(handle.representative)

    def _concatenate(self, one: Bond, other: Bond) -> Bond:
        """Merge two bonds into the one that has more cycles, and return that one."""
        large, small = (one, other) if len(one.cycles) > len(other.cycles) else (other, one)
        while small.cycles:
            cycle, _ = small.cycles.popitem()
            self._add_cycle(large, cycle)
        self._add_cut_vertices(large, small.cut_vertices)
        return large

    def _add_cut_vertices(self, bond: Bond, group: VertexGroup) -> None:
        """Merge a group with the cut vertices of the bond. The larger of the two lives on."""
        small, large = group, bond.cut_vertices
        if len(small.members) > len(large.members):
            small, large = large, small
        large.members += small.members
        if self._residual(small.cheapest) < self._residual(large.cheapest):
            large.cheapest = small.cheapest
        self.group_of.update(dict.fromkeys(small.members, large))
        self.touched_vertices += (*small.members, large.representative)
        del small.owner
        bond.cut_vertices = large
        large.owner = bond

    def _delete_handle(self, cycle: Cycle, handle: VertexGroup) -> None:
        """Delete one handle of a cycle in a bond. The other one's vertices become cut vertices."""
        bond = cycle.bond
        if bond is None:
            return
        del bond.cycles[cycle]
        cycle.bond = None
        self._delete_group(handle)
        for other in cycle.handles:
            if other is not handle:
                self._add_cut_vertices(bond, other)
        self.touched_vertices.append(bond.cut_vertices.representative)
        if not bond.cycles:  # The double bond has become a simple one.
            self._change_edge_count(bond.ends, -1)

    def _delete_bond(self, bond: Bond) -> None:
        """Delete the internal vertices of a bond whose reduced edges have been removed."""
        for group in bond.groups():
            self._delete_group(group)
        for cycle in bond.cycles:
            cycle.bond = None

    def _delete_group(self, group: VertexGroup) -> None:
        for v in group.members:
            del self.group_of[v]
        del group.owner
        self.touched_vertices += group.members
        self.removed_groups.append(group)
