"""Format labels, numbers and counts for messages. Labels come from users, and are escaped."""

from collections.abc import Iterable
from fractions import Fraction

from core.events import Exact
from tracer.log.numbers import decimal, exact_text


def printable(text: str) -> str:
    """Return the text with escapes for control characters and others that reorder or hide text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def label(text: str) -> str:
    """Return a label for display, in quotes if it is empty or could be misread in a list."""
    plain = text and text.isprintable() and not any(c in text for c in " ,'\"")
    return text if plain else repr(text)


def labels(texts: Iterable[str]) -> str:
    """Return labels for display, separated by commas."""
    return ", ".join(map(label, texts))


def number(value: Fraction | int) -> str:
    """Return the exact value, followed by a rounded one if it is not an integer: "7/2 (3.50)"."""
    text = exact_text(value)
    return f"{text} ({decimal(Exact(value))})" if "/" in text else text


def count(amount: int, noun: str, plural: str = "") -> str:
    """Return "1 edge" or "1,200 edges". `plural` is for a noun that does not just add an s."""
    if amount != 1:
        noun = plural or f"{noun}s"
    return f"{amount:,} {noun}"
