"""Converting between networkx graphs and instances.

A node of networkx is any hashable object, whereas a trace names each vertex by a string, its label.
"""

import inspect
import re
import warnings
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from core.events import Exact
from core.problem import Instance
from tracer.graphs.costs import exact_cost
from tracer.log.numbers import to_fraction
from tracer.system.errors import excerpt

if TYPE_CHECKING:
    import networkx as nx

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def instance_from_networkx(graph: "nx.Graph[Any]", weight: Hashable | None) -> Instance:
    """Return the instance whose vertex i is the graph's i-th node, with the costs in `weight`.

    Loops are dropped, and a missing cost is 1.
    """
    if not hasattr(graph, "is_directed"):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    if graph.is_directed():
        raise ValueError("the graph is directed: pass G.to_undirected(), or networkx.MultiGraph(G)")
    _warn_if_no_costs(graph, weight)
    labels = node_labels(graph)
    costs = []
    for label, (_, data) in zip(labels, graph.nodes(data=True), strict=True):
        try:
            costs.append(exact_cost(data[weight]) if weight in data else Exact(1))
        except ValueError as error:
            raise ValueError(f"node {excerpt(label)}: {error}") from None
    index = {node: v for v, node in enumerate(graph)}
    pairs = ((index[u], index[v]) for u, v in graph.edges())
    return Instance(labels, costs, [(u, v) for u, v in pairs if u != v])


def _warn_if_no_costs(graph: "nx.Graph[Any]", weight: Hashable | None) -> None:
    """Warn if no node has the attribute `weight`, unless unit costs seem to be intended."""
    if weight is None or not len(graph) or any(weight in data for _, data in graph.nodes.items()):
        return
    present = {name: None for _, data in graph.nodes.items() for name in data}
    if weight == "weight" and not any(str(name).lower() in ("cost", "weight") for name in present):
        return
    text = f"no node has the attribute {weight!r}, so every node costs 1"
    if present:
        text += f"; the nodes have {', '.join(map(repr, list(present)[:8]))}: choose with weight="
    elif any(weight in data for *_, data in graph.edges(data=True)):
        text += "; the edges have it, but costs belong to nodes"
    # The warning should point at the user's call, which is the first frame outside this package.
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("tracer."):
        level += 1
        frame = frame.f_back
    warnings.warn(text, UserWarning, stacklevel=level)


def instance_to_networkx(instance: Instance) -> "nx.MultiGraph[str]":
    """Return a multigraph whose nodes are the labels, each with its cost as a Fraction `weight`."""
    import networkx as nx

    labels = instance.labels
    graph: nx.MultiGraph[str] = nx.MultiGraph()
    costs = zip(labels, map(to_fraction, instance.costs), strict=True)
    graph.add_nodes_from((label, {"weight": cost}) for label, cost in costs)
    graph.add_edges_from((labels[u], labels[v]) for u, v in instance.edges)
    return graph


def node_labels(nodes: Iterable[Hashable], in_use: Iterable[str] = ()) -> list[str]:
    """Return a distinct label for each node, avoiding those `in_use`.

    A string is its own label if possible. Where texts coincide, as for 1 and "1", the other nodes
    get `#2`, `#3` and so on.
    """
    nodes = list(nodes)
    texts = [_node_text(node).encode(errors="backslashreplace").decode() for node in nodes]
    taken = set(in_use)
    keeps_text = [
        isinstance(node, str) and node == text and text not in taken
        for node, text in zip(nodes, texts, strict=True)
    ]
    taken.update(text for text, keeps in zip(texts, keeps_text, strict=True) if keeps)
    uses: dict[str, int] = {}
    labels = []
    for text, keeps in zip(texts, keeps_text, strict=True):
        label = text
        while not keeps and label in taken:
            uses[text] = uses.get(text, 1) + 1
            label = f"{text}#{uses[text]}"
        taken.add(label)
        labels.append(label)
    return labels


def _node_text(node: object, *, nested: bool = False) -> str:
    """Return a text that is the same in every process: sets are sorted, and addresses removed."""
    if isinstance(node, str):
        return repr(str.__str__(node)) if nested else str.__str__(node)
    if isinstance(node, frozenset):
        return "{" + ", ".join(sorted(_node_text(item, nested=True) for item in node)) + "}"
    if isinstance(node, tuple):
        items = [_node_text(item, nested=True) for item in node]
        return f"({', '.join(items)}{',' if len(items) == 1 else ''})"
    return _ADDRESS.sub("", str(node))
