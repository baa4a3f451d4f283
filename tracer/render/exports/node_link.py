"""The graph that a trace declares, with its exact costs, as node-link JSON."""

from collections.abc import Iterator

import orjson

from tracer.state.fold import State


def node_link(state: State) -> Iterator[str]:
    """Yield the file as one line. An edge is listed once for each of its parallel copies."""
    nodes = [{"id": v, "weight": str(cost)} for v, cost in state.costs.items()]
    edges = [
        {"source": u, "target": v}
        for u, neighbours in state.graph.input.items()
        for v, count in neighbours.items()
        if u < v
        for _ in range(count)
    ]
    graph = {"directed": False, "multigraph": True, "nodes": nodes, "edges": edges}
    yield orjson.dumps(graph).decode()
