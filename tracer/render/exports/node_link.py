"""The graph that a trace declares, with its exact costs, as node-link JSON."""

import json
from collections.abc import Iterator
from unicodedata import is_normalized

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
    text = orjson.dumps(graph).decode()
    # The reader composes accents unless they are escaped, which could give two vertices one id.
    yield text if is_normalized("NFC", text) else json.dumps(graph, separators=(",", ":"))
