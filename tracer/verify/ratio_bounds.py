"""The paper's bounds on the ratio of an inequality and on the size of a support graph.

The *ratio* of an inequality is its left-hand side at the answer, divided by its right-hand side.
Some of the bounds contain a logarithm, always to the base 3/2. They are compared in integers, so no
verdict depends on a float.
"""

import math
from typing import assert_never

from attrs import frozen

from core.events import Algorithm, Exact, InequalityKind

SMALL_DIAMOND_EDGES = 9
"""Algorithm 3 uses a diamond with at most 2q - 1 = 9 edges whenever the reduced graph has one."""


@frozen
class Bound:
    """The number `factor` * log(n) + `constant`, where the logarithm has the base 3/2."""

    constant: int
    factor: int = 0
    n: int = 1

    def allows(self, value: Exact) -> bool:
        """Return whether `value` is at most this bound. The comparison is exact."""
        if value <= self.constant:
            return True
        if not self.factor:
            return False
        # The question is whether (3/2)^exponent <= n.
        exponent = (value - self.constant) / self.factor
        if exponent > 2 * self.n.bit_length():
            return False  # Since (3/2)^2 > 2. This avoids computing huge powers.
        p, q = int(exponent.numerator), int(exponent.denominator)
        return bool(3**p <= 2**p * self.n**q)

    def rounded_down(self, places: int = 2) -> Exact:
        """Return the largest number with so many decimal places that is at most this bound."""
        step = Exact(1, 10**places)
        # The float may err to either side, so start above it and let `allows` decide.
        value = Exact(math.floor(float(self) * 10**places) + 1, 10**places)
        while not self.allows(value):
            value -= step
        return value

    def __float__(self) -> float:
        """Return an approximation, which is only for display."""
        return self.factor * math.log(max(self.n, 1), 1.5) + self.constant

    def __str__(self) -> str:
        return f"{self.factor} log n + {self.constant}" if self.factor else str(self.constant)


def ratio_bound(algorithm: Algorithm, kind: InequalityKind, n: int) -> Bound:
    """Return the paper's bound on the ratio of an inequality, for an input with n vertices."""
    match algorithm:
        case "nine":
            return Bound(8) if kind == "sparsity" else Bound(9)  # Lemmas 6.4 and 6.5.
        case "log":
            return Bound(constant=16, factor=12, n=n)  # Lemma 5.6.
        case "unweighted":
            return Bound(constant=8, factor=6, n=n)  # Section 4.2.
        case _:
            assert_never(algorithm)


def size_bound(algorithm: Algorithm, n: int) -> Bound:
    """Return the most edges that the algorithm's diamond may have in an n-vertex reduced graph."""
    match algorithm:
        case "nine":
            return Bound(SMALL_DIAMOND_EDGES)
        case "log" | "unweighted":
            return Bound(constant=8, factor=6, n=n)  # Lemma 4.4.
        case _:
            assert_never(algorithm)
