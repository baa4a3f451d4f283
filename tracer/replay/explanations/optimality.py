"""Say how close an answer is to the optimum, in the same words in every view."""

from fractions import Fraction

from core.events import Exact
from tracer.log.numbers import brief, decimal

OPTIMAL = "optimal, proved"
"""Views say this only where the cost equals a lower bound."""


def ratio_text(cost: Fraction, lower_bound: Fraction) -> str:
    """Return cost / lower bound, rounded up. The bound must be positive, or equal to the cost."""
    if cost == lower_bound:
        return f"1: {OPTIMAL}"
    return decimal(Exact(cost) / Exact(lower_bound), rounding="up")


def totals_text(cost: Fraction, lower_bound: Fraction) -> str:
    """Return a text such as "cost 23, bound 10". Long numbers are rounded away from each other."""
    return f"cost {brief(cost, rounding='up')}, bound {brief(lower_bound, rounding='down')}"


def range_text(cost: Fraction, lower_bound: Fraction) -> str:
    """Say what is known of the optimum, where the bound does not meet the cost."""
    low, high = brief(lower_bound, rounding="down"), brief(cost, rounding="up")
    return f"the optimum is between {low} and {high}"


def outcome_text(cost: Fraction, lower_bound: Fraction, *, interrupted: bool) -> str:
    """Say in a sentence or two how a search for the optimum has ended."""
    if cost == lower_bound:
        return f"The search ended at {totals_text(cost, lower_bound)}: {OPTIMAL}."
    ending = "was interrupted" if interrupted else "ended early"
    known = range_text(cost, lower_bound)
    return f"The search {ending}, so its answer is not proved optimal: {known}."


def noting_optimality(sentence: str, cost: Fraction, lower_bound: Fraction) -> str:
    """Return the sentence, followed by ": optimal, proved" if the bound meets the cost."""
    return f"{sentence}: {OPTIMAL}" if cost == lower_bound else sentence
