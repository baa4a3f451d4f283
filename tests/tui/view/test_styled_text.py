from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from core.events import Exact
from tui.view.styled_text import fit_number


@given(st.fractions(), st.integers(-9, 20), st.integers(4, 7))
def test_a_number_that_is_cut_to_a_width_is_rounded_as_asked(fraction, exponent, width):
    number = fraction * Fraction(10) ** exponent
    texts = (fit_number(Exact(number), width, way).strip(" ~") for way in ("down", "up"))
    low, high = map(Fraction, texts)
    assert low <= number <= high
