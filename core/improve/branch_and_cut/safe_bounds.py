"""Turns the floating-point dual values of the LP into a lower bound that is proved exactly.

Take any dual values y >= 0, feasible or not. Let each node pay the sum of y a(v) over the cuts, and
let its reduced cost r(v) be its cost less that. Every hitting set x satisfies the cuts, so

    cost of x  >=  sum of y rhs  +  sum of r(v) x(v).

In a subproblem, the last sum is at least r(v) for each node that is fixed as taken, plus each
negative r(v) of a free node. So the LP's values can be rounded to rationals freely: an error only
weakens the bound. This is the safe bound of Neumaier and Shcherbina for integer programs.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from array import array
from collections.abc import Iterable, Mapping

from core.events import Exact
from core.improve.branch_and_cut.relaxation import Row
from core.improve.branch_and_cut.updates import DualSolution, NewBound
from core.improve.cuts.cut import Cut
from core.improve.parts import Part

_STEPS_PER_UNIT = 720_720
"""Dual values are rounded to whole steps. With this many, a denominator up to 16 loses nothing."""
_MOST_UNITS_PER_SCALE = 10**6
"""A unit that is finer than this, against a typical cost, is beyond the LP's precision."""
_ZERO = Exact(0)


class SafeBounds:
    """Proves bounds for the subproblems of one part, and numbers the cuts that they use.

    A cut is listed only in the first `NewBound` that uses it, so every one must be reported.
    """

    def __init__(self, part: Part) -> None:
        self._part = part
        self._step = max(part.unit, part.scale / _MOST_UNITS_PER_SCALE) / _STEPS_PER_UNIT
        self._costs_in_steps = [cost / self._step for cost in part.costs]
        self._steps_per_lp_unit = float(part.scale / self._step)
        self._cut_count = 0

    def from_lp(
        self, subproblem: int, fixed: Mapping[int, bool], dual_values: Iterable[tuple[Row, float]]
    ) -> NewBound:
        """Return the bound that the LP's dual values prove, once they are rounded to steps."""
        steps = [(row, round(y * self._steps_per_lp_unit)) for row, y in dual_values]
        return self._prove(subproblem, fixed, steps)

    def from_one_cut(
        self, subproblem: int, fixed: Mapping[int, bool], cut: Cut, y: Exact
    ) -> NewBound:
        """Return the bound that one cut proves with a dual value of y, rounded up to a step."""
        return self._prove(subproblem, fixed, [(Row(cut), int(-(-y // self._step)))])

    def _prove(
        self, subproblem: int, fixed: Mapping[int, bool], dual_values: list[tuple[Row, int]]
    ) -> NewBound:
        value, costs = _ZERO, self._costs_in_steps
        paid: dict[int, Exact] = {}
        new_cuts, cut_numbers, all_steps = [], array("I"), []
        for row, steps in dual_values:
            if not steps:
                continue
            if row.number is None:
                row.number = self._cut_count
                self._cut_count += 1
                new_cuts.append(row.cut)
            cut_numbers.append(row.number)
            all_steps.append(steps)
            value += row.cut.rhs * steps
            for v, a in row.cut.coefficients.items():
                paid[v] = paid.get(v, _ZERO) + a * steps
        value += sum([costs[v] - paid.get(v, _ZERO) for v, taken in fixed.items() if taken])
        value += sum([costs[v] - p for v, p in paid.items() if p > costs[v] and v not in fixed])
        # A long search holds millions of these numbers, so they are packed where they fit.
        packed = array("Q", all_steps) if max(all_steps, default=0) < 2**64 else all_steps
        bound = self._part.rounded_up(value * self._step)
        return NewBound(subproblem, DualSolution(bound, cut_numbers, packed, self._step), new_cuts)
