"""Diamonds by their definition: a graph has one exactly if a block has more edges than vertices."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.events import Label
from tracer.state.graph import Neighbours


class Block(NamedTuple):
    vertices: list[Label]
    """The first is the one nearest to the root of the search."""
    edges: int
    root: Label
    """Names the component."""

    @property
    def has_diamond(self) -> bool:
        return self.edges > len(self.vertices)


def blocks(graph: Neighbours) -> Iterator[Block]:
    """The blocks that have an edge, by depth-first search, each before the block above it."""
    number: dict[Label, int] = {}
    low: dict[Label, int] = {}
    edges_up: dict[Label, int] = {}
    for root in graph:
        if root in number:
            continue
        number[root] = low[root] = len(number)
        edges_up[root] = 0
        pending: list[Label] = []
        path = [(root, iter(graph[root].items()), 0)]
        while path:
            v, neighbours, start = path[-1]
            for w, edges in neighbours:
                if w not in number:
                    number[w] = low[w] = len(number)
                    edges_up[w] = 0
                    path.append((w, iter(graph[w].items()), len(pending)))
                    pending.append(w)
                    break
                if number[w] < number[v]:
                    edges_up[v] += edges
                    low[v] = min(low[v], number[w])
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[v])
                    if low[v] >= number[parent]:
                        below = pending[start:]
                        del pending[start:]
                        yield Block([parent, *below], sum(edges_up[w] for w in below), root)


def in_diamonds(graph: Neighbours) -> set[Label]:
    return {v for block in blocks(graph) if block.has_diamond for v in block.vertices}


class Remainder:
    """The graph without a set of vertices, and whether any of them could be put back."""

    def __init__(self, graph: Neighbours) -> None:
        self._component = {v: v for v in graph}
        self._bridge_tree = dict(self._component)
        self.diamond: list[Label] | None = None
        """The vertices of a block that has a diamond, if there is such a block."""
        for block in reversed(list(blocks(graph))):
            if block.has_diamond:
                self.diamond = block.vertices
            if block.edges == 1:
                self._bridge_tree[block.vertices[1]] = self._bridge_tree[block.vertices[0]]
            for v in block.vertices:
                self._component[v] = block.root

    def needs(self, neighbours: Mapping[Label, int]) -> bool:
        """Whether a vertex with these edges would lie in a diamond.

        It would if three edges enter one component, or two whose ends are joined by a path that
        uses an edge of some cycle.
        """
        entries: dict[Label, list[Label]] = {}
        for w, edges in neighbours.items():
            if w in self._component:
                entries.setdefault(self._component[w], []).extend([self._bridge_tree[w]] * edges)
        return any(len(trees) > 2 or trees[0] != trees[-1] for trees in entries.values())
