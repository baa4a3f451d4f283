"""Float sort keys for exact numbers, since floats compare several times as fast."""

from math import inf

from core.events import Exact


def float_key(number: Exact) -> float:
    """Return a non-negative number as a float, or infinity if it is too large for one.

    A smaller number never gets a larger key, but different numbers can get the same key. Where
    the exact order matters, sort by the key first and by the number itself second.
    """
    try:
        return float(number)
    except OverflowError:
        return inf
