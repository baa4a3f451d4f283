"""Put vertex labels into sentences, marked so that a view can tell the vertex a from the word "a".

`name` and `names` put a NUL character on each side of a label. Before a sentence is shown, `plain`
removes these marks, or `parts` splits the sentence at them so that labels can be highlighted.
"""

from collections.abc import Collection, Iterator
from itertools import islice

from tracer.log.text import label

_MARK = "\x00"
"""This cannot occur inside a label, since `label` escapes control characters."""
_MAX_LABEL_LENGTH = 48


def name(v: str) -> str:
    """Return the marked label of a vertex, shortened if it is long."""
    shown = label(v) if len(v) <= _MAX_LABEL_LENGTH else f"{label(v[:_MAX_LABEL_LENGTH])}…"
    return f"{_MARK}{shown}{_MARK}"


def names(vertices: Collection[str], most: int = 6) -> str:
    """Return the marked labels of the first `most` vertices, and say how many more there are."""
    shown = ", ".join(map(name, islice(vertices, most)))
    return shown if len(vertices) <= most else f"{shown} and {len(vertices) - most:,} more"


def plain(sentence: str) -> str:
    """Return a sentence without its marks."""
    return sentence.replace(_MARK, "")


def split_at_labels(sentence: str) -> Iterator[tuple[str, bool]]:
    """Split a sentence at its marks. Yield each stretch of text, and whether it is a label."""
    return ((text, i % 2 == 1) for i, text in enumerate(sentence.split(_MARK)) if text)
