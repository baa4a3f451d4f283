"""Heuristics that look for an inequality which a fractional solution x violates.

They work in floats, and only choose sets of vertices: a row is then built exactly from its set.
"""

from collections.abc import Collection, Iterable, Sequence
from heapq import heapify, heappop, heappush

from core.graph.reduced import Adjacency

MARGIN = 1e-4
_HOP = 0.004
"""Added to x, so that of two light diamonds the shorter is found."""
_MOST_SETTLED = 300
_BREADTH = 200


def light_diamond(adjacency: Adjacency, x: Sequence[float], root: int) -> set[int] | None:
    """Grows a tree of lightest paths until the cycles of two other edges share one of its edges."""
    parent, depth = {root: root}, {root: 0}
    cycle_above: dict[int, list[int]] = {}
    queue, reached = [(0.0, root, root)], {root}
    while queue and len(parent) < _MOST_SETTLED:
        distance, u, above = heappop(queue)
        parent[u], depth[u] = above, depth[above] + 1
        near = adjacency[u]
        for w in near if len(near) <= _BREADTH else near.keys() & parent.keys():
            if w not in reached:
                if distance + x[w] < 1 - x[root]:
                    reached.add(w)
                    heappush(queue, (distance + x[w] + _HOP, w, u))
                continue
            for _ in range(near[w] - (w == above) if w in parent else 0):
                a, b, cycle = u, w, []
                while a != b:
                    a, b = (a, b) if depth[a] >= depth[b] else (b, a)
                    cycle.append(a)
                    a = parent[a]
                ring = [*cycle, a]
                for v in cycle:
                    if v in cycle_above:
                        union = {*ring, *cycle_above[v]}
                        if sum([x[each] for each in union]) < 1 - MARGIN:
                            return union
                    if v not in cycle_above or len(ring) < len(cycle_above[v]):
                        cycle_above[v] = ring
    return None


def light_clique(adjacency: Adjacency, x: Sequence[float], root: int) -> list[int] | None:
    members, common = [root], {w for w in adjacency[root] if x[w] < 1 - MARGIN}
    while common:
        if len(members) + len(common) < 4 or len(common) > _BREADTH:
            return None
        v = max(common, key=lambda w: (1 - x[w]) * (1 + len(adjacency[w].keys() & common)))
        members.append(v)
        common = adjacency[v].keys() & common
    return members if sum([1 - x[v] for v in members]) > 3 + MARGIN else None


def dense_around(
    adjacency: Adjacency, x: Sequence[float], root: int, k: float, most: int
) -> set[int] | None:
    """Grows a set by the vertex that adds most to the violation of its density row.

    That violation is k, plus 1 - x(u) - x(v) for each edge, less k (1 - x(v)) for each vertex. The
    set keeps to the sort of graph for which k holds.
    """
    members: dict[int, None] = {}
    gains, barred = {root: -k * (1 - x[root])}, set()
    total, best, size = k, MARGIN, 0
    while gains and len(members) < most:
        v = max(gains, key=gains.__getitem__)
        total += gains.pop(v)
        near, spare = adjacency[v], 1 - x[v]
        if k < 1.4:
            for w in near.keys() & members.keys():
                barred.update(near.keys() & adjacency[w].keys())
        members[v] = None
        if total > best and len(members) > 2:
            best, size = total, len(members)
        elif total < best - 2 * k - 1:
            break
        for w in near if len(near) <= _BREADTH else near.keys() & gains.keys():
            if w in members or x[w] > 1 - MARGIN:
                continue
            if w in barred or (near[w] > 1 and k < 2):
                barred.add(w)
                gains.pop(w, None)
            else:
                gains[w] = gains.get(w, k * (x[w] - 1)) + near[w] * (spare - x[w])
    return trimmed(adjacency, x, list(members)[:size], k) if size else None


def trimmed(
    adjacency: Adjacency, x: Sequence[float], vertices: Collection[int], k: float
) -> set[int]:
    """Without the vertices that take from the violation, the worst first."""
    members = set(vertices)
    worth = {
        v: sum([adjacency[v][w] * (1 - x[v] - x[w]) for w in adjacency[v].keys() & members])
        - k * (1 - x[v])
        for v in members
    }
    queue = [(value, v) for v, value in worth.items() if value < MARGIN]
    heapify(queue)
    while queue and len(members) > 3:
        value, v = heappop(queue)
        if v in members and value == worth[v]:
            members.remove(v)
            for w in adjacency[v].keys() & members:
                worth[w] -= adjacency[v][w] * (1 - x[v] - x[w])
                if worth[w] < MARGIN:
                    heappush(queue, (worth[w], w))
    return members


def components(adjacency: Adjacency, vertices: Iterable[int]) -> list[set[int]]:
    left, found = set(vertices), []
    while left:
        queue = [left.pop()]
        for v in queue:
            queue += (fresh := adjacency[v].keys() & left)
            left -= fresh
        found.append(set(queue))
    return found
