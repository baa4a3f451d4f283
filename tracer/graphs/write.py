"""Writing an instance as files that read back as the same graph.

Each edge has its smaller end first, so that two parallel edges cannot pass for opposite arcs.
"""

from collections.abc import Collection, Iterator

from core.problem import Instance
from tracer.graphs.writers.tables import edge_rows, quoted
from tracer.log.numbers import exact_text


def without(instance: Instance, removed: Collection[int]) -> Instance:
    """Return the instance without some vertices. The others keep their order."""
    gone = set(removed)
    kept = [v for v in range(len(instance.labels)) if v not in gone]
    index = {v: position for position, v in enumerate(kept)}
    edges = [(index[u], index[v]) for u, v in instance.edges if u in index and v in index]
    return Instance([instance.labels[v] for v in kept], [instance.costs[v] for v in kept], edges)


def edge_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of an edge list. An isolated vertex is written as a loop."""
    return (f"{row}\n".encode() for row in edge_rows(" ", instance))


def weight_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of a weights file: a label and an exact cost on each."""
    for label, cost in zip(instance.labels, instance.costs, strict=True):
        yield f"{quoted(label)} {exact_text(cost)}\n".encode()


def dimacs_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of a DIMACS file, costs included. Numbers from 1 replace the labels."""
    yield f"p edge {len(instance.labels)} {len(instance.edges)}\n".encode()
    for v, cost in enumerate(instance.costs, 1):
        yield f"n {v} {exact_text(cost)}\n".encode()
    for u, v in instance.edges:
        yield f"e {min(u, v) + 1} {max(u, v) + 1}\n".encode()
