"""Induced subgraphs and minors. A minor of a forest of cacti is one too."""

from collections.abc import Collection, Iterable, Sequence

from core.events import Label
from tracer.state.graph import Neighbours
from tracer.system.errors import excerpt


class NoMinorError(Exception):
    """The sets cannot be contracted, or the edges are not there."""


def induced(graph: Neighbours, vertices: Collection[Label]) -> Neighbours:
    """A copy. It takes little time at a hub, too."""
    inside = dict.fromkeys(vertices)
    return {
        v: {w: edges for w, edges in graph[v].items() if w in inside}
        if len(graph[v]) <= len(inside)
        else {w: graph[v][w] for w in inside if w in graph[v]}
        for v in inside
    }


def minor(
    graph: Neighbours,
    vertices: Collection[Label],
    merged: Iterable[Sequence[Label]] = (),
    dropped: Iterable[Sequence[Label]] = (),
) -> tuple[Neighbours, dict[Label, Label]]:
    """The graph on these vertices, less the dropped edges, with each set contracted to its first.

    Parallel edges stay, and loops go. It also gives the node that each vertex is in.
    """
    if missing := [v for v in vertices if v not in graph]:
        raise NoMinorError(f"{excerpt(missing[0])} is no node of this part")
    inside, node_of = induced(graph, vertices), dict[Label, Label]()
    for u, v in dropped:
        if v not in inside.get(u, ()):
            raise NoMinorError(f"there is no edge to drop between {excerpt(u)} and {excerpt(v)}")
        for a, b in ((u, v), (v, u)):
            inside[a][b] -= 1
            if not inside[a][b]:
                del inside[a][b]
    for members in merged:
        for v in members:
            if v in node_of or v not in inside:
                raise NoMinorError(f"{excerpt(v)} is merged twice, or is not among the vertices")
            node_of[v] = members[0]
        if len(members) != 1 and not _is_connected(induced(inside, members)):
            first = f" with {excerpt(members[0])}" if members else ""
            raise NoMinorError(f"the set that is merged{first} is not connected")
    if not node_of:
        return inside, {v: v for v in inside}
    node_of = {v: node_of.get(v, v) for v in inside}
    contracted: Neighbours = {node: {} for node in node_of.values()}
    for v, near in inside.items():
        edges = contracted[node := node_of[v]]
        for w, count in near.items():
            if node_of[w] != node:
                edges[node_of[w]] = edges.get(node_of[w], 0) + count
    return contracted, node_of


def _is_connected(graph: Neighbours) -> bool:
    queue = list(graph)[:1]
    seen = set(queue)
    for v in queue:
        queue += (fresh := graph[v].keys() - seen)
        seen |= fresh
    return len(seen) == len(graph) > 0
