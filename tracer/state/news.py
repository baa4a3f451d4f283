"""Following a journal of the graph."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def follow(journal: list[T]) -> Callable[[], list[T]]:
    """A function that gives the entries appended since it was last called."""
    seen = 0

    def news() -> list[T]:
        nonlocal seen
        start, seen = seen, len(journal)
        return journal[start:]

    return news
