"""The optimum of a small instance, from the definition and with nothing of the solver's."""

from core.events import Exact
from core.problem import Instance

UP_TO = 12
"""Vertices."""


def hits(instance: Instance, removed: int) -> bool:
    """Whether no edge of a spanning forest of the rest is on the cycles of two other edges."""
    near: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
    rest = [(u, v) for u, v in instance.edges if not removed & (1 << u | 1 << v)]
    for number, (u, v) in enumerate(rest):
        near[u].append((v, 1 << number))
        near[v].append((u, 1 << number))
    to_root: dict[int, int] = {}
    for root in range(len(near)):
        queue = [] if root in to_root else [root]
        to_root.setdefault(root, 0)
        for u in queue:
            for v, edge in near[u]:
                if v not in to_root:
                    to_root[v] = to_root[u] | edge
                    queue.append(v)
    used = 0
    for number, (u, v) in enumerate(rest):
        if used & (cycle := to_root[u] ^ to_root[v] ^ 1 << number):
            return False
        used |= cycle
    return True


def optimum(instance: Instance) -> Exact:
    order, best = len(instance.labels), sum(instance.costs, Exact(0))
    sets = [(0, Exact(0), 0)]
    for removed, cost, first in sets:
        if cost >= best:
            continue
        if hits(instance, removed):
            best = cost
        else:
            sets += [
                (removed | 1 << v, cost + instance.costs[v], v + 1) for v in range(first, order)
            ]
    return best
