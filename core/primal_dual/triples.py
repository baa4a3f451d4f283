"""The list L of cycles whose handles are labelled top and bottom, and the insertion order."""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from attrs import frozen

from core.graph.bonds import Cycle, Group, Pair
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph


@frozen(eq=False)
class Listed:
    """A triple of L. It outlives the support in which its cycle was met."""

    ends: Pair
    top: Group
    bottom: Group | None


class TripleList:
    def __init__(self, graph: ReducedGraph) -> None:
        self._graph = graph
        self._losses = Cursor(graph.lost)
        self._triple_of: dict[Group, Listed] = {}

    def top_over(self, handle: Group) -> Group | None:
        """The top handle of the triple whose bottom handle this is, if there is one."""
        triple = self._triple_of.get(handle)
        return triple.top if triple is not None and triple.bottom is handle else None

    def add(self, cycles: Iterable[Cycle]) -> list[Listed]:
        """The first pass: list those of the support's cycles that are new."""
        added = []
        for cycle in cycles:
            if cycle.top is not None and cycle.top not in self._triple_of:
                triple = Listed(cycle.ends, cycle.top, cycle.bottom)
                self._triple_of.update(dict.fromkeys(cycle.handles, triple))
                self._graph.tops.add(cycle.top)
                added.append(triple)
        return added

    def remove_broken(self) -> list[Listed]:
        """The second pass: drop the triples that have lost a vertex to X or to shaving."""
        removed = []
        for group in self._losses.news():
            if (triple := self._triple_of.get(group)) is not None:
                del self._triple_of[triple.top]
                if triple.bottom is not None:
                    del self._triple_of[triple.bottom]
                self._graph.tops.remove(triple.top)
                removed.append(triple)
        return removed

    def insertion_order(self, tight: list[int]) -> list[int]:
        """Those outside L; then triples hit in both handles; then the rest; top before bottom."""
        if len(tight) < 2:
            return tight
        free = []
        hit: dict[Listed, tuple[list[int], list[int]]] = {}
        for v in tight:
            group = self._graph.group_of.get(v)
            if group is None or (triple := self._triple_of.get(group)) is None:
                free.append(v)
            else:
                hit.setdefault(triple, ([], []))[group is triple.bottom].append(v)
        order = _busiest_first(self._graph, free)
        for in_top, in_bottom in sorted(hit.values(), key=lambda handles: not handles[1]):
            order += in_top + in_bottom
        return order


def _busiest_first(graph: ReducedGraph, vertices: list[int]) -> list[int]:
    """Repeatedly take the vertex with the most edges to vertices not yet taken.

    The paper leaves this order free. Reverse delete tends to keep what comes first, so the order
    of a greedy makes the answer cheap.
    """
    adjacency = graph.adjacency
    degree = {v: graph.degree[v] for v in vertices if v in adjacency}
    queue = [(-edges, v) for v, edges in degree.items()]
    heapify(queue)
    order = []
    while queue:
        edges, v = heappop(queue)
        if degree[v] < -edges:
            heappush(queue, (-degree[v], v))
            continue
        order.append(v)
        for w in adjacency[v].keys() & degree.keys():
            degree[w] -= adjacency[v][w]
    return order + [v for v in vertices if v not in adjacency]
