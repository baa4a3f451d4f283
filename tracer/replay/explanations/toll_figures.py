"""Write the numbers of a toll cut so that a person can read them.

Our solver writes whole numbers such as 294596, and gives the cut a dual value such as 1/10000. An
inequality says the same when it is divided by a positive number, so we move the decimal point:
29.4596 is still exact, and can be compared with a cost.
"""

from itertools import islice

from core.events import CutAdded, Exact
from tracer.log.numbers import decimal
from tracer.replay.figures import NARROW, down

_SAMPLE_SIZE = 1000
"""The scale is chosen by this many levels."""
_MAX_PLAIN_DIGITS = 3
"""Levels with up to this many digits are easy to read as they are."""
_DIGITS_IN_A_PICTURE = 3


class TollFigures:
    """The numbers of one cut, each divided by `divisor`, which is a power of ten."""

    def __init__(self, cut: CutAdded) -> None:
        sample = list(islice(cut.levels.values(), _SAMPLE_SIZE))
        digits = len(str(max(sample, default=0)))
        self._places = 0
        if _MAX_PLAIN_DIGITS < digits < 2 * NARROW and all(p.denominator == 1 for p in sample):
            in_units_of_cost = (k for k in range(digits + 2) if cut.y * 10**k == 1)
            self._places = next(in_units_of_cost, digits - 2)
        self.divisor: int = 10**self._places

    def exact(self, number: Exact) -> str:
        """Return a number for a sum. If it is too long to be exact, it starts with "~"."""
        if not self._places or number.denominator != 1 or abs(number) >= 10**15:
            return down(number / self.divisor)
        whole, rest = divmod(abs(int(number)), self.divisor)
        return f"{'-' if number < 0 else ''}{whole}.{rest:0{self._places}}"

    def brief(self, number: Exact) -> str:
        """Return a number for a picture. One that is divided is rounded to about three digits."""
        value = number / self.divisor
        if not self._places or not value:
            return down(value, 6)
        places = min(max(_DIGITS_IN_A_PICTURE - len(str(int(abs(value)))), 0), self._places)
        if abs(value) < Exact(1, 10):
            places = self._places
        return decimal(value, places)
