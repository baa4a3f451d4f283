"""The working LP in the CPLEX LP format, within the limits of the format and of common solvers.

A line may have 255 characters in the strictest readers. Solvers take 1e20 for infinity, refuse a
coefficient of 1e15, and have absolute tolerances of about 1e-7.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR
from math import lcm

from core.events import Exact, Label
from tracer.log.numbers import brief, floating
from tracer.render.exports.linear_program import PartVariables, parts_of, rows_of
from tracer.state.fold import State

_TERMS_A_LINE = 6
_COMMENT_WIDTH = 200
_LARGEST = Exact(10**14)
_EASY = Exact(1, 1000), Exact(10**11)
"""An optimum in this range needs no scaling."""


def lp(state: State, notice: Callable[[str], object]) -> Iterator[str]:
    index = {v: i for i, v in enumerate(state.costs)}
    exponent = _exponent(state)
    unit = Exact(10) ** exponent
    costs = {v: min(cost / unit, _LARGEST) for v, cost in state.costs.items()}
    parts, remarks = parts_of(state), []
    if exponent:
        remarks.append(f"the costs are in units of 1e{exponent}, and so is the LP's value")
    if capped := sum(cost / unit > _LARGEST for cost in state.costs.values()):
        remarks.append(f"{capped:,} cost(s) are lowered to 1e14 units, the most that solvers take")
    scaled, branched = bool(remarks), [part for part in parts if part.proof.tree[1:]]
    if branched:
        rest = state.lower_bound - sum(part.proof.lower_bound for part in branched)
        remarks.append(
            f"an LP cannot hold the trees of {len(branched):,} part(s). It has their rows, so its "
            f"value is a lower bound, but may be as low as {brief(rest)}"
        )
    for remark in remarks:
        notice(remark)
    yield f"\\ The working LP of a run that claims the lower bound {brief(state.lower_bound, 99)}."
    yield from (f"\\ Note: {remark}." for remark in remarks)
    yield "\\ A cost is rounded up to 17 digits. The first variables are the vertices:"
    for v, i in index.items():
        name = json.dumps(v)
        for start in range(0, len(name), _COMMENT_WIDTH):
            yield f"\\ {'...' if start else f'x{i}'} {name[start : start + _COMMENT_WIDTH]}"
    yield from ("Minimize", " cost:")
    yield from _sum((floating(cost, ROUND_CEILING), index[v]) for v, cost in costs.items())
    yield "Subject To"
    value = sum((part.proof.lower_bound for part in parts), Exact(0))
    for row in rows_of(state) if index else ():
        value += row.rhs * row.y
        yield from _row(row.name, {index[v]: a for v, a in row.coefficients.items()}, row.rhs)
    for part in parts:
        yield from _rows_of_part(part, index, rounded=not scaled and not part.proof.tree[1:])
    # A bound that was rounded up is a row too, since no other implies it.
    if value < state.lower_bound and not remarks:
        yield from _row("rounding", dict(enumerate(state.costs.values())), state.lower_bound)
    elif scaled and (parts or value < state.lower_bound):
        notice("the bound may have been rounded up, which the scaled LP does not show")
    yield "Bounds"
    variables = len(index) + sum(len(part.merged) for part in parts)
    yield from (f" 0 <= x{i} <= 1" for i in range(variables))
    yield "End"


def _rows_of_part(
    part: PartVariables, index: Mapping[Label, int], *, rounded: bool
) -> Iterator[str]:
    """A node of several vertices has a variable that is at most their sum."""
    for node in part.merged:
        terms = {index[v]: Exact(1) for v in node} | {part.variables[node[0]]: Exact(-1)}
        yield from _row(f"node{part.variables[node[0]]}", terms, Exact(0))
    for cut in part.proof.cuts:
        terms = {part.variables[v]: a for v, a in cut.coefficients.items() if v in part.variables}
        yield from _row(f"seq{cut.seq}", terms, cut.rhs)
    if rounded and part.proof.lower_bound > 0:
        terms = {part.variables[v]: cost for v, cost in part.costs.items()}
        yield from _row(f"rounding{part.proof.opened.seq}", terms, part.proof.lower_bound)


def _exponent(state: State) -> int:
    size = abs(state.lower_bound) or max(state.costs.values(), default=Exact(0))
    if size <= 0 or _EASY[0] <= size <= _EASY[1]:
        return 0
    return len(str(size.numerator)) - len(str(size.denominator))


def _row(name: str, coefficients: Mapping[int, Exact], rhs: Exact) -> Iterator[str]:
    """In integers, and so exact, unless they are too large. Then it is weakened a little."""
    numbers = [rhs, *coefficients.values()]
    scale, largest = Exact(lcm(*(int(a.denominator) for a in numbers))), max(map(abs, numbers))
    scale = scale if largest * scale <= _LARGEST else 1 / largest
    terms = [(floating(a * scale, ROUND_CEILING), i) for i, a in coefficients.items()]
    yield f" {name}:"
    yield from _sum(terms or [("0", 0)])
    yield f"  >= {floating(rhs * scale, ROUND_FLOOR)}"


def _sum(terms: Iterable[tuple[str, int]]) -> Iterator[str]:
    words = [f"- {a[1:]} x{i}" if a.startswith("-") else f"+ {a} x{i}" for a, i in terms]
    for start in range(0, len(words), _TERMS_A_LINE):
        yield "  " + " ".join(words[start : start + _TERMS_A_LINE])
