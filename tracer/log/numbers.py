"""Convert exact numbers to `Fraction` for the Python API, and to text for people and programs."""

from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Literal

from core.events import Exact

Rounding = Literal["nearest", "up", "down"]
"""A shown figure must claim no more than is proved: costs, ratios and gaps go up, bounds down."""

_FLOAT_DIGITS = 17
"""This many significant digits identify any double-precision float."""
_SCIENTIFIC_FROM = 10**15
"""`decimal` writes a number of at least this size with an exponent."""


def to_fraction(number: Exact) -> Fraction:
    """Return the number as a standard `Fraction` of Python integers."""
    return Fraction(int(number.numerator), int(number.denominator))


def float_text(number: Exact | int, rounding: str = ROUND_HALF_EVEN) -> str:
    """Return the number as text with a float's precision, for programs that cannot read fractions.

    Unlike a float, the text does not overflow. `rounding` is a mode of the `decimal` module.
    """
    context = Context(prec=_FLOAT_DIGITS, rounding=rounding, Emax=10**9, Emin=-(10**9))
    number = Exact(number)
    return str(context.divide(Decimal(str(number.numerator)), Decimal(str(number.denominator))))


def decimal(number: Exact, places: int = 2, rounding: Rounding = "nearest") -> str:
    """Return the number rounded to decimal places, as "3.14", or as "3.14e20" if huge or tiny."""
    size = abs(number)
    if size and not Exact(1, 10**places) <= size < _SCIENTIFIC_FROM:
        exponent = len(str(size.numerator)) - len(str(size.denominator))
        if size < Exact(10) ** exponent:
            exponent -= 1
        return f"{decimal(number / Exact(10) ** exponent, places, rounding)}e{exponent}"
    scaled = size * 10**places
    if rounding == "nearest":
        digits = int(scaled + Exact(1, 2))
    elif (rounding == "up") == (number > 0):
        digits = -int(-scaled // 1)
    else:
        digits = int(scaled)
    whole, decimals = divmod(digits, 10**places)
    sign = "-" if number < 0 else ""
    return f"{sign}{whole}.{decimals:0{places}}" if places else f"{sign}{whole}"


def brief(number: Exact | int, width: int = 12, rounding: Rounding = "nearest") -> str:
    """Return the exact value if it fits in `width` characters, or else "~" and a rounded one."""
    text = str(Exact(number))
    return text if len(text) <= width else f"~{decimal(Exact(number), 4, rounding)}"


def exact_text(number: Exact | int) -> str:
    """Return the number as a trace spells it. Unlike `str`, this works beyond 4,300 digits."""
    return str(Exact(number))
