"""Infers the list L (Sections 5.2.5 to 5.2.7) of a run that does not log it."""

from collections.abc import Callable, Iterable

from core.events import Label, Triple
from tracer.importing.duals import Residual, is_tied, top_first
from tracer.state.graph import Cycle, Graph, VertexGroup


class InferredList:
    """The list L. `goes_on_top` says of two tied handles whether the first was the run's top."""

    def __init__(self, goes_on_top: Callable[[VertexGroup, VertexGroup], bool]) -> None:
        self._goes_on_top = goes_on_top
        self._handles: dict[Triple, list[list[Label]]] = {}
        self._triple_of: dict[Label, Triple] = {}

    @property
    def tops(self) -> set[Label]:
        """A vertex of the top handle of each triple."""
        return {triple.top for triple in self._handles}

    def add(self, cycles: Iterable[Cycle], residual: Residual) -> list[Triple]:
        """Add the cycles that L lacks, and return their triples. Call this before y is raised."""
        added = []
        for cycle in cycles:
            if any(handle.representative in self._triple_of for handle in cycle.handles):
                continue
            handles = top_first(cycle, residual)
            if is_tied(cycle, residual) and not self._goes_on_top(*handles):
                handles.reverse()
            top, *bottom = (handle.representative for handle in handles)
            triple = Triple(cycle.ends, top, bottom[0] if bottom else None)
            self._handles[triple] = [list(handle.members) for handle in handles]
            self._triple_of |= {v: triple for handle in handles for v in handle.members}
            added.append(triple)
        return added

    def remove_broken(self, graph: Graph) -> list[Triple]:
        """Remove the triples of which a vertex has left H, and return them."""
        broken = dict.fromkeys(triple for v, triple in self._triple_of.items() if v not in graph)
        for triple in broken:
            for handle in self._handles.pop(triple):
                for v in handle:
                    del self._triple_of[v]
        return list(broken)

    def in_insertion_order(self, tight: list[Label]) -> list[Label]:
        """Return tight vertices in an order that Section 5.2.6 allows."""
        triples = dict.fromkeys(self._triple_of[v] for v in tight if v in self._triple_of)
        joining = set(tight)
        turns = [[[v for v in each if v in joining] for each in self._handles[t]] for t in triples]
        turns.sort(key=lambda handles: -sum(map(bool, handles)))
        outside = [v for v in tight if v not in self._triple_of]
        return outside + [v for handles in turns for handle in handles for v in handle]
