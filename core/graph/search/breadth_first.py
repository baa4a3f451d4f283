"""The search for a diamond of at most 6 log n + 8 edges."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import NamedTuple

from core.events import Exact
from core.graph.reduced import Adjacency, ReducedGraph
from core.graph.search.arrays import Arrays, Mirror, arrays_of, zeros
from core.graph.search.compiling import Loop, called_by_loops
from core.graph.search.roots import Roots

_BREADTH = 32
"""How many neighbours of one vertex are looked at. The bound on the size needs only three."""


class _Tree(NamedTuple):
    """Between searches, no vertex has a parent or a chord."""

    queue: array[int]
    parent: array[int]
    depth: array[int]
    chord: array[int]
    """Two entries a vertex: the ends of the chord whose cycle has the edge to its parent."""
    found: array[int]


def _tree_for(order: int) -> _Tree:
    none = array("i", [-1])
    return _Tree(zeros(order), none * order, zeros(order), none * 2 * order, zeros(2 * order))


class BreadthFirstSearch:
    def __init__(
        self, graph: ReducedGraph, mirror: Mirror, residual: Callable[[int], Exact]
    ) -> None:
        self._graph, self._mirror = graph, mirror
        self._roots = Roots(graph, residual)
        self._tree = _tree_for(graph.order)

    def find(self) -> set[int] | None:
        """The vertices of a short diamond; None only if the reduced graph is empty."""
        if self._roots.best() is None:
            self._roots.fill()
        if (root := self._roots.best()) is None:
            return None
        size = _first_diamond(self._mirror.current(), self._tree, root, _BREADTH, -1)
        return set(self._tree.found[:size]) or None


def smaller_diamond(subgraph: Adjacency) -> set[int] | None:
    """One that does without some vertex of a small 2-connected graph."""
    vertices = list(subgraph)
    number = {v: i for i, v in enumerate(vertices)}
    rows = [{number[w]: edges for w, edges in near.items()} for near in subgraph.values()]
    arrays, tree = arrays_of(rows), _tree_for(len(rows))
    for gone in range(len(rows)):
        if size := _first_diamond(arrays, tree, int(gone == 0), len(rows), gone):
            return {vertices[i] for i in tree.found[:size]}
    return None


@Loop
def _first_diamond(graph: Arrays, tree: _Tree, root: int, breadth: int, gone: int) -> int:
    """Grow a breadth-first tree until two of the cycles that close on it share an edge.

    Until then the explored graph is a cactus. Where every vertex has three neighbours, a cactus
    doubles every two levels, so the depth d is at most 2 log2(n) + 2, and the two cycles have at
    most 4d + 5 edges: fewer than 6 log n + 8 to the base 3/2. Returns how many entries of `found`
    are their vertices.
    """
    start, valence, target, width, _, _ = graph
    queue, parent, depth, chord, found = tree
    queue[0], parent[root], depth[root] = root, root, 0
    done, volume, size = 0, 1, 0
    while done < volume and not size:
        u = queue[done]
        above, done = parent[u], done + 1
        for slot in range(start[u], start[u] + min(valence[u], breadth)):
            v, edges = target[slot], width[slot]
            if v == gone or v == above:  # noqa: SIM109
                continue
            if parent[v] < 0:
                queue[volume], parent[v], depth[v] = v, u, depth[u] + 1
                volume += 1
                if edges == 2:
                    chord[2 * v], chord[2 * v + 1] = u, v
            elif edges <= 2 and not _is_known(chord, u, v):
                size = _close(tree, u, v, edges == 2)
            if edges > 2:
                found[0], found[1], size = u, v, 2
            if size:
                break
    for i in range(volume):
        parent[queue[i]] = chord[2 * queue[i]] = -1
    return size


@called_by_loops
def _is_known(chord: array[int], u: int, v: int) -> bool:
    """Whether this chord has been met from v. Then it covers one of its ends."""
    return (chord[2 * u] == v and chord[2 * u + 1] == u) or (
        chord[2 * v] == v and chord[2 * v + 1] == u
    )


@called_by_loops
def _close(tree: _Tree, u: int, v: int, double: bool) -> int:
    """Enters the cycle of the chord uv, and returns a size if that makes a diamond."""
    chord, found = tree.chord, tree.found
    size = _climb(tree, u, v, 0)
    for i in range(0 if double else size - 1):
        w = found[i]
        if chord[2 * w] >= 0:
            return _climb(tree, chord[2 * w], chord[2 * w + 1], size)
        chord[2 * w], chord[2 * w + 1] = u, v
    return size if double else 0


@called_by_loops
def _climb(tree: _Tree, u: int, v: int, size: int) -> int:
    """Adds the vertices of the tree's path from u to v, with the highest one last."""
    _, parent, depth, _, found = tree
    while u != v:
        if depth[u] < depth[v]:
            u, v = v, u
        found[size], u = u, parent[u]
        size += 1
    found[size] = u
    return size + 1
