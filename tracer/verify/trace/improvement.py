"""Rules for cheaper answers and higher bounds."""

from collections import Counter

from core import events
from core.events import Event, Exact, Label
from tracer.state.blocks import in_diamonds
from tracer.state.fold import State
from tracer.state.ledger import ZERO, Ledger
from tracer.verify.parts import PartRules
from tracer.verify.rules import RuleError, listed, named
from tracer.verify.trace.answer import cost_of
from tracer.verify.trace.cuts import check_cut


class ImprovementRules:
    def __init__(self, state: State) -> None:
        self._state = state
        self._part: PartRules | None = None
        self._in_parts: set[Label] = set()
        self._dual: tuple[Exact, dict[Label, Exact]] | None = None

    def judge(self, event: Event) -> None:
        """Before the state has it."""
        state, part = self._state, self._part
        match event:
            case events.AnswerImproved():
                _check_answer(state, event)
            case events.CutAdded():
                if part is not None:
                    part.cases.require_open()
                check_cut(state.graph.input if part is None else part.graph, event)
                _require_no_negative(event.y, "the y of the row")
            case events.InequalitiesReused():
                self._check_prices(event)
            case events.PartOpened():
                _, unpaid = self._close_a_part()
                self._part = PartRules(state.graph.input, event.nodes, unpaid, self._in_parts)
            case events.Branched() if part is not None:
                part.split(event.vertex)
            case events.LeafClosed() if part is not None:
                self._check_leaf(part, event)
            case events.BoundImproved():
                self._check_bound(event, *self._close_a_part())
                self._part, self._in_parts, self._dual = None, set(), None
            case _:
                raise RuleError("tree", f"{event.type} needs a part_opened before it")

    def _check_prices(self, event: events.InequalitiesReused) -> None:
        if self._part is not None:
            raise RuleError(
                "part", "the run's inequalities are priced before the first part is opened"
            )
        for price in event.prices:
            if not 1 <= price.iteration <= len(self._state.ledger.inequalities):
                raise RuleError("improved-bound", f"the run has no inequality {price.iteration}")
            _require_no_negative(price.y, f"the y of inequality {price.iteration}")

    def _check_leaf(self, part: PartRules, event: events.LeafClosed) -> None:
        proof = self._state.improvement.pending.parts[-1]
        if len(event.cuts) != len(event.ys):
            raise RuleError(
                "tree", "the leaf has not one y for each row", (), len(event.ys), len(event.cuts)
            )
        if unknown := [number for number in event.cuts if not 1 <= number <= len(proof.cuts)]:
            raise RuleError("tree", f"the part has no row {unknown[0]}")
        value = part.close((proof.cuts[number - 1], y) for number, y in proof.prices_of(event))
        if event.lower_bound not in (value, rounded := part.rounded_up(value)):
            text = "the leaf's bound is not the one that its rows prove"
            raise RuleError("tree", text, (), event.lower_bound, rounded)

    def _close_a_part(self) -> tuple[Exact, dict[Label, Exact]]:
        """Gives the value of the rows outside the parts, and what they leave of each cost."""
        if self._part is not None:
            self._part.cases.require_covered()
        if self._dual is None:
            state, ledger = self._state, Ledger(self._state.costs)
            proof = state.improvement.pending
            for iteration, row in enumerate(state.ledger.inequalities if proof.prices else (), 1):
                ledger.add(row)
                ledger.raise_y(proof.prices.get(iteration, ZERO))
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
        """Weak duality: an answer costs at least the sum of y rhs, less `upper`, plus the parts."""
        rule, state = "improved-bound", self._state
        if event.upper and self._part is not None:
            raise RuleError(rule, "a proof with parts has no multipliers of x <= 1", event.upper)
        value += sum(part.lower_bound for part in state.improvement.pending.parts)
        for v, multiplier in event.upper.items():
            _require_no_negative(multiplier, f"the multiplier of x <= 1 for {named(v)}")
            unpaid[v] += multiplier
            value -= multiplier
        for v, cost in state.costs.items():
            if unpaid[v] < 0:
                raise RuleError(
                    rule, f"{named(v)} pays more than its cost", [v], cost, cost - unpaid[v]
                )
        if event.lower_bound != value and all(c.denominator == 1 for c in state.costs.values()):
            value = Exact(-(-value.numerator // value.denominator))
        if event.lower_bound != value:
            text = "the bound is not the one that the rows prove"
            raise RuleError(rule, text, (), event.lower_bound, value)
        if value <= state.lower_bound:
            raise RuleError(rule, f"the bound {value} is no higher than {state.lower_bound}")


def _check_answer(state: State, event: events.AnswerImproved) -> None:
    rule, chosen = "improved-answer", Counter(event.hitting_set)
    if twice := [v for v, count in chosen.items() if count > 1]:
        raise RuleError(rule, f"the answer repeats {listed(twice)}", twice)
    if left := sorted(
        in_diamonds(state.graph.input_graph(v for v in state.costs if v not in chosen))
    ):
        raise RuleError(rule, f"the answer leaves a diamond among {listed(left)}", left[:100])
    if event.cost != (cost := cost_of(state, list(chosen))):
        raise RuleError(rule, "the cost is not that of the answer", (), event.cost, cost)
    if cost >= (before := cost_of(state, state.answer)):
        raise RuleError(rule, f"the answer costs {cost}, which is no less than {before}")


def _require_no_negative(value: Exact, what: str) -> None:
    if value < 0:
        raise RuleError("improved-bound", f"{what} is negative: {value}")
