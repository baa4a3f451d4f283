"""Limits on the numbers in a proof, beyond which it is refused before its sums become slow.

The denominator of a sum can be as long as those of all its terms together, so a limit on each
number is not enough. The limit is on their common denominator. It allows for what the solver needs:

- up to 2,200 digits for the dual values of version 0.1.0, whose denominators go up to 5,000;
- more on a large graph, since each iteration of the paper's run can add a small factor;
- more for costs that are long fractions themselves, or far apart.
"""

from collections.abc import Collection, Iterable
from math import lcm

from core.events import Exact

_DIGITS_FOR_ANY_GRAPH = 4000
_VERTICES_PER_DIGIT = 10


class LimitError(Exception):
    """A proof is beyond a limit of the checker. That does not say whether its claim is true."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"not checked, since it is beyond a limit: {cause}")


class NumberLimit:
    """Follows the common denominator of the costs and of one proof's numbers."""

    def __init__(self, costs: Collection[Exact]) -> None:
        self._common = lcm(*{int(cost.denominator) for cost in costs})
        largest = -int(-max(costs, default=0) // 1)
        bits = (self._common * (largest + 1)).bit_length()
        self.digits = _DIGITS_FOR_ANY_GRAPH + len(costs) // _VERTICES_PER_DIGIT + bits
        """The most digits that the common denominator may have."""
        self._too_large: int = 10**self.digits
        self._seen = {1}

    def admit_text(self, text: str) -> None:
        """Raise LimitError if the text of a number is too long."""
        if len(text) > 3 * self.digits:
            raise LimitError(f"a number has over {3 * self.digits:,} characters")

    def admit(self, number: Exact) -> None:
        """Raise LimitError if this number makes the common denominator too long."""
        if number.denominator not in self._seen:
            self._seen.add(number.denominator)
            self._common = lcm(self._common, int(number.denominator))
            if self._common >= self._too_large:
                raise LimitError(
                    f"the common denominator of the numbers has over {self.digits:,} digits; "
                    "round the dual values down to multiples of one fraction"
                )

    def admit_all(self, numbers: Iterable[Exact]) -> None:
        """Raise LimitError if a number is too long, or makes the common denominator so."""
        for number in numbers:
            if number.numerator.bit_length() > 3 * self.digits:  # Only then can its text be.
                self.admit_text(str(number))
            self.admit(number)
