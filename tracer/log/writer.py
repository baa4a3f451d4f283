"""Append events to a trace as they happen, in a file or a stream."""

import gzip
import io
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from time import monotonic
from typing import IO, Any, Protocol

from core.events import (
    AnswerImproved,
    BoundImproved,
    EdgesDeclared,
    Event,
    RunStarted,
    VerticesDeclared,
)
from tracer.log.encode import encode
from tracer.system.files import Replacement

_FLUSH_SECONDS = 0.2
"""An event is flushed at once if the last flush is at least this long ago."""
_GZIP_LEVEL = 6
_OPENING = (RunStarted, VerticesDeclared, EdgesDeclared)
"""These cause no flush, so an old file is not replaced until the run has really begun."""
_RESULTS = (AnswerImproved, BoundImproved)
"""One of these may be the last event for a long time, so it must not wait in a buffer."""

Destination = str | os.PathLike[str] | IO[bytes]


class Sink(Protocol):
    """Anything that the lines of a trace can be written to."""

    def write(self, data: bytes, /) -> object: ...

    def flush(self) -> None: ...


class TraceWriter:
    """A callable that writes an event to each of its streams.

    It flushes often, so that another program can follow the trace and a killed run loses little.
    """

    def __init__(self, *streams: Sink) -> None:
        self.streams = list(streams)
        self._next_flush = 0.0

    def __call__(self, event: Event) -> None:
        line = encode(event)
        for stream in self.streams:
            stream.write(line)
        due = monotonic() >= self._next_flush and type(event) not in _OPENING
        if due or type(event) in _RESULTS:
            self.flush()

    def flush(self) -> None:
        """Flush every stream now."""
        for stream in self.streams:
            stream.flush()
        self._next_flush = monotonic() + _FLUSH_SECONDS


@contextmanager
def open_writer(
    destination: Destination | Sink | IO[str], *, overwrite: bool = False
) -> Iterator[TraceWriter]:
    """Yield a writer to a stream, or to a file, which is compressed if its name ends in `.gz`.

    An existing file is replaced only with `overwrite`, and not before the first flush.
    """
    if not isinstance(destination, str | os.PathLike):
        stream = _binary(destination)
        yield TraceWriter(stream)
        stream.flush()
        return
    with closing(Replacement(destination, overwrite=overwrite)) as file:
        if not os.path.exists(destination):
            file.flush()  # There is no old file to protect, so the new one can appear at once.
        if os.fspath(destination).endswith(".gz"):
            # No name and no time in the header: the same run gives the same bytes.
            with gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0) as zipped:
                yield TraceWriter(zipped)
        else:
            yield TraceWriter(file)
        file.flush()


def _binary(stream: Any) -> Any:
    """Return the stream itself, or the binary buffer beneath it if it is a text stream."""
    if not isinstance(stream, io.TextIOBase):
        return stream
    if not hasattr(stream, "buffer"):
        raise TypeError("a trace is bytes: pass a path, sys.stdout or a binary stream")
    stream.flush()
    return stream.buffer
