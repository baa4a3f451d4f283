"""Rules for reverse delete and for the answer, judged on the input graph alone."""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain, compress

from core.events import Exact, Label, ReverseDelete, RunFinished
from tracer.state.blocks import Remainder
from tracer.state.fold import State
from tracer.verify.rules import RuleError, listed, named


class AnswerRules:
    """Starts when the main loop ends. Breaches that show only later come with their `seq`."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._order = list(reversed(state.x))
        self._kept = bytearray()
        """The decisions so far, on the first vertices of that order."""
        self._seqs = array("Q")
        if state.graph.branch:
            left = list(state.graph.branch)
            text = f"the main loop ends, but a diamond is left among {listed(left)}"
            raise RuleError("hitting-set", text, left[:100])

    def decide(self, event: ReverseDelete) -> None:
        done = len(self._kept)
        due = self._order[done] if done < len(self._order) else None
        if due != event.vertex:
            turn = "X has been visited in full" if due is None else f"{named(due)} is next"
            text = f"reverse delete visits {named(event.vertex)}, but {turn}"
            raise RuleError("reverse-order", text, [event.vertex], event.vertex, due)
        self._kept.append(event.kept)
        self._seqs.append(event.seq)

    def close(self) -> None:
        if left := self._order[len(self._kept) :]:
            raise RuleError("reverse-order", f"reverse delete never visits {listed(left)}", left)

    def judge_decisions(self, *, minimal: bool) -> Iterator[tuple[int | None, RuleError]]:
        """One pass over the graph, or a binary search for the decision at fault."""
        state = self._state
        rest = self._remainder(len(self._kept))
        if rest.diamond is not None:
            counts = range(len(self._kept) + 1)
            count = bisect_left(counts, True, key=lambda k: bool(self._remainder(k).diamond))
            block = self._remainder(count).diamond or []
            text = f"leaves a diamond among {listed(block)}"
            if count:
                v, seq = self._order[count - 1], self._seqs[count - 1]
                text = f"dropping {named(v)} {text}"
                yield seq, RuleError("hitting-set", text, [v], "dropped", "needed")
            else:
                yield None, RuleError("hitting-set", f"X {text}", block)
        elif minimal:
            for v, seq in compress(zip(self._order, self._seqs, strict=False), self._kept):
                if not rest.needs(state.graph.input[v]):
                    text = f"{named(v)} is kept, but the rest hits every diamond"
                    yield seq, RuleError("minimal", text, [v], "kept", "not needed")

    def _remainder(self, decisions: int) -> Remainder:
        state = self._state
        back = (v for v, kept in zip(self._order, self._kept[:decisions], strict=False) if not kept)
        never = (v for v in state.costs if v not in state.x)
        return Remainder(state.graph.input_graph(chain(never, back)))


def judge_totals(state: State, event: RunFinished) -> Iterator[RuleError]:
    chosen, pending = state.answer, state.improvement.pending
    if pending.cuts or pending.prices:
        yield RuleError("event-order", "no bound_improved closes the rows that come before")
    difference = Counter(event.hitting_set)
    difference.subtract(chosen)
    if wrong := [v for v, count in difference.items() if count]:
        text = f"the answer and what is left of X differ in {listed(wrong)}"
        yield RuleError("totals", text, wrong)
    if event.cost != (cost := cost_of(state, chosen)):
        yield RuleError("totals", "the cost is not that of X", (), event.cost, cost)
    if event.lower_bound != (bound := state.lower_bound):
        text = "the lower bound is not the sum of rhs times y"
        yield RuleError("totals", text, (), event.lower_bound, bound)


def cost_of(state: State, vertices: list[Label]) -> Exact:
    return sum((state.costs[v] for v in vertices), Exact(0))
