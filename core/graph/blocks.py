"""The blocks of a multigraph, and which of them contain a diamond.

A block is a maximal connected subgraph without a cut vertex of its own. Every diamond lies in one
block, and a block contains a diamond exactly if it has more edges than vertices. Any other block
is an edge or a cycle (Section 3.1 of the paper).

This is the depth-first search of Hopcroft and Tarjan, without recursion, in O(n + m) time. The
vertices are numbered as they are visited. The low point of a vertex is the least number that one
edge from its subtree reaches. If that is not below the number of its parent, then the parent
separates the subtree from the rest, and forms a block with the subtree's vertices that are not in
a block yet.

networkx has this search too, but takes longer to import than a small graph takes to solve.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.graph.reduced import Adjacency

_VERTICES_BETWEEN_STOP_CHECKS = 4096


class Block(NamedTuple):
    """A block with at least two vertices."""

    vertices: list[int]
    """They are in the order of the search, so those of a cycle are in their order around it."""
    has_diamond: bool
    """Whether it has more edges than vertices, counting each parallel edge."""


def blocks(adjacency: Adjacency, stop: Callable[[], bool] | None = None) -> Iterator[Block]:
    """Yield every block that has an edge.

    `stop` is called every few thousand vertices, also in the middle of a block. If it returns
    True, the search ends with some blocks missing, so the caller must then discard the result.
    """
    number: dict[int, int] = {}
    for root in adjacency:
        if root in number:
            continue
        number[root] = len(number)
        # The vertices that have been visited but are in no block yet, and how many edges lead
        # from them to their ancestors.
        pending: list[int] = []
        pending_edges = 0
        # For each vertex on the path from the root: the edges that are still to be tried, how
        # much was pending before it was visited, and its low point so far.
        path = [(root, iter(adjacency[root].items()), 0, 0)]
        low_points = [number[root]]
        while path:
            u, untried, vertices_before, edges_before = path[-1]
            own_number = number[u]
            for v, edges in untried:
                reached = number.get(v)
                if reached is None:
                    number[v] = visited = len(number)
                    if stop and (visited + 1) % _VERTICES_BETWEEN_STOP_CHECKS == 0 and stop():
                        return
                    path.append((v, iter(adjacency[v].items()), len(pending), pending_edges))
                    low_points.append(visited)
                    pending.append(v)
                    break
                if reached < own_number:
                    pending_edges += edges
                    if reached < low_points[-1]:
                        low_points[-1] = reached
            else:
                path.pop()
                low_point = low_points.pop()
                if not path:
                    break
                parent = path[-1][0]
                if low_point >= number[parent]:
                    vertices = [parent, *pending[vertices_before:]]
                    yield Block(vertices, pending_edges - edges_before > len(vertices))
                    del pending[vertices_before:]
                    pending_edges = edges_before
                elif low_point < low_points[-1]:
                    low_points[-1] = low_point
