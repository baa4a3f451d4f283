"""Round the figures that explanations show, so that none claims more than is proved.

A number is shown exactly if that is short. Otherwise what bounds the answer from above (a cost, a
payment, a left side, a ratio) is rounded up, and what bounds the optimum from below (a dual value,
a right side, a lower bound) is rounded down, as is a cap.
"""

from functools import cache

from core.events import Exact
from tracer.log.numbers import Rounding, decimal
from tracer.verify.ratio_bounds import Bound

_WIDTH = 12
NARROW = 8
"""The characters that an exact number may take in a table of many columns, or in a picture."""
_DECIMAL_PLACES = ((10_000, 1), (100, 2), (0, 4))
"""From each size on, a rounded number has this many decimal places."""
_MAX_DENOMINATOR = 1000
"""Comparing a fraction with a logarithm takes a power as large as its denominator."""


def up(number: Exact | int, width: int = _WIDTH) -> str:
    """Return the number exactly if it fits in `width` characters, and else rounded up."""
    return _figure(Exact(number), width, "up")


def down(number: Exact | int, width: int = _WIDTH) -> str:
    """Return the number exactly if it fits in `width` characters, and else rounded down."""
    return _figure(Exact(number), width, "down")


def _figure(number: Exact, width: int, rounding: Rounding) -> str:
    """Return the exact number, unless that is both too long and longer than "~" and a decimal."""
    exact = str(number)
    if len(exact) <= width:
        return exact
    places = next(places for size, places in _DECIMAL_PLACES if abs(number) >= size)
    return min(exact, f"~{decimal(number, places, rounding)}", key=len)


def with_decimal(number: Exact, rounding: Rounding = "up", *, brief: bool = False) -> str:
    """Return a number to be compared with others: "2", "3/2 (1.50)" or "4/3 (1.34, rounded up)".

    The `brief` form of that, for a table, is "4/3 (< 1.34)".
    """
    text, figure = _figure(number, _WIDTH, rounding), decimal(number, rounding=rounding)
    if "/" not in text:
        return text
    if (100 * number).denominator == 1:
        return f"{text} ({figure})"
    if brief:
        return f"{text} ({'<' if rounding == 'up' else '>'} {figure})"
    return f"{text} ({figure}, rounded {rounding})"


@cache
def bound_value(bound: Bound) -> Exact:
    """Return one of the paper's bounds, rounded down to a tenth if it has a logarithm."""
    return bound.rounded_down(1)


def bound_figure(bound: Bound) -> str:
    """Return the value of a bound: "9", or for one with a logarithm "160.1", rounded down."""
    return decimal(bound_value(bound), 1, "down") if bound.factor else str(bound)


def bound_phrase(bound: Bound) -> str:
    """Return a bound with its value: "9", or "12 log n + 16 (160.1)"."""
    return f"{bound} ({bound_figure(bound)})" if bound.factor else str(bound)


def as_factor(bound: Bound) -> str:
    """Return a bound as it is written in a product: "9", or "(12 log n + 16)"."""
    return f"({bound})" if bound.factor else str(bound)


def times_bound(number: Exact, bound: Bound) -> str:
    """Return a number times a bound: exactly if that can be done, and else rounded down."""
    product = number * bound_value(bound)
    if bound.factor:
        return decimal(product, 1, "down")
    return with_decimal(product, "down", brief=True)


def is_within(value: Exact, bound: Bound) -> bool:
    """Return whether a value is at most a bound, quickly even for the numbers of a faulty trace.

    A value whose denominator no valid inequality has is first rounded up.
    """
    if value.denominator > _MAX_DENOMINATOR:
        value = Exact(-(-value * _MAX_DENOMINATOR // 1), _MAX_DENOMINATOR)
    return bound.allows(value)
