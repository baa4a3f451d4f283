"""Infers the reduced graph (Section 3.2) of a run that does not log it.

H has only one reduced graph, but for its *rings*: blocks that are a cycle of simple and double
pieces, and that meet the rest of H in at most one vertex. A ring reduces to two branch vertices,
and which two depends on the order of the splices. So the caller names vertices to splice last.
"""

from collections.abc import Collection, Iterator
from heapq import heapify, heappop, heappush

from core.events import Label, ReductionKind
from tracer.importing.duals import Coefficients
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.graph import Graph, Neighbours, ends_of


def branch_vertices(graph: Graph, last: Collection[Label]) -> list[Label]:
    """Return the branch vertices of a reduced graph of H, found afresh."""
    shaved = {v: {w: k for w, k in graph.input[v].items() if w in graph} for v in graph}
    for _ in _local_steps(shaved, last):
        pass
    return list(shaved)


def outside_diamonds(graph: Graph) -> list[Label]:
    """Return the vertices of H that exact shaving removes."""
    marked = vertices_in_diamonds(graph.input_subgraph(graph))
    return [v for v in graph if v not in marked]


def kept_steps(graph: Graph, last: Collection[Label]) -> list[tuple[ReductionKind, Label]]:
    """Return the local steps that bring a kept reduced graph up to date."""
    return list(_local_steps({v: dict(near) for v, near in graph.branch.items()}, last))


def _local_steps(
    reduced: Neighbours, last: Collection[Label]
) -> Iterator[tuple[ReductionKind, Label]]:
    """Reduce a graph in place, and yield each step.

    Vertices of low degree go first, so that the vertices inside handles stay internal.
    """
    rank = {v: (v in last, sum(near.values()), v) for v, near in reduced.items()}
    heap = [rank[v] for v, near in reduced.items() if len(near) <= 2]
    heapify(heap)
    while heap:
        v = heappop(heap)[-1]
        near = reduced.get(v)
        if near is None or len(near) > 2 or (width := max(near.values(), default=0)) > 2:
            continue
        del reduced[v]
        for w in near:
            del reduced[w][v]
            heappush(heap, rank[w])
        if len(near) == 2:
            u, w = near
            reduced[u][w] = reduced[w][u] = reduced[u].get(w, 0) + width
        yield "bond" if len(near) == 2 else "shave", v


def ends_around_unused_handles(graph: Graph, row: Coefficients) -> list[tuple[Label, ...]]:
    """Return the ends of each cycle in a ring of which the inequality has one handle or none.

    If these are the ring's branch vertices, a support may leave out such a handle.
    """
    found = []
    for v, near in graph.branch.items():
        if v in row and len(near) == 1:
            for bond in graph.bonds.get(ends_of(v, *near), ()):
                for cycle in bond.cycles:
                    if any(handle.representative not in row for handle in cycle.handles):
                        found.append(cycle.ends)
    return list(dict.fromkeys(found))
