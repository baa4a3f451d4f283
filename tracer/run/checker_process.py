"""Runs the checker in a child process, on a trace that is still being written or read.

This gives checking a core of its own. The parent first sends the options, and then these messages:

    ("data", data)                the next part of the trace          no reply
    ("progress", None)            a request for the findings so far   one reply
    ("end", (error, truncated))   the end of the trace                one reply, with the report

For `solve --check`, the data are the very bytes written, cut anywhere, and the child reads them
with the same reader as `diamonds check`. The replay app has used that reader already. Its data are
batches of numbered lines, which the child only decodes: reading them again would add a tenth to its
time.

Messages are plain tuples. This module is `__main__` in the child, so the parent could not unpickle
an instance of a class that is defined here.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import IO, Any, NamedTuple, cast

import orjson

from core.events import Event
from tracer.log.decode import Decoder
from tracer.log.reader import TraceReader
from tracer.log.source import PrefixedStream
from tracer.system.errors import InputError
from tracer.system.processes import PROCESS_GONE_ERRORS, Child, Parent
from tracer.verify.report import Report, Violation
from tracer.verify.trace.checker import Checker

_CHUNK_BYTES = 2**16
"""Written bytes are sent once this many have collected."""


class NoVerdictError(Exception):
    """The checker's process ended before it gave a verdict."""


class CheckerProgress(NamedTuple):
    """What the checker has found so far."""

    checked_events: int = 0
    """How many events it has checked."""
    violations: tuple[Violation, ...] = ()
    report: Report | None = None
    """The final report, or None until the trace has ended."""


class CheckerProcess:
    """A child process that checks one trace as it arrives.

    Pass it the trace with `write` or, if the trace is `already_read`, with `write_lines`. Neither
    waits for the checker to catch up, nor fails if it has died, so the writer loses nothing. Only
    `progress` and `finish` wait for a reply. They raise NoVerdictError if the child has died.
    """

    def __init__(self, name: str, *, audit: bool = False, already_read: bool = False) -> None:
        self._unsent = bytearray()
        self._child = Child(__name__)
        self._send((name, audit, already_read))

    def write_lines(self, numbers: Sequence[int], texts: list[bytes]) -> None:
        """Append lines that a `TraceReader` has accepted, with their numbers in the file."""
        self._send(("data", (numbers, texts)))

    def write(self, data: bytes) -> None:
        """Append bytes to the trace."""
        self._unsent += data
        if len(self._unsent) >= _CHUNK_BYTES:
            self.flush()

    def flush(self) -> None:
        """Send all that has been written."""
        if self._unsent:
            self._send(("data", bytes(self._unsent)))
            self._unsent.clear()

    def progress(self) -> CheckerProgress:
        """Wait until every complete line so far is checked, and return the findings."""
        return self._ask(("progress", None))

    def finish(
        self, error: InputError | None = None, *, truncated: bool = False
    ) -> CheckerProgress:
        """End the trace, and wait for the findings with the final report.

        If the trace was read already, pass its `error`, or `truncated` if the data
        broke off.
        """
        return self._ask(("end", (error, truncated)))

    def kill(self) -> None:
        """Kill the child. Another thread may call this to end a wait for a reply."""
        self._child.kill()

    def close(self) -> None:
        """Kill the child, and close its pipes."""
        self._child.release()

    def _send(self, message: object) -> None:
        with suppress(*PROCESS_GONE_ERRORS):
            self._child.send(message)

    def _ask(self, request: object) -> CheckerProgress:
        self.flush()
        self._send(request)
        try:
            return CheckerProgress(*self._child.receive())
        except PROCESS_GONE_ERRORS:
            why = self._child.why_it_ended()
            raise NoVerdictError(f"the checker's process ended early ({why})") from None


class _Inbox:
    """The child's side of the protocol. It yields the data, and handles the other messages.

    More data are asked for only once every complete line has been checked. So that is also the
    right moment to answer a request for progress.
    """

    def __init__(self, parent: Parent, checker: Checker) -> None:
        self._parent = parent
        self._checker = checker
        self._ending: tuple[InputError | None, bool] | None = None

    def __iter__(self) -> Iterator[Any]:
        while self._ending is None:
            kind, content = self._parent.receive()
            if kind == "data":
                yield content
            elif kind == "progress":
                self._parent.send(_findings(self._checker))
            else:
                self._ending = content

    def wait_for_end(self) -> tuple[InputError | None, bool]:
        """Discard any further data, and return the arguments of `CheckerProcess.finish`."""
        for _ in self:
            pass
        assert self._ending is not None
        return self._ending


def _findings(checker: Checker, report: Report | None = None) -> tuple[object, ...]:
    """Return the fields of a `CheckerProgress`."""
    if checker.dispatcher is None:
        return 0, (), report
    return checker.dispatcher.events_checked, tuple(checker.dispatcher.violations), report


def _decoded(
    batches: Iterable[tuple[Sequence[int], list[bytes]]],
) -> Iterator[tuple[int, bytes, Event]]:
    """Yield each line's number, text and event, like a `TraceReader` but without its checks."""
    decoder = Decoder()
    for numbers, texts in batches:
        for number, text in zip(numbers, texts, strict=True):
            yield number, text, decoder.decode(orjson.loads(text))


def _reader_of(chunks: Iterator[bytes], name: str) -> TraceReader:
    stream = PrefixedStream(b"", lambda _size: next(chunks, b""))
    return TraceReader(cast("IO[bytes]", stream), name)


def _serve(parent: Parent) -> None:
    """Check one trace. This is the child's main function."""
    name, audit, already_read = parent.receive()
    checker = Checker(name, audit=audit)
    inbox = _Inbox(parent, checker)
    reader = None if already_read else _reader_of(iter(inbox), name)
    try:
        for number, _, event in reader or _decoded(inbox):
            checker.feed(event, number)
    except InputError as error:
        inbox.wait_for_end()
        checker.close(error)
    else:
        parent_error, truncated = inbox.wait_for_end()
        checker.close(parent_error, truncated=reader.truncated if reader else truncated)
    parent.send(_findings(checker, checker.report()))
    # No more messages come. Wait to be killed, which is faster than freeing millions of objects.
    parent.receive()


if __name__ == "__main__":
    _serve(Parent())
