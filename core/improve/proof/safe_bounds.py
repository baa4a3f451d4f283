"""Turns the floating-point dual values of an LP into a lower bound that is proved exactly.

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
from typing import NamedTuple

from core.events import Exact
from core.improve.cuts.cut import Cut, Row
from core.improve.parts import Part
from core.improve.proof.updates import DualSolution, NewBound

_STEPS_PER_UNIT = 720_720
"""Dual values are rounded to whole steps. With this many, a denominator up to 16 loses nothing."""
_MOST_UNITS_PER_SCALE = 10**6
"""A unit that is finer than this, against the scale of an LP, is beyond its precision."""
_ZERO = Exact(0)


class Duals(NamedTuple):
    """Exact dual values: each row has its number of `steps` times `step`."""

    steps: Mapping[Row, int]
    step: Exact


class SafeBounds:
    """Proves bounds for the subproblems of one part, and numbers the cuts that they use.

    A cut is listed only in the first `NewBound` that uses it, so every one must be reported.
    """

    def __init__(self, part: Part) -> None:
        self._part = part
        self._cut_count = 0

    def rounded(self, dual_values: Iterable[tuple[Row, float]], scale: Exact) -> Duals:
        """Round the dual values of an LP that counts in multiples of `scale`."""
        step = max(self._part.unit, scale / _MOST_UNITS_PER_SCALE) / _STEPS_PER_UNIT
        factor = float(scale / step)
        return Duals({row: steps for row, y in dual_values if (steps := round(y * factor))}, step)

    def reduced_costs(self, duals: Duals) -> list[Exact]:
        """Return each node's cost less what it pays."""
        _, paid = _payments(duals, None)
        return [cost - paid.get(v, 0) * duals.step for v, cost in enumerate(self._part.costs)]

    def bound(
        self, fixed: Mapping[int, bool], duals: Duals, own: tuple[Cut, Exact] | None = None
    ) -> Exact:
        """Return what the dual values prove for a subproblem, rounded up to a multiple of the unit.

        `own` is one more cut, with its dual value.
        """
        costs, step = self._part.costs, duals.step
        value, paid = _payments(duals, own)
        value *= step
        for v, steps in paid.items():
            if v not in fixed and (reduced := costs[v] - steps * step) < 0:
                value += reduced
        value += sum([costs[v] - paid.get(v, 0) * step for v, taken in fixed.items() if taken])
        return self._part.rounded_up(value)

    def report(
        self, subproblem: int, bound: Exact, duals: Duals, own: tuple[Cut, Exact] | None = None
    ) -> NewBound:
        """Return the message for a bound that `bound` has returned for these dual values."""
        new_cuts, numbers, steps = [], array("I"), list(duals.steps.values())
        for row in duals.steps:
            if row.number is None:
                row.number = self._cut_count
                self._cut_count += 1
                new_cuts.append(row.cut)
            numbers.append(row.number)
        # A long search holds millions of these numbers, so they are packed where they fit.
        packed = array("Q", steps) if max(steps, default=0) < 2**64 else steps
        return NewBound(subproblem, DualSolution(bound, numbers, packed, duals.step, own), new_cuts)


def _payments(duals: Duals, own: tuple[Cut, Exact] | None) -> tuple[Exact, dict[int, Exact]]:
    """Return the sum of y rhs and what each node pays, both in steps."""
    terms: list[tuple[Cut, Exact | int]] = [(row.cut, n) for row, n in duals.steps.items()]
    if own is not None:
        terms.append((own[0], own[1] / duals.step))
    value = _ZERO
    paid: dict[int, Exact] = {}
    for cut, steps in terms:
        value += cut.rhs * steps
        for v, a in cut.coefficients.items():
            paid[v] = paid.get(v, _ZERO) + a * steps
    return value, paid
