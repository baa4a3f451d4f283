"""Events as users get them: with Fractions, since gmpy2's numbers upset the standard library."""

import fractions
from typing import Any, TypeVar

import attrs

from core.events import Exact, Price
from tracer.log.numbers import brief

T = TypeVar("T")
_MOST_BITS = 14_000
"""Python turns no integer of more than 4,300 digits into text."""


class Fraction(fractions.Fraction):
    """One that Python would refuse to print. gmpy2 knows a fraction by this name."""

    def __str__(self) -> str:
        return str(Exact(self))

    def __repr__(self) -> str:
        return f"Fraction({brief(Exact(self))})"

    def __reduce__(self) -> tuple[type, tuple[int, int]]:
        return type(self), (self.numerator, self.denominator)


def _fraction(number: Exact) -> fractions.Fraction:
    above, below = int(number.numerator), int(number.denominator)
    long = max(above.bit_length(), below.bit_length()) > _MOST_BITS
    return (Fraction if long else fractions.Fraction)(above, below)


def with_fractions(event: T) -> T:
    record: Any = event
    changes: dict[str, object] = {}
    for name in attrs.fields_dict(type(record)):
        if type(value := getattr(record, name)) is Exact:
            changes[name] = _fraction(value)
        elif isinstance(value, dict):
            changes[name] = {key: _fraction(number) for key, number in value.items()}
        elif isinstance(value, tuple) and value and isinstance(value[0], Price):
            changes[name] = tuple(map(with_fractions, value))
        elif isinstance(value, tuple) and value and type(value[0]) is Exact:
            changes[name] = tuple(map(_fraction, value))
    return attrs.evolve(record, **changes) if changes else event
