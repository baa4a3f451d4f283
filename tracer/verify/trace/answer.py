"""The rules for reverse delete and for the answer.

Rule `reverse-order` (Section 5.2): reverse delete considers all vertices of X, in the reverse of
the order in which they were added.

Rule `hitting-set` (Sections 2 and 5.2): the main loop ends only when H is empty, and the input
without the answer has no diamond.

Rule `minimal` (Section 5.2): after reverse delete, putting back any one vertex of the answer would
create a diamond. Algorithm 1 has no reverse delete, and is not asked this.

Rule `totals` (a rule of our trace format): `run_finished` states the answer, its cost and the lower
bound that the events before it have established.

The answer is tested on the input graph, so that test does not rely on the reductions. It takes one
linear pass, after the last decision of reverse delete. Only if a diamond is left does a binary
search over the decisions find the one at fault.
"""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from core.events import Exact, Label, ReverseDelete, RunFinished
from tracer.state.blocks import Remainder
from tracer.state.fold import State
from tracer.verify.rules import MAX_VERTICES_REPORTED, RuleError, quote, quote_list
from tracer.verify.trace.details.payments import bound_sum, cost_sum
from tracer.verify.trace.details.phrases import diamond_sentences

DECISION_RULE = (
    "Reverse delete drops a vertex exactly if X without it, and without the vertices dropped "
    "before it, still hits every diamond."
)


class AnswerRules:
    """Follows reverse delete. It is created when the main loop ends, and raises if H is left."""

    def __init__(self, state: State) -> None:
        if state.graph.branch:
            left = list(state.graph.branch)
            text = f"the main loop ends, but a diamond is left among {quote_list(left)}"
            why = chain(
                diamond_sentences(state, left[0], state.graph.__contains__),
                [
                    "The loop goes on while some block of G - X has more edges than vertices, with "
                    "parallel edges counted one by one."
                ],
            )
            raise RuleError("hitting-set", text, left[:MAX_VERTICES_REPORTED], details=why)
        self._state = state
        self._order = list(reversed(state.x))
        """The vertices of X, in the order in which reverse delete must visit them."""
        self._kept = bytearray()
        """For each vertex visited so far, whether it was kept."""
        self._seqs = array("Q")
        """For each vertex visited so far, the `seq` of that event."""

    def check_visit(self, event: ReverseDelete) -> None:
        """Raise unless the event visits the next vertex, and remember its decision."""
        visited = len(self._kept)
        expected = self._order[visited] if visited < len(self._order) else None
        if expected != event.vertex:
            why = "X has been visited in full" if expected is None else f"{quote(expected)} is next"
            text = f"reverse delete visits {quote(event.vertex)}, but {why}"
            v = event.vertex
            raise RuleError("reverse-order", text, [v], v, expected, details=self._due_order())
        self._kept.append(event.kept)
        self._seqs.append(event.seq)

    def require_all_visited(self) -> None:
        """Raise unless reverse delete has visited every vertex of X."""
        if left := self._order[len(self._kept) :]:
            text = f"reverse delete never visits {quote_list(left)}"
            raise RuleError("reverse-order", text, left, details=self._due_order())

    def _due_order(self) -> Iterator[str]:
        order = quote_list(self._order)
        yield f"It visits every vertex of X once, from the last that joined to the first: {order}."

    def check_decisions(self, *, minimal: bool) -> Iterator[tuple[int | None, RuleError]]:
        """Check that what is left of X is a hitting set and, if asked, a minimal one.

        Yield each violation with the `seq` of the decision at fault, or None if no decision is.
        """
        remainder = self._remainder_after(len(self._kept))
        if remainder.diamond is not None:
            yield self._blame_for_diamond()
        elif minimal:
            for v, kept, seq in zip(self._order, self._kept, self._seqs, strict=False):
                if kept and not remainder.would_create_diamond(self._state.graph.input[v]):
                    text = f"{quote(v)} is kept, but the rest hits every diamond"
                    yield (
                        seq,
                        RuleError(
                            "minimal", text, [v], "kept", "not needed", details=[DECISION_RULE]
                        ),
                    )

    def _blame_for_diamond(self) -> tuple[int | None, RuleError]:
        """Find the first decision after which a diamond is left. Later ones cannot remove it."""

        def leaves_diamond(decisions: int) -> bool:
            return self._remainder_after(decisions).diamond is not None

        decisions = bisect_left(range(len(self._kept) + 1), True, key=leaves_diamond)
        block = self._remainder_after(decisions).diamond or []
        text = f"leaves a diamond among {quote_list(block)}"
        paths = diamond_sentences(self._state, block[0], set(block).__contains__)
        if decisions == 0:
            return None, RuleError("hitting-set", f"X {text}", block, details=paths)
        v = self._order[decisions - 1]
        text = f"dropping {quote(v)} {text}"
        why = chain(paths, [DECISION_RULE])
        error = RuleError("hitting-set", text, [v], "dropped", "needed", details=why)
        return self._seqs[decisions - 1], error

    def _remainder_after(self, decisions: int) -> Remainder:
        """Return G - X as it is after the first so many decisions of reverse delete."""
        state = self._state
        never_in_x = (v for v in state.costs if v not in state.x)
        decided = zip(self._order, self._kept[:decisions], strict=False)
        dropped = (v for v, kept in decided if not kept)
        return Remainder(state.graph.input_subgraph(chain(never_in_x, dropped)))


def check_totals(state: State, event: RunFinished) -> Iterator[RuleError]:
    """Yield a violation for each total that is wrong, and for a proof that no bound closes."""
    pending = state.improvement.pending
    if pending.cuts or pending.dual_values or pending.parts:
        yield RuleError("event-order", "no bound_improved closes the inequalities that come before")
    answer = state.answer
    difference = Counter(event.hitting_set)
    difference.subtract(answer)
    if wrong := [v for v, count in difference.items() if count]:
        text = f"the answer and what is left of X differ in {quote_list(wrong)}"
        why = [
            f"The trace states {quote_list(event.hitting_set) or 'no vertex'}, but the events "
            f"before it leave {quote_list(answer) or 'no vertex'}."
        ]
        yield RuleError("totals", text, wrong, details=why, source="Section 5.2")
    cost = cost_of(state, answer)
    if event.cost != cost:
        text, terms = "the cost is not that of X", cost_sum(state, answer)
        yield RuleError("totals", text, (), event.cost, cost, details=terms, source="Section 5.1")
    if event.lower_bound != state.lower_bound:
        text = "the lower bound is not the sum of rhs times y"
        claimed, bound, terms = event.lower_bound, state.lower_bound, bound_sum(state)
        yield RuleError("totals", text, (), claimed, bound, details=terms, source="Section 5.1")


def cost_of(state: State, vertices: list[Label]) -> Exact:
    """Return the total cost of the vertices."""
    return sum((state.costs[v] for v in vertices), Exact(0))
