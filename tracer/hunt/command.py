"""Runs a user's shell command on a graph. The command may crash, hang or write without end."""

import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import IO, NamedTuple

from attrs import frozen

from core.events import Algorithm
from core.problem import Instance
from tracer.graphs.write import edge_lines, weight_lines

MAX_OUTPUT_BYTES = 256 * 2**20
"""A command is killed if it writes more than this to either of its output streams."""
CANNOT_RUN_STATUSES = (126, 127)
"""The exit statuses by which a shell says that a program is not executable, or not found."""
_EXCERPT_BYTES = 2**16
"""How much is kept of the error output, and of an output that is too long."""
_LAST_LINE_CHARACTERS = 200
_POLL_SECONDS = 0.05


class CommandResult(NamedTuple):
    """How a command ended, and what it wrote."""

    status: int | None
    """Its exit status, or None if we killed it."""
    output: bytes
    errors: bytes
    """The end of its error output."""
    too_much_output: bool
    """Whether we killed it for writing too much, and not for taking too long."""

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

    def run(self, instance: Instance, algorithm: Algorithm) -> CommandResult:
        """Write the graph to temporary files, and run the command on them."""
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            graph = Path(folder, "graph.edges")
            weights = Path(folder, "graph.weights")
            graph.write_bytes(b"".join(edge_lines(instance)))
            weights.write_bytes(b"".join(weight_lines(instance)))
            line = self._filled_in(graph, weights, algorithm)
            # A pipe, unlike a file, would make us wait until every child of the command has ended.
            with Path(folder, "out").open("w+b") as out, Path(folder, "err").open("w+b") as err:
                return self._run_in_shell(line, out, err)

    def _filled_in(self, graph: Path, weights: Path, algorithm: Algorithm) -> str:
        line = self.line.replace("{}", "{graph}").replace("{algorithm}", algorithm)
        if "{graph}" not in line and "{weights}" not in line:
            line += " {graph} {weights}"
        return line.replace("{graph}", _quoted(graph)).replace("{weights}", _quoted(weights))

    def _run_in_shell(self, line: str, out: IO[bytes], err: IO[bytes]) -> CommandResult:
        """Run a line until it ends, runs out of time or has written too much to the two files."""
        deadline = monotonic() + self.timeout
        status = None
        too_much_output = False
        with _running(line, out, err) as process:
            while status is None and not too_much_output and (left := deadline - monotonic()) > 0:
                with suppress(subprocess.TimeoutExpired):
                    status = process.wait(min(left, _POLL_SECONDS))
                too_much_output = max(_size(out), _size(err)) > MAX_OUTPUT_BYTES
        err.seek(max(0, _size(err) - _EXCERPT_BYTES))
        errors = err.read(_EXCERPT_BYTES)
        out.seek(0)
        if too_much_output:
            return CommandResult(None, out.read(_EXCERPT_BYTES), errors, too_much_output=True)
        return CommandResult(status, out.read(MAX_OUTPUT_BYTES), errors, too_much_output=False)


@contextmanager
def _running(line: str, out: IO[bytes], err: IO[bytes]) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a command, and kill it and its children when the block ends.

    On POSIX they are killed even if this process is killed first.
    """
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        line, shell=True, stdin=quiet, stdout=out, stderr=err, start_new_session=True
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


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size
