"""Diamond cuts: a hitting set has a node of every set U that holds a diamond, so x(U) >= 1.

These are the diamond inequalities of Section 2 of the paper. One is violated if the diamond is
light: its nodes have a total x below 1. The heuristic grows a tree of light paths from the seed, in
the order of Dijkstra's algorithm. Each edge outside the tree closes a cycle with it, and two such
cycles that share a tree edge contain a diamond. The tree's size is capped, so a call does not
depend on the size of the part.
"""

from collections.abc import Collection, Sequence
from heapq import heappop, heappush

from core.events import Exact
from core.improve.cuts.cut import TOLERANCE, Cut
from core.improve.cuts.separator import MOST_NEIGHBOURS, Heuristic, Separator

_EDGE_WEIGHT = 0.004
"""Added for each edge of a path, so that of two light diamonds the shorter is found."""
_MOST_TREE_NODES = 300


def diamond_cut(nodes: Collection[int]) -> Cut:
    """Return the cut on a set of nodes, which must hold a diamond."""
    return Cut("diamond", dict.fromkeys(sorted(nodes), Exact(1)), Exact(1))


class DiamondSeparator(Separator):
    """Finds diamonds whose total x is below 1."""

    def heuristics(self) -> list[Heuristic]:
        return [self._light_diamond]

    def _light_diamond(self, x: Sequence[float], seed: int) -> Cut | None:
        parent, depth = {seed: seed}, {seed: 0}
        # For the tree edge above a node: the shortest cycle found through it.
        cycle_above: dict[int, list[int]] = {}
        queue, reached = [(0.0, seed, seed)], {seed}
        while queue and len(parent) < _MOST_TREE_NODES:
            distance, u, above = heappop(queue)
            parent[u], depth[u] = above, depth[above] + 1
            near = self.adjacency[u]
            candidates = near if len(near) <= MOST_NEIGHBOURS else near.keys() & parent.keys()
            for w in candidates:
                if w not in reached:
                    if distance + x[w] < 1 - x[seed]:
                        reached.add(w)
                        heappush(queue, (distance + x[w] + _EDGE_WEIGHT, w, u))
                elif w in parent:
                    non_tree_edges = near[w] - 1 if w == above else near[w]
                    for _ in range(non_tree_edges):
                        cycle = _tree_path(parent, depth, u, w)
                        if diamond := _overlay(cycle, cycle_above, x):
                            return diamond_cut(diamond)
        return None


def _tree_path(parent: dict[int, int], depth: dict[int, int], u: int, w: int) -> list[int]:
    """Return the nodes of the tree's path between u and w, with the highest one last."""
    nodes = []
    while u != w:
        if depth[u] < depth[w]:
            u, w = w, u
        nodes.append(u)
        u = parent[u]
    return [*nodes, u]


def _overlay(
    cycle: list[int], cycle_above: dict[int, list[int]], x: Sequence[float]
) -> set[int] | None:
    """Note a cycle on its tree edges. Return its union with an earlier one, if that is light."""
    for v in cycle[:-1]:
        earlier = cycle_above.get(v)
        if earlier is not None:
            union = {*cycle, *earlier}
            if sum([x[w] for w in union]) < 1 - TOLERANCE:
                return union
        if earlier is None or len(cycle) < len(earlier):
            cycle_above[v] = cycle
    return None
