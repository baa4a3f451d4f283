"""Convert events for the public API, by replacing gmpy2's numbers with `Fraction`s.

We compute with gmpy2's rationals, which are much faster. Users get `Fraction`s, because parts of
the standard library do not work with gmpy2's numbers.
"""

import fractions
from typing import Any, TypeVar

import attrs

from core.events import Exact, Price
from tracer.log.numbers import brief

T = TypeVar("T")
_MAX_PRINTABLE_BITS = 14_000
"""Python refuses to convert an integer of more than 4,300 digits (about 14,280 bits) to text."""


class Fraction(fractions.Fraction):
    """A fraction that can be printed although it has more digits than Python allows.

    The class must be called `Fraction`, because gmpy2 recognises fractions by that name.
    """

    def __str__(self) -> str:
        return str(Exact(self))

    def __repr__(self) -> str:
        return f"Fraction({brief(Exact(self))})"

    def __reduce__(self) -> tuple[type, tuple[int, int]]:
        return type(self), (self.numerator, self.denominator)


def _fraction(number: Exact) -> fractions.Fraction:
    numerator, denominator = int(number.numerator), int(number.denominator)
    if max(numerator.bit_length(), denominator.bit_length()) > _MAX_PRINTABLE_BITS:
        return Fraction(numerator, denominator)
    return fractions.Fraction(numerator, denominator)


def _fractions(numbers: dict[str, Any]) -> dict[str, object]:
    """Convert the values of a mapping. Those of a cut's `tolls` are mappings themselves."""
    return {
        key: _fractions(each) if isinstance(each, dict) else _fraction(each)
        for key, each in numbers.items()
    }


def with_fractions(event: T) -> T:
    """Return an event, or a `Price` inside one, with each exact number as a `Fraction`."""
    record: Any = event
    changes: dict[str, object] = {}
    for name in attrs.fields_dict(type(record)):
        value = getattr(record, name)
        if type(value) is Exact:
            changes[name] = _fraction(value)
        elif isinstance(value, dict):
            changes[name] = _fractions(value)
        elif isinstance(value, tuple) and value and isinstance(value[0], Price):
            changes[name] = tuple(map(with_fractions, value))
        elif isinstance(value, tuple) and value and type(value[0]) is Exact:
            changes[name] = tuple(map(_fraction, value))
    return attrs.evolve(record, **changes) if changes else event
