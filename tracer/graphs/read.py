"""A graph file and its costs, as an instance."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

from attrs import frozen

from core.events import Exact
from core.problem import Instance
from tracer.errors import InputError, excerpt
from tracer.graphs.costs import parse_cost
from tracer.graphs.text import read_lines

Parallel = Literal["keep", "merge"]


@frozen
class Loaded:
    instance: Instance
    format: str
    cost_source: str
    notices: list[str]


def read_graph(path: str, weights: str | None = None, parallel: Parallel | None = None) -> Loaded:
    index: dict[str, int] = {}
    pairs = [
        (index.setdefault(u, len(index)), index.setdefault(v, len(index)))
        for _, u, v in _rows(path, "two labels")
    ]
    edges = [(u, v) for u, v in pairs if u != v]
    notices = [f"dropped {loops} loop(s)"] if (loops := len(pairs) - len(edges)) else []
    if parallel == "merge":
        edges = list(Counter((min(edge), max(edge)) for edge in edges))
    costs: dict[str, Exact] = {}
    for line, label, cost in _rows(weights, "a label and a cost") if weights else ():
        try:
            if label in costs or label not in index:
                fault = "has a cost already" if label in costs else "is not in the graph"
                raise ValueError(f"the vertex {excerpt(label)} {fault}")
            costs[label] = parse_cost(cost)
        except ValueError as error:
            raise InputError(str(weights), line, str(error)) from None
    if weights and len(costs) < len(index):
        notices.append(f"{len(index) - len(costs)} vertices have no cost in {weights}, and cost 1")
    instance = Instance(list(index), [costs.get(label, Exact(1)) for label in index], edges)
    return Loaded(
        instance, "edge list", f"costs from {weights}" if weights else "unit costs", notices
    )


def _rows(path: str, expected: str) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(read_lines(path), 1):
        if (fields := line.split()) and not fields[0].startswith("#"):
            if len(fields) != 2:
                raise InputError(path, number, f"expected {expected}, found {excerpt(line)}")
            yield number, fields[0], fields[1]
