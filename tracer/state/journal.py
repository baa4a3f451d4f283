"""A journal of changes to the graph."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class Journal(list[T]):
    """The graph appends. An entry is kept until each follower has seen it."""

    def __init__(self) -> None:
        self._inboxes: list[list[T]] = []

    def follow(self) -> Callable[[], list[T]]:
        """A function that gives the entries appended since it was made or last called."""
        self._deliver()
        inboxes, mine = self._inboxes, len(self._inboxes)
        inboxes.append([])

        def news() -> list[T]:
            if self:
                self._deliver()
            entries, inboxes[mine] = inboxes[mine], []
            return entries

        return news

    def _deliver(self) -> None:
        for inbox in self._inboxes:
            inbox += self
        self.clear()
