"""Rules for shaving and bond reduction."""

from collections.abc import Iterable

from core.events import Label, ReductionApplied
from tracer.checker.blocks import in_diamonds
from tracer.checker.rules import Breach, named
from tracer.state.fold import State
from tracer.state.graph import Graph


def follow_reduction(state: State, event: ReductionApplied) -> None:
    """Apply the event, one vertex at a time, each only if that is legal."""
    graph = state.graph
    marked: set[Label] = set()
    if event.kind == "block_shave":
        marked = in_diamonds(graph.input_graph([*graph.branch, *graph.part_of]))
    for v in event.vertices:
        if v not in graph:
            raise Breach("reduction", f"{named(v)} is reduced, but has left H already", [v])
        if v in marked:
            raise Breach("reduction", f"{named(v)} is shaved, but lies in a diamond", [v])
        if event.kind == "shave" and not graph.can_shave(v):
            text = "shaving needs at most one neighbour and at most two edges"
            raise Breach("reduction", f"{text}, but {_describe(graph, v)}", [v])
        if event.kind == "bond" and not graph.can_splice(v):
            text = "a bond reduction needs two neighbours and at most two edges to each"
            raise Breach("reduction", f"{text}, but {_describe(graph, v)}", [v])
        state.reduce(event.kind, v)


def check_reduced(graph: Graph, vertices: Iterable[Label]) -> None:
    """Each of these that is a branch vertex has three neighbours or a triple edge."""
    for v in vertices:
        if graph.can_shave(v) or graph.can_splice(v):
            raise Breach("reduction", f"the graph is not reduced yet: {_describe(graph, v)}", [v])


def _describe(graph: Graph, v: Label) -> str:
    if v not in graph.branch:
        return f"{named(v)} is internal"
    return f"{named(v)} has {graph.degree[v]} edge(s) to {len(graph.branch[v])} neighbour(s)"
