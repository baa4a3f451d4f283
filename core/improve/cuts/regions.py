"""The small minors of a part in which local cuts are sought.

A cut is likely to be violated where the LP leaves much of a dense spot. So a region grows from its
seeds along nodes of small x that have many edges into it. It is then shrunk to a size that can be
enumerated, by deleting nodes and by contracting nodes with two neighbours into one of them.
Contraction lets a cut on a few nodes reach across long paths. A cut of a minor holds in the part if
each node gets the coefficient of the node that it was contracted into, which must not be negative.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from math import inf
from random import Random

from core.graph.reduced import Adjacency
from core.improve.cuts.cut import TOLERANCE
from core.improve.cuts.separator import MOST_NEIGHBOURS

# The candidate of least penalty joins the region next. Each edge into the region takes up to 1 off.
_PENALTY_PER_X = 1.5
"""For each unit of the candidate's own x."""
_PENALTY_PER_STEP = 0.08
"""For each edge of its distance from the seeds."""
_PENALTY_NOISE = 0.25
"""Up to this much at random, so that one seed gives different regions."""
_EDGE_TO_A_REMOVED_NODE = 0.5
"""What an edge takes off if the LP removes its end in the region whole."""
_SAMPLED_NEIGHBOURS = 20
"""How many new candidates a node with more than MOST_NEIGHBOURS brings."""


class Region:
    """A minor of a part, grown from some seeds to at most `size` nodes."""

    def __init__(
        self, adjacency: Adjacency, x: Sequence[float], seeds: list[int], size: int, rng: Random
    ) -> None:
        nodes = _grow(adjacency, x, seeds, size, rng)
        self.adjacency: Adjacency = {
            v: {w: adjacency[v][w] for w in adjacency[v].keys() & nodes} for v in nodes
        }
        self.members = {v: [v] for v in nodes}
        """The nodes of the part that each node of the region stands for."""
        self.remains = {v: 1 - x[v] for v in nodes}
        """How much of each node the LP leaves: 1 less the x of all its members."""

    def shrink_to(self, size: int) -> None:
        """Contract or delete nodes until at most `size` are left, choosing each greedily."""
        adjacency, remains = self.adjacency, self.remains
        self._simplify(list(adjacency))
        while len(adjacency) > size:
            contractible = [
                v for v, near in adjacency.items() if len(near) == 2 and max(near.values()) < 3
            ]
            if contractible:
                self._simplify(self._contract(max(contractible, key=remains.__getitem__)))
            else:
                weakest = min(adjacency, key=lambda v: remains[v] * sum(adjacency[v].values()))
                self._simplify(self._delete(weakest))

    def _simplify(self, queue: list[int]) -> None:
        """Make the deletions and contractions that lose nothing, starting at these nodes."""
        adjacency, remains = self.adjacency, self.remains
        for v in queue:
            near = adjacency.get(v)
            if near is None:
                continue
            in_no_diamond = len(near) < 2 and sum(near.values()) < 3
            if remains[v] < TOLERANCE or in_no_diamond:
                queue += self._delete(v)
            elif len(near) == 2 and remains[v] > 1 - TOLERANCE and max(near.values()) < 3:
                queue += self._contract(v)

    def _delete(self, v: int) -> list[int]:
        """Delete a node, and return its neighbours."""
        del self.members[v], self.remains[v]
        near = self.adjacency.pop(v)
        for w in near:
            del self.adjacency[w][v]
        return list(near)

    def _contract(self, v: int) -> list[int]:
        """Contract v, which must have exactly two neighbours, into one of them. Return the two.

        It goes into the one with fewer edges to it, so that no cycle is lost needlessly, or else
        the one of lower degree, which is likely to get the lower coefficient.
        """
        adjacency, near = self.adjacency, self.adjacency[v]
        into, other = sorted(near, key=lambda w: (near[w], sum(adjacency[w].values())))
        self.members[into] += self.members[v]
        self.remains[into] -= 1 - self.remains[v]
        edges = adjacency[into].get(other, 0) + near[other]
        adjacency[into][other] = adjacency[other][into] = edges
        return self._delete(v)


def _grow(
    adjacency: Adjacency, x: Sequence[float], seeds: list[int], size: int, rng: Random
) -> set[int]:
    nodes: set[int] = set()
    edges_in = dict.fromkeys(seeds, 0.0)
    distance = dict.fromkeys(seeds, 0)
    queue = [(-inf, v) for v in sorted(seeds)]
    random = rng.random
    while queue and len(nodes) < size:
        _, v = heappop(queue)
        if v in nodes:
            continue
        nodes.add(v)
        near, next_distance = adjacency[v], distance[v] + 1
        edge_weight = _EDGE_TO_A_REMOVED_NODE + (1 - _EDGE_TO_A_REMOVED_NODE) * (1 - x[v])
        if len(near) <= MOST_NEIGHBOURS:
            candidates = list(near)
        else:
            sample = rng.sample(list(near), _SAMPLED_NEIGHBOURS)
            candidates = [*near.keys() & edges_in.keys(), *sample]
        for w in candidates:
            if w not in nodes and x[w] < 1 - TOLERANCE:
                edges_in[w] = edges_in.get(w, 0.0) + near[w] * edge_weight
                steps = distance.setdefault(w, next_distance)
                penalty = x[w] * _PENALTY_PER_X - edges_in[w] + _PENALTY_PER_STEP * steps
                heappush(queue, (penalty + _PENALTY_NOISE * random(), w))
    return nodes
