"""Reading a graph from text or bytes, through a temporary file."""

from collections import Counter
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tracer.graphs.choices import ReadOptions
from tracer.graphs.read import read_graph


class ReadResult(NamedTuple):
    """A graph in terms of its labels, in a form that is easy to compare."""

    edges: Counter
    costs: dict
    format: str
    notices: str


def pairs(edges):
    """Return the multiset of undirected edges, given as pairs or as a text such as "ab bc"."""
    return Counter(tuple(sorted(e)) for e in (edges.split() if isinstance(edges, str) else edges))


def keywords(offer):
    """Return the flags of an offer as keywords of `tracer.read_graph`."""
    answers = {"yes": True, "no": False}
    return {k.replace("-", "_"): answers.get(value, value) for k, value in offer.flags.items()}


def read(content, name="graph", weights=None, parallel=None, **choices):
    """Read `content` as a graph file called `name`, and `weights` as its weights file."""
    with TemporaryDirectory() as folder:
        paths = Path(folder, name), Path(folder, "costs")
        for path, data in zip(paths, (content, weights or ""), strict=True):
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
        given = None if weights is None else str(paths[1])
        loaded = read_graph(str(paths[0]), given, parallel, ReadOptions(**choices))
    instance = loaded.instance
    labels = instance.labels
    return ReadResult(
        pairs((labels[u], labels[v]) for u, v in instance.edges),
        {v: Fraction(str(cost)) for v, cost in zip(labels, instance.costs, strict=True)},
        loaded.format,
        "\n".join(loaded.notices),
    )
