"""The toll lemma: one inequality for a whole sparse graph. It is not in the paper.

Each vertex has a *level* p(v) >= 0, and each edge a *toll* d(e) >= 0. The level of an edge is the
lesser level of its ends, and its *weight* w(e) is its level less its toll, or 0 if that is less.
The premise is the *cycle condition*: every cycle has a total toll of at least the least level on
it. Then every hitting set x satisfies

    sum over v of (weights at v - p(v)) x(v)  >=  sum of all weights - sum of all levels.

Proof. Let F be the forest of cacti that remains. Its cycles share no edge.

1. From each cycle of F set one edge aside, at a vertex of least level. What is left is a forest.
   Orient it away from roots. Each vertex is then the head of at most one edge, whose level is at
   most its own. So the levels of these edges add up to at most those of the vertices of F.
2. Take a cycle of F whose least level is p. The edge set aside has the level p. Each edge of the
   cycle weighs less than its level by min(level, toll) >= min(p, toll). The tolls add up to at
   least p, so these amounts do too. They make up for the level of the edge set aside.
3. So the weights in F add up to at most the sum of p(v) (1 - x(v)).
4. An edge uv is in F unless an end is removed, so those weights add up to at least the sum of
   w(uv) (1 - x(u) - x(v)) over all edges. Rearranging gives the inequality.

An edge without a toll is deleted first, which keeps a forest of cacti one.

To check the condition, insert the edges in the order of falling level. An edge uv then has the
least level of every cycle that it closes, and one of these violates the condition exactly if the
earlier edges have a u-v path whose toll is less than the weight of uv. Dijkstra's algorithm from
both ends, cut off at that distance, decides that. An edge of weight 0 pays for any cycle alone.
"""

from collections.abc import Mapping
from heapq import heappop, heappush
from math import lcm
from operator import itemgetter
from typing import NamedTuple

from core.events import Exact, Label
from tracer.state.graph import Neighbours
from tracer.verify.lemmas.lemma import Conclusion, Context, PremiseError
from tracer.verify.limits import LimitError
from tracer.verify.rules import quote, quote_list

MOST_WORK_PER_TOLL = 4000
"""The searches may look at this many edges for each toll. Our solver needs at most a quarter."""
LARGEST_NUMBER = 10**100
"""No level or toll may exceed this, nor may their common denominator."""


class _Edge(NamedTuple):
    """A pair of adjacent vertices, by their numbers. Its level and toll are scaled to integers."""

    level: int
    toll: int
    u: int
    v: int
    copies: int


def toll_lemma(graph: Neighbours, context: Context) -> Conclusion:
    """Return the toll inequality of the hint's levels and tolls. May raise LimitError."""
    hint = context.hint
    if mismatched := hint.levels.keys() ^ graph.keys():
        v = min(mismatched)
        raise PremiseError(f"{quote(v)} must have a level exactly if it is in the inequality", [v])
    tolls = [(u, v, toll) for u, row in hint.tolls.items() for v, toll in row.items()]
    scale = _common_denominator([*hint.levels.values(), *map(itemgetter(2), tolls)])
    labels, levels = list(hint.levels), [int(p * scale) for p in hint.levels.values()]
    if min(levels, default=0) < 0:
        v = labels[levels.index(min(levels))]
        raise PremiseError(f"the level of {quote(v)} is negative", [v])
    number = {v: i for i, v in enumerate(labels)}

    edges, coefficients, rhs = [], [-p for p in levels], -sum(levels)
    for u, v, toll in tolls:
        copies = _copies(graph, hint.tolls, u, v)
        i, j = number[u], number[v]
        edge = _Edge(min(levels[i], levels[j]), int(toll * scale), i, j, copies)
        if edge.toll < edge.level:
            edges.append(edge)
            weight = copies * (edge.level - edge.toll)
            coefficients[i] += weight
            coefficients[j] += weight
            rhs += weight

    if (found := _violated_cycle(len(labels), edges, MOST_WORK_PER_TOLL * len(tolls))) is not None:
        cycle, total, least = [labels[i] for i in found[0]], *found[1:]
        raise PremiseError(
            f"the cycle through {quote_list(cycle)} has the total toll {Exact(total, scale)}, "
            f"which is less than its least level {Exact(least, scale)}",
            cycle,
        )
    exact = (Exact(a, scale) for a in coefficients)
    return Conclusion(dict(zip(labels, exact, strict=True)), Exact(rhs, scale))


def _common_denominator(numbers: list[Exact]) -> int:
    if max(numbers, default=0) > LARGEST_NUMBER:
        raise LimitError("a level or a toll is above 10^100")
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, int(denominator))
        if common > LARGEST_NUMBER:
            raise LimitError("the levels and tolls have no common denominator up to 10^100")
    return common


def _copies(
    graph: Neighbours, tolls: Mapping[Label, Mapping[Label, Exact]], u: Label, v: Label
) -> int:
    """Return how many edges have the toll `tolls[u][v]`. Raise unless that toll is allowed."""
    if v not in graph.get(u, ()):
        fault = "have a toll, but the inequality has no edge between them"
    elif u in tolls.get(v, ()):
        fault = "have two tolls"
    elif tolls[u][v] < 0:
        fault = "have a negative toll"
    else:
        return graph[u][v]
    raise PremiseError(f"{quote(u)} and {quote(v)} {fault}", [u, v])


def _violated_cycle(
    order: int, edges: list[_Edge], most_work: int
) -> tuple[list[int], int, int] | None:
    """Return the vertices, the toll and the least level of a violated cycle, if there is one."""
    inserted: list[list[tuple[int, int]]] = [[] for _ in range(order)]
    leaders = list(range(order))

    def leader(v: int) -> int:
        while leaders[v] != v:
            leaders[v] = leaders[leaders[v]]
            v = leaders[v]
        return v

    for level, toll, u, v, copies in sorted(edges, key=itemgetter(0), reverse=True):
        if copies > 1 and 2 * toll < level:
            return [u, v], 2 * toll, level
        leader_u, leader_v = leader(u), leader(v)
        if leader_u != leader_v:  # The edge joins two components, and closes no cycle.
            leaders[leader_u] = leader_v
        else:
            connected, work = _has_path(inserted, u, v, level - toll)
            if connected:
                path, distance = _cheapest_path(inserted, u, v)
                return path, distance + toll, level
            if (most_work := most_work - work) < 0:
                raise LimitError(
                    "checking the cycle condition takes more than "
                    f"{MOST_WORK_PER_TOLL:,} steps for each toll: higher tolls make it quicker"
                )
        inserted[u].append((v, toll))
        inserted[v].append((u, toll))
    return None


def _has_path(
    graph: list[list[tuple[int, int]]], source: int, target: int, limit: int
) -> tuple[bool, int]:
    """Return whether a path between two vertices has a toll below `limit`, and the work done.

    Each side has settled all vertices nearer than the top of its heap. Once the two tops add up to
    the limit, a cheaper path would have an edge between the two settled sets, and been seen.
    A vertex at `radius` or beyond is not queued: on a cheaper path it would be nearer to the other
    end than that side's top, so that side has settled it, and the path is seen at this edge.
    """
    heap, reached, work = [(0, source)], {source: 0}, 0
    other_heap, other_reached, other_work = [(0, target)], {target: 0}, 0
    while heap and other_heap:
        # The side that will have done less work goes next, so that a hub is seldom opened.
        if work + len(graph[heap[0][1]]) > other_work + len(graph[other_heap[0][1]]):
            heap, other_heap = other_heap, heap
            reached, other_reached = other_reached, reached
            work, other_work = other_work, work
        distance, u = heappop(heap)
        radius = limit - other_heap[0][0]
        if distance >= radius:
            break
        if distance > reached[u]:
            continue
        work += len(graph[u])
        for w, toll in graph[u]:
            reach = distance + toll
            if w in other_reached and reach + other_reached[w] < limit:
                return True, work + other_work
            if reach < radius and (w not in reached or reach < reached[w]):
                reached[w] = reach
                heappush(heap, (reach, w))
    return False, work + other_work


def _cheapest_path(
    graph: list[list[tuple[int, int]]], source: int, target: int
) -> tuple[list[int], int]:
    """Return the vertices and the toll of a cheapest path between two connected vertices."""
    heap, previous, distance = [(0, source, source)], dict[int, int](), 0
    while target not in previous:
        distance, u, before = heappop(heap)
        if u not in previous:
            previous[u] = before
            for w, toll in graph[u]:
                heappush(heap, (distance + toll, w, u))
    path = [target]
    while path[-1] != source:
        path.append(previous[path[-1]])
    return path, distance
