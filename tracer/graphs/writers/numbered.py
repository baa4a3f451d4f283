"""Writers of the formats that number their vertices. Where they can, comments give the labels."""

import json
from collections.abc import Iterator

from core.problem import Instance
from tracer.log.numbers import exact_text

_GRAPH6_OFFSET = 63
"""graph6 writes each six bits as the character with that value plus this."""
_MOST_IN_ONE_CHARACTER = 62


def has_unit_costs(instance: Instance) -> bool:
    """Return whether every cost is 1, which is what a file without costs means."""
    return all(cost == 1 for cost in instance.costs)


def has_whole_costs(instance: Instance) -> bool:
    """Return whether every cost is an integer."""
    return all(cost.denominator == 1 for cost in instance.costs)


def _label_comments(mark: str, instance: Instance) -> Iterator[str]:
    for v, label in enumerate(instance.labels, 1):
        yield f"{mark} vertex {v} is {json.dumps(label)}"


def _numbered_edges(instance: Instance) -> Iterator[tuple[int, int]]:
    return ((min(edge) + 1, max(edge) + 1) for edge in instance.edges)


def dimacs(instance: Instance) -> Iterator[str]:
    """Yield the lines of a DIMACS file. It gives no costs if all are 1."""
    yield from _label_comments("c", instance)
    yield f"p edge {len(instance.labels)} {len(instance.edges)}"
    if not has_unit_costs(instance):
        yield from (f"n {v} {exact_text(cost)}" for v, cost in enumerate(instance.costs, 1))
    yield from (f"e {u} {v}" for u, v in _numbered_edges(instance))


def pace(instance: Instance) -> Iterator[str]:
    """Yield the lines of a PACE file."""
    yield from _label_comments("c", instance)
    yield f"p tw {len(instance.labels)} {len(instance.edges)}"
    yield from (f"{u} {v}" for u, v in _numbered_edges(instance))


def metis(instance: Instance) -> Iterator[str]:
    """Yield the lines of a METIS file, whose format 010 has a whole cost before the neighbours."""
    weighted = has_whole_costs(instance) and not has_unit_costs(instance)
    yield from _label_comments("%", instance)
    yield f"{len(instance.labels)} {len(instance.edges)}{' 010' if weighted else ''}"
    for cost, neighbours in zip(instance.costs, instance.neighbours(), strict=True):
        numbers = [str(v + 1) for v in neighbours]
        yield " ".join([exact_text(cost), *numbers] if weighted else numbers)


def matrix_market(instance: Instance) -> Iterator[str]:
    """Yield the lines of a symmetric matrix, which lists the entries below its diagonal."""
    order = len(instance.labels)
    yield "%%MatrixMarket matrix coordinate pattern symmetric"
    yield from _label_comments("%", instance)
    yield f"{order} {order} {len(instance.edges)}"
    yield from (f"{v} {u}" for u, v in _numbered_edges(instance))


def sparse6(instance: Instance) -> Iterator[str]:
    """Yield the one line of a sparse6 file."""
    import networkx as nx

    graph: nx.MultiGraph[int] = nx.empty_graph(len(instance.labels), nx.MultiGraph)
    graph.add_edges_from(instance.edges)
    yield nx.to_sparse6_bytes(graph).decode().rstrip("\n")


def graph6(instance: Instance) -> Iterator[str]:
    """Yield the one line of a graph6 file, for fewer than 2^18 vertices.

    networkx would visit every pair of vertices. This only sets a bit for each edge.
    """
    order = len(instance.labels)
    if order <= _MOST_IN_ONE_CHARACTER:
        digits = bytearray([order])
    else:
        digits = bytearray([63, order >> 12, order >> 6 & 63, order & 63])
    start = len(digits)
    digits += bytes((order * (order - 1) // 2 + 5) // 6)
    for u, v in map(sorted, instance.edges):
        digit, bit = divmod(v * (v - 1) // 2 + u, 6)
        digits[start + digit] |= 32 >> bit
    characters = bytes((value + _GRAPH6_OFFSET) % 256 for value in range(256))
    yield ">>graph6<<" + digits.translate(characters).decode()
