"""Induced subgraphs and minors, on which the cuts and parts of an improved bound are stated.

A minor is made by deleting vertices and edges, and by contracting connected sets of vertices. Its
vertices are called *nodes*. A minor of a forest of cacti is a forest of cacti. So the nodes that a
hitting set meets are a hitting set of the minor, and what is valid for the minor carries over.
"""

from collections.abc import Collection, Iterable, Sequence

from core.events import Label
from tracer.state.graph import Neighbours
from tracer.system.errors import excerpt


class NoMinorError(Exception):
    """The given vertices, sets and edges do not describe a minor of the graph."""


def induced(graph: Neighbours, vertices: Collection[Label]) -> Neighbours:
    """Return a copy of the subgraph that the vertices induce.

    Each vertex takes at most `len(vertices)` steps, however high its degree is.
    """
    inside = dict.fromkeys(vertices)
    subgraph: Neighbours = {}
    for v in inside:
        neighbours = graph[v]
        if len(neighbours) <= len(inside):
            subgraph[v] = {w: edges for w, edges in neighbours.items() if w in inside}
        else:
            subgraph[v] = {w: neighbours[w] for w in inside if w in neighbours}
    return subgraph


def minor(
    graph: Neighbours,
    vertices: Collection[Label],
    merged: Iterable[Sequence[Label]] = (),
    dropped: Iterable[Sequence[Label]] = (),
) -> tuple[Neighbours, dict[Label, Label]]:
    """Return a minor of the graph, and the node that each of `vertices` belongs to.

    Take the subgraph that `vertices` induce, remove one edge for each pair in `dropped`, and
    contract each set in `merged` to its first vertex. Parallel edges stay, and loops are removed.
    Raise NoMinorError if a vertex or edge is missing, or a set is disconnected or overlaps another.
    """
    if missing := [v for v in vertices if v not in graph]:
        raise NoMinorError(f"{excerpt(missing[0])} is not a node of this part")
    subgraph = induced(graph, vertices)
    for u, v in dropped:
        _drop_edge(subgraph, u, v)
    merged_into = _merge_targets(subgraph, merged)
    if not merged_into:
        return subgraph, {v: v for v in subgraph}
    node_of = {v: merged_into.get(v, v) for v in subgraph}
    return _contract(subgraph, node_of), node_of


def _drop_edge(graph: Neighbours, u: Label, v: Label) -> None:
    if v not in graph.get(u, ()):
        raise NoMinorError(f"there is no edge to drop between {excerpt(u)} and {excerpt(v)}")
    for end, other in ((u, v), (v, u)):
        graph[end][other] -= 1
        if not graph[end][other]:
            del graph[end][other]


def _merge_targets(graph: Neighbours, merged: Iterable[Sequence[Label]]) -> dict[Label, Label]:
    """Map each merged vertex to the first of its set. The sets must be disjoint and connected."""
    target: dict[Label, Label] = {}
    for members in merged:
        for v in members:
            if v in target or v not in graph:
                raise NoMinorError(f"{excerpt(v)} is merged twice, or is not among the vertices")
            target[v] = members[0]
        if not members:
            raise NoMinorError("the set that is merged is not connected: it is empty")
        if len(members) > 1 and not _is_connected(induced(graph, members)):
            first = excerpt(members[0])
            raise NoMinorError(f"the set that is merged with {first} is not connected")
    return target


def _contract(graph: Neighbours, node_of: dict[Label, Label]) -> Neighbours:
    contracted: Neighbours = {node: {} for node in node_of.values()}
    for v, neighbours in graph.items():
        node = node_of[v]
        edges = contracted[node]
        for w, count in neighbours.items():
            other = node_of[w]
            if other != node:
                edges[other] = edges.get(other, 0) + count
    return contracted


def _is_connected(graph: Neighbours) -> bool:
    """Return whether a graph with at least one vertex is connected."""
    queue = [next(iter(graph))]
    seen = set(queue)
    for v in queue:
        unseen = graph[v].keys() - seen
        queue += unseen
        seen |= unseen
    return len(seen) == len(graph)
