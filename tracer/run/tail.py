"""Reads a file that is still being written, as `tail -f` does."""

import io
import os
from collections.abc import Callable
from time import sleep

_POLL_SECONDS = 0.05


class Tail(io.RawIOBase):
    """A stream that waits at the end of its file for as long as `expects_more()` is true.

    Reading raises OSError if the file is truncated or replaced meanwhile. The stream is unbuffered,
    because the lock of a buffer would keep Python from exiting while a thread reads.
    """

    def __init__(self, file: io.FileIO, expects_more: Callable[[], bool]) -> None:
        self._file = file
        self._expects_more = expects_more
        # The end of a pipe is final.
        self._can_grow = file.seekable()
        self._had_name = os.fstat(file.fileno()).st_nlink > 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "memoryview") -> int:  # type: ignore[override]
        while (
            not (count := self._file.readinto(buffer)) and self._can_grow and self._expects_more()
        ):
            status = os.fstat(self._file.fileno())
            truncated = status.st_size < self._file.tell()
            replaced = self._had_name and status.st_nlink == 0
            if truncated or replaced:
                raise OSError("the file was overwritten while it was being followed")
            sleep(_POLL_SECONDS)
        return count or 0
