"""Costs as exact numbers, from text and from Python's numbers."""

import numbers
import re
from decimal import Decimal
from functools import lru_cache

from core.events import Exact
from tracer.system.errors import excerpt

MAX_COST_DIGITS = 100_000
"""The most digits in a cost, and the largest exponent."""

_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?")
_FRACTION = re.compile(r"([-+]?)([0-9]+) */ *([0-9]+)")
_TOO_LONG = f"has more than {MAX_COST_DIGITS:,} digits"


@lru_cache(1024)
def parse_cost(text: str) -> Exact:
    """An integer, a decimal, a fraction or a number with an exponent. Raises ValueError."""
    cost = _number(text.strip().replace("\N{MINUS SIGN}", "-"))
    if isinstance(cost, str) or cost < 0:
        fault = cost if isinstance(cost, str) else "is negative"
        raise ValueError(f"the cost {excerpt(text)} {fault}")
    return cost


def exact_cost(value: object) -> Exact:
    """A float counts as the decimal that it prints as, so 0.1 is 1/10. Raises ValueError."""
    if isinstance(value, numbers.Rational):
        return parse_cost(str(Exact(int(value.numerator), int(value.denominator))))
    if isinstance(value, numbers.Real | Decimal | str):
        return parse_cost(str(value))
    raise ValueError(f"the cost {excerpt(repr(value))} is not a number")


def _number(text: str) -> Exact | str:
    """The value, or what is wrong with the text."""
    if len(text) > MAX_COST_DIGITS:
        return _TOO_LONG
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = match.groups("")
        if len(exponent) > 12 or abs(int(exponent or 0)) > MAX_COST_DIGITS:
            return _TOO_LONG
        value = Exact(whole + part) * Exact(10) ** (int(exponent or 0) - len(part))
    elif match := _FRACTION.fullmatch(text):
        sign, above, below = match.groups()
        if not below.strip("0"):
            return "has a zero denominator"
        value = Exact(above) / Exact(below)
    elif text.lstrip("+-").lower() in ("inf", "infinity", "\N{INFINITY}"):
        return "is infinite"
    else:
        return "is not a number"
    return -value if sign == "-" else value
