"""The checker in a process of its own, where it has a core and holds up no one."""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple, cast

import orjson

from tracer.checker.report import Report, Violation
from tracer.checker.verdict import Checker
from tracer.errors import InputError
from tracer.log.decode import Decoder


class Findings(NamedTuple):
    """What the checker has found so far."""

    judged: int = 0
    """How many events it has judged."""
    violations: tuple[Violation, ...] = ()
    stopped: bool = False
    report: Report | None = None
    """There once the trace has ended."""


class CheckerProcess:
    """Judges the very bytes that it is given. Raises OSError or EOFError if the process dies."""

    def __init__(self, name: str, *, audit: bool) -> None:
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        )
        self._options = name, audit

    def begin(self) -> Findings:
        return self._ask(self._options)

    def feed(self, numbers: Sequence[int], texts: list[bytes]) -> Findings:
        return self._ask(("lines", numbers, texts))

    def end(self, error: InputError | None, *, cut: bool) -> Findings:
        return self._ask(("end", error, cut))

    def kill(self) -> None:
        self._process.kill()

    def release(self) -> None:
        self.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def _ask(self, request: object) -> Findings:
        requests, replies = (
            cast("IO[bytes]", p) for p in (self._process.stdin, self._process.stdout)
        )
        pickle.dump(request, requests)
        requests.flush()
        return Findings(*pickle.load(replies))


def _serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    name, audit = pickle.load(requests)
    checker, decoder, report = Checker(name, audit=audit), Decoder(), None
    while True:
        judge = checker.judge
        found = (judge.judged, tuple(judge.violations), judge.stopped) if judge else (0, (), False)
        pickle.dump((*found, report), replies)
        replies.flush()
        kind, first, second = pickle.load(requests)
        if kind == "end":
            checker.close(first, cut=second)
            report = checker.report()
        else:
            for number, text in zip(first, second, strict=True):
                checker.feed(decoder.decode(orjson.loads(text)), number)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    _serve(sys.stdin.buffer, sys.stdout.buffer)
