"""Say how close an answer is to the optimum, in the same words in every view."""

from fractions import Fraction

from core.events import Exact
from tracer.log.numbers import decimal

OPTIMAL = "optimal, proved"
"""Views say this only where the cost equals a lower bound."""


def ratio_text(cost: Fraction, lower_bound: Fraction) -> str:
    """Return cost / lower bound as text. The bound must be positive, or equal to the cost."""
    return f"1: {OPTIMAL}" if cost == lower_bound else decimal(Exact(cost) / Exact(lower_bound))


def noting_optimality(sentence: str, cost: Fraction, lower_bound: Fraction) -> str:
    """Return the sentence, followed by ": optimal, proved" if the bound meets the cost."""
    return f"{sentence}: {OPTIMAL}" if cost == lower_bound else sentence
