"""A compact copy of what remains of a networkx graph without some of its nodes.

A `Solution` takes it when it is made, so the user may change or drop the graph afterwards. A second
networkx graph would take several dictionaries for each node. This takes a few flat lists, and
builds the graph when it is asked for. As in `Graph.copy`, the values of attributes are not copied.

Pickles name the classes here and their fields.
"""

import pickle
from array import array
from collections.abc import Collection, Hashable, Iterator, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import networkx as nx


class _Attributes:
    """A sequence of dictionaries, stored as one list of names and one of values."""

    def __init__(self) -> None:
        self._sizes = array("I")
        self._names: list[Hashable] = []
        self._values: list[object] = []

    def append(self, attributes: Mapping[Any, object]) -> None:
        self._sizes.append(len(attributes))
        if attributes:
            self._names += attributes
            self._values += attributes.values()

    def __iter__(self) -> Iterator[dict[Any, object]]:
        items = zip(self._names, self._values, strict=True)
        return (dict(islice(items, size)) for size in self._sizes)


class _Details(NamedTuple):
    """All that the graph has besides its nodes and the ends of its edges."""

    graph_class: "type[nx.Graph[Any]]"
    of_graph: dict[Any, object]
    of_nodes: _Attributes
    of_edges: _Attributes
    keys: list[Hashable]
    """The key of each edge of a multigraph."""


class _Shielded:
    """Holds the user's own objects, so that one that cannot be pickled spoils nothing else.

    They are pickled separately, and loaded only when needed. A failure of either waits until then.
    """

    def __init__(self, content: _Details | bytes | str) -> None:
        self._content = content
        """The details, or their pickle, or why they could not be pickled."""

    def __deepcopy__(self, memo: object) -> "_Shielded":
        return self

    def __reduce__(self) -> tuple[object, ...]:
        content = self._content
        if isinstance(content, _Details):
            try:
                content = pickle.dumps(content)
            except Exception as error:
                content = str(error)
        return _Shielded, (content,)

    def details(self) -> _Details:
        """Return the details. Raise LookupError, with the cause, if pickling has lost them."""
        content = self._content
        if isinstance(content, str):
            raise LookupError(content)
        if isinstance(content, _Details):
            return content
        try:
            details: _Details = pickle.loads(content)
        except Exception as error:
            raise LookupError(str(error)) from error
        return details


class Remainder:
    """The subgraph of `graph` that the nodes outside `removed` induce, loops included."""

    def __init__(self, graph: "nx.Graph[Any]", removed: Collection[Hashable]) -> None:
        details = _Details(type(graph), dict(graph.graph), _Attributes(), _Attributes(), [])
        self._shielded = _Shielded(details)
        self._nodes: list[Hashable] = []
        for node, attributes in graph.nodes(data=True):
            if node not in removed:
                self._nodes.append(node)
                details.of_nodes.append(attributes)
        position = {node: v for v, node in enumerate(self._nodes)}
        self._ends = array("I")
        multigraph = graph.is_multigraph()
        for node, neighbours in graph.adjacency():
            if (u := position.get(node)) is None:
                continue
            for neighbour, data in neighbours.items():
                if (v := position.get(neighbour, -1)) < u:
                    continue  # It is removed, or has listed this edge already.
                if multigraph:
                    details.keys.extend(data)
                for attributes in data.values() if multigraph else (data,):
                    self._ends.extend((u, v))
                    details.of_edges.append(attributes)

    def graph(self) -> "nx.Graph[Any]":
        """Return a new graph. Raise LookupError if its attributes did not survive pickling."""
        details, nodes = self._shielded.details(), self._nodes
        graph = details.graph_class()
        graph.graph.update(details.of_graph)
        graph.add_nodes_from(zip(nodes, details.of_nodes, strict=True))
        ends = [[nodes[v] for v in self._ends[side::2]] for side in (0, 1)]
        keys = [details.keys] if graph.is_multigraph() else []
        edges: Any = zip(*ends, *keys, details.of_edges, strict=True)
        graph.add_edges_from(edges)
        return graph
