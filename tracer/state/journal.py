"""A journal: an append-only list of changes to the graph, read by each subscriber at its own pace.

Journals let the checker look only at what has changed since it last looked, instead of at the whole
graph in every iteration.
"""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class Journal(list[T]):
    """A list of changes, each of which is kept only until every subscriber has read it.

    The list itself holds the newest entries. Whenever a subscriber reads, they move from the list
    to the inboxes of all subscribers. As long as nobody reads or subscribes, the list only grows.
    """

    def __init__(self) -> None:
        self._inboxes: list[list[T]] = []

    def subscribe(self) -> Callable[[], list[T]]:
        """Return a function that returns the entries appended since it was made or last called."""
        self._deliver()
        inboxes = self._inboxes
        index = len(inboxes)
        inboxes.append([])

        def read() -> list[T]:
            if self:
                self._deliver()
            entries = inboxes[index]
            inboxes[index] = []
            return entries

        return read

    def _deliver(self) -> None:
        for inbox in self._inboxes:
            inbox += self
        self.clear()
