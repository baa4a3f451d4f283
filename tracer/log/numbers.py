"""Exact numbers as Python's users and as people want them."""

from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from core.events import Exact


def to_fraction(number: Exact) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def floating(number: Exact | int, rounding: str = ROUND_HALF_EVEN) -> str:
    """To the 17 digits of a float, for programs that read no fractions."""
    context, number = Context(prec=17, rounding=rounding, Emax=10**9, Emin=-(10**9)), Exact(number)
    return str(context.divide(Decimal(str(number.numerator)), Decimal(str(number.denominator))))


def decimal(number: Exact, places: int = 2) -> str:
    """Rounded to a number of places, or to a power of ten if very large or small."""
    size = abs(number)
    if size and not Exact(1, 10**places) <= size < 10**15:
        exponent = len(str(size.numerator)) - len(str(size.denominator))
        exponent -= size < Exact(10) ** exponent
        return f"{decimal(number / Exact(10) ** exponent, places)}e{exponent}"
    whole, part = divmod(int(size * 10**places + Exact(1, 2)), 10**places)
    return f"{'-' if number < 0 else ''}{whole}.{part:0{places}}"


def brief(number: Exact | int, width: int = 12) -> str:
    """The exact value if it is short, and otherwise a rounded one, marked as such."""
    text = str(Exact(number))
    return text if len(text) <= width else f"~{decimal(Exact(number), 4)}"


def exact_text(number: Exact | int) -> str:
    """As in a trace. Unlike `str` of a Fraction, this works beyond 4,300 digits."""
    return str(Exact(number))
