from core.events import Exact
from tracer.verify.ratio_bounds import Bound


def test_a_bound_is_rounded_down_to_the_last_number_that_it_allows():
    for bound in (Bound(9), *(Bound(16, 12, n) for n in (0, 1, 2, 24, 10**6))):
        shown = bound.rounded_down()
        assert (100 * shown).denominator == 1
        assert (bound.allows(shown), bound.allows(shown + Exact(1, 100))) == (True, False)
