"""The graph as independent parts, each made smaller without changing its optimum."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import gcd, lcm
from statistics import median_low

from attrs import field, frozen

from core.events import Exact
from core.graph.reduced import Adjacency
from core.primal_dual.recorder import RecordedInequality
from core.problem import Instance

_DEAREST = 10**9
"""In typical costs. The LP sees no cost above this, which can only lower its bound."""


@frozen(slots=False)
class Part:
    """A minor, on the nodes 0 to n - 1. A node costs what its first vertex does, the cheapest."""

    nodes: Sequence[Sequence[int]]
    costs: Sequence[Exact]
    adjacency: Adjacency
    seeds: list[set[int]] = field(factory=list)
    """Sets of nodes that are known to hold a diamond."""

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Once for each parallel edge, but three are a diamond already."""
        return [
            [w for w, edges in self.adjacency[v].items() for _ in range(min(edges, 3))]
            for v in range(len(self.nodes))
        ]

    @cached_property
    def unit(self) -> Exact:
        """Every answer costs a multiple of this."""
        costs = set(self.costs)
        above = gcd(*(int(cost.numerator) for cost in costs))
        return Exact(above or 1, lcm(*(int(cost.denominator) for cost in costs)))

    @cached_property
    def scale(self) -> Exact:
        """What is 1 to a float: the unit, or a multiple of it that is near a typical cost."""
        units = median_low([cost for cost in self.costs if cost] or [self.unit]) / self.unit
        return self.unit * Exact(10) ** (len(str(units)) - 1)

    @cached_property
    def floats(self) -> list[float]:
        value = {cost: float(min(cost / self.scale, Exact(_DEAREST))) for cost in set(self.costs)}
        return [value[cost] for cost in self.costs]

    def cost_of(self, chosen: Sequence[int]) -> Exact:
        return sum([self.costs[v] for v in chosen], Exact(0))

    def rounded_up(self, bound: Exact) -> Exact:
        return -(-bound // self.unit) * self.unit


def parts_of(
    instance: Instance, log: Sequence[RecordedInequality], stop: Callable[[], bool]
) -> list[Part] | None:
    """The smallest first. Every diamond lies in one of them. None if told to stop."""
    adjacency: Adjacency = {v: {} for v in range(len(instance.labels))}
    for u, v in instance.edges:
        adjacency[u][v] = adjacency[v][u] = adjacency[u].get(v, 0) + 1
    linked: dict[int, list[list[int]]] = {}
    for block in _blocks_with_diamonds(adjacency, stop):
        for v in block:
            linked.setdefault(v, []).append(block)
    parts = []
    for root in list(linked):
        if root not in linked:
            continue
        if stop():
            return None
        queue, members = [root], {root}
        for v in queue:
            for block in linked.pop(v):
                queue += (fresh := [w for w in block if w not in members])
                members.update(fresh)
                block.clear()
        inside = {v: {w: n for w, n in adjacency[v].items() if w in members} for v in queue}
        parts.append(_spliced(inside, instance.costs))
    _seed(parts, log)
    return None if stop() else sorted(parts, key=lambda part: len(part.nodes))


def _seed(parts: Sequence[Part], log: Sequence[RecordedInequality]) -> None:
    """With the run's own diamonds, the LP starts near the run's bound."""
    place = {v: (p, i) for p in parts for i, node in enumerate(p.nodes) for v in node}
    for each in log:
        if each.kind != "sparsity" and not each.revised and each.y:
            nodes = [place[v] for v, a in each.coefficients.items() if a and v in place]
            if nodes:
                nodes[0][0].seeds.append({i for _, i in nodes})


def _blocks_with_diamonds(adjacency: Adjacency, stop: Callable[[], bool]) -> Iterator[list[int]]:
    order = len(adjacency)
    number, low, edges_up, count = [0] * order, [0] * order, [0] * order, 0
    for root in range(order):
        if number[root]:
            continue
        number[root] = low[root] = count = count + 1
        path, pending = [(root, iter(adjacency[root].items()), 0)], list[int]()
        while path:
            v, near, start = path[-1]
            for w, edges in near:
                if not number[w]:
                    number[w] = low[w] = count = count + 1
                    if not count % 4096 and stop():
                        return
                    path.append((w, iter(adjacency[w].items()), len(pending)))
                    pending.append(w)
                    break
                if number[w] < number[v]:
                    edges_up[v] += edges
                    low[v] = min(low[v], number[w])
            else:
                path.pop()
                if path:
                    above = path[-1][0]
                    low[above] = min(low[above], low[v])
                    if low[v] >= number[above]:
                        block, pending[start:] = pending[start:], []
                        if sum([edges_up[w] for w in block]) > len(block) + 1:
                            yield [above, *block]


def _spliced(adjacency: Adjacency, costs: Sequence[Exact]) -> Part:
    """A vertex with two neighbours, and at most two edges to each, lies only in their diamonds.

    So it joins one that is no dearer. It must be across its fewer edges, or a cycle would be lost.
    """
    nodes = {v: [v] for v in adjacency}
    queue = list(adjacency)
    for v in queue:
        if len(near := adjacency.get(v, {})) != 2 or max(near.values()) > 2:
            continue
        for into, other in (tuple(near), tuple(near)[::-1]):
            if costs[into] <= costs[v] and near[into] <= near[other]:
                del adjacency[v], adjacency[into][v], adjacency[other][v]
                edges = adjacency[into].get(other, 0) + near[other]
                adjacency[into][other] = adjacency[other][into] = edges
                longer, shorter = sorted((nodes[into], nodes.pop(v)), key=len, reverse=True)
                longer += shorter
                nodes[into] = longer
                queue += into, other
                break
    index = {v: i for i, v in enumerate(sorted(nodes))}
    return Part(
        [[v, *(w for w in nodes[v] if w != v)] for v in index],
        [costs[v] for v in index],
        {i: {index[w]: edges for w, edges in adjacency[v].items()} for v, i in index.items()},
    )
