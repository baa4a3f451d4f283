"""The rule for shaving and bond reduction.

Rule `reduction` (Sections 3.1 and 3.2): only vertices that lie in no diamond are shaved, only
reducible vertices become internal to a bond, and each iteration starts from a reduced graph: one in
which every vertex has at least three neighbours or three parallel edges.

A trace has one of two forms. If the run *keeps* its reduced graph, it lists each local step:

    shave         deletes a branch vertex with at most one neighbour and at most two edges;
    bond          splices a branch vertex with two neighbours, and at most two edges to each;
    block_shave   deletes any vertex of H that lies in no diamond.

If the run reduces *afresh*, as the paper does, it names only the branch vertices. The checker then
shaves the graph itself, and checks that all other vertices fall into bonds between the named ones.

A local step is checked in constant time. Block shaving, and reducing afresh, take a pass over H in
each iteration.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Iterable
from typing import assert_never

from core.events import Label, ReductionApplied
from tracer.log.text import count
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.fold import State
from tracer.state.graph import Graph
from tracer.verify.rules import MAX_VERTICES_REPORTED, RuleError, quote, quote_list
from tracer.verify.trace.details.phrases import listed

_SHAVING = (
    "Shaving keeps exactly the vertices of those blocks of G - X that have more edges than "
    "vertices, with parallel edges counted one by one."
)
_REDUCIBLE = (
    "A vertex is internal to a bond exactly if it has two neighbours and at most two edges to "
    "each, once the bonds around it are reduced. A bond with a cycle counts as two edges. "
    "Reduction goes on until no such vertex is left."
)


class ReductionRules:
    """Checks the reductions of a run, and applies them to its state."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._read_changed_pairs = state.graph.changed_pairs.subscribe()
        self._in_diamonds: set[Label] = set()
        """The vertices that lay in a diamond at the last pass over the blocks of H."""
        self._x_size_at_pass: int | None = None
        """The size of X at that pass. Only a change of X changes what lies in a diamond."""
        self._x_size_at_naming: int | None = None
        """The size of X when a run that reduces afresh last named its branch vertices."""

    def check_and_apply(self, event: ReductionApplied) -> None:
        """Apply the reductions of the event, and raise at the first that is not legal."""
        match event.kind:
            case "bond":
                self._splice(event.vertices)
            case "shave":
                self._shave(event.vertices)
            case "block_shave":
                self._shave_blocks(event.vertices)
            case "afresh":
                self._reduce_afresh(event)
            case _:
                assert_never(event.kind)

    def end_phase(self) -> None:
        """Make sure that H is ready for the next iteration, now that X has stopped growing.

        If the run reduces afresh, shave H. Otherwise, raise if the trace has left a step undone.
        """
        state = self._state
        changed_pairs = self._read_changed_pairs()  # Always read, so that they do not pile up.
        if state.afresh:
            state.shave()
        elif state.ledger.inequalities:
            _check_reduced(state.graph, (v for ends in changed_pairs for v in ends))
        else:
            _check_reduced(state.graph, state.costs)

    def require_branch_vertices_named(self) -> None:
        """Raise if a run that reduces afresh has not named its branch vertices for this X."""
        if self._state.afresh and self._x_size_at_naming != len(self._state.x):
            text = "the iteration does not name its branch vertices"
            raise RuleError("reduction", f"{text}, which it must at first and whenever X has grown")

    def _splice(self, vertices: Iterable[Label]) -> None:
        graph = self._state.graph
        for v in vertices:
            if not graph.can_splice(v):
                _require_in_h(graph, v)
                text = "a bond reduction needs two neighbours and at most two edges to each"
                raise RuleError("reduction", f"{text}, but {_describe(graph, v)}", [v])
            self._state.splice(v)

    def _shave(self, vertices: Iterable[Label]) -> None:
        graph = self._state.graph
        for v in vertices:
            if not graph.can_shave(v):
                _require_in_h(graph, v)
                text = "shaving needs at most one neighbour and at most two edges"
                raise RuleError("reduction", f"{text}, but {_describe(graph, v)}", [v])
            graph.delete(v)

    def _shave_blocks(self, vertices: Iterable[Label]) -> None:
        graph = self._state.graph
        for v in vertices:
            _require_in_h(graph, v)
            if self._lies_in_a_diamond(v):
                raise RuleError("reduction", f"{quote(v)} is shaved, but lies in a diamond", [v])
            graph.delete(v)

    def _reduce_afresh(self, event: ReductionApplied) -> None:
        state, graph = self._state, self._state.graph
        branch = Counter(event.vertices)
        for v, times in branch.items():
            if times > 1:
                raise RuleError("reduction", f"{quote(v)} is named twice", [v])
            if v not in graph:
                why = "is in X" if v in state.x else "lies in no diamond, and so is shaved"
                text = f"{quote(v)} is called a branch vertex, but {why}"
                raise RuleError("reduction", text, [v], details=[_SHAVING], source="Section 3.1")
        state.apply(event)
        if unnamed := [v for v in graph.branch if v not in branch]:
            text = (
                f"{quote_list(unnamed)} cannot be inside a bond between the named branch vertices"
            )
            why = _describe(graph, unnamed[0])
            details = [
                f"{quote(unnamed[0])} lies in a diamond, so it must be named or be inside a bond.",
                _SHAVING,
                _REDUCIBLE,
            ]
            vertices = unnamed[:MAX_VERTICES_REPORTED]
            raise RuleError("reduction", f"{text}: {why}", vertices, details=details)
        _check_reduced(graph, branch)
        self._x_size_at_naming = len(state.x)

    def _lies_in_a_diamond(self, v: Label) -> bool:
        """Return whether v lies in a diamond of H, with at most one pass over H for each X.

        H only shrinks, so a vertex that lay in no diamond at an earlier pass needs no new one.
        """
        x_size = len(self._state.x)
        may_be_outdated = self._x_size_at_pass != x_size and v in self._in_diamonds
        if self._x_size_at_pass is None or may_be_outdated:
            graph = self._state.graph
            self._in_diamonds = vertices_in_diamonds(graph.input_subgraph(graph))
            self._x_size_at_pass = x_size
        return v in self._in_diamonds


def _require_in_h(graph: Graph, v: Label) -> None:
    if v not in graph:
        raise RuleError("reduction", f"{quote(v)} is reduced, but has left H already", [v])


def _check_reduced(graph: Graph, vertices: Iterable[Label]) -> None:
    """Raise if one of the vertices is a branch vertex that could still be shaved or spliced."""
    for v in vertices:
        if graph.can_shave(v) or graph.can_splice(v):
            text = f"the graph is not reduced yet: {_describe(graph, v)}"
            if graph.can_shave(v):
                raise RuleError("reduction", text, [v], details=[_SHAVING], source="Section 3.1")
            raise RuleError("reduction", text, [v], details=[_REDUCIBLE], source="Section 3.2")


def _describe(graph: Graph, v: Label) -> str:
    if v not in graph.branch:
        return f"{quote(v)} is internal"
    text = f"{quote(v)} has {count(graph.degree[v], 'edge')}"
    each = [f"{edges} to {quote(w)}" for w, edges in graph.branch[v].items()]
    return f"{text} ({listed(each, ', ')})" if each else text
