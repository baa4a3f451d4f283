"""A record of changes that several readers follow, each at its own pace."""

from typing import Generic, TypeVar

T = TypeVar("T")


class Cursor(Generic[T]):
    """A reading position in an append-only list."""

    def __init__(self, journal: list[T]) -> None:
        self._journal = journal
        self._position = 0

    def news(self) -> list[T]:
        """The entries since the last call."""
        entries = self._journal[self._position :]
        self._position += len(entries)
        return entries

    def skip(self) -> bool:
        """Pass over the entries since the last call, and tell whether there were any."""
        start, self._position = self._position, len(self._journal)
        return start < self._position
