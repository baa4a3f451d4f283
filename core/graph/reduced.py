"""The graph H and its reduced graph, as one structure that is updated as vertices are removed.

H is the input without the hitting set X, after shaving. Its reduced graph (Section 3.2 of the
paper) has each maximal bond replaced by one edge, or by two parallel edges if the bond contains a
cycle. The vertices that remain are the branch vertices, and those inside bonds are internal.

The paper computes the reduced graph again in every iteration, which is quadratic. Keeping it is
our own change. There are two operations, and shaving.py decides when they apply:

- `remove` takes a vertex out of H.
- `splice` makes a branch vertex with two neighbours internal, by joining all that lies on its two
  sides into one bond. Repeated splices build the paper's maximal bonds.

Invariant: `adjacency[u][v]` is the number of input edges between the branch vertices u and v, plus
the widths of the bonds between them. Every internal vertex is in one group (a handle, or the cut
vertices of a bond), and it stays internal until it leaves H.

When groups or sets of cycles merge, the smaller moves into the larger, so that a whole run makes
O(n log n) such moves. Every change is appended to a journal (an append-only list), from which the
rest of the solver learns what it must revisit. bonds.py shows a bond with its handles.
"""

from collections import Counter
from collections.abc import Callable, Iterable

from core.events import Exact
from core.graph.bonds import Bond, Cycle, Group, Pair, pair

Adjacency = dict[int, dict[int, int]]
"""A multigraph: for each vertex, the number of parallel edges to each neighbour."""


def induced(adjacency: Adjacency, vertices: Iterable[int]) -> Adjacency:
    """Return the subgraph induced by the vertices, in time independent of their degrees."""
    subgraph: Adjacency = {v: {} for v in sorted(vertices)}
    for u in subgraph:
        neighbours = adjacency[u]
        candidates = neighbours if len(neighbours) < len(subgraph) else subgraph
        for v in candidates:
            if v in subgraph and v in neighbours:
                subgraph[v][u] = neighbours[v]
    return subgraph


class ReducedGraph:
    """Branch vertices joined by input edges and bonds. At first every vertex is a branch vertex.

    `residual` gives the current residual cost of a vertex, which decides the top handle of a cycle.
    """

    def __init__(
        self, vertex_count: int, edges: Iterable[Pair], residual: Callable[[int], Exact]
    ) -> None:
        self.input_vertex_count = vertex_count
        self._residual = residual
        self._ranks_given = 0
        self._input_edges = Counter([(u, v) if u < v else (v, u) for u, v in edges])

        self.adjacency: Adjacency = {v: {} for v in range(vertex_count)}
        """The reduced graph. Its keys are the branch vertices."""
        for (u, v), count in self._input_edges.items():
            self.adjacency[u][v] = self.adjacency[v][u] = count
        self.degree = [sum(neighbours.values()) for neighbours in self.adjacency.values()]
        """The number of edges at each vertex of the reduced graph."""
        self.edge_count = self._input_edges.total()
        """The number of edges of the reduced graph."""
        self.bonds: dict[Pair, list[Bond]] = {}
        """The bonds between each pair of branch vertices that has any."""
        self.group_of: dict[int, Group] = {}
        """The group of each internal vertex."""
        self.listed_tops: set[Group] = set()
        """The handles that the list L has fixed as tops. Such a handle stays on top in a tie."""
        self.worklist: list[int] = list(reversed(range(vertex_count)))
        """A stack of the branch vertices to which a reduction may apply."""

        self.touched_vertices: list[int] = []
        """The journal of vertices whose coefficient may have changed.

        A change to a whole group is entered as its representative.
        """
        self.changed_pairs: list[Pair] = list(self._input_edges)
        """The journal of pairs whose number of edges has changed. It starts with every edge."""
        self.removed_groups: list[Group] = []
        """The journal of groups that have left H."""

    def __len__(self) -> int:
        """Return the number of branch vertices."""
        return len(self.adjacency)

    def input_edges(self, ends: Pair) -> int:
        """Return the number of input edges between two branch vertices. Bonds are not counted."""
        return self._input_edges.get(ends, 0)

    def make_cycle(self, ends: Pair, simple_bonds: Iterable[Bond]) -> Cycle:
        """Return the cycle that two parallel edges of the reduced graph form.

        `simple_bonds` are those of the two that are bonds. Any other is an input edge, and so a
        trivial handle. The handle with the cheaper vertex is the top (Section 5.2.2).
        """
        residual = self._residual
        handles = sorted(
            (bond.cut_vertices for bond in simple_bonds),
            key=lambda group: (residual(group.cheapest), group not in self.listed_tops),
        )
        top = handles[0] if handles else None
        bottom = handles[1] if len(handles) > 1 else None
        cycle = Cycle(ends, top, bottom)
        self._rank(cycle)
        return cycle

    def note_collision(self, cycle: Cycle) -> None:
        """Mark a cycle as tied, now that b(C) has fallen to t(C)."""
        self._rank(cycle)
        if cycle.bond is not None:
            cycle.bond.add_cycle(cycle)
        self.touched_vertices += [handle.representative for handle in cycle.handles]

    def remove(self, v: int) -> None:
        """Take v out of H, with the internal vertices that this leaves dangling.

        A branch vertex takes its bonds along, a cut vertex its bond, and a vertex of a handle that
        handle. Nothing happens if v has already left H.
        """
        if v in self.adjacency:
            self._remove_branch_vertex(v)
        elif (group := self.group_of.get(v)) is not None:
            if isinstance(group.owner, Bond):
                self._remove_bond(group.owner)
            else:
                self._remove_handle(group.owner, group)

    def splice(self, v: int) -> None:
        """Make v a cut vertex of one bond, which replaces all its edges.

        It must have exactly two neighbours, and at most two edges to each.
        """
        (u, edges_to_u), (w, edges_to_w) = self.adjacency[v].items()
        group = Group([v], v)
        self.group_of[v] = group
        bond = group.owner = Bond(pair(u, w), group)
        bond = self._absorb_side(bond, pair(v, u), edges_to_u)
        bond = self._absorb_side(bond, pair(v, w), edges_to_w)
        del self.adjacency[v]

        bond.ends = pair(u, w)  # A join may have returned an older bond, with its old ends.
        parallel = self.bonds.setdefault(bond.ends, [])
        bond.position = len(parallel)
        parallel.append(bond)
        self._change_edge_count(bond.ends, bond.width)
        self.touched_vertices += (v, bond.cut_vertices.representative)
        self.worklist += (u, w)

    def _absorb_side(self, bond: Bond, side: Pair, edges: int) -> Bond:
        """Move the one or two edges between the pair `side` into the bond, and return the result.

        They are a single bond, or two parallel paths, which become a cycle, or a single input
        edge, which has no internal vertex and so adds nothing.
        """
        side_bonds = self.bonds.pop(side, [])
        if len(side_bonds) == 1 and side_bonds[0].width == edges:
            bond = self._join(side_bonds[0], bond)
        elif edges == 2:
            cycle = self.make_cycle(side, side_bonds)
            bond.add_cycle(cycle)
            for handle in cycle.handles:
                handle.owner = cycle
                self.touched_vertices.append(handle.representative)
        self._change_edge_count(side, -edges)
        return bond

    def _join(self, one: Bond, other: Bond) -> Bond:
        """Merge two bonds into the one that has more cycles, and return that one."""
        if len(one.cycles) < len(other.cycles):
            one, other = other, one
        for cycle in other.cycles:
            one.add_cycle(cycle)
            self.touched_vertices += [handle.representative for handle in cycle.handles]
        other.cycles = {}
        self._add_cut_vertices(one, other.cut_vertices)
        return one

    def _add_cut_vertices(self, bond: Bond, group: Group) -> None:
        """Merge a group with the cut vertices of a bond, the smaller into the larger."""
        large, small = bond.cut_vertices, group
        if len(large.members) < len(small.members):
            large, small = small, large
        large.members += small.members
        large.cheapest = min(large.cheapest, small.cheapest, key=self._residual)
        for v in small.members:
            self.group_of[v] = large
        self.touched_vertices += small.members
        self.touched_vertices.append(large.representative)
        large.owner = bond
        bond.cut_vertices = large

    def _remove_branch_vertex(self, v: int) -> None:
        for w, edges in list(self.adjacency[v].items()):
            ends = pair(v, w)
            for bond in self.bonds.pop(ends, ()):
                self._discard_internal_vertices(bond)
            self._change_edge_count(ends, -edges)
            self.worklist.append(w)
        del self.adjacency[v]
        self.touched_vertices.append(v)

    def _remove_bond(self, bond: Bond) -> None:
        parallel = self.bonds[bond.ends]
        last = parallel.pop()
        if last is not bond:
            parallel[bond.position] = last
            last.position = bond.position
        if not parallel:
            del self.bonds[bond.ends]
        self._change_edge_count(bond.ends, -bond.width)
        self.worklist += bond.ends
        self._discard_internal_vertices(bond)

    def _remove_handle(self, cycle: Cycle, handle: Group) -> None:
        """Remove one handle of a cycle. The vertices of the other become cut vertices."""
        bond = cycle.bond
        assert bond is not None
        cycle.alive = False
        del bond.cycles[cycle]
        self._discard_group(handle)
        self.touched_vertices.append(bond.cut_vertices.representative)
        for other in cycle.handles:
            if other is not handle:
                self._add_cut_vertices(bond, other)
        if not bond.cycles:
            # The double bond has become simple.
            self._change_edge_count(bond.ends, -1)
            self.worklist += bond.ends

    def _discard_internal_vertices(self, bond: Bond) -> None:
        for group in bond.groups():
            self._discard_group(group)
        for cycle in bond.cycles:
            cycle.alive = False

    def _discard_group(self, group: Group) -> None:
        for v in group.members:
            del self.group_of[v]
        self.touched_vertices += group.members
        self.removed_groups.append(group)

    def _change_edge_count(self, ends: Pair, change: int) -> None:
        """Add `change`, which may be negative, to the number of edges between two vertices."""
        u, v = ends
        at_u, at_v = self.adjacency[u], self.adjacency[v]
        edges = at_u.get(v, 0) + change
        if edges:
            at_u[v] = at_v[u] = edges
        else:
            del at_u[v], at_v[u]
        self.degree[u] += change
        self.degree[v] += change
        self.edge_count += change
        self.changed_pairs.append(ends)

    def _rank(self, cycle: Cycle) -> None:
        """Rank a cycle by the current residual costs of its handles."""
        self._ranks_given += 1
        top_cost = None if cycle.top is None else self._residual(cycle.top.cheapest)
        bottom_cost = None if cycle.bottom is None else self._residual(cycle.bottom.cheapest)
        cycle.set_rank(top_cost, bottom_cost, self._ranks_given)
