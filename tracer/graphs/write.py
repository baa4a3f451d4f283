"""An instance as files that read back as the same graph.

Each edge has its smaller end first, so that two parallel edges cannot pass for opposite arcs.
"""

import re
from collections.abc import Iterator

from core.problem import Instance
from tracer.log.numbers import exact_text

_PLAIN = re.compile(r"\w[\w.:+-]*")


def _quoted(label: str) -> str:
    return label if _PLAIN.fullmatch(label) else '"' + label.replace('"', '""') + '"'


def as_written(instance: Instance) -> Instance:
    """Numbered as its edge list reads back. The solver breaks ties by these numbers."""
    number: dict[int, int] = {}
    for v in (
        *(end for edge in instance.edges for end in sorted(edge)),
        *range(len(instance.labels)),
    ):
        number.setdefault(v, len(number))
    edges = [(number[min(edge)], number[max(edge)]) for edge in instance.edges]
    return Instance(
        [instance.labels[v] for v in number], [instance.costs[v] for v in number], edges
    )


def edge_lines(instance: Instance) -> Iterator[bytes]:
    """A vertex without edges is written as a loop."""
    labels = [_quoted(label) for label in instance.labels]
    linked = {v for edge in instance.edges for v in edge}
    loops = [(v, v) for v in range(len(labels)) if v not in linked]
    for u, v in (*instance.edges, *loops):
        yield f"{labels[min(u, v)]} {labels[max(u, v)]}\n".encode()


def weight_lines(instance: Instance) -> Iterator[bytes]:
    for label, cost in zip(instance.labels, instance.costs, strict=True):
        yield f"{_quoted(label)} {exact_text(cost)}\n".encode()


def dimacs_lines(instance: Instance) -> Iterator[bytes]:
    """Graph and costs in one stream. Vertices are numbered from 1, whatever their labels."""
    yield f"p edge {len(instance.labels)} {len(instance.edges)}\n".encode()
    for v, cost in enumerate(instance.costs, 1):
        yield f"n {v} {exact_text(cost)}\n".encode()
    for u, v in instance.edges:
        yield f"e {min(u, v) + 1} {max(u, v) + 1}\n".encode()
