"""The two files in which a program gets a graph: an edge list, and a list of costs.

A program breaks its ties by the order of these files, so a fault may show under only one order.
Here an instance therefore stands for its files: its edges are their lines, each with its ends in
that order, and its vertices are the lines of costs. Unlike elsewhere, it may have loops. They are
no part of the graph, but they declare a vertex, and so have their place in the order.
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from attrs import evolve, field, frozen

from core.events import Exact
from core.problem import Instance
from tracer.graphs.writers.tables import isolated_vertices, quoted
from tracer.log.numbers import exact_text

_COMMENT_STARTS = ("#", "%")


@frozen
class Spelling:
    """How labels and costs are written, where a user's files differ from our own way."""

    labels: frozenset[str] = frozenset()
    """Labels that are written without quotes."""
    costs: Mapping[Exact, str] = field(factory=dict, hash=False)
    """The text of a cost, such as `1.5` for 3/2."""

    def edge_lines(self, instance: Instance) -> Iterator[bytes]:
        """Yield the lines of the edge list. An isolated vertex is written as a loop."""
        labels = self._labels(instance)
        for u, v in (*instance.edges, *((v, v) for v in isolated_vertices(instance))):
            yield f"{labels[u]} {labels[v]}\n".encode()

    def weight_lines(self, instance: Instance) -> Iterator[bytes]:
        """Yield the lines of the weights file: a label and a cost on each."""
        for label, cost in zip(self._labels(instance), instance.costs, strict=True):
            yield f"{label} {self.costs.get(cost) or exact_text(cost)}\n".encode()

    def _labels(self, instance: Instance) -> list[str]:
        return [label if label in self.labels else quoted(label) for label in instance.labels]


def without_loops(instance: Instance) -> Instance:
    """Return the graph that the files describe."""
    return evolve(instance, edges=[(u, v) for u, v in instance.edges if u != v])


def as_read(instance: Instance) -> Instance:
    """Return the graph with its vertices numbered as our reader numbers those of the edge list.

    Our solver breaks ties by these numbers, so a run on the result matches a run on the file.
    """
    return without_loops(in_order(instance, [v for edge in instance.edges for v in edge]))


def in_order(instance: Instance, first: list[int]) -> Instance:
    """Return the instance with these vertices first, in this order. Its edges stay in theirs."""
    order = list(dict.fromkeys([*first, *range(len(instance.labels))]))
    number = {v: position for position, v in enumerate(order)}
    return Instance(
        [instance.labels[v] for v in order],
        [instance.costs[v] for v in order],
        [(number[u], number[v]) for u, v in instance.edges],
    )


def with_declarations(instance: Instance) -> Instance:
    """Return the instance with a loop at each vertex first, so that `as_read` keeps its numbers."""
    loops = [(v, v) for v in range(len(instance.labels))]
    return evolve(instance, edges=[*loops, *instance.edges])


def looks_like_arcs(instance: Instance) -> bool:
    """Return whether each edge is listed once in each direction, which our reader takes for one."""
    edges = without_loops(instance).edges
    listed = set(edges)
    return 0 < len(listed) == len(edges) and all((v, u) in listed for u, v in edges)


def as_in_files(instance: Instance, graph: str, weights: str | None) -> tuple[Instance, Spelling]:
    """Return an instance that was read from these paths, with the order and spelling they have.

    The reader keeps the order of the edges. This adds what it drops: the loops, the order of the
    costs, and how both were written. A file that is not two words on each line adds nothing.
    """
    number = {label: v for v, label in enumerate(instance.labels)}
    rows = [(u, v) for u, v in _pairs(graph) if u in number and v in number]
    listed = evolve(instance, edges=[(number[u], number[v]) for u, v in rows])
    unquoted: frozenset[str] = frozenset()
    if without_loops(listed).edges == list(instance.edges):
        instance = listed
        unquoted = frozenset(v for row in rows for v in row if not v.startswith(_COMMENT_STARTS))
    cost_rows = [(number[label], text) for label, text in _pairs(weights) if label in number]
    texts = {}
    for v, text in cost_rows:
        # Only a text that reads as this cost without any option may be written again.
        with suppress(ValueError, ZeroDivisionError):
            if Exact(text) == instance.costs[v]:
                texts[instance.costs[v]] = text
    return in_order(instance, [v for v, _ in cost_rows]), Spelling(unquoted, texts)


def _pairs(path: str | None) -> list[tuple[str, str]]:
    """Return the lines of two words of a file. A pipe cannot be read again, and gives none."""
    if path is None or path == "-" or not os.path.isfile(path):
        return []
    rows = map(str.split, Path(path).read_text("utf-8-sig", errors="replace").splitlines())
    return [(row[0], row[1]) for row in rows if len(row) == 2]
