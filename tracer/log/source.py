"""The bytes of a file or a pipe, unzipped and as UTF-8, handed on as soon as they come."""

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
"""Room for an inequality over ten million vertices."""

Source = str | os.PathLike[str] | IO[bytes]


class Prefixed(io.RawIOBase):
    """A stream whose first bytes have been read already. `read` may give more than is asked."""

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
        self.cut = False
        """Whether the data ended inside a compressed block."""
        self.size: int | None = None
        self._raw: Prefixed | None = None
        self._lines = self._read()
        self._seen: list[bytes] = []
        self._failure: InputError | None = None

    @property
    def position(self) -> int:
        """How many of the `size` bytes have been read."""
        return 0 if self._raw is None else self._raw.consumed

    def preview(self) -> Iterator[bytes]:
        """The first lines, for as long as they are asked for. Iterating gives them again."""
        try:
            for text in self._lines:
                self._seen.append(text)
                yield text
        except InputError as error:
            self._failure = error

    def text(self, encoding: str | None = None) -> str:
        """All of it. `encoding` is for a file that is not UTF-8."""
        data = b"".join(self)
        if self.cut:
            raise InputError(self.name, None, "the compressed data breaks off")
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        try:
            return data.decode(encoding or "utf-8")
        except (UnicodeError, LookupError):
            raise InputError(self.name, line, f"the text is not {encoding or 'UTF-8'}") from None

    def close(self) -> None:
        self._lines.close()

    def __iter__(self) -> Iterator[bytes]:
        with closing(self._lines):
            yield from self._seen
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
            self.cut = True
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(self.name, number, f"damaged gzip data ({error})") from None
        except UnicodeError:
            raise InputError(self.name, number, "damaged UTF-16 text") from None
        except OSError as error:
            raise InputError(self.name, None, error.strerror or str(error)) from None

    def _open(self, stack: ExitStack) -> IO[bytes]:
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
        self._raw = raw = Prefixed(head, getattr(source, "read1", source.read))
        if head == b"\x1f\x8b":
            unzipped = stack.enter_context(gzip.GzipFile(fileobj=raw, mode="rb"))
            head = unzipped.read(2)
            raw = Prefixed(head, unzipped.read1)
        if head in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            raw = Prefixed(b"", _from_utf16(raw))
        return io.BufferedReader(raw, 2**16)


def _from_utf16(raw: Prefixed) -> Callable[[int], bytes]:
    """Windows PowerShell saves a program's output in this encoding."""
    decoder = codecs.getincrementaldecoder("utf-16")()

    def read(size: int) -> bytes:
        while data := raw.read(size):
            if text := decoder.decode(data):
                return text.encode()
        return b""

    return read
