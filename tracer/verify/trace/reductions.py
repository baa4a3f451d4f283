"""Rules for shaving and bond reduction, in a kept graph and afresh."""

from collections import Counter
from collections.abc import Iterable

from core.events import Label, ReductionApplied
from tracer.state.blocks import in_diamonds
from tracer.state.fold import State
from tracer.state.graph import Graph
from tracer.verify.rules import RuleError, listed, named


class ReductionRules:
    def __init__(self, state: State) -> None:
        self._state = state
        self._rewired = state.graph.rewired.follow()
        self._in_diamonds: set[Label] = set()
        self._marked_at: int | None = None
        """The size of X when `_in_diamonds` was found. Only X changes what lies in a diamond."""
        self._named_at: int | None = None
        """The size of X when the branch vertices were last named."""

    def follow(self, event: ReductionApplied) -> None:
        """Apply the event, as far as that is legal."""
        if event.kind == "afresh":
            self._follow_afresh(event)
        else:
            self._follow_steps(event)

    def close(self) -> None:
        """X has all the vertices of this iteration, and H must be ready for the next."""
        state = self._state
        rewired = (v for ends in self._rewired() for v in ends)
        if state.afresh:
            state.shave()
        else:
            _check_reduced(state.graph, rewired if state.ledger.inequalities else state.costs)

    def require_named(self) -> None:
        """An iteration is about to use the reduced graph."""
        if self._state.afresh and self._named_at != len(self._state.x):
            text = "the iteration does not name its branch vertices"
            raise RuleError("reduction", f"{text}, which it must at first and whenever X has grown")

    def _follow_afresh(self, event: ReductionApplied) -> None:
        state, graph, branch = self._state, self._state.graph, Counter(event.vertices)
        for v, count in branch.items():
            if count > 1:
                raise RuleError("reduction", f"{named(v)} is named twice", [v])
            if v not in graph:
                where = "is in X" if v in state.x else "lies in no diamond, and so is shaved"
                raise RuleError(
                    "reduction", f"{named(v)} is called a branch vertex, but {where}", [v]
                )
        state.apply(event)
        if stuck := [v for v in graph.branch if v not in branch]:
            text = f"{listed(stuck)} cannot be inside a bond between the named branch vertices"
            raise RuleError("reduction", f"{text}: {_describe(graph, stuck[0])}", stuck[:100])
        _check_reduced(graph, branch)
        self._named_at = len(state.x)

    def _follow_steps(self, event: ReductionApplied) -> None:
        state, graph = self._state, self._state.graph
        for v in event.vertices:
            if v not in graph:
                raise RuleError("reduction", f"{named(v)} is reduced, but has left H already", [v])
            if event.kind == "block_shave" and self._lies_in_a_diamond(v):
                raise RuleError("reduction", f"{named(v)} is shaved, but lies in a diamond", [v])
            if event.kind == "shave" and not graph.can_shave(v):
                text = "shaving needs at most one neighbour and at most two edges"
                raise RuleError("reduction", f"{text}, but {_describe(graph, v)}", [v])
            if event.kind == "bond" and not graph.can_splice(v):
                text = "a bond reduction needs two neighbours and at most two edges to each"
                raise RuleError("reduction", f"{text}, but {_describe(graph, v)}", [v])
            state.reduce(event.kind, v)

    def _lies_in_a_diamond(self, v: Label) -> bool:
        """At most one pass over H in an iteration, however its events are split."""
        graph, size = self._state.graph, len(self._state.x)
        if self._marked_at is None or (self._marked_at != size and v in self._in_diamonds):
            self._in_diamonds, self._marked_at = in_diamonds(graph.input_graph(graph)), size
        return v in self._in_diamonds


def _check_reduced(graph: Graph, vertices: Iterable[Label]) -> None:
    """Each of these that is a branch vertex has three neighbours or a triple edge."""
    for v in vertices:
        if graph.can_shave(v) or graph.can_splice(v):
            raise RuleError(
                "reduction", f"the graph is not reduced yet: {_describe(graph, v)}", [v]
            )


def _describe(graph: Graph, v: Label) -> str:
    if v not in graph.branch:
        return f"{named(v)} is internal"
    return f"{named(v)} has {graph.degree[v]} edge(s) to {len(graph.branch[v])} neighbour(s)"
