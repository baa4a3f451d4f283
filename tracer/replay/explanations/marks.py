"""Put vertex labels into sentences, marked so that a view can tell the vertex a from the word "a".

`name` and `names` put a NUL character on each side of a label. Before a sentence is shown, `plain`
removes these marks, or `parts` splits the sentence at them so that labels can be highlighted.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from tracer.log.text import label

MARK = "\x00"
"""This cannot occur inside a label, since `label` escapes control characters."""
_MAX_LABEL_LENGTH = 48


def name(v: str) -> str:
    """Return the marked label of a vertex, shortened if it is long."""
    shown = label(v) if len(v) <= _MAX_LABEL_LENGTH else f"{label(v[:_MAX_LABEL_LENGTH])}…"
    return f"{MARK}{shown}{MARK}"


def full_name(v: str) -> str:
    """Return the marked label of a vertex, however long it is."""
    return f"{MARK}{label(v)}{MARK}"


def names(vertices: Collection[str], most: int = 6) -> str:
    """Return the marked labels of the first `most` vertices, and say how many more there are."""
    return abridged(map(name, vertices), len(vertices), most)


def abridged(items: Iterable[str], count: int, most: int) -> str:
    """Return the first `most` of `count` items with commas, and say how many more there are."""
    shown = ", ".join(islice(items, most))
    return shown if count <= most else f"{shown} and {count - most:,} more"


def plain(sentence: str) -> str:
    """Return a sentence without its marks."""
    return sentence.replace(MARK, "")


def split_at_labels(sentence: str) -> Iterator[tuple[str, bool]]:
    """Split a sentence at its marks. Yield each stretch of text, and whether it is a label."""
    return ((text, i % 2 == 1) for i, text in enumerate(sentence.split(MARK)) if text)
