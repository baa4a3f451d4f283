"""Bounds the rounding errors of a program in floats, and tells their effects from those of bugs.

The error of a residual cost is relative to the largest cost that has gone into it, its *scale*, and
not to what is left of it. A y inherits the error of the residual cost that stops it, and passes it
on to all vertices that pay. A logged y *agrees* with the exact one if this error and that of
printing explain the difference.

A decision is *fragile* if floats can get it wrong: a residual cost or b(C) - t(C) is nearly 0 but
not quite, or it is 0 but not in floats. To know the latter, the run is repeated in floats. A
difference that is small only beside a large cost is fragile only if something has been rounded.
"""

import math
import struct
from collections.abc import Iterable, Mapping, Sequence

from core.events import Exact, Label
from tracer.importing.duals import Coefficients, Limit, Residual
from tracer.importing.numerals import Numeral, Precision
from tracer.importing.result import Diagnosis
from tracer.log.numbers import brief
from tracer.state.graph import Cycle
from tracer.state.ledger import ZERO
from tracer.verify.report import Violation
from tracer.verify.rules import quote

_USUAL_RELATIVE_TOLERANCE, _USUAL_ABSOLUTE_TOLERANCE = Exact(1, 10**6), Exact(1, 10**8)
"""A program may well take a difference below these for 0."""
_RULES_ON_EQUALITIES = ("tight", "raise-stop", "collision", "inequality", "handle-order")


def as_float(number: Exact) -> float:
    """Return the nearest float, which may be infinite."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _is_a_double(number: Exact) -> bool:
    return math.isfinite(nearest := as_float(number)) and Exact(nearest) == number


def _is_a_coarse_single(number: Exact) -> bool:
    """Return whether this is a float of single precision so large that those skip integers."""
    if not 2**24 <= abs(number) < 2**127:
        return False
    return bool(Exact(struct.unpack("f", struct.pack("f", float(number)))[0]) == number)


class RoundingErrors:
    """Follows the dual values of one run."""

    def __init__(self, costs: Mapping[Label, Exact], precision: Precision) -> None:
        self._precision = precision
        self._raises = 0
        self._scale = dict(costs)
        self._drift = dict.fromkeys(costs, ZERO)
        """How much more each vertex has paid by the logged dual values than by the exact ones."""
        self._costs = {v: as_float(cost) for v, cost in costs.items()}
        # Programs either subtract from a residual cost, or add to what a vertex has paid.
        self._left = dict(self._costs)
        self._paid = dict.fromkeys(costs, 0.0)
        self._rounded = {v for v, cost in costs.items() if not _is_a_double(cost)}
        """The vertices whose cost, or one of whose payments, floats have not held exactly."""
        self.bound_error = ZERO
        """A bound on the error of the program's sum of rhs times y."""

    def y_tolerance(self, logged: Numeral, limits: Sequence[Limit]) -> Exact:
        """Return how far a correct program's logged y can be from the least of the limits."""
        return self._precision.slack(logged) + (self._y_error(limits) if logged.is_float else ZERO)

    def sum_tolerance(self, logged: Numeral, terms: int) -> Exact:
        """Return how far a logged sum of so many positive terms can be from the exact one."""
        error = self._precision.relative_error * (terms + 1) * abs(logged.value)
        return self._precision.slack(logged) + (error if logged.is_float else ZERO)

    def raise_y(
        self, y: Exact, logged: Numeral, rhs: Exact, row: Coefficients, limits: Sequence[Limit]
    ) -> None:
        """Take note that the vertices pay the exact y to an inequality with these limits."""
        if not self._precision.floats:
            return
        self.bound_error += abs(rhs) * self._y_error(limits)
        reached = [limit for limit in limits if limit.y == y]
        scale = max((self._scale[v] for limit in reached for v in limit.vertices), default=ZERO)
        if self._precision.is_full:
            in_floats, drift = as_float(logged.value), logged.value - y
        else:
            in_floats, drift = min(map(self._in_floats, reached), default=as_float(y)), ZERO
        for v, a in row.items():
            self._scale[v] = max(self._scale[v], scale)
            self._drift[v] += a * drift
            payment = as_float(a) * in_floats
            self._left[v] -= payment
            self._paid[v] += payment
            if v not in self._rounded and (logged.value != y or not _is_a_double(a * y)):
                self._rounded.add(v)
        self._raises += 1

    def _in_floats(self, limit: Limit) -> float:
        *top, bottom = (self._left[v] for v in limit.vertices)
        return (bottom - sum(top)) / (as_float(limit.rate) or 1.0)

    def _y_error(self, limits: Sequence[Limit]) -> Exact:
        """Return the largest error of any limit that floats could take for the least."""
        least = min((limit.y for limit in limits), default=ZERO)
        unit = self._precision.relative_error * (self._raises + 2)
        largest = ZERO
        for limit in limits:
            errors = (unit * self._scale[v] + abs(self._drift[v]) for v in limit.vertices)
            error = sum(errors, ZERO) / limit.rate
            if limit.y - least <= error:
                largest = max(largest, error)
        return largest

    def wrong_number(self, name: str, logged: Numeral, exact: Exact) -> Diagnosis:
        """Explain a logged number that does not agree with the exact one."""
        difference = abs(logged.value - exact)
        shown = logged.text if len(logged.text) <= 30 else brief(logged.value)
        text = f"the log has {name} = {shown}, and the exact value is {_both_ways(exact)}"
        both_exact = _is_a_double(logged.value) and _is_a_double(exact)
        may_be_rounded = not both_exact or _is_a_coarse_single(logged.value)
        if may_be_rounded and difference <= _USUAL_RELATIVE_TOLERANCE * abs(exact):
            why = "single precision, or a tolerance that gets into the arithmetic"
            return Diagnosis("rounding", f"{text}. That is close, but too far for doubles: {why}?")
        last_place = Exact(10) ** (logged.magnitude + 1 - logged.digits)
        if last_place <= Exact(1, 100) and difference < last_place / 2:
            return Diagnosis("rounding", f"{text}. If only the printing rounds, print more digits")
        return Diagnosis("formula", f"{text}. Rounding cannot explain the difference")

    def wrong_decision(
        self, found: Violation, paying: Iterable[Label], cycles: Iterable[Cycle], residual: Residual
    ) -> Diagnosis:
        """Explain a violation at a step before which all numbers agree.

        `paying` and `cycles` are the vertices and cycles of the latest inequality.
        """
        named = set(found.vertices)
        if found.rule in _RULES_ON_EQUALITIES and named:
            # A wrong `stopped_by`, or a wrong special cycle, can be due to a tie anywhere in S.
            anywhere = found.rule in ("raise-stop", "collision") and isinstance(found.claimed, str)
            special = found.rule == "inequality" and (found.claimed is None or len(named) > 1)
            for cycle in cycles if found.rule != "tight" else ():
                inside = (v for handle in cycle.handles for v in handle.members)
                concerned = anywhere or special or not named.isdisjoint(inside)
                if concerned and (text := self._fragile_tie(cycle, residual)):
                    return Diagnosis("rounding", text)
            if found.rule == "tight" or anywhere:
                for v in [*map(Label, found.vertices), *(paying if anywhere else ())]:
                    if text := self._fragile_vertex(v, residual(v)):
                        return Diagnosis("rounding", text)
        text = "all numbers before this step agree with the exact ones, and none points to rounding"
        return Diagnosis("formula", text)

    def _fragile_vertex(self, v: Label, residual: Exact) -> str | None:
        if residual:
            if not self._is_nearly_0(residual, [v]):
                return None
            left = f"{as_float(residual):.3g}"
            return f"a false tie: {quote(v)} is not tight, but has only {left} of its cost left"
        if error := self._left[v] or self._costs[v] - self._paid[v]:
            text = f"a missed tie: {quote(v)} is exactly tight, but floats leave it {error:.3g}"
            return f"{text}. Compare with a tolerance, or compute in fractions"
        return None

    def _fragile_tie(self, cycle: Cycle, residual: Residual) -> str | None:
        if len(cycle.handles) < 2:
            return None
        u, v = cycle.cheapest_vertices()
        handles = f"the handles through {quote(u, v)}"
        if difference := abs(residual(u) - residual(v)):
            if not self._is_nearly_0(difference, [u, v]):
                return None
            return f"a false tie: {handles} are not tied, but only {as_float(difference):.3g} apart"
        by_payments = (self._costs[u] - self._paid[u]) - (self._costs[v] - self._paid[v])
        if error := abs(self._left[u] - self._left[v] or by_payments):
            text = f"a missed tie: {handles} are exactly tied, but {error:.3g} apart in floats"
            return f"{text}. Compare with a tolerance, or compute in fractions"
        return None

    def _is_nearly_0(self, value: Exact, vertices: list[Label]) -> bool:
        if abs(value) <= _USUAL_ABSOLUTE_TOLERANCE:
            return True
        if self._rounded.isdisjoint(vertices) and not self._precision.single:
            return False
        return abs(value) <= _USUAL_RELATIVE_TOLERANCE * max(self._scale[v] for v in vertices)


def _both_ways(number: Exact) -> str:
    decimal, fraction = f"{as_float(number):.15g}", str(number)
    return decimal if number.denominator == 1 or len(fraction) > 20 else f"{fraction} = {decimal}"
