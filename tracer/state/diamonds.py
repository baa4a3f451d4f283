"""Finds a diamond near a vertex, to show to a user."""

import sys
from collections import deque
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from core.events import Label
from tracer.state.graph import Neighbours

Edge = tuple[Label, Label]


class Diamond(NamedTuple):
    paths: list[list[Label]]
    """Three paths with the same first and the same last vertex."""

    @property
    def vertices(self) -> list[Label]:
        return list(dict.fromkeys(v for path in self.paths for v in path))

    @property
    def edges(self) -> list[Edge]:
        return [edge for path in self.paths for edge in pairwise(path)]


def diamond_near(
    graph: Neighbours, root: Label, present: Callable[[Label], bool], budget: int = sys.maxsize
) -> Diamond | None:
    """Grows a breadth-first tree until the cycles of two other edges share a tree edge."""
    parent, depth = {root: root}, {root: 0}
    covered: dict[Label, Edge] = {}
    done: set[Label] = set()
    queue = deque([root])

    def tree_path(u: Label, w: Label) -> list[Label]:
        """The lower end of each tree edge between u and w."""
        path = []
        while u != w:
            u, w = (u, w) if depth[u] >= depth[w] else (w, u)
            path.append(u)
            u = parent[u]
        return path

    while queue:
        done.add(u := queue.popleft())
        for w, count in graph[u].items():
            if (budget := budget - 1) < 0:
                return None
            if w in done or not (w in parent or present(w)):
                continue
            if w not in parent:
                parent[w], depth[w], count = u, depth[u] + 1, count - 1
                queue.append(w)
            for _ in range(count):
                path = tree_path(u, w)
                if other := next((covered[x] for x in path if x in covered), None):
                    tree = [(x, parent[x]) for x in dict.fromkeys(path + tree_path(*other))]
                    return _as_paths([*tree, other, (u, w)])
                covered.update(dict.fromkeys(path, (u, w)))
    return None


def _as_paths(edges: list[Edge]) -> Diamond:
    near: dict[Label, list[Label]] = {}
    for u, w in edges:
        near.setdefault(u, []).append(w)
        near.setdefault(w, []).append(u)
    start, end = (v for v, others in near.items() if len(others) == 3)
    paths = [[start, first] for first in near[start]]
    for path in paths:
        while path[-1] != end:
            one, other = near[path[-1]]
            path.append(other if one == path[-2] else one)
    return Diamond(sorted(paths, key=len))
