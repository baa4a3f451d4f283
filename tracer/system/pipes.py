"""A pipe whose writer can ask whether anybody still reads it.

The system tells a writer of a closed pipe only at its next write, and a search may be silent for
hours. So the search asks from time to time.
"""

import os
import select
from contextlib import suppress
from typing import IO


class Pipe:
    """Writes to a binary stream, which may also be a file or a terminal.

    Once the reader has gone, a write raises BrokenPipeError, or with `discard` is dropped.
    """

    def __init__(self, stream: IO[bytes], *, discard: bool) -> None:
        self._stream = stream
        self._discard = discard
        self._broken = False

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
        except BrokenPipeError as error:
            self._break(error)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except BrokenPipeError as error:
            self._break(error)

    def reader_has_gone(self) -> bool:
        """Return whether the other end is closed. On Windows, only a failed write shows that."""
        if not self._broken and hasattr(select, "poll"):
            # A stream in memory has no descriptor.
            with suppress(OSError):
                poller = select.poll()
                poller.register(self._stream, 0)  # Errors and hang-ups are always reported.
                events = poller.poll(0)
                return any(mask & (select.POLLERR | select.POLLHUP) for _, mask in events)
        return self._broken

    def _break(self, error: BrokenPipeError) -> None:
        if not self._discard:
            raise error
        self._broken = True
        # What is still buffered must go somewhere, or closing the stream would fail too.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
