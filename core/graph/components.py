"""Connected components of an induced subgraph."""

from collections.abc import Iterable

from core.graph.reduced import Adjacency


def components(adjacency: Adjacency, vertices: Iterable[int]) -> list[set[int]]:
    """Return the vertex set of each component of the subgraph induced by `vertices`."""
    unreached, found = set(vertices), []
    while unreached:
        queue = [unreached.pop()]
        for v in queue:
            new = adjacency[v].keys() & unreached
            queue += new
            unreached -= new
        found.append(set(queue))
    return found
