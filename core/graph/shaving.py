"""Shaving and bond reduction (Sections 3.1 and 3.2 of the paper), applied to the kept graph.

To shave is to delete vertices that lie in no diamond. A bond is a chain of edges and cycles that
the reduced graph replaces by one or two edges (see bonds.py).

Two local rules, our own, are applied until neither does:

- "shave": delete a branch vertex with at most one neighbour and at most two edges.
- "bond": make a branch vertex internal if it has two neighbours and at most two edges to each.

Afterwards every branch vertex has three neighbours or a triple edge, which is what the paper's
analysis needs of a reduced graph. The rules look only at the graph's worklist, so their work is
proportional to what has changed.

The rules alone are lazy shaving. They can leave vertices that lie in no diamond, such as a path
between two blocks. Exact shaving, the paper's, removes these too ("block_shave"). It takes a
linear-time pass over the blocks of the reduced graph after every change.
"""

from collections.abc import Iterator
from itertools import chain, islice

from core.events import ReductionKind, Shaving
from core.graph.blocks import blocks
from core.graph.bonds import Pair, pair
from core.graph.reduced import Adjacency, ReducedGraph

ReductionStep = tuple[ReductionKind, int]
"""A rule, and the vertex to which it was applied."""

_SAMPLED_NEIGHBOURS = 2
"""How many neighbours each vertex contributes to the sparse subgraph that is tried first."""


def shave_and_reduce(graph: ReducedGraph, shaving: Shaving) -> Iterator[ReductionStep]:
    """Shave and reduce the graph, yielding each step. The work is done as the steps are read."""
    # Whatever changes the edges of the reduced graph also puts a vertex on the worklist.
    changed = bool(graph.worklist)
    yield from _apply_local_rules(graph)
    if shaving == "exact" and changed and graph:
        for v in _vertices_to_shave(graph):
            graph.remove(v)
            yield "block_shave", v
        # All that is left lies in diamonds, so these are splices, and uncover nothing to shave.
        yield from _apply_local_rules(graph)


def _apply_local_rules(graph: ReducedGraph) -> Iterator[ReductionStep]:
    """Apply the two rules until the worklist is empty.

    A splice is postponed while anything may be left to shave, so that no bond is built only to be
    thrown away.
    """
    adjacency, degree = graph.adjacency, graph.degree
    postponed: list[int] = []
    while graph.worklist or postponed:
        may_splice = not graph.worklist
        v = postponed.pop() if may_splice else graph.worklist.pop()
        neighbours = adjacency.get(v)
        if neighbours is None or len(neighbours) > 2:
            continue
        if len(neighbours) < 2:
            if degree[v] <= 2:
                graph.remove(v)
                yield "shave", v
        elif not may_splice:
            postponed.append(v)
        elif max(neighbours.values()) <= 2:
            graph.splice(v)
            yield "bond", v


def _vertices_to_shave(graph: ReducedGraph) -> list[int]:
    """Return vertices whose removal takes with it all of H that lies in no diamond."""
    # What lies in a diamond of a subgraph lies in a diamond of the graph. In a dense graph, a
    # sparse subgraph usually shows in less time that there is nothing to shave.
    is_dense = graph.edge_count > 2 * _SAMPLED_NEIGHBOURS * len(graph)
    if is_dense and not _outside_diamonds(_sparse_subgraph(graph), graph):
        return []
    return _outside_diamonds(graph.adjacency, graph)


def _sparse_subgraph(graph: ReducedGraph) -> Adjacency:
    """Return a subgraph with every branch vertex, every bond, and a few edges at each vertex.

    Every bond is needed because its internal vertices may have to be shaved. An input edge that
    lies in no diamond has none, and so may go unseen.
    """
    subgraph: Adjacency = {v: {} for v in graph.adjacency}
    sampled = (
        (u, v)
        for u, neighbours in graph.adjacency.items()
        for v in islice(neighbours, _SAMPLED_NEIGHBOURS)
    )
    for u, v in chain(sampled, graph.bonds):
        subgraph[u][v] = subgraph[v][u] = graph.adjacency[u][v]
    return subgraph


def _outside_diamonds(subgraph: Adjacency, graph: ReducedGraph) -> list[int]:
    """Return the branch vertices that lie in no diamond of the subgraph.

    After them comes a cut vertex of each bond that lies in no diamond although both its ends do.
    Any other such bond goes when one of its ends is removed.
    """
    in_diamonds: set[int] = set()
    pairs_outside: set[Pair] = set()
    for vertices, has_diamond in blocks(subgraph):
        if has_diamond:
            in_diamonds.update(vertices)
        else:
            # The block is an edge or a cycle, so its edges join consecutive vertices.
            pairs_outside.update([pair(vertices[i - 1], v) for i, v in enumerate(vertices)])
    outside = [v for v in subgraph if v not in in_diamonds]
    for ends in sorted(filter(in_diamonds.issuperset, pairs_outside)):
        for bond in graph.bonds.get(ends, ()):
            outside.append(bond.cut_vertices.representative)
    return outside
