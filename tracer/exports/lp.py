"""The working LP in the CPLEX LP format. Rows are scaled to integers, so they stay exact."""

import json
from collections.abc import Iterable, Iterator
from decimal import ROUND_CEILING, Context, Decimal
from math import lcm

from core.events import Exact
from tracer.exports.rows import Row, rows_of
from tracer.numbers import brief
from tracer.state.fold import State

_TERMS_A_LINE = 6
_UPWARDS = Context(prec=17, rounding=ROUND_CEILING)


def lp(state: State) -> Iterator[str]:
    index = {v: i for i, v in enumerate(state.costs)}
    yield f"\\ The working LP of a run that claims the lower bound {brief(state.lower_bound, 99)}."
    yield "\\ A cost is rounded up to 17 digits. Each variable is a vertex:"
    yield from (f"\\ x{i} {json.dumps(v)}" for v, i in index.items())
    yield from ("Minimize", " cost:")
    yield from _sum((_decimal(cost), index[v]) for v, cost in state.costs.items())
    yield "Subject To"
    for row in _rows(state) if index else ():
        scale = lcm(*(int(a.denominator) for a in (row.rhs, *row.coefficients.values())))
        yield f" {row.name}:"
        terms = [(str(a * scale), index[v]) for v, a in row.coefficients.items()]
        yield from _sum(terms or [("0", 0)])
        yield f"  >= {row.rhs * scale}"
    yield "Bounds"
    yield from (f" 0 <= x{i} <= 1" for i in index.values())
    yield "End"


def _rows(state: State) -> Iterator[Row]:
    """A bound that was rounded up is a row too, since no other implies it."""
    value = Exact(0)
    for row in rows_of(state):
        value += row.rhs * row.y
        yield row
    if value < state.lower_bound:
        yield Row("rounding", "rounding", state.costs, state.lower_bound, Exact(0))


def _decimal(number: Exact) -> str:
    return str(_UPWARDS.divide(Decimal(str(number.numerator)), Decimal(str(number.denominator))))


def _sum(terms: Iterable[tuple[str, int]]) -> Iterator[str]:
    words = [f"- {a[1:]} x{i}" if a.startswith("-") else f"+ {a} x{i}" for a, i in terms]
    for start in range(0, len(words), _TERMS_A_LINE):
        yield "  " + " ".join(words[start : start + _TERMS_A_LINE])
