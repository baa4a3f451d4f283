"""From the floats of an LP solver to a bound that is proved exactly."""

from array import array
from collections.abc import Iterable, Mapping

from core.events import Exact
from core.improve.branch_and_cut.relaxation import Row
from core.improve.branch_and_cut.updates import Bounded, Dual
from core.improve.cuts.cut import Cut
from core.improve.parts import Part

_STEPS = 720_720
"""A unit has this many, so that most small fractions are exact."""
_FINEST = 10**6
_ZERO = Exact(0)


class Certifier:
    """Any prices will do: what a node pays above its cost comes off the bound."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._step = max(part.unit, part.scale / _FINEST) / _STEPS
        self._costs = [cost / self._step for cost in part.costs]
        self._steps_in_one = float(part.scale / self._step)
        self._numbered = 0

    def of_duals(
        self, case: int, fixed: Mapping[int, bool], duals: Iterable[tuple[Row, float]]
    ) -> Bounded:
        return self._bounded(
            case, fixed, [(row, round(y * self._steps_in_one)) for row, y in duals]
        )

    def of_one_row(self, case: int, fixed: Mapping[int, bool], cut: Cut, y: Exact) -> Bounded:
        return self._bounded(case, fixed, [(Row(cut), int(-(-y // self._step)))])

    def _bounded(
        self, case: int, fixed: Mapping[int, bool], prices: list[tuple[Row, int]]
    ) -> Bounded:
        value, costs = _ZERO, self._costs
        paid: dict[int, Exact] = {}
        new, numbers, amounts = [], array("I"), []
        for row, steps in prices:
            if not steps:
                continue
            if row.number is None:
                row.number, self._numbered = self._numbered, self._numbered + 1
                new.append(row.cut)
            numbers.append(row.number)
            amounts.append(steps)
            value += row.cut.rhs * steps
            for v, a in row.cut.coefficients.items():
                paid[v] = paid.get(v, _ZERO) + a * steps
        value += sum([costs[v] - paid.get(v, _ZERO) for v, taken in fixed.items() if taken])
        value -= sum([p - costs[v] for v, p in paid.items() if p > costs[v] and v not in fixed])
        packed = array("Q", amounts) if max(amounts, default=0) < 2**64 else amounts
        bound = self._part.rounded_up(value * self._step)
        return Bounded(case, Dual(bound, numbers, packed, self._step), new)
