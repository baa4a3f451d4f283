"""The checker in a process of its own, where it has a core and holds up no one."""

from collections.abc import Sequence
from typing import NamedTuple

import orjson

from tracer.log.decode import Decoder
from tracer.system.errors import InputError
from tracer.system.processes import Child, Parent
from tracer.verify.report import Report, Violation
from tracer.verify.trace.checker import Checker


class CheckerProgress(NamedTuple):
    """What the checker has found so far."""

    judged: int = 0
    """How many events it has judged."""
    violations: tuple[Violation, ...] = ()
    report: Report | None = None
    """There once the trace has ended."""


class CheckerProcess(Child):
    """Judges the very bytes that it is given."""

    def __init__(self) -> None:
        super().__init__(__name__)

    def begin(self, name: str, *, audit: bool) -> CheckerProgress:
        return self._ask(name, audit)

    def feed(self, numbers: Sequence[int], texts: list[bytes]) -> CheckerProgress:
        return self._ask("lines", numbers, texts)

    def end(self, error: InputError | None, *, cut: bool) -> CheckerProgress:
        return self._ask("end", error, cut)

    def _ask(self, *request: object) -> CheckerProgress:
        self.send(request)
        return CheckerProgress(*self.receive())


def _serve(parent: Parent) -> None:
    name, audit = parent.receive()
    checker, decoder, report = Checker(name, audit=audit), Decoder(), None
    while True:
        judge = checker.judge
        parent.send((judge.judged, tuple(judge.violations), report) if judge else (0, (), report))
        kind, first, second = parent.receive()
        if kind == "end":
            checker.close(first, cut=second)
            report = checker.report()
        else:
            for number, text in zip(first, second, strict=True):
                checker.feed(decoder.decode(orjson.loads(text)), number)


if __name__ == "__main__":
    _serve(Parent())
