"""Numbers as programs print them, and how far each may be from the value that was printed.

"0.5" is precise to 16 digits if Python's `print` wrote it, and to one if `%.1f` did. Taking the
second would hide wrong formulas. So the precision is read off the whole log, and is taken to be at
least six digits, as with C's `%g`, unless the log shows that it has fewer.
"""

import re
import struct
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from attrs import frozen

from core.events import Exact
from tracer.importing.literals import Bare
from tracer.log.decode import MAX_DIGITS, MalformedError
from tracer.state.ledger import ZERO
from tracer.system.errors import excerpt

_DECIMAL = re.compile(r"([-+]?)([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([-+]?[0-9]{1,4}))?")
_FRACTION = re.compile(r"(-?[0-9]++)\s*/\s*(0*+[1-9][0-9]*+)")
_TEN = Exact(10)
_USUAL_DIGITS = 6
_DOUBLE_DIGITS = 15
_DOUBLE_ERROR, _SINGLE_ERROR = Exact(1, 2**50), Exact(1, 2**22)
"""Bounds on the relative error of the few operations that update one residual cost."""
_MAX_UNSHOWN_ERROR = Exact(1, 20)
"""The most relative error that is put down to `round(y, 4)` and the like, which leave no sign."""


class Numeral(NamedTuple):
    """A printed number."""

    text: str
    value: Exact
    is_float: bool
    """False for an integer in quotes and for a fraction, which are meant exactly."""
    digits: int = 0
    """How many significant digits it shows."""
    places: int = 0
    """How many digits it has after the point."""
    magnitude: int = 0
    """The exponent of ten of its first significant digit."""
    scientific: bool = False


def numeral(value: object) -> Numeral:
    """Return a logged value as a number, or raise MalformedError."""
    found = None
    if isinstance(value, str) and len(value) <= MAX_DIGITS:
        found = _parse(str(value).strip(), isinstance(value, Bare))
    if found is None:
        shown = excerpt(value) if isinstance(value, str) else excerpt(str(value))[1:-1]
        raise MalformedError(f"expected a finite number, found {shown}")
    return found


@lru_cache(maxsize=4096)
def _parse(text: str, bare: bool) -> Numeral | None:
    if match := _FRACTION.fullmatch(text):
        value = Exact(f"{match[1]}/{match[2]}")
        # Python's Fraction(0.1) is a float in disguise, with a large power of two below the line.
        disguised = value.denominator >= 2**40 and value.denominator.bit_count() == 1
        return Numeral(text, value, disguised, digits=17 if disguised else 0, scientific=disguised)
    match = _DECIMAL.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        return None
    sign, whole, decimals, exponent = match.groups("")
    digits = len((whole + decimals).lstrip("0"))
    shift = int(exponent or 0) - len(decimals)
    value = Exact((whole + decimals).lstrip("0") or "0") * _TEN**shift
    is_float = bare or bool(decimals or exponent)
    signed = -value if sign == "-" else value
    return Numeral(
        text, signed, is_float, digits, len(decimals), digits + shift - 1, bool(exponent)
    )


@frozen
class Precision:
    """How one log prints its numbers."""

    floats: bool
    """Whether any number is a float. If none is, there is no tolerance."""
    digits: int
    """The significant digits that are printed, if they are needed."""
    places: int | None
    """The decimal places to which numbers may have been rounded instead."""
    padded: bool
    """Whether trailing zeros show that they have been."""
    single: bool
    """Whether the dual values are all floats of single precision."""

    @classmethod
    def of(cls, numerals: Iterable[Numeral], dual_values: Iterable[Numeral] = ()) -> "Precision":
        """Return the precision that these numbers show. They include the dual values."""
        floats = [each for each in set(numerals) if each.is_float]
        ys = [each for each in dual_values if each.is_float]
        pointed = [each for each in floats if each.places or each.scientific]
        digits = max([_USUAL_DIGITS, *(each.digits for each in pointed)])
        if any(each.digits > digits for each in floats):
            digits = 17  # A long integer, which `%g` would have written with an exponent.
        # Coefficients may be printed in another way than y, and it is y that needs the digits.
        plain = [each for each in ys or pointed if each.places and not each.scientific]
        places = max((each.places for each in plain), default=0)
        padded = (
            places >= 2
            and all(each.places == places and not each.scientific for each in ys or pointed)
            and any(each.places == places and each.text.endswith("0") for each in pointed)
        )
        if ys and max(each.digits for each in ys) <= _USUAL_DIGITS and digits < _DOUBLE_DIGITS:
            digits = _USUAL_DIGITS
        if not padded:
            places = max((each.digits - 1 - each.magnitude for each in ys or pointed), default=0)
        rounded = padded or (places >= 3 and digits < _DOUBLE_DIGITS)
        return cls(bool(floats), digits, places if rounded else None, padded, _are_single(ys))

    @property
    def is_full(self) -> bool:
        """Whether the numbers are printed with all the digits that a double has."""
        return self.digits >= _DOUBLE_DIGITS and not self.padded

    @property
    def relative_error(self) -> Exact:
        """A bound on the relative error of one step of the program's arithmetic."""
        if not self.floats:
            return ZERO
        return _SINGLE_ERROR if self.single else _DOUBLE_ERROR

    def slack(self, number: Numeral) -> Exact:
        """Return how far printing may have moved this number."""
        if not number.is_float:
            return ZERO
        if self.padded and number.places >= 2 and not number.scientific:
            return _TEN**-number.places / 2
        slack = ZERO
        if number.value and "/" not in number.text:
            slack = _TEN ** (number.magnitude + 1 - max(self.digits, number.digits)) / 2
        if self.places is not None and not self.padded:
            # Numbers such as 0.002 or 0.125 are far more often exact than rounded.
            share = _MAX_UNSHOWN_ERROR if self.places > 3 else _MAX_UNSHOWN_ERROR / 50
            unit = _TEN**-self.places / 2
            if unit <= abs(number.value) * share:
                slack = max(slack, unit)
        return slack

    def __str__(self) -> str:
        if self.padded:
            return f"{self.places} decimal places"
        digits = "single precision" if self.single else f"{min(self.digits, 15)} digits"
        return digits if self.places is None else f"{digits} or {self.places} decimal places"


def _are_single(ys: list[Numeral]) -> bool:
    """Return whether all are single-precision floats, and one has the digits to show it."""
    shown = False
    for each in ys:
        if not 1e-30 < abs(each.value) < 1e30:
            continue
        (single,) = struct.unpack("f", struct.pack("f", float(each.value)))
        unit = _TEN ** (each.magnitude + 1 - each.digits)
        if abs(Exact(single) - each.value) > unit / 2:
            return False
        # A number such as 1000000.5 is the same float in any precision.
        shown |= each.digits >= 7 and (Exact(single) != each.value or each.digits >= _DOUBLE_DIGITS)
    return shown


def simplest(value: Exact, slack: Exact) -> Exact:
    """Return a simple fraction within `slack` of the value, or else the value itself.

    The candidates are the convergents of its continued fraction. Any interval holds some fraction
    with a denominator near 1 / sqrt(slack), so only one well below that is taken to be meant.
    """
    numerator, denominator, earlier_numerator, earlier_denominator = 1, 0, 0, 1
    rest = value
    while True:
        whole = rest.numerator // rest.denominator
        numerator, earlier_numerator = whole * numerator + earlier_numerator, numerator
        denominator, earlier_denominator = whole * denominator + earlier_denominator, denominator
        if not slack or (denominator > 10 and denominator**2 * slack > Exact(1, 20)):
            return value
        if abs(Exact(numerator, denominator) - value) <= slack:
            return Exact(numerator, denominator)
        rest = 1 / (rest - whole)
