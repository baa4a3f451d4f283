"""The rules for the `collision` events that follow a raise of y.

A cycle C *collides* (Section 5.2.4) when b(C), the least residual cost inside its bottom handle,
falls to t(C), the least inside its top handle. `deadlines.py` finds the cycles that have collided.

Rule `collision`: the trace reports each of them once, and no other.

Rule `handle-order` (Section 5.2.2): the report names as top the handle that was the top before.
"""

from collections import Counter

from core.events import Collision
from tracer.state.fold import State
from tracer.state.graph import Cycle, VertexGroup
from tracer.verify.rules import RuleError, quote
from tracer.verify.trace.details.phrases import cycle_phrase
from tracer.verify.trace.triples import ListRules, describes_cycle, handle_names, triple_vertices


class CollisionRules:
    """Compares the reported collisions with the real ones."""

    def __init__(self, state: State, triples: ListRules, cases: Counter[str]) -> None:
        self._state = state
        self._graph = state.graph
        self._triples = triples
        self._cases = cases
        self._unreported: dict[VertexGroup, Cycle] = {}
        """The cycles that have collided and are not reported yet, by each of their handles."""

    def expect(self, cycles: list[Cycle]) -> None:
        """Note the cycles that have collided in the latest raise of y."""
        self._unreported = {handle: cycle for cycle in cycles for handle in cycle.handles}

    def check(self, event: Collision) -> None:
        """Raise unless the event reports an expected collision, with the right top handle."""
        self._cases["handle-order"] += 1
        triple, graph = event.cycle, self._graph
        top = graph.group_of.get(triple.top)
        cycle = None if top is None else self._unreported.get(top)
        if top is None or cycle is None or not describes_cycle(graph, triple, cycle):
            text = f"no handles through {quote(*handle_names(triple))} have just collided"
            why = [
                "A cycle collides, and has one event, if it had t(C) < b(C) before y rose and has "
                "t(C) = b(C) now."
            ]
            if top is not None and isinstance(top.owner, Cycle):
                why.append(f"{quote(triple.top)} is in {cycle_phrase(self._state, top.owner)}.")
            raise RuleError("collision", text, triple_vertices(triple), details=why)
        if not self._triples.is_top(top):
            text = f"{quote(triple.top)} is in the bottom handle of the cycle that collided"
            why = ["The handle that was the top before y rose stays the top in a tie."]
            raise RuleError("handle-order", text, triple_vertices(triple), details=why)
        for handle in cycle.handles:
            del self._unreported[handle]
            # The cycle is tied now, so the next inequality must have its coefficients checked.
            graph.touched_vertices.append(handle.representative)

    def require_all_reported(self) -> None:
        """Raise if a cycle has collided and no event has reported it."""
        if self._unreported:
            cycle = next(iter(self._unreported.values()))
            through = cycle.cheapest_vertices()
            text = f"the collision of the handles through {quote(*through)} is not reported"
            why = [
                f"This raise of y has tied {cycle_phrase(self._state, cycle)}. Several cycles can "
                "collide at once, and each has its own event."
            ]
            raise RuleError("collision", text, through, details=why)
