"""The rules for the list L, on which the paper's bounds on the ratios rest.

A *triple* is a cycle of a piece, given by its top handle, its bottom handle and its two ends
(Section 5.2.2). L remembers the cycles that have been in a support graph, so that their top handle
stays the cheaper one. t(C) and b(C) are the least residual costs inside the top and the bottom.

Rule `list`: in its first pass (Section 5.2.5), L gains exactly those cycles of the support's pieces
that have an internal vertex and are not in L yet. In its second pass (Section 5.2.7), L loses
exactly those triples of which a handle has left H.

Rule `handle-order` (Section 5.2.2): a triple joins L with t(C) <= b(C), where the residual costs
are those from before y was raised. In a tie, either handle may be the top. The rules `collision`
and `consistency` then keep t(C) <= b(C) for as long as the triple is in L.

Neither pass goes through all of L. The first looks at the cycles whose coefficients were just
checked, and the second at the handles that the graph's journal lists as deleted. But a run that
reduces afresh has all of L looked up again whenever it names its branch vertices.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Iterable

from attrs import define

from core.events import Label, ListUpdated, Triple
from tracer.state.fold import State, TripleKey, triple_key
from tracer.state.graph import Cycle, Graph, VertexGroup, ends_of
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.coefficients import OrientedCycle
from tracer.verify.trace.details.phrases import between, cycle_phrase, triple_phrase

_FIRST_PASS, _SECOND_PASS = "Section 5.2.5", "Section 5.2.7"


@define(eq=False)
class ListedTriple:
    """A triple of L, with its handles as groups of the checker's own graph."""

    triple: Triple
    top: VertexGroup
    bottom: VertexGroup | None
    """None if the bottom handle is trivial, that is, a single edge."""
    internal: tuple[Label, ...]
    """The internal vertices of both handles."""
    was_in_bond: bool
    """Whether the cycle has been inside a bond, and not only two paths between branch vertices."""

    @property
    def handles(self) -> tuple[VertexGroup, ...]:
        """The handles that have internal vertices."""
        return (self.top,) if self.bottom is None else (self.top, self.bottom)


def handle_names(triple: Triple) -> list[Label]:
    """Return the one or two vertices by which a triple names its handles, the top first."""
    return [triple.top] if triple.bottom is None else [triple.top, triple.bottom]


def triple_vertices(triple: Triple) -> list[Label]:
    """Return all the vertices that a triple names, to report with a violation."""
    return [*handle_names(triple), *triple.ends]


def describes_cycle(graph: Graph, triple: Triple, cycle: Cycle) -> bool:
    """Return whether the triple has the ends and the handles of the cycle, either one as top."""
    handles = [graph.group_of.get(v) for v in handle_names(triple)]
    same_handles = len(handles) == len(cycle.handles) and set(handles) == set(cycle.handles)
    return same_handles and ends_of(*triple.ends) == cycle.ends


def _list_error(text: str, triple: Triple, why: str, source: str) -> RuleError:
    return RuleError("list", text, triple_vertices(triple), details=[why], source=source)


class ListRules:
    """Keeps the checker's own copy of L, and checks the trace's updates against it."""

    def __init__(self, state: State, cases: Counter[str]) -> None:
        self._state = state
        self._graph = state.graph
        self._cases = cases
        self._read_removed_groups = state.graph.removed_groups.subscribe()
        self.triple_of: dict[VertexGroup, ListedTriple] = {}
        """The triples of L, by each of their handles. Those in `split` are not here."""
        self.split: list[ListedTriple] = []
        """The triples of L that have a branch vertex inside a handle. This can happen only in a run
        that reduces afresh."""
        self.in_gap = False
        """Whether the current support graph has such a vertex. The paper does not say what L then
        requires, so some rules are suspended for this iteration (see `gaps.py`)."""
        self._to_add: dict[VertexGroup, OrientedCycle] = {}
        """The cycles that the first pass must still add, by each of their handles."""
        self._to_remove: dict[TripleKey, ListedTriple] = {}
        """The triples that the second pass must still remove."""

    def find_handles_again(self) -> None:
        """Look up the handles of all triples, since reducing afresh may have made new groups."""
        triples = dict.fromkeys([*self.triple_of.values(), *self.split])
        self.triple_of = {}
        self.split = []
        for old in triples:
            if any(v in self._graph.branch for v in old.internal):
                self.split.append(old)
            else:
                new = self._insert(old.triple)
                new.was_in_bond |= old.was_in_bond

    def expect_cycles(self, cycles: Iterable[OrientedCycle]) -> None:
        """Note that the first pass must add those of the support's cycles that are not in L."""
        for oriented in cycles:
            if oriented.top not in self.triple_of:
                self._to_add.update(dict.fromkeys(oriented.cycle.handles, oriented))

    def is_top(self, handle: VertexGroup) -> bool:
        """Return whether this is the top handle of its cycle, which is in L or about to join it."""
        return (self.triple_of.get(handle) or self._to_add[handle]).top is handle

    def check_update(self, event: ListUpdated) -> None:
        """Raise unless each triple that the event adds or removes is one that its pass must."""
        misplaced = event.removed if event.pass_number == 1 else event.added
        if misplaced:
            text = "the first pass only adds triples, and the second only removes them"
            raise RuleError("list", text, triple_vertices(misplaced[0]))
        self._cases["list"] += len(event.added) + len(event.removed)
        self._cases["handle-order"] += len(event.added)
        for triple in event.added:
            self._check_addition(triple)
        self._find_broken_triples()
        for triple in event.removed:
            if self._to_remove.pop(triple_key(triple), None) is None:
                text = f"L has no broken triple with the top handle through {quote(triple.top)}"
                raise _list_error(text, triple, self._why_not_broken(triple), _SECOND_PASS)

    def end_first_pass(self) -> None:
        """Raise if L lacks a cycle of the support. In a gap of the paper, it may."""
        if self.in_gap:
            self._to_add = {}
        if self._to_add:
            missing = next(iter(self._to_add.values()))
            through = missing.cycle.cheapest_vertices()
            text = f"L does not gain the cycle through {quote(*through)}"
            why = (
                f"The support has this cycle {between(missing.cycle.ends)}, with the top handle "
                f"through {quote(missing.top.cheapest)}. Before the tight vertices join X, L gains "
                "each new cycle of the support that has an internal vertex, even if its bottom "
                "handle is a single edge. The support of a sparsity inequality is all of H."
            )
            raise RuleError("list", text, through, details=[why], source=_FIRST_PASS)

    def end_second_pass(self) -> None:
        """Raise if L still has a triple of which a handle has left H."""
        self.in_gap = False
        self._find_broken_triples()
        if self._to_remove:
            listed = next(iter(self._to_remove.values()))
            text = f"L keeps the triple {triple_phrase(listed.triple)}, which has left H"
            raise _list_error(text, listed.triple, self._why_broken(listed), _SECOND_PASS)

    def _check_addition(self, triple: Triple) -> None:
        """Add a triple to L. Raise unless it is an expected cycle and has t(C) <= b(C)."""
        top = self._graph.group_of.get(triple.top)
        expected = None if top is None else self._to_add.get(top)
        if expected is None or not describes_cycle(self._graph, triple, expected.cycle):
            text = f"the triple with the top handle through {quote(triple.top)} is not a cycle"
            text += " of the support that L lacks"
            raise _list_error(text, triple, self._why_not_new(triple, expected), _FIRST_PASS)
        if expected.difference and top is not expected.top:
            text = (
                f"the handle through {quote(triple.top)} is called top, "
                "but t(C) - b(C) was positive"
            )
            why = [
                "The top handle is the one with the least residual cost before y rises. That was "
                f"the handle through {quote(expected.top.cheapest)}."
            ]
            vertices = triple_vertices(triple)
            raise RuleError("handle-order", text, vertices, expected.difference, 0, details=why)
        for handle in expected.cycle.handles:
            del self._to_add[handle]
        self._insert(triple)

    def _why_not_new(self, triple: Triple, expected: OrientedCycle | None) -> str:
        """Say why the first pass may not add a triple. `expected` is a new cycle with its top."""
        if expected is not None:
            return f"The support has {cycle_phrase(self._state, expected.cycle)} instead."
        top = self._graph.group_of.get(triple.top)
        if top in self.triple_of:
            known = triple_phrase(self.triple_of[top].triple)
            return (
                f"L has that handle already, in the triple {known}. "
                "A cycle joins L once, and keeps its top handle even in a tie."
            )
        return f"{quote(triple.top)} is inside no handle of a double piece of the support."

    def _why_not_broken(self, triple: Triple) -> str:
        """Say why the second pass may not remove a triple."""
        intact = all(v in self._graph for v in triple_vertices(triple))
        if intact and triple_key(triple) in self._state.triples:
            return (
                f"No vertex of the triple {triple_phrase(triple)} has joined X or been shaved, so "
                "it stays in L."
            )
        return f"L has no triple {triple_phrase(triple)}. It must be named as when it was added."

    def _why_broken(self, listed: ListedTriple) -> str:
        """Say why the second pass must remove a triple."""
        vertices = [*listed.internal, *listed.triple.ends]
        if in_x := [v for v in vertices if v in self._state.x]:
            cause = f"X now has {quote_list(in_x)}"
        else:
            cause = f"shaving removes {quote_list([v for v in vertices if v not in self._graph])}"
        return f"A triple leaves L once any of its vertices joins X or is shaved. Here {cause}."

    def _insert(self, triple: Triple) -> ListedTriple:
        handles = [self._graph.group_of[v] for v in handle_names(triple)]
        top = handles[0]
        bottom = None if triple.bottom is None else handles[1]
        internal = tuple(v for handle in handles for v in handle.members)
        listed = ListedTriple(triple, top, bottom, internal, isinstance(top.owner, Cycle))
        self.triple_of.update(dict.fromkeys(handles, listed))
        return listed

    def _find_broken_triples(self) -> None:
        """Move the triples of which a handle has left H to those that must be removed."""
        for group in self._read_removed_groups():
            if (listed := self.triple_of.get(group)) is not None:
                self._to_remove[triple_key(listed.triple)] = listed
                for handle in listed.handles:
                    del self.triple_of[handle]
        for listed in list(self.split):
            if not all(v in self._graph for v in listed.internal):
                self._to_remove[triple_key(listed.triple)] = listed
                self.split.remove(listed)
