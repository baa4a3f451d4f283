"""Runs a user's shell command on a graph. The command may crash, hang or write without end.

A program that breaks a rule often goes on to loop for ever, and its trace is then the best evidence
there is. So the output of a slow command is examined while it runs. And since most languages hold
back their output unless it goes to a terminal, the command can be given one.
"""

import os
import select
import shlex
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import IO, Literal, NamedTuple, Self

from attrs import evolve, field, frozen

from core.events import Algorithm
from core.problem import Instance
from tracer.hunt.files import Spelling

MAX_OUTPUT_BYTES = 256 * 2**20
"""A command is killed if it writes more than this to either of its output streams."""
CANNOT_RUN_STATUSES = (126, 127)
"""The exit statuses by which a shell says that a program is not executable, or not found."""
_EXCERPT_BYTES = 2**16
"""How much is kept of the error output, and of an output that is too long."""
_LAST_LINE_CHARACTERS = 200
_POLL_SECONDS = 0.05
_FIRST_LOOK_SECONDS = 0.5
"""The output of a running command is examined after this time, and then at twice the last time."""
_LOOK_BYTES = 2**20
"""Only this much of it is examined."""

Enough = Callable[[bytes], bool]
"""Says whether the output so far makes it needless to wait for the rest."""


class CommandResult(NamedTuple):
    """How a command ended, and what it wrote."""

    status: int | None
    """Its exit status, or None if we killed it."""
    output: bytes
    errors: bytes
    """The end of its error output."""
    too_much_output: bool
    """Whether we killed it for writing too much, and not for taking too long."""
    cut_short: bool = False
    """Whether we killed it because its output so far was enough."""

    @property
    def last_error_line(self) -> str:
        line = self.errors.decode(errors="replace").strip().rpartition("\n")[2]
        return line[-_LAST_LINE_CHARACTERS:]


@frozen
class ShellCommand:
    """A command line to run on a graph, with a time limit in seconds.

    `{graph}` (or `{}`) and `{weights}` stand for the graph's two files. If the line names neither,
    both are appended. `{algorithm}` stands for the name of the algorithm.
    """

    line: str
    timeout: float
    spelling: Spelling = field(factory=Spelling)
    imports: bool = False
    """Whether a solver prints a log, which has to be imported, instead of a trace."""
    terminal: Literal["never", "if killed", "always"] = "if killed"
    """When the trace of a solver is read from a terminal. `trial.py` acts on this."""

    def for_shrinking(self) -> Self:
        """Return the command without the second run after each hang, which doubles the wait."""
        return evolve(self, terminal="never") if self.terminal == "if killed" else self

    def run(
        self,
        instance: Instance,
        algorithm: Algorithm,
        enough: Enough | None = None,
        *,
        on_terminal: bool = False,
    ) -> CommandResult:
        """Write the graph to temporary files, and run the command on them."""
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            graph = Path(folder, "graph.edges")
            weights = Path(folder, "graph.weights")
            graph.write_bytes(b"".join(self.spelling.edge_lines(instance)))
            weights.write_bytes(b"".join(self.spelling.weight_lines(instance)))
            line = self.filled_in(graph, weights, algorithm)
            # A pipe, unlike a file, would make us wait until every child of the command has ended.
            with Path(folder, "out").open("ab", 0) as out, Path(folder, "err").open("w+b") as err:
                return self._run_in_shell(line, out, err, enough, on_terminal)

    def filled_in(self, graph: Path, weights: Path, algorithm: Algorithm) -> str:
        """Return the command line for these two files."""
        line = self.line.replace("{}", "{graph}").replace("{algorithm}", algorithm)
        if "{graph}" not in line and "{weights}" not in line:
            line += " {graph} {weights}"
        return line.replace("{graph}", _quoted(graph)).replace("{weights}", _quoted(weights))

    def _run_in_shell(
        self, line: str, out: IO[bytes], err: IO[bytes], enough: Enough | None, on_terminal: bool
    ) -> CommandResult:
        """Run a line until it ends, runs out of time, or has written enough or too much."""
        began = monotonic()
        look_at = _FIRST_LOOK_SECONDS
        seen = b""
        status = None
        too_much_output = cut_short = False
        with _output_to(out, on_terminal) as (stdout, copy), _running(line, stdout, err) as process:
            while status is None and (elapsed := monotonic() - began) < self.timeout:
                with suppress(subprocess.TimeoutExpired):
                    status = process.wait(min(self.timeout - elapsed, _POLL_SECONDS))
                copy()
                is_due = elapsed >= look_at or _size(out) >= _LOOK_BYTES
                if enough and status is None and is_due and len(seen) < _LOOK_BYTES:
                    look_at *= 2
                    seen = _start_of(out, _LOOK_BYTES)
                    cut_short = enough(seen)
                too_much_output = max(_size(out), _size(err)) > MAX_OUTPUT_BYTES
                if cut_short or too_much_output:
                    break
        err.seek(max(0, _size(err) - _EXCERPT_BYTES))
        errors = err.read(_EXCERPT_BYTES)
        if cut_short:
            return CommandResult(None, seen, errors, too_much_output=False, cut_short=True)
        if too_much_output:
            return CommandResult(None, _start_of(out, _EXCERPT_BYTES), errors, too_much_output=True)
        return CommandResult(
            status, _start_of(out, MAX_OUTPUT_BYTES), errors, too_much_output=False
        )


@contextmanager
def _output_to(file: IO[bytes], on_terminal: bool) -> Iterator[tuple[int, Callable[[], None]]]:
    """Yield a descriptor for a command's output, and a function that moves that into the file.

    Windows has no pseudo-terminals of this kind, and there the command writes to the file itself.
    """
    if sys.platform == "win32" or not on_terminal:
        yield file.fileno(), lambda: None
        return
    import tty

    ours, theirs = os.openpty()

    def copy() -> None:
        until = monotonic() + _POLL_SECONDS * 4
        while monotonic() < until and select.select([ours], [], [], _POLL_SECONDS / 10)[0]:
            file.write(os.read(ours, _EXCERPT_BYTES))

    try:
        tty.setraw(theirs)  # Otherwise each line would gain a carriage return.
        yield theirs, copy
    finally:
        os.close(ours)
        os.close(theirs)


@contextmanager
def _running(line: str, out: int, err: IO[bytes]) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a command, and kill it and its children when the block ends.

    On POSIX they are killed even if this process is killed first.
    """
    quiet = subprocess.DEVNULL
    # Python then holds back no output, which spares it the second run on a terminal.
    env = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(
        line, shell=True, stdin=quiet, stdout=out, stderr=err, env=env, start_new_session=True
    ) as process:
        if sys.platform == "win32":
            try:
                yield process
            finally:
                taskkill = ["taskkill", "/T", "/F", "/PID", str(process.pid)]
                subprocess.run(taskkill, stdout=quiet, stderr=quiet, check=False)
            return
        # A second shell waits for the end of its input, and then kills the command's process group.
        # Its input ends when the block does, or when this process dies.
        watchdog = f"read _; kill -s KILL -- -{process.pid}"
        try:
            with subprocess.Popen(
                watchdog,
                shell=True,
                stdin=subprocess.PIPE,
                stdout=quiet,
                stderr=quiet,
                start_new_session=True,
            ):
                yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


def _quoted(path: Path) -> str:
    return subprocess.list2cmdline([path]) if os.name == "nt" else shlex.quote(str(path))


def _start_of(file: IO[bytes], count: int) -> bytes:
    """Return the first bytes of a file, without moving the position at which a command writes."""
    with open(file.name, "rb") as reader:
        return reader.read(min(count, _size(file)))


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size
