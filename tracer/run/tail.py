"""Reading a file that is still being written."""

import io
import os
from collections.abc import Callable
from time import sleep

_POLL_SECONDS = 0.05


class Tail(io.RawIOBase):
    """At the end of the file it waits for more, for as long as `expected` says that more is due.

    It has no buffer and so no lock, which would keep Python from exiting while a thread reads.
    """

    def __init__(self, file: io.FileIO, expected: Callable[[], bool]) -> None:
        self._file = file
        self._expected = expected
        self._growing = file.seekable()
        self._linked = os.fstat(file.fileno()).st_nlink > 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "memoryview") -> int:  # type: ignore[override]
        while not (count := self._file.readinto(buffer)) and self._growing and self._expected():
            now = os.fstat(self._file.fileno())
            if now.st_size < self._file.tell() or (self._linked and not now.st_nlink):
                raise OSError("the file was overwritten while it was being followed")
            sleep(_POLL_SECONDS)
        return count or 0
