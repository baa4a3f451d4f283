"""A rounded figure claims no more than is proved."""

from fractions import Fraction

from core.events import Exact
from tracer.replay.figures import bound_value, down, is_within, up, with_decimal
from tracer.verify.ratio_bounds import Bound


def test_figures_are_rounded_in_their_direction():
    assert with_decimal(Exact(1397, 1396)) == "1397/1396 (1.01, rounded up)"
    assert with_decimal(Exact(4, 3), "down", brief=True) == "4/3 (> 1.33)"
    assert with_decimal(Exact(3, 2)) == "3/2 (1.50)"
    for scale in (1, -1, 10**3, 10**6):
        number = scale * Exact(10**20 + 1, 3 * 10**19)
        assert Fraction(down(number)[1:]) < number < Fraction(up(number)[1:])
    assert up(Exact(242219, 10), width=6) == "~24221.9"
    assert up(Exact(1, 7), width=2) == "1/7"


def test_a_bound_with_a_logarithm_is_rounded_down():
    for n in (1, 2, 24, 130, 10**6):
        bound = Bound(16, 12, n)
        assert bound.allows(bound_value(bound))
        assert not bound.allows(bound_value(bound) + Exact(1, 10))


def test_a_ratio_with_a_huge_denominator_is_compared_without_a_huge_power():
    tiny = Exact(1, 10**30 + 57)
    assert is_within(100 + tiny, Bound(16, 12, 24))
    assert not is_within(111 + tiny, Bound(16, 12, 24))
    assert not is_within(9 + tiny, Bound(9))
