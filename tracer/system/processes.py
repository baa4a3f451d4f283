"""Runs one of our modules in a child process, which never outlives its parent.

The parent holds a `Child`, and the child holds a `Parent`. They exchange pickled messages over the
child's standard input and output. We avoid `multiprocessing`, which imports the main module of the
user's program again and so would need an `if __name__ == "__main__"` guard there.
"""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any, cast

from tracer.system.garbage_collection import release_large_freed_blocks
from tracer.system.import_path import search_path
from tracer.system.signals import ignore_termination_signals, signals_blocked

PROCESS_GONE_ERRORS = (OSError, EOFError, ValueError, pickle.UnpicklingError)
"""The errors that `Child()`, `send` and `receive` raise if the other process is not running."""

_BOOTSTRAP = """import sys
sys.path[:] = sys.argv[2:]
import runpy
runpy.run_module(sys.argv[1], run_name="__main__")"""
"""The child's program. Its arguments are the module to run, and then the entries of `sys.path`."""
_FLAGS = {"isolated": "-I", "ignore_environment": "-E", "no_user_site": "-s", "no_site": "-S"}
"""The interpreter options that a child inherits, by their names in `sys.flags`."""
_EXIT_WAIT_SECONDS = 2
"""How long to wait for the exit status of a child whose pipe has failed."""
_STDERR_TAIL_BYTES = 2000
"""How much of the end of a child's error output is searched for its last line."""


def module_command(module: str) -> list[str]:
    """Return the command that runs a module as `__main__`, with the imports of this process."""
    flags = [flag for name, flag in _FLAGS.items() if getattr(sys.flags, name)]
    return [sys.executable or "", *flags, "-P", "-c", _BOOTSTRAP, module, *search_path()]


def child_environment() -> dict[str, str]:
    """Return the environment for a child, in which numpy starts no threads."""
    return os.environ | {"OPENBLAS_NUM_THREADS": "1"}


class Child:
    """A child process that runs `module` as `__main__`. The module must create a `Parent`."""

    def __init__(self, module: str) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        with signals_blocked():
            self._process = subprocess.Popen(
                module_command(module),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env=child_environment(),
            )

    def send(self, message: object) -> None:
        _send(message, cast("IO[bytes]", self._process.stdin))

    def receive(self) -> Any:
        """Wait for the child's next message, and return it."""
        return pickle.load(cast("IO[bytes]", self._process.stdout))

    def why_it_ended(self) -> str:
        """Describe why the child failed: by its last line of error output, or else its status."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_EXIT_WAIT_SECONDS)
        size = self._errors.seek(0, os.SEEK_END)
        self._errors.seek(max(0, size - _STDERR_TAIL_BYTES))
        if lines := self._errors.read().decode(errors="replace").strip().splitlines():
            return lines[-1]
        status = self._process.returncode
        if status is None:
            return "it sent a message that cannot be read"
        if status == -9:
            return "it was killed by signal 9, perhaps because memory ran out"
        if status < 0:
            return f"it was killed by signal {-status}"
        return f"it ended with status {status}"

    def kill(self) -> None:
        """Kill the child. A thread that waits in `send` or `receive` then gets an error."""
        self._process.kill()

    def release(self) -> None:
        """Kill the child, wait for it to exit, and close its pipes."""
        self.kill()
        with suppress(OSError), self._errors, self._process:
            pass


class Parent:
    """A child's connection to its parent. Creating it also sets the process up as a worker.

    A thread reads the incoming pipe into a queue, so the parent can send while the child is busy.
    The pipe closes however the parent ends, and the thread then ends the child too.
    """

    def __init__(self) -> None:
        ignore_termination_signals()
        gc.disable()
        release_large_freed_blocks()
        incoming = os.fdopen(os.dup(0), "rb")
        self._outgoing = os.fdopen(os.dup(1), "wb")
        # Send standard output to standard error, so that a library's prints corrupt no message.
        os.dup2(2, 1)
        self._messages: SimpleQueue[Any] = SimpleQueue()
        Thread(target=self._listen, args=[incoming], daemon=True).start()

    def send(self, message: object) -> None:
        _send(message, self._outgoing)

    def receive(self) -> Any:
        """Wait for the parent's next message, and return it."""
        return self._messages.get()

    def has_sent(self) -> bool:
        """Return whether `receive` would return without waiting."""
        return not self._messages.empty()

    def _listen(self, incoming: IO[bytes]) -> None:
        try:
            while True:
                self._messages.put(pickle.load(incoming))
        except Exception as error:
            print(repr(error), file=sys.stderr, flush=True)
        finally:
            os._exit(1)


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()
