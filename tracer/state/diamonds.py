"""Finds a diamond near a vertex, to show to a user. No verdict depends on it.

The search grows a breadth-first tree. Each edge outside the tree closes one cycle with the tree,
and as soon as two such cycles share a tree edge, their union is a diamond. Until then the cycles
are edge-disjoint, so the time is linear in the number of edges seen.
"""

import sys
from collections import deque
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from core.events import Label
from tracer.state.graph import Neighbours

Edge = tuple[Label, Label]


class Diamond(NamedTuple):
    """Three paths that share their first and their last vertex, and no other."""

    paths: list[list[Label]]

    @property
    def vertices(self) -> list[Label]:
        """The vertices of the paths, each once."""
        return list(dict.fromkeys(v for path in self.paths for v in path))

    @property
    def edges(self) -> list[Edge]:
        """The edges of the paths. A pair occurs once for each parallel edge."""
        return [edge for path in self.paths for edge in pairwise(path)]


def diamond_near(
    graph: Neighbours, root: Label, present: Callable[[Label], bool], budget: int = sys.maxsize
) -> Diamond | None:
    """Return the first diamond that a search from `root` finds. It need not contain `root`.

    Apart from the root, the search visits only vertices for which `present` holds. Return None if
    it can reach no diamond, or has looked at `budget` neighbours without finding one.
    """
    parent = {root: root}
    depth = {root: 0}
    # For each tree edge that lies on a cycle, named by its lower end: the edge that closed it.
    closed_by: dict[Label, Edge] = {}
    done: set[Label] = set()
    queue = deque([root])

    def tree_path(u: Label, w: Label) -> list[Label]:
        """Return the lower end of each tree edge between u and w."""
        path = []
        while u != w:
            if depth[u] < depth[w]:
                u, w = w, u
            path.append(u)
            u = parent[u]
        return path

    while queue:
        u = queue.popleft()
        done.add(u)
        for w, edges in graph[u].items():
            budget -= 1
            if budget < 0:
                return None
            if w in done or not (w in parent or present(w)):
                continue
            if w not in parent:
                parent[w] = u
                depth[w] = depth[u] + 1
                queue.append(w)
                edges -= 1  # One of the parallel edges joins the tree.
            for _ in range(edges):
                path = tree_path(u, w)
                if other := next((closed_by[x] for x in path if x in closed_by), None):
                    tree = [(x, parent[x]) for x in dict.fromkeys(path + tree_path(*other))]
                    return _as_paths([*tree, other, (u, w)])
                closed_by.update(dict.fromkeys(path, (u, w)))
    return None


def _as_paths(edges: list[Edge]) -> Diamond:
    """Arrange the edges of a diamond as three paths between its two vertices of degree 3."""
    neighbours: dict[Label, list[Label]] = {}
    for u, w in edges:
        neighbours.setdefault(u, []).append(w)
        neighbours.setdefault(w, []).append(u)
    start, end = (v for v, others in neighbours.items() if len(others) == 3)
    paths = [[start, first] for first in neighbours[start]]
    for path in paths:
        while path[-1] != end:
            one, other = neighbours[path[-1]]
            path.append(other if one == path[-2] else one)
    return Diamond(sorted(paths, key=len))
