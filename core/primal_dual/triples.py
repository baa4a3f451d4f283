"""The list L, and the order in which tight vertices join the hitting set X.

The handles of a cycle are the two paths between its ends. L has a triple for each cycle that has an
internal vertex and has been in a piece of a support graph: its top handle, its bottom handle and
its ends (Section 5.2.2 of the paper). It fixes which handle is the top while the cycle lasts.
In each iteration, a first pass adds the new cycles of the support graph (Section 5.2.5), and a
second pass removes those that have lost a vertex (Section 5.2.7).

Between the passes, L decides the order of insertion into X (Section 5.2.6). Top handles go before
bottom handles, so that reverse delete gets to drop the vertex of a bottom handle first. The bound
on what a piece contributes to an inequality (Claim 5.8) depends on this order.

Invariant: no handle is in two triples. So L is stored as a map from handles to triples, and each
pass takes time proportional to the cycles or the removed groups that it is given.

docs/algorithms.md has a glossary of the terms.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from attrs import frozen

from core.graph.bonds import Cycle, Group, Pair
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph


@frozen(eq=False)
class ListedTriple:
    """A triple of L. `bottom` is None if that handle is a single edge."""

    ends: Pair
    top: Group
    bottom: Group | None


class TripleList:
    """The list L."""

    def __init__(self, graph: ReducedGraph) -> None:
        self._graph = graph
        self._removed_groups = JournalCursor(graph.removed_groups)
        self._triple_of: dict[Group, ListedTriple] = {}

    def top_handle_over(self, handle: Group) -> Group | None:
        """Return the top handle of the triple that has this bottom handle, if there is one."""
        triple = self._triple_of.get(handle)
        return triple.top if triple is not None and triple.bottom is handle else None

    def add(self, cycles: Iterable[Cycle]) -> list[ListedTriple]:
        """Add the cycles that have an internal vertex and are not listed, and return their triples.

        This is the first pass.
        """
        added = []
        for cycle in cycles:
            if cycle.top is not None and cycle.top not in self._triple_of:
                triple = ListedTriple(cycle.ends, cycle.top, cycle.bottom)
                self._triple_of.update(dict.fromkeys(cycle.handles, triple))
                self._graph.listed_tops.add(cycle.top)
                added.append(triple)
        return added

    def remove_broken(self) -> list[ListedTriple]:
        """Remove and return the triples that have lost a vertex to X or to shaving.

        This is the second pass.
        """
        removed = []
        for group in self._removed_groups.read():
            if (triple := self._triple_of.get(group)) is not None:
                del self._triple_of[triple.top]
                if triple.bottom is not None:
                    del self._triple_of[triple.bottom]
                self._graph.listed_tops.remove(triple.top)
                removed.append(triple)
        return removed

    def insertion_order(self, tight: list[int]) -> list[int]:
        """Return the tight vertices in the order in which they join X.

        Those in no handle of L come first. Then each triple has its turn, top handle before bottom,
        and the triples that are tight in both handles go before the others.
        """
        if len(tight) < 2:
            return tight
        unlisted = []
        tight_in: dict[ListedTriple, tuple[list[int], list[int]]] = {}
        for v in tight:
            group = self._graph.group_of.get(v)
            triple = None if group is None else self._triple_of.get(group)
            if triple is None:
                unlisted.append(v)
                continue
            in_top, in_bottom = tight_in.setdefault(triple, ([], []))
            if group is triple.bottom:
                in_bottom.append(v)
            else:
                in_top.append(v)

        # A bottom handle is never tight before its top handle.
        both_handles, top_only = [], []
        for in_top, in_bottom in tight_in.values():
            if in_bottom:
                both_handles += in_top + in_bottom
            else:
                top_only += in_top
        return _by_falling_degree(self._graph, unlisted) + both_handles + top_only


def _by_falling_degree(graph: ReducedGraph, vertices: list[int]) -> list[int]:
    """Order vertices by repeatedly taking the one with the most edges to vertices not yet taken.

    Those that are not branch vertices come last. The paper leaves this order free. Reverse delete
    tends to keep what comes first, so the order of a greedy algorithm makes the answer cheap.
    """
    adjacency = graph.adjacency
    degree = {v: graph.degree[v] for v in vertices if v in adjacency}
    heap = [(-edges, v) for v, edges in degree.items()]
    heapify(heap)
    order = []
    while heap:
        negated_degree, v = heappop(heap)
        if degree[v] < -negated_degree:
            # Its degree has fallen since it was pushed.
            heappush(heap, (-degree[v], v))
            continue
        order.append(v)
        for w in adjacency[v].keys() & degree.keys():
            degree[w] -= adjacency[v][w]
    return order + [v for v in vertices if v not in adjacency]
