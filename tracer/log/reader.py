"""Reads a trace line by line, from a file or a pipe, plain or compressed."""

import codecs
import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import IO, NamedTuple

import orjson

from core.events import Event, RunFinished, RunStarted
from tracer.errors import InputError
from tracer.log.decode import Decoder, MalformedError

MAX_LINE_BYTES = 256 * 2**20
"""Room for an inequality over ten million vertices."""

Source = str | os.PathLike[str] | IO[bytes]


class Line(NamedTuple):
    number: int
    text: bytes
    event: Event


class _Prefixed(io.RawIOBase):
    """A stream whose first bytes have been read already. It hands on data as soon as it comes."""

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


class TraceReader:
    """Iterates once over the events of a trace, and raises InputError at a malformed line.

    A last line that breaks off is no error: it is what an interrupted run leaves.
    """

    def __init__(self, source: Source, stream_name: str = "<stream>") -> None:
        self._source = source
        self.name = os.fspath(source) if isinstance(source, str | os.PathLike) else stream_name
        self.decoder = Decoder()
        self.cut = False
        """Whether the data ended inside a line or inside a compressed block."""
        self.size: int | None = None
        self._raw: _Prefixed | None = None
        self._latest: Event | None = None

    @property
    def position(self) -> int:
        """How many of the `size` bytes have been read."""
        return 0 if self._raw is None else self._raw.consumed

    def __iter__(self) -> Iterator[Line]:
        number = 0
        try:
            with ExitStack() as stack:
                read_line = self._open(stack).readline
                while text := read_line(MAX_LINE_BYTES + 1):
                    number += 1
                    if number == 1:
                        text = text.removeprefix(codecs.BOM_UTF8)
                    if (event := self._parse(text, number)) is not None:
                        self._latest = event
                        yield Line(number, text, event)
        except EOFError:
            self.cut = True
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(self.name, number + 1, f"damaged gzip data ({error})") from None
        except UnicodeError:
            raise InputError(self.name, number + 1, "damaged UTF-16 text") from None
        except OSError as error:
            raise InputError(self.name, None, error.strerror or str(error)) from None
        if self._latest is None:
            raise InputError(self.name, number or 1, "there is no event here, so this is no trace")

    def _parse(self, text: bytes, number: int) -> Event | None:
        earlier = self._latest
        if len(text) > MAX_LINE_BYTES:
            raise InputError(self.name, number, f"the line is over {MAX_LINE_BYTES >> 20} MiB long")
        try:
            event = self.decoder.decode(orjson.loads(text))
        except orjson.JSONDecodeError as error:
            if not text.strip():
                return None
            if earlier and not isinstance(earlier, RunFinished) and not text.endswith(b"\n"):
                self.cut = True
                return None
            cause = f"not JSON at column {error.colno}: {_why_not_json(text, error)}"
            hint = "" if earlier else "; a trace has one JSON event on each line"
            raise InputError(self.name, number, cause + hint) from None
        except MalformedError as error:
            raise InputError(self.name, number, str(error)) from None
        if not earlier and not isinstance(event, RunStarted):
            raise InputError(self.name, number, f"a trace opens with run_started, not {event.type}")
        return event

    def _open(self, stack: ExitStack) -> IO[bytes]:
        source = self._source
        if source == "-":
            source = sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))  # noqa: SIM115
            self.size = os.fstat(source.fileno()).st_size or None
        head = source.read(2)
        self._raw = raw = _Prefixed(head, getattr(source, "read1", source.read))
        if head == b"\x1f\x8b":
            unzipped = stack.enter_context(gzip.GzipFile(fileobj=raw, mode="rb"))
            head = unzipped.read(2)
            raw = _Prefixed(head, unzipped.read1)
        if head in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            raw = _Prefixed(b"", _from_utf16(raw))
        return io.BufferedReader(raw, 2**16)


def _why_not_json(text: bytes, error: orjson.JSONDecodeError) -> str:
    """Names the ways in which editors and other tools usually spoil JSON Lines."""
    text = text.strip()
    if b"\r" in text:
        return "the lines end in CR alone, and must end in LF or CRLF"
    if text.startswith(b"["):
        return "this opens a JSON array (jq -c '.[]' takes one apart)"
    if text == b"{":
        return "the event is spread over several lines (jq -c . joins them)"
    if text.startswith((b"#", b"//", b"```")):
        return "a trace has no comments or code fences"
    if error.doc[error.pos :].lstrip("-").startswith(("NaN", "Infinity")):
        return "NaN and Infinity are no numbers"
    return error.msg


def _from_utf16(raw: _Prefixed) -> Callable[[int], bytes]:
    """Windows PowerShell saves a program's output in this encoding."""
    decoder = codecs.getincrementaldecoder("utf-16")()

    def read(size: int) -> bytes:
        while data := raw.read(size):
            if text := decoder.decode(data):
                return text.encode()
        return b""

    return read
