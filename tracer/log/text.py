"""Users' text and exact numbers, made safe and fit to show."""

from collections.abc import Iterable
from fractions import Fraction

from core.events import Exact
from tracer.log.numbers import decimal, exact_text


def printable(text: str) -> str:
    """With control characters, and others that could reorder or hide text, as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def label(text: str) -> str:
    """Quoted where it could be taken for two labels, or for none."""
    plain = text and text.isprintable() and not any(c in text for c in " ,'\"")
    return text if plain else repr(text)


def labels(texts: Iterable[str]) -> str:
    return ", ".join(map(label, texts))


def number(value: Fraction | int) -> str:
    """Exact, and also rounded if it is a fraction."""
    text = exact_text(value)
    return f"{text} ({decimal(Exact(value))})" if "/" in text else text


def count(amount: int, noun: str, plural: str = "") -> str:
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"
