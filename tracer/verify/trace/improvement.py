"""The rules for what follows the paper's run: cheaper answers and higher lower bounds.

None of this is in the paper. An improved answer is checked on the input graph alone. An improved
bound is a second dual solution, over the run's own inequalities and new cuts (`cuts.py`). What it
leaves unpaid of the costs may then be used by parts, each with a branch-and-bound tree
(`tracer.verify.parts`). By weak duality, the value of that dual solution plus the bounds of the
parts is a lower bound.
"""

from collections import Counter
from collections.abc import Iterable
from typing import assert_never

from core import events
from core.events import Exact, Label
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.fold import State
from tracer.state.ledger import ZERO, Ledger
from tracer.verify.limits import NumberLimit
from tracer.verify.parts import PartRules
from tracer.verify.rules import MAX_VERTICES_REPORTED, RuleError, quote, quote_list
from tracer.verify.trace.answer import cost_of
from tracer.verify.trace.cuts import check_cut


class ImprovementRules:
    """Checks the rules `improved-answer`, `cut`, `part`, `tree` and `improved-bound`."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._part: PartRules | None = None
        self._in_parts: set[Label] = set()
        self._dual: tuple[Exact, dict[Label, Exact]] | None = None
        self._limit: NumberLimit | None = None

    def check(self, event: events.ImprovementEvent) -> None:
        """Raise RuleError, or LimitError. Call this before the state applies the event."""
        state, part = self._state, self._part
        if self._limit is None:
            self._limit = NumberLimit(state.costs.values())
        self._limit.admit_all(_summed_numbers(event))
        match event:
            case events.AnswerImproved():
                _check_answer(state, event)
            case events.CutAdded():
                if part is not None:
                    part.walk.require_open()
                check_cut(state.graph.input if part is None else part.graph, event)
                _require_not_negative(event.y, "the y of the cut")
            case events.InequalitiesReused():
                self._check_reuse(event)
            case events.PartOpened():
                _, unpaid = self._close_a_part()
                self._part = PartRules(state.graph.input, event.nodes, unpaid, self._in_parts)
            case events.Branched():
                self._open_part(event).branch(event.vertex)
            case events.LeafClosed():
                self._check_leaf(self._open_part(event), event)
            case events.BoundImproved():
                self._check_bound(event, *self._close_a_part())
                self._part, self._in_parts, self._dual = None, set(), None
            case _:
                assert_never(event)

    def _open_part(self, event: events.TreeEvent) -> PartRules:
        if self._part is None:
            raise RuleError("tree", f"{event.type} needs a part_opened before it")
        return self._part

    def _check_reuse(self, event: events.InequalitiesReused) -> None:
        if self._part is not None:
            raise RuleError("part", "the run's inequalities must be reused before the first part")
        for reused in event.prices:
            if not 1 <= reused.iteration <= len(self._state.ledger.inequalities):
                raise RuleError("improved-bound", f"the run has no inequality {reused.iteration}")
            _require_not_negative(reused.y, f"the y of inequality {reused.iteration}")

    def _check_leaf(self, part: PartRules, event: events.LeafClosed) -> None:
        """Raise unless the leaf's bound is what its cuts prove, exactly or rounded up."""
        proof = self._state.improvement.pending.parts[-1]
        if len(event.cuts) != len(event.ys):
            raise RuleError(
                "tree",
                "the leaf does not have one y for each cut",
                (),
                len(event.ys),
                len(event.cuts),
            )
        if unknown := [number for number in event.cuts if not 1 <= number <= len(proof.cuts)]:
            raise RuleError("tree", f"the part has no cut {unknown[0]}")
        value = part.close_leaf(
            (proof.cuts[number - 1], y) for number, y in proof.dual_values_of(event)
        )
        rounded = part.rounded_up(value)
        if event.lower_bound not in (value, rounded):
            text = "the leaf's bound is not the one that its cuts prove"
            raise RuleError("tree", text, (), event.lower_bound, rounded)

    def _close_a_part(self) -> tuple[Exact, dict[Label, Exact]]:
        """Require any open part to be covered, and return the dual solution outside the parts.

        That is its value, and what it leaves unpaid of each cost. It is computed only once.
        """
        if self._part is not None:
            self._part.walk.require_covered()
        if self._dual is None:
            state, ledger = self._state, Ledger(self._state.costs)
            proof = state.improvement.pending
            for iteration, inequality in enumerate(
                state.ledger.inequalities if proof.dual_values else (), 1
            ):
                ledger.add(inequality)
                ledger.raise_y(proof.dual_values.get(iteration, ZERO))
            value, unpaid = ledger.lower_bound, {v: ledger.residual(v) for v in state.costs}
            for cut in proof.cuts:
                value += cut.rhs * cut.y
                for v, coefficient in cut.coefficients.items():
                    unpaid[v] -= coefficient * cut.y
            self._dual = value, unpaid
        return self._dual

    def _check_bound(
        self, event: events.BoundImproved, value: Exact, unpaid: dict[Label, Exact]
    ) -> None:
        """Raise unless the bound is the sum of y rhs, less `upper`, plus the bounds of the parts.

        `upper` has the dual values of x <= 1. With them, no vertex may pay more than its cost.
        The bound may be rounded up if all costs are integers, and must be higher than the last.
        """
        rule, state = "improved-bound", self._state
        if event.upper and self._part is not None:
            raise RuleError(rule, "a proof with parts has no multipliers of x <= 1", event.upper)
        value += sum(part.lower_bound for part in state.improvement.pending.parts)
        for v, multiplier in event.upper.items():
            _require_not_negative(multiplier, f"the multiplier of x <= 1 for {quote(v)}")
            unpaid[v] += multiplier
            value -= multiplier
        for v, cost in state.costs.items():
            if unpaid[v] < 0:
                raise RuleError(
                    rule, f"{quote(v)} pays more than its cost", [v], cost, cost - unpaid[v]
                )
        if event.lower_bound != value and all(c.denominator == 1 for c in state.costs.values()):
            value = Exact(-(-value.numerator // value.denominator))
        if event.lower_bound != value:
            text = "the bound is not the one that the inequalities prove"
            raise RuleError(rule, text, (), event.lower_bound, value)
        if value <= state.lower_bound:
            raise RuleError(rule, f"the bound {value} is no higher than {state.lower_bound}")


def _summed_numbers(event: events.ImprovementEvent) -> Iterable[Exact]:
    """Return the numbers of the event that the checker will multiply and add up."""
    match event:
        case events.CutAdded():
            return event.y, event.rhs, *event.coefficients.values()
        case events.InequalitiesReused():
            return [reused.y for reused in event.prices]
        case events.LeafClosed():
            return event.ys
        case events.BoundImproved():
            return event.upper.values()
        case events.AnswerImproved() | events.PartOpened() | events.Branched():
            return ()
        case _:
            assert_never(event)


def _check_answer(state: State, event: events.AnswerImproved) -> None:
    """Raise unless the answer hits every diamond, costs what it claims, and is cheaper."""
    rule, chosen = "improved-answer", Counter(event.hitting_set)
    if twice := [v for v, count in chosen.items() if count > 1]:
        raise RuleError(rule, f"the answer repeats {quote_list(twice)}", twice)
    if left := sorted(
        vertices_in_diamonds(state.graph.input_subgraph(v for v in state.costs if v not in chosen))
    ):
        raise RuleError(
            rule,
            f"the answer leaves a diamond among {quote_list(left)}",
            left[:MAX_VERTICES_REPORTED],
        )
    if event.cost != (cost := cost_of(state, list(chosen))):
        raise RuleError(rule, "the cost is not that of the answer", (), event.cost, cost)
    if cost >= (before := cost_of(state, state.answer)):
        raise RuleError(rule, f"the answer costs {cost}, which is no less than {before}")


def _require_not_negative(value: Exact, what: str) -> None:
    if value < 0:
        raise RuleError("improved-bound", f"{what} is negative: {value}")
