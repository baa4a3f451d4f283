"""Labels inside sentences. They are marked, so that a view can tell the vertex a from the word."""

from collections.abc import Collection, Iterator
from itertools import islice

from tracer.log.text import label

_MARK = "\x00"
"""No label has it once it is printable."""
_LONGEST = 48


def name(v: str) -> str:
    shown = label(v) if len(v) <= _LONGEST else f"{label(v[:_LONGEST])}…"
    return f"{_MARK}{shown}{_MARK}"


def names(vertices: Collection[str], most: int = 6) -> str:
    shown = ", ".join(map(name, islice(vertices, most)))
    return shown if len(vertices) <= most else f"{shown} and {len(vertices) - most:,} more"


def plain(sentence: str) -> str:
    return sentence.replace(_MARK, "")


def parts(sentence: str) -> Iterator[tuple[str, bool]]:
    """Each stretch of a sentence, and whether it is a label."""
    return ((part, bool(i % 2)) for i, part in enumerate(sentence.split(_MARK)) if part)
