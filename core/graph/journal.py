"""Reading a journal, which is an append-only list of changes to the graph.

The graph appends to its journals without knowing who reads them. Each reader has a cursor of its
own, and catches up only when it is needed, in time proportional to what has changed.
"""

from typing import Generic, TypeVar

T = TypeVar("T")


class JournalCursor(Generic[T]):
    """One reader's position in a journal. It starts before the first entry."""

    def __init__(self, journal: list[T]) -> None:
        self._journal = journal
        self._position = 0

    def read(self) -> list[T]:
        """Return the unread entries, and move past them."""
        entries = self._journal[self._position :]
        self._position += len(entries)
        return entries

    def skip(self) -> bool:
        """Move past the unread entries, and return whether there were any."""
        skipped_any = self._position < len(self._journal)
        self._position = len(self._journal)
        return skipped_any
