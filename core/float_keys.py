"""Floats that put exact numbers in order, since they compare several times as fast."""

from math import inf

from core.events import Exact


def rough(number: Exact) -> float:
    """For a number that is not negative. A smaller one never gets a larger float."""
    try:
        return float(number)
    except OverflowError:
        return inf
