"""Appends events to a trace as they happen."""

import gzip
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic
from typing import IO

from core.events import AnswerImproved, Event
from tracer.log.encode import encode

_FLUSH_SECONDS = 0.2

Destination = str | os.PathLike[str] | IO[bytes]


class TraceWriter:
    """Flushes often, so that a trace can be followed and a killed run loses little."""

    def __init__(self, stream: IO[bytes] | gzip.GzipFile) -> None:
        self._stream = stream
        self._next_flush = 0.0

    def __call__(self, event: Event) -> None:
        self._stream.write(encode(event))
        if monotonic() >= self._next_flush or type(event) is AnswerImproved:
            self.flush()

    def flush(self) -> None:
        self._stream.flush()
        self._next_flush = monotonic() + _FLUSH_SECONDS


@contextmanager
def open_writer(destination: Destination, *, overwrite: bool = False) -> Iterator[TraceWriter]:
    """Write to a binary stream, or to a file, which is compressed if its name ends in `.gz`."""
    if not isinstance(destination, str | os.PathLike):
        yield TraceWriter(destination)
        destination.flush()
        return
    with ExitStack() as stack:
        file = stack.enter_context(open(destination, "wb" if overwrite else "xb"))
        if os.fspath(destination).endswith(".gz"):
            # No name and no time in the header: the same run gives the same bytes.
            yield TraceWriter(stack.enter_context(gzip.GzipFile("", "wb", 6, file, mtime=0)))
        else:
            yield TraceWriter(file)
