"""The search for a diamond of at most 6 log n + 8 edges, which Algorithms 1 and 2 need.

Lemmas 4.1 and 4.4 of the paper show by breadth-first search that every reduced graph has such a
diamond, with the logarithm to the base 3/2. The stopping rule and the count below are our own.

Grow a breadth-first tree. Each edge outside the tree, a chord, closes one cycle with it. Every tree
edge remembers the chord whose cycle runs through it, and the search stops as soon as two of these
cycles share an edge: their union is a diamond.

Until then the explored graph is a cactus. Where every vertex has three neighbours, a cactus
doubles every two levels. So the depth d is at most 2 log2(n) + 2, and the two cycles have at most
4d + 5 edges, which is within the bound.

A search takes time about proportional to the number of vertices that it visits, not to the size of
the graph, since it looks at a bounded number of neighbours of each and resets only what it touched.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import NamedTuple

from core.events import Exact
from core.graph.reduced import Adjacency, ReducedGraph
from core.graph.search.arrays import ArrayMirror, GraphArrays, to_arrays, zeros
from core.graph.search.roots import RootQueue
from core.jit import JitLoop, jit_helper

_MAX_NEIGHBOURS = 32
"""How many neighbours of one vertex a search looks at. The bound on the size needs only three, and
without a limit a vertex of very high degree would be scanned again in every iteration."""

_NONE = -1
"""Stands for no vertex."""


class _SearchTree(NamedTuple):
    """The working memory of a search. Between searches, no vertex has a parent or a chord."""

    queue: array[int]
    """The vertices in the order of their visit."""
    parent: array[int]
    depth: array[int]
    chord: array[int]
    """Entries 2v and 2v + 1 are the ends of the chord whose cycle has the edge above v."""
    found: array[int]
    """The vertices of the diamond, some of them twice."""


def _empty_tree(vertex_count: int) -> _SearchTree:
    return _SearchTree(
        queue=zeros(vertex_count),
        parent=array("i", [_NONE]) * vertex_count,
        depth=zeros(vertex_count),
        chord=array("i", [_NONE]) * (2 * vertex_count),
        found=zeros(2 * vertex_count),
    )


class BreadthFirstSearch:
    """A search that finds a diamond of logarithmic size again and again as the graph shrinks."""

    def __init__(
        self, graph: ReducedGraph, mirror: ArrayMirror, residual: Callable[[int], Exact]
    ) -> None:
        self._mirror = mirror
        self._roots = RootQueue(graph, residual)
        self._tree = _empty_tree(graph.input_vertex_count)

    def find(self) -> set[int] | None:
        """Return the vertices of such a diamond, or None if the reduced graph is empty.

        The graph must have been shaved and reduced, so that every root leads to a diamond.
        """
        if self._roots.first() is None:
            self._roots.fill()
        if (root := self._roots.first()) is None:
            return None
        size = _first_diamond(self._mirror.current(), self._tree, root, _MAX_NEIGHBOURS, _NONE)
        return set(self._tree.found[:size]) or None


def smaller_diamond(subgraph: Adjacency) -> set[int] | None:
    """Return the vertices of a diamond that misses some vertex of the subgraph, or None.

    The subgraph must be 2-connected, so that one search covers all that is left without a vertex.
    It should be small, since there is a search for each of its vertices.
    """
    vertices = list(subgraph)
    index = {v: i for i, v in enumerate(vertices)}
    arrays = to_arrays([{index[w]: edges for w, edges in subgraph[v].items()} for v in vertices])
    tree = _empty_tree(len(vertices))
    for excluded in range(len(vertices)):
        root = 1 if excluded == 0 else 0
        if size := _first_diamond(arrays, tree, root, len(vertices), excluded):
            return {vertices[i] for i in tree.found[:size]}
    return None


@JitLoop
def _first_diamond(
    graph: GraphArrays, tree: _SearchTree, root: int, max_neighbours: int, excluded: int
) -> int:
    """Grow a tree from the root, without the vertex `excluded`, until it closes a diamond.

    Return how many entries of `tree.found` are the diamond's vertices, or 0 if there is none.
    """
    start, used, target, width, _, _ = graph
    queue, parent, depth, chord, found = tree
    queue[0] = root
    parent[root] = root
    depth[root] = 0
    scanned, visited = 0, 1
    size = 0
    while scanned < visited and not size:
        u = queue[scanned]
        scanned += 1
        above = parent[u]
        for slot in range(start[u], start[u] + min(used[u], max_neighbours)):
            v, edges = target[slot], width[slot]
            if v == excluded or v == above:  # noqa: SIM109
                continue
            if edges > 2:
                found[0], found[1] = u, v
                size = 2
            elif parent[v] < 0:
                queue[visited] = v
                visited += 1
                parent[v] = u
                depth[v] = depth[u] + 1
                if edges == 2:
                    # One of the two parallel edges is in the tree, and the other is a chord.
                    chord[2 * v], chord[2 * v + 1] = u, v
            elif not _is_recorded(chord, u, v):
                size = _add_chord(tree, u, v, edges == 2)
            if size:
                break
    for i in range(visited):
        parent[queue[i]] = chord[2 * queue[i]] = _NONE
    return size


@jit_helper
def _is_recorded(chord: array[int], u: int, v: int) -> bool:
    """Return whether the chord uv was already met from v.

    Its cycle has the tree edge above u or the one above v, so it is enough to look there.
    """
    return (chord[2 * u] == v and chord[2 * u + 1] == u) or (
        chord[2 * v] == v and chord[2 * v + 1] == u
    )


@jit_helper
def _add_chord(tree: _SearchTree, u: int, v: int, double: bool) -> int:
    """Record the chord uv on the tree edges of its cycle.

    If that makes a diamond, return the number of entries of `tree.found` that hold it, else 0.
    """
    chord, found = tree.chord, tree.found
    size = _append_tree_path(tree, u, v, 0)
    if double:
        # Two parallel chords and the tree path between their ends are a diamond.
        return size
    # The last vertex is the highest, and the edge above it is not on the cycle.
    for i in range(size - 1):
        w = found[i]
        if chord[2 * w] >= 0:
            return _append_tree_path(tree, chord[2 * w], chord[2 * w + 1], size)
        chord[2 * w], chord[2 * w + 1] = u, v
    return 0


@jit_helper
def _append_tree_path(tree: _SearchTree, u: int, v: int, size: int) -> int:
    """Write the vertices of the tree path from u to v after the first `size` of `tree.found`.

    The highest vertex comes last. Return the new number of entries.
    """
    _, parent, depth, _, found = tree
    while u != v:
        if depth[u] < depth[v]:
            u, v = v, u
        found[size] = u
        size += 1
        u = parent[u]
    found[size] = u
    return size + 1
