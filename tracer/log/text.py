"""Format labels, numbers and counts for messages. Labels come from users, and are escaped."""

from collections.abc import Iterable
from fractions import Fraction

from core.events import Exact
from tracer.log.numbers import Rounding, decimal, exact_text

_INVISIBLE_RANGES = (
    # Unicode's default-ignorable characters, where `str.isprintable` accepts them.
    (0x034F, 0x034F),  # The combining grapheme joiner.
    (0x115F, 0x1160),  # Hangul fillers.
    (0x17B4, 0x17B5),  # Khmer inherent vowels.
    (0x180B, 0x180F),  # Mongolian variation selectors.
    (0x3164, 0x3164),  # The Hangul filler.
    (0xFE00, 0xFE0F),  # Variation selectors.
    (0xFFA0, 0xFFA0),  # The halfwidth Hangul filler.
    (0xE0100, 0xE01EF),  # More variation selectors.
    # Other characters that are drawn as a blank.
    (0x2800, 0x2800),  # The Braille pattern without dots.
    (0xFFFC, 0xFFFC),  # The object replacement character.
    (0x13441, 0x13442),  # Egyptian hieroglyph blanks.
    (0x16FE4, 0x16FE4),  # The Khitan filler.
    (0x1D159, 0x1D159),  # The musical null notehead.
)
_INVISIBLE = frozenset(
    chr(code) for first, last in _INVISIBLE_RANGES for code in range(first, last + 1)
)


def _is_visible(text: str) -> bool:
    """Return whether every character of the text is a plain space or shows on a screen."""
    return text.isprintable() and (text.isascii() or _INVISIBLE.isdisjoint(text))


def printable(text: str) -> str:
    """Return the text with escapes for control characters, and for those that reorder text.

    Variation selectors stay, since emoji need them. `label` escapes those too.
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _escaped(c) for c in text)


def label(text: str) -> str:
    """Return a label for a message, quoted and escaped if it is empty or could be misread."""
    if text and _is_visible(text) and not any(c in text for c in " ,'\""):
        return text
    return "".join(c if _is_visible(c) else _escaped(c) for c in repr(text))


def _escaped(character: str) -> str:
    return character.encode("unicode_escape").decode()


def labels(texts: Iterable[str]) -> str:
    """Return labels for display, separated by commas."""
    return ", ".join(map(label, texts))


def number(value: Fraction | int, rounding: Rounding = "nearest") -> str:
    """Return the exact value, followed by a rounded one if it is not an integer: "7/2 (3.50)"."""
    text = exact_text(value)
    return f"{text} ({decimal(Exact(value), 2, rounding)})" if "/" in text else text


def count(amount: int, noun: str, plural: str = "") -> str:
    """Return "1 edge" or "1,200 edges". `plural` is for a noun that does not just add an s."""
    if amount != 1:
        noun = plural or f"{noun}s"
    return f"{amount:,} {noun}"
