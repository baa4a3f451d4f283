"""Finds the optimum of a small instance by brute force, sharing no code with solver or checker.

Each edge outside a spanning forest closes one fundamental cycle. A graph has no diamond exactly if
no two of these cycles share an edge. Sets of vertices and of edges are bit masks. The search tests
up to 2^n sets of vertices, each in a linear number of operations on masks.
"""

from core.events import Exact
from core.problem import Instance

MAX_VERTICES = 12
"""A hunt compares the graphs of up to this size with brute force."""


def is_hitting_set(instance: Instance, removed: int) -> bool:
    """Return whether the graph has no diamond without the vertices in the bit mask `removed`."""
    edges = [(u, v) for u, v in instance.edges if not removed & (1 << u | 1 << v)]
    path_to_root = _paths_in_spanning_forest(len(instance.labels), edges)
    on_a_cycle = 0
    for number, (u, v) in enumerate(edges):
        # This is empty for an edge of the forest.
        cycle = path_to_root[u] ^ path_to_root[v] ^ (1 << number)
        if cycle & on_a_cycle:
            return False
        on_a_cycle |= cycle
    return True


def _paths_in_spanning_forest(vertex_count: int, edges: list[tuple[int, int]]) -> dict[int, int]:
    """Return each vertex's path to its root in a breadth-first forest, as a bit mask of edges."""
    incident: list[list[tuple[int, int]]] = [[] for _ in range(vertex_count)]
    for number, (u, v) in enumerate(edges):
        incident[u].append((v, 1 << number))
        incident[v].append((u, 1 << number))
    path_to_root: dict[int, int] = {}
    for root in range(vertex_count):
        if root in path_to_root:
            continue
        path_to_root[root] = 0
        queue = [root]
        for u in queue:
            for v, edge in incident[u]:
                if v not in path_to_root:
                    path_to_root[v] = path_to_root[u] | edge
                    queue.append(v)
    return path_to_root


def optimum(instance: Instance) -> Exact:
    """Return the least cost of a hitting set."""
    vertex_count = len(instance.labels)
    best = sum(instance.costs, Exact(0))
    # Each entry is a set, its cost, and the first vertex that may be added to it.
    queue = [(0, Exact(0), 0)]
    for removed, cost, first in queue:
        if cost >= best:
            continue
        if is_hitting_set(instance, removed):
            best = cost
        else:
            for v in range(first, vertex_count):
                queue.append((removed | 1 << v, cost + instance.costs[v], v + 1))
    return best
