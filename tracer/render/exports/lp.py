"""The working LP in the CPLEX LP format, within the limits of the format and of common solvers.

The strictest readers allow 255 characters on a line. Solvers take 1e20 for infinity, refuse a
coefficient of 1e15, and have absolute tolerances of about 1e-7. So the costs are scaled if they are
very large or very small, and a constraint that cannot be written exactly is weakened by rounding.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR
from math import lcm

from core.events import Exact, Label
from tracer.log.numbers import brief, float_text
from tracer.render.exports.linear_program import PartVariables, constraints_of, parts_of
from tracer.state.fold import State

_TERMS_PER_LINE = 6
_COMMENT_WIDTH = 200
_MAX_COEFFICIENT = Exact(10**14)
_MIN_UNSCALED, _MAX_UNSCALED = Exact(1, 1000), Exact(10**11)
"""An optimum in this range needs no scaling."""


def lp(state: State, notice: Callable[[str], object]) -> Iterator[str]:
    """Yield the lines of the file, and call `notice` for each way in which it is not faithful."""
    variable_of = {v: i for i, v in enumerate(state.costs)}
    parts = parts_of(state)
    costs, remarks = _scaled_costs(state)
    scaled = bool(remarks)
    if branched := [part for part in parts if _is_branched(part)]:
        rest = state.lower_bound - sum(part.proof.lower_bound for part in branched)
        remarks.append(
            f"an LP cannot hold the trees of {len(branched):,} part(s). It has their cuts, so its "
            f"value is a lower bound, but may be as low as {brief(rest, rounding='down')}"
        )
    for remark in remarks:
        notice(remark)
    yield from _opening_comments(state, remarks)

    yield from ("Minimize", " cost:")
    yield from _sum((float_text(cost, ROUND_CEILING), variable_of[v]) for v, cost in costs.items())

    yield "Subject To"
    dual_objective = sum((part.proof.lower_bound for part in parts), Exact(0))
    if variable_of:
        for constraint in constraints_of(state):
            dual_objective += constraint.rhs * constraint.y
            terms = {variable_of[v]: a for v, a in constraint.coefficients.items()}
            yield from _constraint(constraint.name, terms, constraint.rhs)
    for part in parts:
        with_bound = not scaled and not _is_branched(part)
        yield from _part_constraints(part, variable_of, with_bound=with_bound)
    # A bound that was rounded up needs a constraint of its own, since no other implies it.
    rounded_up = dual_objective < state.lower_bound
    if rounded_up and not remarks:
        yield from _constraint("rounding", dict(enumerate(state.costs.values())), state.lower_bound)
    elif scaled and (parts or rounded_up):
        notice("the bound may have been rounded up, which the scaled LP does not show")

    yield "Bounds"
    variables = len(variable_of) + sum(len(part.merged_nodes) for part in parts)
    yield from (f" 0 <= x{i} <= 1" for i in range(variables))
    yield "End"


def _is_branched(part: PartVariables) -> bool:
    return len(part.proof.tree) > 1


def _scaled_costs(state: State) -> tuple[dict[Label, Exact], list[str]]:
    """Return costs that solvers can take, and a remark on each way in which they were changed."""
    exponent = _scaling_exponent(state)
    unit = Exact(10) ** exponent
    costs = {v: min(cost / unit, _MAX_COEFFICIENT) for v, cost in state.costs.items()}
    remarks = []
    if exponent:
        remarks.append(f"the costs are in units of 1e{exponent}, and so is the LP's value")
    if capped := sum(cost / unit > _MAX_COEFFICIENT for cost in state.costs.values()):
        remarks.append(f"{capped:,} cost(s) are lowered to 1e14 units, the most that solvers take")
    return costs, remarks


def _scaling_exponent(state: State) -> int:
    """Return the order of magnitude of the optimum, or 0 if the costs need no scaling."""
    size = abs(state.lower_bound) or max(state.costs.values(), default=Exact(0))
    if size <= 0 or _MIN_UNSCALED <= size <= _MAX_UNSCALED:
        return 0
    return len(str(size.numerator)) - len(str(size.denominator))


def _opening_comments(state: State, remarks: list[str]) -> Iterator[str]:
    bound = brief(state.lower_bound, 99, "down")
    yield f"\\ The working LP of a run that claims the lower bound {bound}."
    yield from (f"\\ Note: {remark}." for remark in remarks)
    yield "\\ A cost is rounded up to 17 digits. The first variables are the vertices:"
    for i, v in enumerate(state.costs):
        name = json.dumps(v)
        for start in range(0, len(name), _COMMENT_WIDTH):
            prefix = "..." if start else f"x{i}"
            yield f"\\ {prefix} {name[start : start + _COMMENT_WIDTH]}"


def _part_constraints(
    part: PartVariables, variable_of: Mapping[Label, int], *, with_bound: bool
) -> Iterator[str]:
    """Yield the constraints for a part's merged nodes, its cuts, and perhaps its rounded bound."""
    for node in part.merged_nodes:
        # The variable of a merged node is at most the sum of those of its vertices.
        terms = {variable_of[v]: Exact(1) for v in node} | {part.variables[node[0]]: Exact(-1)}
        yield from _constraint(f"node{part.variables[node[0]]}", terms, Exact(0))
    for cut in part.proof.cuts:
        terms = {part.variables[v]: a for v, a in cut.coefficients.items() if v in part.variables}
        yield from _constraint(f"seq{cut.seq}", terms, cut.rhs)
    if with_bound and part.proof.lower_bound > 0:
        terms = {part.variables[v]: cost for v, cost in part.costs.items()}
        yield from _constraint(f"rounding{part.proof.opened.seq}", terms, part.proof.lower_bound)


def _constraint(name: str, coefficients: Mapping[int, Exact], rhs: Exact) -> Iterator[str]:
    """Yield a constraint scaled to integers. If those are too large, weaken it by rounding."""
    numbers = [rhs, *coefficients.values()]
    largest = max(map(abs, numbers))
    scale = Exact(lcm(*(int(a.denominator) for a in numbers)))
    if largest * scale > _MAX_COEFFICIENT:
        scale = 1 / largest
    terms = [(float_text(a * scale, ROUND_CEILING), i) for i, a in coefficients.items()]
    yield f" {name}:"
    yield from _sum(terms or [("0", 0)])
    yield f"  >= {float_text(rhs * scale, ROUND_FLOOR)}"


def _sum(terms: Iterable[tuple[str, int]]) -> Iterator[str]:
    """Yield the lines of a linear expression. A term is a coefficient and a variable's number."""
    words = [f"- {a[1:]} x{i}" if a.startswith("-") else f"+ {a} x{i}" for a, i in terms]
    for start in range(0, len(words), _TERMS_PER_LINE):
        yield "  " + " ".join(words[start : start + _TERMS_PER_LINE])
