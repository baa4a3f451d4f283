"""The rules for the events that declare the input graph.

Rule `input-graph` (a rule of our trace format): the trace declares as many vertices and edges as
`run_started` announces, with no repeated label, no loop and no negative cost.

Rule `algorithm`: the input suits the declared algorithm. Algorithm 1 ("unweighted") needs equal
costs, and a run that reduces afresh shaves exactly, as Section 3.1 does.

Rule `same-graph` (checked only with `--graph`): the declared labels, costs and edges are those of
the graph that the user gives. Parallel edges are counted.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from attrs import frozen

from core.events import EdgesDeclared, Exact, Label, RunStarted, VerticesDeclared
from tracer.state.fold import State
from tracer.state.graph import ends_of
from tracer.verify.rules import RuleError, quote


@frozen
class KnownGraph:
    """The graph that a trace or a certificate must be about, as the user gives it."""

    costs: Mapping[str, Exact]
    """The cost of each vertex, by its label."""
    edges: Sequence[tuple[str, str]]
    """The edges. A pair occurs once for each parallel edge."""

    @classmethod
    def numbered(
        cls, labels: Sequence[str], costs: Sequence[Exact], edges: Iterable[tuple[int, int]]
    ) -> "KnownGraph":
        """Return the graph whose edges are given as pairs of indices into `labels`."""
        return cls(
            dict(zip(labels, costs, strict=True)), [(labels[u], labels[v]) for u, v in edges]
        )


def check_options(start: RunStarted) -> None:
    """Raise if the options of the run contradict each other."""
    if start.options.reduction == "afresh" and start.options.shaving != "exact":
        raise RuleError("algorithm", 'a run that reduces afresh must have "shaving": "exact"')


def check_vertices(state: State, start: RunStarted, event: VerticesDeclared) -> None:
    """Raise unless the vertices are new, not too many, and have costs that the algorithm allows."""
    first_cost = next(iter((state.costs or event.costs).values()), None)
    for label, cost in event.costs.items():
        v = Label(label)
        if v in state.costs:
            raise RuleError("input-graph", f"the vertex {quote(v)} is declared twice", [v])
        if cost < 0:
            text = f"the vertex {quote(v)} has the negative cost {cost}"
            raise RuleError("input-graph", text, [v])
        if start.algorithm == "unweighted" and cost != first_cost:
            text = f"the unweighted algorithm needs equal costs, but that of {quote(v)} differs"
            raise RuleError("algorithm", text, [v], cost, first_cost)
    declared = len(state.costs) + len(event.costs)
    if declared > start.vertices:
        check_count("vertices", start.vertices, declared)


def check_edges(state: State, start: RunStarted, event: EdgesDeclared) -> None:
    """Raise if the event has a loop, or brings more edges than were announced."""
    for u, v in event.edges:
        if u == v:
            raise RuleError("input-graph", f"there is a loop at {quote(v)}", [v])
    declared = state.graph.edge_count + len(event.edges)
    if declared > start.edges:
        check_count("edges", start.edges, declared)


def check_count(what: str, announced: int, declared: int) -> None:
    """Raise unless as many vertices or edges (`what`) are declared as were announced."""
    if announced != declared:
        text = f"run_started announces a different number of {what} than are declared"
        raise RuleError("input-graph", text, (), announced, declared)


class SameGraphRule:
    """Compares the declared graph with a known one. Each check returns its first violation."""

    def __init__(self, known: KnownGraph) -> None:
        self._costs = {Label(v): cost for v, cost in known.costs.items()}
        self._edges = Counter(ends_of(Label(u), Label(v)) for u, v in known.edges)

    def check_vertices(self, event: VerticesDeclared) -> RuleError | None:
        """Check that the known graph has each vertex of the event, at the same cost."""
        for label, cost in event.costs.items():
            v = Label(label)
            if v not in self._costs:
                return RuleError("same-graph", f"the given graph has no vertex {quote(v)}", [v])
            if cost != self._costs[v]:
                text = f"the given graph has a different cost for {quote(v)}"
                return RuleError("same-graph", text, [v], cost, self._costs[v])
        return None

    def check_no_vertex_missing(self, state: State) -> RuleError | None:
        """Check that each vertex of the known graph has been declared."""
        for v in self._costs:
            if v not in state.costs:
                return RuleError("same-graph", f"the trace lacks the vertex {quote(v)}", [v])
        return None

    def check_edges(self, state: State, event: EdgesDeclared) -> RuleError | None:
        """Check that the known graph has each edge of the event, which the state has already."""
        for u, v in event.edges:
            if state.graph.input_edges(u, v) > self._edges[ends_of(u, v)]:
                return self._edges_differ(state, u, v)
        return None

    def check_no_edge_missing(self, state: State) -> RuleError | None:
        """Check that each edge of the known graph has been declared."""
        for (u, v), count in self._edges.items():
            if u in state.costs and state.graph.input_edges(u, v) < count:
                return self._edges_differ(state, u, v)
        return None

    def _edges_differ(self, state: State, u: Label, v: Label) -> RuleError:
        ends = ends_of(u, v)
        text = f"the given graph has a different number of edges between {quote(u)} and {quote(v)}"
        return RuleError("same-graph", text, ends, state.graph.input_edges(u, v), self._edges[ends])
