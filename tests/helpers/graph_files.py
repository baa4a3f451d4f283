"""Graph files for tests, written from text and read back."""

from collections import Counter
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tracer.graphs.choices import Choices
from tracer.graphs.read import read_graph


class Reading(NamedTuple):
    edges: Counter
    costs: dict
    format: str
    notices: str


def pairs(edges):
    """From pairs, or from a text such as "ab bc"."""
    return Counter(tuple(sorted(e)) for e in (edges.split() if isinstance(edges, str) else edges))


def read(content, name="graph", weights=None, parallel=None, **choices):
    with TemporaryDirectory() as folder:
        paths = Path(folder, name), Path(folder, "costs")
        for path, data in zip(paths, (content, weights or ""), strict=True):
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
        given = None if weights is None else str(paths[1])
        loaded = read_graph(str(paths[0]), given, parallel, Choices(**choices))
    labels, costs, edges = (getattr(loaded.instance, each) for each in ("labels", "costs", "edges"))
    return Reading(
        pairs((labels[u], labels[v]) for u, v in edges),
        {v: Fraction(str(cost)) for v, cost in zip(labels, costs, strict=True)},
        loaded.format,
        "\n".join(loaded.notices),
    )
