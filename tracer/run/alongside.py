"""The checker in a second process, reading a trace while it is being written."""

from contextlib import suppress
from typing import IO, cast

from tracer.log.source import Input, Prefixed
from tracer.system.processes import GONE, Child, Parent
from tracer.verify.report import Report
from tracer.verify.trace.checker import check_trace

_CHUNK = 2**16


class NoVerdictError(Exception):
    """The checker's process ended early."""


class CheckerAlongside:
    """A stream for the lines of a trace. If the checker fails, the writer is not disturbed."""

    def __init__(self, name: str) -> None:
        self._pending = bytearray()
        self._child = Child(__name__)
        self._send(name)

    def write(self, data: bytes) -> None:
        self._pending += data
        if len(self._pending) >= _CHUNK:
            self.flush()

    def flush(self) -> None:
        if self._pending:
            self._send(bytes(self._pending))
            self._pending.clear()

    def report(self) -> Report:
        """Ends the trace, and waits for the verdict."""
        self.flush()
        self._send(b"")
        try:
            report: Report = self._child.receive()
        except GONE:
            why = self._child.why_it_ended()
            raise NoVerdictError(f"the checker's process ended early ({why})") from None
        return report

    def close(self) -> None:
        self._child.release()

    def _send(self, message: object) -> None:
        with suppress(*GONE):
            self._child.send(message)


def _serve(parent: Parent) -> None:
    name = parent.receive()
    chunks = iter(parent.receive, b"")
    stream = Prefixed(b"", lambda _: next(chunks, b""))
    checker = check_trace(Input(cast("IO[bytes]", stream), name))
    parent.send(checker.report())
    while True:
        parent.receive()


if __name__ == "__main__":
    _serve(Parent())
