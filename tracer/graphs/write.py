"""Writing an instance as files that read back as the same graph.

Each edge has its smaller end first, so that two parallel edges cannot pass for opposite arcs.
"""

import re
from collections.abc import Iterator

from core.problem import Instance
from tracer.log.numbers import exact_text

_NEEDS_NO_QUOTES = re.compile(r"\w[\w.:+-]*")


def _quoted(label: str) -> str:
    return label if _NEEDS_NO_QUOTES.fullmatch(label) else '"' + label.replace('"', '""') + '"'


def renumbered_as_written(instance: Instance) -> Instance:
    """Return the instance with its vertices numbered as they are when its edge list is read back.

    The solver breaks ties by these numbers, so a run on the result matches a run on the file.
    """
    new_index: dict[int, int] = {}
    for edge in instance.edges:
        for v in sorted(edge):
            new_index.setdefault(v, len(new_index))
    for v in range(len(instance.labels)):
        new_index.setdefault(v, len(new_index))
    labels = [instance.labels[v] for v in new_index]
    costs = [instance.costs[v] for v in new_index]
    edges = [(new_index[min(edge)], new_index[max(edge)]) for edge in instance.edges]
    return Instance(labels, costs, edges)


def edge_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of an edge list. An isolated vertex is written as a loop."""
    labels = [_quoted(label) for label in instance.labels]
    linked = {v for edge in instance.edges for v in edge}
    loops = [(v, v) for v in range(len(labels)) if v not in linked]
    for u, v in (*instance.edges, *loops):
        yield f"{labels[min(u, v)]} {labels[max(u, v)]}\n".encode()


def weight_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of a weights file: a label and an exact cost on each."""
    for label, cost in zip(instance.labels, instance.costs, strict=True):
        yield f"{_quoted(label)} {exact_text(cost)}\n".encode()


def dimacs_lines(instance: Instance) -> Iterator[bytes]:
    """Yield the lines of a DIMACS file, costs included. Numbers from 1 replace the labels."""
    yield f"p edge {len(instance.labels)} {len(instance.edges)}\n".encode()
    for v, cost in enumerate(instance.costs, 1):
        yield f"n {v} {exact_text(cost)}\n".encode()
    for u, v in instance.edges:
        yield f"e {min(u, v) + 1} {max(u, v) + 1}\n".encode()
