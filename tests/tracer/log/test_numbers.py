from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from core.events import Exact
from tracer.log.numbers import decimal


@given(st.fractions(), st.integers(-40, 40))
def test_rounding_up_and_down_enclose_the_number_closely(fraction, exponent):
    number = fraction * Fraction(10) ** exponent
    low, high = (Fraction(decimal(Exact(number), 2, way)) for way in ("down", "up"))
    assert low <= number <= high
    assert high - low <= max(abs(number), 1) / Fraction(100)


def test_a_ratio_just_above_one_is_not_shown_as_one():
    assert [decimal(Exact(n, 1396), 2, "up") for n in (1396, 1397)] == ["1.00", "1.01"]
