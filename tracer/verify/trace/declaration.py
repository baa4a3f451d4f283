"""Rules for the events that declare the input graph."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from attrs import frozen

from core.events import EdgesDeclared, Exact, Label, RunStarted, VerticesDeclared
from tracer.state.fold import State
from tracer.state.graph import ends_of
from tracer.verify.rules import RuleError, named


@frozen
class KnownGraph:
    """The graph that a trace ought to be about."""

    costs: Mapping[str, Exact]
    edges: Sequence[tuple[str, str]]

    @classmethod
    def numbered(
        cls, labels: Sequence[str], costs: Sequence[Exact], edges: Iterable[tuple[int, int]]
    ) -> "KnownGraph":
        return cls(
            dict(zip(labels, costs, strict=True)), [(labels[u], labels[v]) for u, v in edges]
        )


def check_options(start: RunStarted) -> None:
    if start.options.reduction == "afresh" and start.options.shaving != "exact":
        raise RuleError("algorithm", 'a run that reduces afresh has "shaving": "exact"')


def check_vertices(state: State, start: RunStarted, event: VerticesDeclared) -> None:
    usual = next(iter((state.costs or event.costs).values()), None)
    for label, cost in event.costs.items():
        v = Label(label)
        if v in state.costs:
            raise RuleError("input-graph", f"the vertex {named(v)} is declared twice", [v])
        if cost < 0:
            raise RuleError(
                "input-graph", f"the vertex {named(v)} has the negative cost {cost}", [v]
            )
        if start.algorithm == "unweighted" and cost != usual:
            text = f"the unweighted algorithm needs equal costs, but not so the cost of {named(v)}"
            raise RuleError("algorithm", text, [v], cost, usual)
    if len(state.costs) + len(event.costs) > start.vertices:
        check_count("vertices", start.vertices, len(state.costs) + len(event.costs))


def check_edges(state: State, start: RunStarted, event: EdgesDeclared) -> None:
    for u, v in event.edges:
        if u == v:
            raise RuleError("input-graph", f"there is a loop at {named(v)}", [v])
    if state.graph.edge_count + len(event.edges) > start.edges:
        check_count("edges", start.edges, state.graph.edge_count + len(event.edges))


def check_count(what: str, announced: int, declared: int) -> None:
    if announced != declared:
        text = f"run_started announces another number of {what} than are declared"
        raise RuleError("input-graph", text, (), announced, declared)


class SameGraph:
    """Compares the declarations with a known graph. Each method gives the first difference."""

    def __init__(self, known: KnownGraph) -> None:
        self._costs = {Label(v): cost for v, cost in known.costs.items()}
        self._edges = Counter(ends_of(Label(u), Label(v)) for u, v in known.edges)

    def vertices(self, event: VerticesDeclared) -> RuleError | None:
        for label, cost in event.costs.items():
            v = Label(label)
            if v not in self._costs:
                return RuleError("same-graph", f"the given graph has no vertex {named(v)}", [v])
            if cost != self._costs[v]:
                text = f"the given graph has another cost for {named(v)}"
                return RuleError("same-graph", text, [v], cost, self._costs[v])
        return None

    def all_vertices(self, state: State) -> RuleError | None:
        for v in self._costs:
            if v not in state.costs:
                return RuleError("same-graph", f"the trace lacks the vertex {named(v)}", [v])
        return None

    def edges(self, state: State, event: EdgesDeclared) -> RuleError | None:
        for u, v in event.edges:
            if state.graph.input_edges(u, v) > self._edges[ends_of(u, v)]:
                return self._edges_differ(state, u, v)
        return None

    def all_edges(self, state: State) -> RuleError | None:
        for (u, v), count in self._edges.items():
            if u in state.costs and state.graph.input_edges(u, v) < count:
                return self._edges_differ(state, u, v)
        return None

    def _edges_differ(self, state: State, u: Label, v: Label) -> RuleError:
        ends = ends_of(u, v)
        text = f"the given graph has another number of edges between {named(u)} and {named(v)}"
        return RuleError("same-graph", text, ends, state.graph.input_edges(u, v), self._edges[ends])
