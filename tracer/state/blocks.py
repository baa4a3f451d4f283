"""Blocks, and the tests for diamonds that rest on them.

A block is a maximal 2-connected subgraph, or a bridge. A graph is a forest of cacti exactly if each
block is an edge or a cycle (Section 2), so it has a diamond exactly if some block has more edges
than vertices. The blocks are found by Hopcroft and Tarjan's depth-first search, in linear time and
without recursion.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.events import Label
from tracer.state.graph import Neighbours


class Block(NamedTuple):
    """A block with at least one edge. Parallel edges are counted one by one."""

    vertices: list[Label]
    """The first vertex is the one nearest to the root of the search."""
    edges: int
    root: Label
    """The root of the search, which is the same for all blocks of a connected component."""

    @property
    def has_diamond(self) -> bool:
        """Whether the block is more than an edge or a cycle."""
        return self.edges > len(self.vertices)


def blocks(graph: Neighbours) -> Iterator[Block]:
    """Yield the blocks that have an edge, each before the block between it and the root.

    A neighbour that is not itself a key of `graph` is ignored.
    """
    number: dict[Label, int] = {}  # The order in which the search reaches the vertices.
    # By the number of a vertex: the least number that an edge from its subtree reaches, and how
    # many edges go from the vertex itself to its ancestors.
    low = [0] * len(graph)
    edges_up = [0] * len(graph)
    for root in graph:
        if root in number:
            continue
        fresh = len(number)
        number[root] = low[fresh] = fresh
        pending: list[Label] = []  # The vertices whose block is not complete yet.
        # For each vertex on the path from the root: its unvisited edges, and its index in pending.
        path = [(root, iter(graph[root].items()), 0)]
        while path:
            v, neighbours, start = path[-1]
            here = number[v]
            for w, edges in neighbours:
                if (there := number.get(w)) is None:
                    if w not in graph:
                        continue
                    fresh = len(number)
                    number[w] = low[fresh] = fresh
                    path.append((w, iter(graph[w].items()), len(pending)))
                    pending.append(w)
                    break
                if there < here:
                    edges_up[here] += edges
                    low[here] = min(low[here], there)
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    above = number[parent]
                    low[above] = min(low[above], low[here])
                    if low[here] >= above:  # The parent separates the subtree of v from the rest.
                        below = pending[start:]
                        del pending[start:]
                        yield Block([parent, *below], sum(edges_up[number[w]] for w in below), root)


def components(graph: Neighbours) -> Iterator[list[Label]]:
    """Yield the vertices of each connected component, in breadth-first order.

    Unlike in `blocks`, every neighbour must be a key of `graph`.
    """
    seen: set[Label] = set()
    for root in graph:
        if root not in seen:
            seen.add(root)
            members = [root]
            for v in members:
                unseen = [w for w in graph[v] if w not in seen]
                members += unseen
                seen.update(unseen)
            yield members


def vertices_in_diamonds(graph: Neighbours) -> set[Label]:
    """Return the vertices that lie in some diamond: those that shaving keeps (Section 3.1)."""
    return {v for block in blocks(graph) if block.has_diamond for v in block.vertices}


class Remainder:
    """The graph G - X that is left when a set X of vertices is removed.

    The keys of `graph` are the vertices outside X. After one linear pass it knows whether X is a
    hitting set. If so, it can tell whether X needs a given vertex, in time proportional to the
    degree of that vertex.
    """

    def __init__(self, graph: Neighbours) -> None:
        self._component = {v: v for v in graph}
        """For each vertex, a vertex that names its connected component."""
        self._bridge_tree = dict(self._component)
        """The same for the components of the subgraph that has only the bridges."""
        self.diamond: list[Label] | None = None
        """The vertices of a block that has a diamond, or None if X is a hitting set."""
        bridge_ends: list[Label] = []
        for block in blocks(graph):
            if self.diamond is None and block.has_diamond:
                self.diamond = block.vertices
            if block.edges == 1:
                bridge_ends += block.vertices
            for v in block.vertices:
                self._component[v] = block.root
        # In reverse, the bridges come from the root down, so each upper end has its final name.
        while bridge_ends:
            lower = bridge_ends.pop()
            upper = bridge_ends.pop()
            self._bridge_tree[lower] = self._bridge_tree[upper]

    def would_create_diamond(self, neighbours: Mapping[Label, int]) -> bool:
        """Return whether putting back a vertex with these edges would create a diamond.

        It would if three of the edges enter one component. It also would if two do, and the path
        between their ends uses an edge of some cycle, that is, an edge that is not a bridge.
        """
        entered: dict[Label, list[Label]] = {}  # By component: the bridge tree of each edge's end.
        for w, edges in neighbours.items():
            if w in self._component:
                entered.setdefault(self._component[w], []).extend([self._bridge_tree[w]] * edges)
        return any(len(trees) > 2 or trees[0] != trees[-1] for trees in entered.values())
