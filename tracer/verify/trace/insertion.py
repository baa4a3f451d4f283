"""The rules for which vertices join X in an iteration, and in which order.

Rule `tight` (Section 5.1): exactly the vertices that have become tight, that is, whose residual
cost has fallen to 0, join X. In Algorithm 1, exactly the branch vertices of the diamond do.

Rule `insertion-order` (Section 5.2.6): the vertices that are inside no handle of a triple of L go
first. Then each triple has its turn, its top handle before its bottom handle. The triples with a
tight vertex in both handles have their turns before the others. Any order within these limits is
accepted.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from core.events import Label
from tracer.state.fold import State
from tracer.state.graph import VertexGroup
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.details.payments import residual_sentence
from tracer.verify.trace.details.phrases import listed, triple_phrase
from tracer.verify.trace.triples import ListedTriple

_Place = tuple[ListedTriple, bool]
"""Where a vertex is in L: its triple, and whether it is inside the bottom handle."""

_TOP, _BOTTOM = False, True

_ALGORITHM_1 = "Algorithm 1, Section 4.2"
_ALL_ENDS = "X gains the diamond of the reduced graph: all ends of pieces, and no internal vertex."


class InsertionRules:
    """Checks that the `expected` vertices of one iteration join X, in a legal order.

    `triple_of` gives the triple of L for each of its handles.
    """

    def __init__(
        self, state: State, expected: Iterable[Label], triple_of: Mapping[VertexGroup, ListedTriple]
    ) -> None:
        self._state = state
        self._pending: dict[Label, _Place | None] = {}
        """For each vertex that has yet to join X, its place in L, or None if it has none."""
        self._tight_in_both: set[ListedTriple] = set()
        """The triples that are tight in both handles, until their turn is over."""
        for v in expected:
            group = state.graph.group_of.get(v)
            triple = None if group is None else triple_of.get(group)
            if triple is None:
                self._pending[v] = None
            elif group is triple.bottom:
                self._pending[v] = (triple, _BOTTOM)
                self._tight_in_both.add(triple)  # Its top is tight too, since t(C) <= b(C).
            else:
                self._pending[v] = (triple, _TOP)
        self._waiting = Counter(self._pending.values())
        """How many of the pending vertices have each place."""
        self._current: ListedTriple | None = None
        """The triple whose turn it is."""
        self.count_in_triples = len(self._pending) - self._waiting[None]
        """How many of the expected vertices are inside a handle of L."""

    def check(self, v: Label) -> RuleError | None:
        """Raise unless v is expected to join X. Return a violation if it joins out of turn."""
        if v not in self._pending:
            raise self._unexpected(v)
        place = self._pending.pop(v)
        self._waiting[place] -= 1
        if place is None:
            return None
        previous = self._current
        skipped = self._take_turn(*place)
        if skipped is None:
            return None
        text = f"{quote(v)} joins X before {skipped}"
        return RuleError(
            "insertion-order", text, [v], details=self._legal_order(v, place, previous)
        )

    def require_all_inserted(self) -> None:
        """Raise unless every expected vertex has joined X."""
        missing = list(self._pending)
        if not missing:
            return
        if self._is_unweighted():
            text = f"in the diamond just found, but not added to X: {quote_list(missing)}"
            raise RuleError("tight", text, missing, details=[_ALL_ENDS], source=_ALGORITHM_1)
        why = [residual_sentence(self._state, missing[0])]
        if self._state.costs[missing[0]]:
            why.append("All vertices that become tight together join X in the same iteration.")
        else:
            when = "in" if self._state.afresh else "before"
            why.append(f"Every vertex of cost 0 joins X {when} the first iteration, in S or not.")
        text = f"tight, but not added to X: {quote_list(missing)}"
        raise RuleError("tight", text, missing, details=why)

    def _is_unweighted(self) -> bool:
        start = self._state.start
        return start is not None and start.algorithm == "unweighted"

    def _legal_order(self, v: Label, place: _Place, begun: ListedTriple | None) -> Iterator[str]:
        """Give an order that the paper allows for v and the vertices that have yet to join X.

        `begun` is the triple that had the turn before v.
        """
        by_place: dict[_Place | None, list[Label]] = {}
        for w, its_place in {v: place, **self._pending}.items():
            by_place.setdefault(its_place, []).append(w)
        turns = [f"{quote_list(by_place[None])} outside L"] if None in by_place else []
        triples = dict.fromkeys(each[0] for each in by_place if each is not None)
        in_turn = sorted(triples, key=lambda t: (t is not begun, (t, _BOTTOM) not in by_place))
        for triple in in_turn:
            sides = [
                f"{quote_list(by_place[triple, side])} in the {name}"
                for side, name in ((_TOP, "top"), (_BOTTOM, "bottom"))
                if (triple, side) in by_place
            ]
            turns.append(f"{' and then '.join(sides)} of {triple_phrase(triple.triple)}")
        yield (
            "The vertices outside the handles of L go first, then the triples that are tight in "
            "both handles, then the other triples, each with its top before its bottom. L already "
            "has the cycles of this iteration."
        )
        yield f"From here, the paper allows this order: {listed(turns)}."

    def _unexpected(self, v: Label) -> RuleError:
        """Return the violation that says why v may not join X."""
        if v in self._state.x:
            return RuleError("tight", f"{quote(v)} is in X already", [v])
        if not self._is_unweighted() and (residual := self._state.ledger.residual(v)):
            text = f"{quote(v)} is called tight, but has a residual cost"
            why = [residual_sentence(self._state, v)]
            return RuleError("tight", text, [v], 0, residual, details=why)
        text = f"{quote(v)} is not a branch vertex of the diamond just found"
        return RuleError("tight", text, [v], details=[_ALL_ENDS], source=_ALGORITHM_1)

    def _take_turn(self, triple: ListedTriple, in_bottom: bool) -> str | None:
        """Give the turn to the triple, and describe any vertices that should have gone first."""
        previous = self._current
        self._current = triple
        if self._waiting[None]:
            return "a tight vertex that is in no triple of L"
        if in_bottom and self._waiting[triple, _TOP]:
            return "a tight vertex of the top handle of its cycle"
        if previous is not None and previous is not triple:
            if self._waiting[previous, _TOP] or self._waiting[previous, _BOTTOM]:
                return f"the rest of the cycle through {quote(previous.triple.top)}"
            self._tight_in_both.discard(previous)
        if self._tight_in_both and triple not in self._tight_in_both:
            return "the vertices of a cycle that is tight in both handles"
        return None
