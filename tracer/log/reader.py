"""Reads a trace line by line, from a file or a pipe, plain or compressed."""

from collections.abc import Iterator
from typing import NamedTuple

import orjson

from core.events import Event, RunFinished, RunStarted
from tracer.log.decode import Decoder, MalformedError
from tracer.log.keys import loads
from tracer.log.source import Input, Source
from tracer.system.errors import InputError


class Line(NamedTuple):
    number: int
    text: bytes
    event: Event


class TraceReader:
    """Iterates once over the events of a trace, and raises InputError at a malformed line.

    A last line that breaks off is no error: it is what an interrupted run leaves.
    """

    def __init__(self, source: Source | Input, stream_name: str = "<stream>") -> None:
        self._input = source if isinstance(source, Input) else Input(source, stream_name)
        self.name = self._input.name
        self.decoder = Decoder()
        self._broken_off = False
        self._latest: Event | None = None

    @property
    def cut(self) -> bool:
        """Whether the data ended inside a line or inside a compressed block."""
        return self._broken_off or self._input.cut

    @property
    def size(self) -> int | None:
        return self._input.size

    @property
    def position(self) -> int:
        """How many of the `size` bytes have been read."""
        return self._input.position

    def __iter__(self) -> Iterator[Line]:
        number = 1
        for number, text in enumerate(self._input, 1):
            if (event := self._parse(text, number)) is not None:
                self._latest = event
                yield Line(number, text, event)
        if self._latest is None:
            raise InputError(self.name, number, "there is no event here, so this is no trace")

    def _parse(self, text: bytes, number: int) -> Event | None:
        earlier = self._latest
        try:
            event = self.decoder.decode(loads(text))
        except orjson.JSONDecodeError as error:
            if not text.strip():
                return None
            if earlier and not isinstance(earlier, RunFinished) and not text.endswith(b"\n"):
                self._broken_off = True
                return None
            cause = f"not JSON at column {error.colno}: {_why_not_json(text, error)}"
            hint = "" if earlier else "; a trace has one JSON event on each line"
            raise InputError(self.name, number, cause + hint) from None
        except MalformedError as error:
            raise InputError(self.name, number, str(error)) from None
        if not earlier and not isinstance(event, RunStarted):
            raise InputError(self.name, number, f"a trace opens with run_started, not {event.type}")
        return event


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
