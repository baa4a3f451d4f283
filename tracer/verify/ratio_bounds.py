"""The paper's bounds, compared in integers. Logarithms have the base 3/2."""

import math

from attrs import frozen

from core.events import Algorithm, Exact, InequalityKind


@frozen
class Bound:
    """The number `factor` log n + `constant`."""

    constant: int
    factor: int = 0
    n: int = 1

    def allows(self, value: Exact) -> bool:
        if value <= self.constant or not self.factor:
            return value <= self.constant
        power = (value - self.constant) / self.factor
        p, q = int(power.numerator), int(power.denominator)
        # (3/2)^(p/q) <= n. The first test keeps the powers small, since (3/2)^2 > 2.
        return power <= 2 * self.n.bit_length() and bool(3**p <= 2**p * self.n**q)

    def __float__(self) -> float:
        """For display only."""
        return self.factor * math.log(max(self.n, 1), 1.5) + self.constant

    def __str__(self) -> str:
        return f"{self.factor} log n + {self.constant}" if self.factor else str(self.constant)


def ratio_bound(algorithm: Algorithm, kind: InequalityKind, n: int) -> Bound:
    if algorithm == "nine":
        return Bound(8 if kind == "sparsity" else 9)
    return Bound(16, 12, n) if algorithm == "log" else Bound(8, 6, n)


def size_bound(algorithm: Algorithm, n: int) -> Bound:
    """How many pieces a support may have in a reduced graph of n vertices."""
    return Bound(9) if algorithm == "nine" else Bound(8, 6, n)
