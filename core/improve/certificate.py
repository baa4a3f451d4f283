"""From the floats of an LP solver to a bound that is proved exactly."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from core.events import Exact
from core.improve.own_rows import OwnRow
from core.improve.rows import Cut
from core.lp.dual import ZERO

_GRID = 720_720_000
"""Multipliers are rounded to multiples of one over this."""
_MOST_SIMPLE = 200


class Certificate(NamedTuple):
    cuts: list[tuple[Cut, Exact]]
    prices: dict[int, Exact]
    """The new y of the run's inequalities, by iteration."""
    upper: dict[int, Exact]
    """The multipliers of x <= 1."""
    lower_bound: Exact


def _rational(value: float, *, simple: bool) -> Exact:
    """A small fraction if the float is one. Too many of them would make a huge denominator."""
    if simple and abs((near := Fraction(value).limit_denominator(5000)) - value) < 1e-11:
        return Exact(near)
    return Exact(round(value * _GRID), _GRID)


def certify(
    costs: Sequence[Exact], scale: Exact, duals: Iterable[tuple[Cut | OwnRow, float]]
) -> Certificate:
    """Any y >= 0 will do: what a vertex pays above its cost goes to x <= 1, and off the bound."""
    cuts, prices, paid, value = [], dict[int, Exact](), dict[int, Exact](), ZERO
    for count, (row, dual) in enumerate(duals):
        if (y := _rational(dual, simple=count < _MOST_SIMPLE) * scale) <= 0:
            continue
        value += row.rhs * y
        for v, coefficient in row.coefficients.items():
            paid[v] = paid.get(v, ZERO) + coefficient * y
        if isinstance(row, Cut):
            cuts.append((row, y))
        else:
            for iteration, share in row.shares.items():
                prices[iteration] = prices.get(iteration, ZERO) + share * y
    upper = {v: amount - costs[v] for v, amount in sorted(paid.items()) if amount > costs[v]}
    value -= sum(upper.values(), ZERO)
    if all(cost.denominator == 1 for cost in costs):
        value = Exact(-(-value.numerator // value.denominator))
    return Certificate(cuts, dict(sorted(prices.items())), upper, value)
