"""Read the lines of a file or a pipe as bytes.

Gzip and UTF-16 are recognised by their first two bytes, and are decompressed or converted to UTF-8
on the way. Each line is passed on as soon as it arrives, so a trace can be read while it is still
being written.
"""

import codecs
import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing
from typing import IO, Any

from tracer.system.errors import InputError

MAX_LINE_BYTES = 256 * 2**20
"""The longest line that is accepted: enough for an inequality over ten million vertices."""
_BUFFER_BYTES = 2**16
_GZIP_MAGIC = b"\x1f\x8b"

Source = str | os.PathLike[str] | IO[bytes]
"""A path, "-" for standard input, or an open stream."""


class PrefixedStream(io.RawIOBase):
    """A stream that gives the bytes `head`, and then whatever the function `read` returns.

    It puts back bytes that were read to recognise a format, since a pipe cannot seek. `read` may
    return more bytes than it is asked for.
    """

    def __init__(self, head: bytes, read: Callable[[int], bytes]) -> None:
        self._head = head
        self._read = read
        self.consumed = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "memoryview") -> int:  # type: ignore[override]
        data = self._head or self._read(len(buffer))
        data, self._head = data[: len(buffer)], data[len(buffer) :]
        buffer[: len(data)] = data
        self.consumed += len(data)
        return len(data)


class Input:
    """Iterates once over the lines of a source, and raises InputError where it cannot go on."""

    def __init__(self, source: Source, stream_name: str = "<stream>") -> None:
        self._source = source
        self.name = os.fspath(source) if isinstance(source, str | os.PathLike) else stream_name
        self.truncated = False
        """Whether the data ended inside a compressed block."""
        self.size: int | None = None
        """The size of the file in bytes. None for a stream or an empty file, and before reading."""
        self._raw: PrefixedStream | None = None
        self._lines = self._read()
        self._previewed: list[bytes] = []
        self._failure: InputError | None = None

    @property
    def position(self) -> int:
        """How many of the `size` bytes have been read."""
        return 0 if self._raw is None else self._raw.consumed

    def preview(self) -> Iterator[bytes]:
        """Yield the first lines without consuming them: iterating later gives them again.

        An error ends the preview silently, and is raised by that later iteration. A second
        preview goes on where the first stopped.
        """
        try:
            for text in self._lines:
                self._previewed.append(text)
                yield text
        except InputError as error:
            self._failure = error

    def text(self, encoding: str | None = None) -> str:
        """Return the whole source as text. `encoding` is used only if it is not valid UTF-8."""
        data = b"".join(self)
        if self.truncated:
            raise InputError(self.name, None, "the compressed data is truncated")
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        try:
            return data.decode(encoding or "utf-8")
        except (UnicodeError, LookupError):
            raise InputError(self.name, line, f"the text is not {encoding or 'UTF-8'}") from None

    def close(self) -> None:
        """Stop reading, and close the file if this object opened it."""
        self._lines.close()

    def __iter__(self) -> Iterator[bytes]:
        with closing(self._lines):
            yield from self._previewed
            if self._failure is not None:
                raise self._failure
            yield from self._lines

    def _read(self) -> Generator[bytes, None, None]:
        number = 1
        try:
            with ExitStack() as stack:
                read_line = self._open(stack).readline
                while text := read_line(MAX_LINE_BYTES + 1):
                    if len(text) > MAX_LINE_BYTES:
                        cause = f"the line is over {MAX_LINE_BYTES >> 20} MiB long"
                        raise InputError(self.name, number, cause)
                    yield text if number > 1 else text.removeprefix(codecs.BOM_UTF8)
                    number += 1
        except EOFError:
            self.truncated = True
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(self.name, number, f"damaged gzip data ({error})") from None
        except UnicodeError:
            raise InputError(self.name, number, "damaged UTF-16 text") from None
        except OSError as error:
            raise InputError(self.name, None, error.strerror or str(error)) from None

    def _open(self, stack: ExitStack) -> IO[bytes]:
        """Return the source as a stream that is neither gzip nor UTF-16. `stack` closes it."""
        source: Any = self._source
        if source == "-":
            source = sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))  # noqa: SIM115
            self.size = os.fstat(source.fileno()).st_size or None
        elif isinstance(source, io.TextIOBase):
            source = getattr(source, "buffer", None) or io.BytesIO(source.read().encode())
        elif not hasattr(source, "read"):
            raise TypeError(f"expected a path or a stream, not {type(source).__name__}")
        head = source.read(2)
        if len(head) == 1:
            head += source.read(1)
        self._raw = raw = PrefixedStream(head, getattr(source, "read1", source.read))
        if head == _GZIP_MAGIC:
            unzipped = stack.enter_context(gzip.GzipFile(fileobj=raw, mode="rb"))
            head = unzipped.read(2)
            raw = PrefixedStream(head, unzipped.read1)
        if head in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            raw = PrefixedStream(b"", _from_utf16(raw))
        return io.BufferedReader(raw, _BUFFER_BYTES)


def _from_utf16(raw: PrefixedStream) -> Callable[[int], bytes]:
    """Return a `read` function that converts UTF-16, which Windows PowerShell writes, to UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-16")()

    def read(size: int) -> bytes:
        while data := raw.read(size):
            if text := decoder.decode(data):
                return text.encode()
        return b""

    return read
