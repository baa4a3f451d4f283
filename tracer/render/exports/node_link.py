"""The graph that a trace declares, with its exact costs, as node-link JSON."""

from collections.abc import Iterator

import orjson

from tracer.state.fold import State


def node_link(state: State) -> Iterator[str]:
    nodes = [{"id": v, "weight": str(cost)} for v, cost in state.costs.items()]
    edges = [
        {"source": u, "target": v}
        for u, near in state.graph.input.items()
        for v, count in near.items()
        for _ in range(count if u < v else 0)
    ]
    graph = {"directed": False, "multigraph": True, "nodes": nodes, "edges": edges}
    yield orjson.dumps(graph).decode()
