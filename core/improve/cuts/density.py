"""Density cuts: a forest of cacti has few edges, so a dense set of nodes must lose many.

Let U induce m >= 2 edges and no cycle shorter than g, and let k = g / (g - 1). A forest of cacti on
r nodes of U has at most k (r - 1) edges. With d(v) the degree inside U, that gives

    sum of (d(v) - k) x(v) >= m - k (|U| - 1).

A hitting set that takes all of U satisfies it because m >= 2 >= k. It is the paper's sparsity
inequality (Lemma 6.2) for q = g - 1 on a graph without short cycles.
Rearranged, x violates the cut by

    k + sum over the edges uv of (1 - x(u) - x(v)) - sum over the nodes of k (1 - x(v)),

so it is easy to see what one node adds. Three heuristics use that: growing a small set greedily
from a seed; peeling the whole part; and peeling a copy of the part from which some edges are
dropped, to raise its girth (the length of its shortest cycle) and so lower k. To peel a set is to
take out, one by one, the nodes that lower the violation.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from heapq import heapify, heappop, heappush
from operator import itemgetter
from random import Random
from time import monotonic
from typing import NamedTuple

from core.events import Exact
from core.graph.components import components
from core.graph.reduced import Adjacency
from core.improve.cuts.cut import TOLERANCE, Cut, efficacy
from core.improve.cuts.girth import MOST_GIRTH, drop_short_cycles, girth
from core.improve.cuts.separator import MOST_NEIGHBOURS, Heuristic, Separator

_K_MULTIGRAPH, _K_SIMPLE, _K_TRIANGLE_FREE = 2.0, 3 / 2, 4 / 3
"""The values of k for the girths 2, 3 and 4."""
_GROWN_SIZES = (8, 16, 32, 64)
"""A set that grows from a seed stops at one of these sizes, chosen at random."""

_SPARSIFYING_SHARE = 0.15
"""The share of the time so far that peeling the part and building subgraphs may take."""
_SUBGRAPH_CUTS_SHARE = 0.3
"""The share of the time so far that finding cuts in those subgraphs may take."""
_SPARSIFYING_SECONDS, _SPARSIFYING_SECONDS_PER_NODE = 0.05, 3e-4
"""One round of building subgraphs may take the first, plus the second for each node."""
_SPARSIFYING_SHARE_OF_REST = 1 / 6
"""But it takes no more than this share of the time that is left."""
_K_BEFORE_SPARSIFYING = 1.1
"""Nodes that do not help even at this low k are peeled off before edges are dropped."""
_TARGET_GIRTHS = (4, 5, 6, 7, 8, 9, 10, 11, 12, 14, MOST_GIRTH)
_LEAST_USEFUL_EFFICACY = -0.05
"""A subgraph is kept if its cut is at least this near to being violated."""
_NEW_SUBGRAPHS, _RECENT_SUBGRAPHS = 2, 4
"""How many subgraphs one round adds, and how many are kept beside the very first."""


def density_cut(adjacency: Adjacency, nodes: set[int], g: int | None = None) -> Cut | None:
    """Return the cut on a set of nodes, or None if they induce fewer than two edges.

    They must induce no cycle shorter than `g`, which by default is their girth, up to MOST_GIRTH.
    """
    degrees = {
        v: sum([adjacency[v][w] for w in adjacency[v].keys() & nodes]) for v in sorted(nodes)
    }
    edges = sum(degrees.values()) // 2
    if edges < 2:
        return None
    g = g or girth(adjacency, nodes)
    k = Exact(g, g - 1)
    coefficient_of_degree = {degree: degree - k for degree in set(degrees.values())}
    coefficients = {v: coefficient_of_degree[degree] for v, degree in degrees.items()}
    return Cut("density", coefficients, edges - k * (len(nodes) - 1), k)


class _HighGirthSubgraph(NamedTuple):
    """Some nodes of the part, without the `dropped` edges. No cycle is shorter than `girth`."""

    adjacency: Adjacency
    girth: int
    dropped: list[tuple[int, int]]


class DensitySeparator(Separator):
    """Finds sets of nodes of which the LP leaves more edges than a forest of cacti has."""

    def __init__(self, adjacency: Adjacency, rng: Random) -> None:
        super().__init__(adjacency, rng)
        self._subgraphs: list[_HighGirthSubgraph] = []
        self._seconds_sparsifying = 0.0
        self._seconds_in_subgraphs = 0.0

    def heuristics(self) -> list[Heuristic]:
        ks = [_K_SIMPLE, _K_TRIANGLE_FREE]
        if any(max(near.values()) > 1 for near in self.adjacency.values()):
            ks.append(_K_MULTIGRAPH)
        return [partial(self._cut_around, k) for k in ks]

    def global_cuts(self, x: Sequence[float], spent: float, left: float) -> list[Cut]:
        cuts: list[Cut] = []
        if self._seconds_sparsifying <= _SPARSIFYING_SHARE * spent:
            began = monotonic()
            # The first round ignores x, so that its subgraph serves wherever x goes later.
            point = x if self._seconds_sparsifying else [0.0] * len(x)
            cuts += self._cuts_of_the_whole_part(point)
            seconds = _SPARSIFYING_SECONDS + _SPARSIFYING_SECONDS_PER_NODE * len(x)
            self._add_subgraphs(point, began + min(left * _SPARSIFYING_SHARE_OF_REST, seconds))
            self._seconds_sparsifying += monotonic() - began
        if self._seconds_in_subgraphs <= _SUBGRAPH_CUTS_SHARE * spent:
            began = monotonic()
            cuts += self._cuts_of_subgraphs(x)
            self._seconds_in_subgraphs += monotonic() - began
        return cuts

    def _cut_around(self, k: float, x: Sequence[float], seed: int) -> Cut | None:
        nodes = _grow(self.adjacency, x, seed, k, self.rng.choice(_GROWN_SIZES))
        return density_cut(self.adjacency, nodes) if nodes else None

    def _cuts_of_the_whole_part(self, x: Sequence[float]) -> Iterator[Cut]:
        adjacency = self.adjacency
        for nodes in components(adjacency, _peel(adjacency, x, adjacency, _K_SIMPLE)):
            cut = density_cut(adjacency, nodes)
            if cut is not None and efficacy(cut, x) > TOLERANCE:
                yield cut

    def _add_subgraphs(self, x: Sequence[float], deadline: float) -> None:
        """Drop edges to reach one girth after another, and keep the subgraphs that cut deepest."""
        nodes = _peel(self.adjacency, x, self.adjacency, _K_BEFORE_SPARSIFYING)
        sparse = {v: {w: n for w, n in self.adjacency[v].items() if w in nodes} for v in nodes}
        dropped: list[tuple[int, int]] = []
        found = []
        for g in _TARGET_GIRTHS:
            more = drop_short_cycles(sparse, x, g, lambda: monotonic() > deadline)
            if more is None:
                break
            dropped = dropped + more  # A new list, since earlier subgraphs keep the old one.
            cut = _peeled_cut(sparse, x, g)
            if cut is not None and (depth := efficacy(cut, x)) > _LEAST_USEFUL_EFFICACY:
                copy = {v: dict(near) for v, near in sparse.items()}
                found.append((depth, _HighGirthSubgraph(copy, g, dropped)))
        deepest = sorted(found, key=itemgetter(0))[-_NEW_SUBGRAPHS:]
        subgraphs = self._subgraphs + [subgraph for _, subgraph in reversed(deepest)]
        self._subgraphs = subgraphs[:1] + subgraphs[1:][-_RECENT_SUBGRAPHS:]

    def _cuts_of_subgraphs(self, x: Sequence[float]) -> Iterator[Cut]:
        for subgraph in self._subgraphs:
            cut = _peeled_cut(subgraph.adjacency, x, subgraph.girth)
            if cut is not None and efficacy(cut, x) > TOLERANCE:
                nodes = cut.coefficients
                inside = [(u, v) for u, v in subgraph.dropped if u in nodes and v in nodes]
                yield cut._replace(dropped=inside)


def _peeled_cut(adjacency: Adjacency, x: Sequence[float], g: int) -> Cut | None:
    """Return the cut on what peeling leaves of a graph that has no cycle shorter than g."""
    return density_cut(adjacency, _peel(adjacency, x, adjacency, g / (g - 1)), g)


def _grow(
    adjacency: Adjacency, x: Sequence[float], seed: int, k: float, most: int
) -> set[int] | None:
    """Grow a set by the node that adds most to the violation. Return its best prefix, peeled.

    The set avoids the parallel edges and triangles that would rule out this k. Validity does not
    rest on that, as `density_cut` finds the girth itself.
    """
    members: dict[int, None] = {}
    gains = {seed: -k * (1 - x[seed])}
    barred: set[int] = set()
    violation, best, best_size = k, TOLERANCE, 0
    while gains and len(members) < most:
        v = max(gains, key=gains.__getitem__)
        violation += gains.pop(v)
        near, remains = adjacency[v], 1 - x[v]
        if k < _K_SIMPLE:
            for w in near.keys() & members.keys():
                barred.update(near.keys() & adjacency[w].keys())
        members[v] = None
        if violation > best and len(members) > 2:
            best, best_size = violation, len(members)
        elif violation < best - 2 * k - 1:
            break  # It has fallen by more than two nodes and an edge, and is unlikely to recover.
        candidates = near if len(near) <= MOST_NEIGHBOURS else near.keys() & gains.keys()
        for w in candidates:
            if w in members or x[w] > 1 - TOLERANCE:
                continue
            if w in barred or (near[w] > 1 and k < _K_MULTIGRAPH):
                barred.add(w)
                gains.pop(w, None)
            else:
                gains[w] = gains.get(w, k * (x[w] - 1)) + near[w] * (remains - x[w])
    return _peel(adjacency, x, list(members)[:best_size], k) if best_size else None


def _peel(adjacency: Adjacency, x: Sequence[float], nodes: Collection[int], k: float) -> set[int]:
    """Return the nodes without those that lower the violation, worst first, down to three."""
    members = set(nodes)
    contribution = {
        v: sum([adjacency[v][w] * (1 - x[v] - x[w]) for w in adjacency[v].keys() & members])
        - k * (1 - x[v])
        for v in members
    }
    queue = [(value, v) for v, value in contribution.items() if value < TOLERANCE]
    heapify(queue)
    while queue and len(members) > 3:
        value, v = heappop(queue)
        if v in members and value == contribution[v]:
            members.remove(v)
            for w in adjacency[v].keys() & members:
                contribution[w] -= adjacency[v][w] * (1 - x[v] - x[w])
                if contribution[w] < TOLERANCE:
                    heappush(queue, (contribution[w], w))
    return members
