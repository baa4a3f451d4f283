"""Splits the graph into independent parts, and makes each smaller without changing its optimum.

Every diamond lies in one block. Blocks with a diamond that share vertices form a part, so parts
are disjoint and their optima add up. Within a part, a vertex with exactly two neighbours and no
triple edge is contracted into one that costs no more, where that loses no diamond: the neighbour
hits all of its diamonds. What results is a minor, whose vertices are called nodes: each stands for
one or more vertices of the input. All of this takes near-linear time.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import gcd, lcm

from attrs import field, frozen

from core.events import Exact
from core.graph.blocks import blocks
from core.graph.reduced import Adjacency
from core.primal_dual.recorder import RecordedInequality
from core.problem import Instance


@frozen(slots=False)
class Part:
    """A minor of the input, on the nodes 0 to n - 1."""

    nodes: Sequence[Sequence[int]]
    """The input vertices of each node. The first, a cheapest one, gives its name and cost."""
    costs: Sequence[Exact]
    adjacency: Adjacency
    known_diamonds: list[set[int]] = field(factory=list)
    """Sets of nodes that hold a diamond, from the paper's run."""

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Each node's neighbours, once for each parallel edge up to three, which are a diamond."""
        return [
            [w for w, edges in self.adjacency[v].items() for _ in range(min(edges, 3))]
            for v in range(len(self.nodes))
        ]

    @cached_property
    def unit(self) -> Exact:
        """The greatest common divisor of the costs: every hitting set costs a multiple of it."""
        costs = set(self.costs)
        numerator = gcd(*(int(cost.numerator) for cost in costs))
        return Exact(numerator or 1, lcm(*(int(cost.denominator) for cost in costs)))

    def cost_of(self, chosen: Sequence[int]) -> Exact:
        return sum([self.costs[v] for v in chosen], Exact(0))

    def rounded_up(self, bound: Exact) -> Exact:
        """Return a lower bound rounded up to a multiple of the unit, which is still one."""
        return -(-bound // self.unit) * self.unit


def parts_of(
    instance: Instance, inequalities: Sequence[RecordedInequality], stop: Callable[[], bool]
) -> list[Part] | None:
    """Return the parts, the smallest first, or None if told to stop.

    Once `stop` has returned True it must keep doing so, or a partial result would pass for whole.
    """
    adjacency: Adjacency = {v: {} for v in range(len(instance.labels))}
    for u, v in instance.edges:
        adjacency[u][v] = adjacency[v][u] = adjacency[u].get(v, 0) + 1
    blocks_at: dict[int, list[list[int]]] = {}
    for block in (each.vertices for each in blocks(adjacency, stop) if each.has_diamond):
        for v in block:
            blocks_at.setdefault(v, []).append(block)
    parts = []
    for root in list(blocks_at):
        if root not in blocks_at:
            continue
        if stop():
            return None
        queue, members = [root], {root}
        for v in queue:
            for block in blocks_at.pop(v):
                new = [w for w in block if w not in members]
                queue += new
                members.update(new)
                block.clear()  # Its other vertices need not go through it again.
        inside = {v: {w: n for w, n in adjacency[v].items() if w in members} for v in queue}
        parts.append(_contracted(inside, instance.costs))
    _note_diamonds(parts, inequalities)
    return None if stop() else sorted(parts, key=lambda part: len(part.nodes))


def _note_diamonds(parts: Sequence[Part], inequalities: Sequence[RecordedInequality]) -> None:
    """Give each part the diamonds of the paper's run, so that its LP starts near that bound."""
    place = {v: (part, i) for part in parts for i, node in enumerate(part.nodes) for v in node}
    for inequality in inequalities:
        if inequality.kind != "sparsity" and not inequality.as_changes and inequality.y:
            places = [place[v] for v, a in inequality.coefficients.items() if a and v in place]
            if places:
                part, _ = places[0]  # A support graph is 2-connected, and so lies in one part.
                part.known_diamonds.append({node for _, node in places})


def _contracted(adjacency: Adjacency, costs: Sequence[Exact]) -> Part:
    """Return the part on these vertices, after contracting those that no optimum needs.

    If v has two neighbours and at most two edges to each, every diamond through v has both. So v
    can be contracted into one that costs no more. If v has a single and a double edge, only the
    single one may be contracted, or a cycle would be lost.
    """
    nodes = {v: [v] for v in adjacency}
    queue = list(adjacency)
    for v in queue:
        near = adjacency.get(v, {})
        if len(near) != 2 or max(near.values()) > 2:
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
