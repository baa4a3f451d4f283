"""The levels, tolls and weights of a toll cut, and cycles on which to show its cycle condition.

`tracer.verify.lemmas.toll` defines these words, and proves the inequality. A cut can span a graph
of 100,000 vertices, so only `TollCut.totals` and `TollCut.edges` take a pass over it. Nothing here
decides the cycle condition: a cycle is either an example, or one that the checker has named.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import islice, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from core.events import CutAdded, Exact, Label
from tracer.replay.queries.higher_bound import part_at, part_graph
from tracer.replay.replay import Replay
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import NoMinorError, minor

_MAX_SEARCH_STEPS = 6000
"""The search for an example cycle looks at about this many edges."""
_MAX_NEIGHBOURS = 50
"""It follows only this many edges of a hub."""
_MAX_CANDIDATES = 100
"""It chooses among this many cycles."""
_SHORT_CYCLE = 7
"""An example of up to this many edges is short enough, and is chosen for how closely it holds."""

_latest: WeakKeyDictionary[Replay, tuple[int, "TollCut"]] = WeakKeyDictionary()
"""The cut that was last asked for, since its text and its picture both need it."""


class TollEdge(NamedTuple):
    """The parallel edges between two nodes. The level, toll and weight are those of each copy."""

    u: Label
    v: Label
    copies: int
    level: Exact
    toll: Exact

    @property
    def weight(self) -> Exact:
        """The level less the toll, or 0 if that is negative."""
        return max(self.level - self.toll, ZERO)


class TollCycle(NamedTuple):
    """A cycle, as its edges in order. Two parallel edges are a cycle."""

    edges: list[TollEdge]

    @property
    def nodes(self) -> list[Label]:
        """Its nodes in order."""
        return [edge.u for edge in self.edges]

    @property
    def toll(self) -> Exact:
        """The total toll of its edges."""
        return sum((edge.toll for edge in self.edges), ZERO)

    @property
    def least_level(self) -> Exact:
        """The least level of its nodes."""
        return min(edge.level for edge in self.edges)

    @property
    def is_violated(self) -> bool:
        """Whether it breaks the cycle condition."""
        return self.toll < self.least_level


class TollTotals(NamedTuple):
    """The sums from which the inequality follows."""

    weight: Exact
    level: Exact
    weight_at: dict[Label, Exact]
    """The total weight of the edges at each node."""
    pairs: int
    """How many pairs of nodes have a toll."""


class TollCut:
    """A toll cut on its graph, which is a part or the input. What a faulty one lacks is skipped."""

    def __init__(self, cut: CutAdded, graph: Neighbours) -> None:
        self.cut = cut
        self._graph = graph
        self._node_of: dict[Label, Label] = {}
        if cut.merged or cut.dropped:
            try:
                self._graph, self._node_of = minor(graph, cut.coefficients, cut.merged, cut.dropped)
            except NoMinorError:
                self._graph = {}

    def node_of(self, v: Label) -> Label:
        """Return the node of the cut's minor that v belongs to, which is v unless it is merged."""
        return self._node_of.get(v, v)

    def edge(self, u: Label, v: Label) -> TollEdge | None:
        """Return the edges between two nodes, or None if there are none or they have no toll."""
        levels, tolls = self.cut.levels, self.cut.tolls
        toll = tolls[u][v] if v in tolls.get(u, ()) else tolls.get(v, {}).get(u)
        if toll is None or u not in levels or v not in levels or v not in self._graph.get(u, ()):
            return None
        return TollEdge(u, v, self._graph[u][v], min(levels[u], levels[v]), toll)

    def edges(self) -> Iterator[TollEdge]:
        """Yield the edges that have a toll."""
        listed = (self.edge(u, v) for u, row in self.cut.tolls.items() for v in row)
        return filter(None, listed)

    def edges_at(self, u: Label) -> Iterator[TollEdge]:
        """Yield the edges at a node that have a toll."""
        return filter(None, (self.edge(u, v) for v in self._graph.get(u, ())))

    @cached_property
    def totals(self) -> TollTotals:
        """The sums of the weights and of the levels."""
        weight_at, pairs = dict.fromkeys(self.cut.levels, ZERO), 0
        for edge in self.edges():
            weight = edge.copies * edge.weight
            weight_at[edge.u] += weight
            weight_at[edge.v] += weight
            pairs += 1
        total_weight = sum(weight_at.values(), ZERO) / 2
        return TollTotals(total_weight, sum(self.cut.levels.values(), ZERO), weight_at, pairs)

    def cycle_through(self, nodes: Sequence[Label]) -> TollCycle | None:
        """Return the cycle that visits these nodes in order, or None if they are not one."""
        if len(nodes) < 2 or len(set(nodes)) < len(nodes):
            return None
        edges = list(filter(None, (self.edge(u, v) for u, v in pairwise([*nodes, nodes[0]]))))
        if len(edges) < len(nodes) or (len(nodes) == 2 and edges[0].copies < 2):
            return None
        return TollCycle(edges)

    def violated_cycle(self, nodes: Sequence[Label]) -> TollCycle | None:
        """Return the cycle through these nodes if they are one, and it breaks the condition."""
        cycle = self.cycle_through(nodes)
        return cycle if cycle is not None and cycle.is_violated else None

    @cached_property
    def example(self) -> TollCycle | None:
        """A cycle near the first nodes: a violated one, or else a short and nearly tight one."""

        def rank(cycle: TollCycle) -> tuple[bool, int, Exact]:
            length = max(len(cycle.edges), _SHORT_CYCLE)
            return not cycle.is_violated, length, cycle.toll / cycle.least_level

        cycles = filter(None, map(self.cycle_through, self._cheap_cycles()))
        return min(islice(cycles, _MAX_CANDIDATES), key=rank, default=None)

    def _cheap_cycles(self) -> Iterator[list[Label]]:
        """Grow trees of cheapest paths by Dijkstra's algorithm, and yield the cycles that close.

        An edge of weight 0 meets the condition by itself, so it makes a poor example.
        """
        parent: dict[Label, Label] = {}
        steps = 0
        for root in islice(self.cut.levels, _MAX_SEARCH_STEPS):
            heap = [(ZERO, root, root)]
            while heap and steps < _MAX_SEARCH_STEPS:
                distance, u, before = heappop(heap)
                if u in parent:
                    continue
                parent[u] = before
                for v in islice(self._graph.get(u, ()), _MAX_NEIGHBOURS):
                    steps += 1
                    if (edge := self.edge(u, v)) is None or not 0 <= edge.toll < edge.level:
                        continue
                    if v not in parent:
                        heappush(heap, (distance + edge.toll, v, u))
                    else:
                        yield [v, u] if v == before else _tree_path(parent, v, u)


def _tree_path(parent: dict[Label, Label], u: Label, v: Label) -> list[Label]:
    """Return the path from u to v in a forest whose roots are their own parents, or else []."""
    up, down = [u], [v]
    for path in (up, down):
        while parent[path[-1]] != path[-1]:
            path.append(parent[path[-1]])
    if up[-1] != down[-1]:
        return []
    while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
        del up[-1], down[-1]
    return up + down[-2::-1]


def toll_cut_at(replay: Replay, seq: int) -> TollCut | None:
    """Return the toll cut that this event adds, or None if it adds none."""
    if (latest := _latest.get(replay)) is not None and latest[0] == seq:
        return latest[1]
    cut = replay.recorded(seq)
    if not isinstance(cut, CutAdded) or cut.kind != "toll":
        return None
    place = part_at(replay, seq)
    graph = replay.history.neighbours if place is None else part_graph(replay, place[1])
    tolls = TollCut(cut, graph)
    _latest[replay] = seq, tolls
    return tolls
