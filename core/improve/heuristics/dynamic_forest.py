"""A forest of cacti that both gains and loses nodes, for the annealing.

A forest of cacti is a graph in which no two cycles share an edge. It is stored as a rooted spanning
forest. Each other edge, a chord, closes one cycle, and no tree edge lies on two of them. So the
edge from each node to its parent can name its cycle, if any.

A node can be added without closing a diamond exactly if it has at most two edges into each
component, and, where it has two, no tree edge between their ends lies on a cycle.

For each edge of its node, an operation may climb to a root or go round a cycle, which is at most
about twice as long. So it takes O(degree * depth) time. The trees are not kept balanced.
`core.graph.cacti` has a better bound, but cannot lose nodes.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

_NO_PARENT = -1


class _Cycle(NamedTuple):
    chord: tuple[int, int]
    nodes: list[int]


Attachments = list[tuple[int, int]]
"""The edges from an absent node into one component of the forest, as pairs (end, meeting point).

The meeting point is where the path from that end to the root first meets the path from an earlier
end. For the first end it is the root. Attachments are out of date once the forest changes.
"""


class DynamicForest:
    """The subgraph induced by all nodes but the removed ones, which must be a hitting set.

    `neighbours` is the whole graph. It must repeat a neighbour once for each parallel edge, though
    three times are enough, since three parallel edges are already a diamond.
    """

    def __init__(self, neighbours: Sequence[list[int]], removed: Iterable[int]) -> None:
        order = len(neighbours)
        self._neighbours = neighbours
        self.present = [True] * order
        for v in removed:
            self.present[v] = False
        self._parent = [_NO_PARENT] * order
        self._cycle_above: list[_Cycle | None] = [None] * order
        """The cycle on which the edge from each node to its parent lies."""
        self._climb_count = 0
        self._last_climb = [0] * order
        """The number of the latest climb through each node. Numbers rise, so none is cleared."""
        self._build()

    def attachments(self, v: int) -> list[Attachments]:
        """Return the edges from an absent node into the forest, grouped by component."""
        parent, present, last_climb = self._parent, self.present, self._last_climb
        first = climb = self._climb_count + 1
        components: list[Attachments] = []
        component_of_climb: list[Attachments] = []
        for end in self._neighbours[v]:
            if present[end]:
                w = end
                while last_climb[w] < first:
                    last_climb[w] = climb
                    if parent[w] < 0:
                        component = [(end, w)]
                        components.append(component)
                        break
                    w = parent[w]
                else:  # An earlier climb of this call has been here.
                    component = component_of_climb[last_climb[w] - first]
                    component.append((end, w))
                component_of_climb.append(component)
                climb += 1
        self._climb_count = climb
        return components

    def conflicts(self, components: list[Attachments]) -> list[Attachments]:
        """Return those of a node's attachments with which it would close a diamond."""
        return [
            edges
            for edges in components
            if len(edges) > 2 or (len(edges) == 2 and self._path_meets_a_cycle(edges))
        ]

    def path(self, edges: Attachments) -> list[int]:
        """Return the nodes of the tree's path between the ends of two edges, the highest last."""
        (first_end, _), (second_end, top) = edges
        parent, path = self._parent, []
        for w in (first_end, second_end):
            while w != top:
                path.append(w)
                w = parent[w]
        path.append(top)
        return path

    def add(self, v: int, components: list[Attachments]) -> None:
        """Add an absent node, given its attachments, which must have no conflict."""
        parent, cycle_above = self._parent, self._cycle_above
        self.present[v], parent[v], cycle_above[v] = True, _NO_PARENT, None
        for edges in components:
            end, _ = edges[0]
            if len(edges) == 2:
                # The first edge joins the tree, and the second is the chord.
                chord_end, _ = edges[1]
                path = self.path(edges)  # This needs the tree as it was rooted before.
                self._hang(end, v)
                cycle = _Cycle((chord_end, v), [*path, v])
                # Re-rooted at `end`, the path runs straight down from v. So the edges above its
                # nodes are exactly the tree edges of the cycle.
                for w in path:
                    cycle_above[w] = cycle
            elif parent[v] < 0:
                parent[v] = end  # That spares turning one of the trees round.
            else:
                self._hang(end, v)

    def remove(self, v: int) -> None:
        """Remove a node. The chord of each cycle through it becomes a tree edge, if it survives."""
        parent, cycle_above = self._parent, self._cycle_above
        self.present[v] = False
        children = [w for w in self._neighbours[v] if parent[w] == v]
        new_tree_edges = []  # Each has first the end that loses its path to the root.
        # Each cycle through v has a tree edge at v, which is above v or above a child.
        for w in (v, *children):
            cycle = cycle_above[w]
            if cycle is None:
                continue
            one, other = cycle.chord
            if v != one and v != other:
                # The cycle is its chord and two tree paths, which climb from the chord's ends to
                # its highest node. The end whose path has v is cut off, so climb from `one` to see.
                # If v is the highest node, both are cut off, and either can hang from the other.
                u = one
                while u != v and cycle_above[u] is cycle:
                    u = parent[u]
                new_tree_edges.append((one, other) if u == v else (other, one))
            for u in cycle.nodes:
                if cycle_above[u] is cycle:
                    cycle_above[u] = None
        for w in (v, *children):
            parent[w] = _NO_PARENT
        for lower, upper in new_tree_edges:
            self._hang(lower, upper)

    def _path_meets_a_cycle(self, edges: Attachments) -> bool:
        """Return whether an edge of the tree's path between the ends of two edges is on a cycle."""
        (first_end, _), (second_end, top) = edges
        parent, cycle_above = self._parent, self._cycle_above
        for w in (first_end, second_end):
            while w != top:
                if cycle_above[w] is not None:
                    return True
                w = parent[w]
        return False

    def _hang(self, v: int, above: int) -> None:
        """Make v the root of its tree by reversing its path, and hang it from another tree."""
        parent, cycle_above, cycle = self._parent, self._cycle_above, None
        while v >= 0:
            old_parent, old_cycle = parent[v], cycle_above[v]
            parent[v], cycle_above[v] = above, cycle
            above, v, cycle = v, old_parent, old_cycle

    def _build(self) -> None:
        """Build the spanning forest breadth first, so that the trees start shallow."""
        parent, present = self._parent, self.present
        depth, done = [-1] * len(parent), [False] * len(parent)
        for root in range(len(parent)):
            if not present[root] or depth[root] >= 0:
                continue
            depth[root], queue = 0, [root]
            for u in queue:
                done[u] = True
                for w in self._neighbours[u]:
                    if present[w] and depth[w] < 0:
                        parent[w], depth[w] = u, depth[u] + 1
                        queue.append(w)
                    elif present[w] and not done[w]:  # A chord, met for the first time.
                        self._mark_cycle(u, w, depth)

    def _mark_cycle(self, u: int, w: int, depth: list[int]) -> None:
        """Note the cycle of the chord uw on each of its tree edges."""
        cycle = _Cycle((u, w), [])
        while u != w:
            if depth[u] < depth[w]:
                u, w = w, u
            cycle.nodes.append(u)
            self._cycle_above[u] = cycle
            u = self._parent[u]
        cycle.nodes.append(u)
