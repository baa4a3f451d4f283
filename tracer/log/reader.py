"""Read a trace line by line, from a file or a pipe, plain or compressed.

`source.py` supplies the lines, and `decode.py` turns each into an event. This module adds the line
number to any error, and tells a malformed trace from one that was merely interrupted.
"""

from collections.abc import Iterator
from typing import NamedTuple

import orjson

from core.events import Event, RunFinished, RunStarted
from tracer.log.decode import Decoder, MalformedError
from tracer.log.keys import loads
from tracer.log.source import Input, Source
from tracer.system.errors import InputError


class Line(NamedTuple):
    """One line of a trace and its event. `number` counts from 1, and includes blank lines."""

    number: int
    text: bytes
    event: Event


class TraceReader:
    """Iterates once over the events of a trace, and raises InputError at a malformed line.

    An incomplete last line is not an error, since an interrupted run leaves one. It is one only if
    no event comes before it, or if it follows `run_finished`.
    """

    def __init__(self, source: Source | Input, stream_name: str = "<stream>") -> None:
        self._input = source if isinstance(source, Input) else Input(source, stream_name)
        self.name = self._input.name
        self.decoder = Decoder()
        self._last_line_incomplete = False
        self._latest: Event | None = None

    @property
    def truncated(self) -> bool:
        """Whether the data ended inside a line or inside a compressed block."""
        return self._last_line_incomplete or self._input.truncated

    @property
    def size(self) -> int | None:
        """The size of the file in bytes, or None if it is unknown."""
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
            raise InputError(self.name, number, "there is no event here, so this is not a trace")

    def _parse(self, text: bytes, number: int) -> Event | None:
        """Return the event on a line, or None if the line is blank or an incomplete last one."""
        previous = self._latest
        try:
            event = self.decoder.decode(loads(text))
        except orjson.JSONDecodeError as error:
            if not text.strip():
                return None
            if previous and not isinstance(previous, RunFinished) and not text.endswith(b"\n"):
                self._last_line_incomplete = True
                return None
            cause = f"not JSON at column {error.colno}: {_why_not_json(text, error)}"
            hint = "" if previous else "; a trace has one JSON event on each line"
            raise InputError(self.name, number, cause + hint) from None
        except MalformedError as error:
            raise InputError(self.name, number, str(error)) from None
        if not previous and not isinstance(event, RunStarted):
            raise InputError(self.name, number, f"a trace opens with run_started, not {event.type}")
        return event


def _why_not_json(text: bytes, error: orjson.JSONDecodeError) -> str:
    """Return the likely cause, knowing how editors and other tools usually damage JSON Lines."""
    text = text.strip()
    if b"\r" in text:
        return "the lines end in CR alone, and must end in LF or CRLF"
    if text.startswith(b"["):
        return "this is the start of a JSON array (jq -c '.[]' puts each item on its own line)"
    if text == b"{":
        return "the event is spread over several lines (jq -c . joins them)"
    if text.startswith((b"#", b"//", b"```")):
        return "a trace may have no comments or code fences"
    if error.doc[error.pos :].lstrip("-").startswith(("NaN", "Infinity")):
        return "NaN and Infinity are not JSON numbers"
    return error.msg
