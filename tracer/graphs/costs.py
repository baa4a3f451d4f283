"""Converting one cost, given as text or as a Python number, to an exact rational number."""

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
    """Return the value of `7`, `0.1`, `22/7` or `1e-9`. Raise ValueError unless it is a cost."""
    try:
        cost = _parse_number(text.strip().replace("\N{MINUS SIGN}", "-"))
    except ValueError as error:
        raise ValueError(f"the cost {excerpt(text)} {error}") from None
    if cost < 0:
        raise ValueError(f"the cost {excerpt(text)} is negative")
    return cost


def exact_cost(value: object) -> Exact:
    """Return a Python number or string as an exact cost. Raise ValueError unless it is a cost.

    A float counts as the decimal that it prints as, so 0.1 is 1/10.
    """
    if isinstance(value, numbers.Rational):
        return parse_cost(str(Exact(int(value.numerator), int(value.denominator))))
    if isinstance(value, numbers.Real | Decimal | str):
        return parse_cost(str(value))
    raise ValueError(f"the cost {excerpt(repr(value))} is not a number")


def _parse_number(text: str) -> Exact:
    """Return the value, or raise ValueError with a phrase that says what is wrong with the text."""
    if len(text) > MAX_COST_DIGITS:
        raise ValueError(_TOO_LONG)
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        # The length is tested first, since `int` refuses very long strings.
        if len(exponent) > 12 or abs(int(exponent or 0)) > MAX_COST_DIGITS:
            raise ValueError(_TOO_LONG)
        value = Exact(whole + decimals) * Exact(10) ** (int(exponent or 0) - len(decimals))
    elif match := _FRACTION.fullmatch(text):
        sign, numerator, denominator = match.groups()
        if not denominator.strip("0"):
            raise ValueError("has a zero denominator")
        value = Exact(numerator) / Exact(denominator)
    elif text.lstrip("+-").lower() in ("inf", "infinity", "\N{INFINITY}"):
        raise ValueError("is infinite")
    else:
        raise ValueError("is not a number")
    return -value if sign == "-" else value
