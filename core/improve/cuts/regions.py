"""Small minors around a node, in which a fractional solution may be no mean of answers."""

from collections.abc import Sequence
from heapq import heappop, heappush
from math import inf
from random import Random

from core.graph.reduced import Adjacency
from core.improve.cuts.density import MARGIN

_BREADTH = 200


class Region:
    """Grows along nodes of small x that have many edges into it. Then it is cut down to size."""

    def __init__(
        self, adjacency: Adjacency, x: Sequence[float], seeds: list[int], reach: int, rng: Random
    ) -> None:
        members = _grown(adjacency, x, seeds, reach, rng)
        self.adjacency: Adjacency = {
            v: {w: adjacency[v][w] for w in adjacency[v].keys() & members} for v in members
        }
        self.nodes = {v: [v] for v in members}
        self.spare = {v: 1 - x[v] for v in members}
        """How much of each node remains. A node of several vertices loses the x of each."""

    def cut_down(self, most: int) -> None:
        """What costs the least comes first: splices where x is 0, other splices, deletions."""
        adjacency, spare = self.adjacency, self.spare
        self._tidy(list(adjacency))
        while len(adjacency) > most:
            thin = [v for v, near in adjacency.items() if len(near) == 2 and max(near.values()) < 3]
            if thin:
                self._tidy(self._splice(max(thin, key=spare.__getitem__)))
            else:
                worst = min(adjacency, key=lambda v: spare[v] * sum(adjacency[v].values()))
                self._tidy(self._delete(worst))

    def _tidy(self, queue: list[int]) -> None:
        adjacency, spare = self.adjacency, self.spare
        for v in queue:
            if (near := adjacency.get(v)) is None:
                continue
            if spare[v] < MARGIN or (len(near) < 2 and sum(near.values()) < 3):
                queue += self._delete(v)
            elif len(near) == 2 and spare[v] > 1 - MARGIN and max(near.values()) < 3:
                queue += self._splice(v)

    def _delete(self, v: int) -> list[int]:
        del self.nodes[v], self.spare[v]
        for w in (near := self.adjacency.pop(v)):
            del self.adjacency[w][v]
        return list(near)

    def _splice(self, v: int) -> list[int]:
        """Into the neighbour that is likely to get the lower coefficient."""
        adjacency, near = self.adjacency, self.adjacency[v]
        into, other = sorted(near, key=lambda w: (near[w], sum(adjacency[w].values())))
        self.nodes[into] += self.nodes[v]
        self.spare[into] -= 1 - self.spare[v]
        edges = adjacency[into].get(other, 0) + near[other]
        adjacency[into][other] = adjacency[other][into] = edges
        return self._delete(v)


def _grown(
    adjacency: Adjacency, x: Sequence[float], seeds: list[int], reach: int, rng: Random
) -> set[int]:
    members: set[int] = set()
    pull, depth = dict.fromkeys(seeds, 0.0), dict.fromkeys(seeds, 0)
    queue = [(-inf, v) for v in sorted(seeds)]
    random = rng.random
    while queue and len(members) < reach:
        if (v := heappop(queue)[1]) in members:
            continue
        members.add(v)
        near, spare, below = adjacency[v], 1 - x[v], depth[v] + 1
        seen = (
            near
            if len(near) <= _BREADTH
            else [*near.keys() & pull.keys(), *rng.sample(list(near), 20)]
        )
        for w in seen:
            if w not in members and x[w] < 1 - MARGIN:
                pull[w] = strength = pull.get(w, 0.0) + near[w] * (0.5 + 0.5 * spare)
                far = depth.setdefault(w, below)
                heappush(queue, (x[w] * 1.5 - strength + 0.08 * far + 0.25 * random(), w))
    return members
