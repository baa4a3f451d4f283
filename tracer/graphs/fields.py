"""Tests of what kind of text a field of a file is, shared by all the readers."""

import re
from collections.abc import Sequence

MAX_INTEGER_DIGITS = 18
"""Longer strings of digits are not converted: no count in `limits.py` is as large."""
_MAX_NUMBER_LENGTH = 1000
"""A longer field is not matched, since the pattern below can take quadratic time."""
_NUMBER = re.compile(r"[-+]?([0-9.,/]*[0-9]\.?([eE][-+]?[0-9]+)?|inf)|nan|na|null|none", re.I)
"""Loose on purpose: it takes any mix of decimal marks, group separators and fraction bars."""


def is_whole(text: str) -> bool:
    """Return whether the text consists of ASCII digits."""
    return text.isascii() and text.isdecimal()


def is_small_whole(text: str) -> bool:
    """Return whether the text is a whole number that is short enough to be a count or an index."""
    return text.isascii() and text.isdecimal() and len(text) <= MAX_INTEGER_DIGITS


def is_number(text: str) -> bool:
    """Return whether the text looks like a number, or like a missing one such as `NA`.

    This is evidence about a column, and accepts dates too. `costs.py` parses real numbers.
    """
    return len(text) < _MAX_NUMBER_LENGTH and _NUMBER.fullmatch(text) is not None


def is_zero(number: str) -> bool:
    """Return whether the text of a number spells zero, without rounding it. Empty text does."""
    mantissa = number.lower().partition("e")[0]
    return not mantissa.partition("/")[0].strip("+-0.,")


def is_edge_value(text: str) -> bool:
    """Return whether the text is a number, or is in braces like networkx's edge attributes."""
    return is_number(text) or (text.startswith("{") and text.endswith("}"))


def are_consecutive(texts: Sequence[str]) -> bool:
    """Return whether these are three or more consecutive whole numbers, as row numbers are."""
    if len(texts) < 3 or not is_small_whole(texts[0]):
        return False
    return all(text == str(number) for number, text in enumerate(texts, int(texts[0])))
