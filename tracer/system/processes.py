"""A module of ours as a process of its own, which talks in pickles and ends with its parent.

Unlike multiprocessing, this asks nothing of the main module of a program that uses the library.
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

from tracer.system.garbage_collection import give_back_outgrown_tables
from tracer.system.import_path import search_path
from tracer.system.signals import held_back, leave_to_the_parent

GONE = (OSError, EOFError, ValueError, pickle.UnpicklingError)
"""What starting, `send` and `receive` raise if the other side is not there."""

_START = """import sys
sys.path[:] = sys.argv[2:]
import runpy
runpy.run_module(sys.argv[1], run_name="__main__")"""
_FLAGS = {"isolated": "-I", "ignore_environment": "-E", "no_user_site": "-s", "no_site": "-S"}


class Child:
    """The parent's end. The module, run as `__main__`, makes a `Parent`."""

    def __init__(self, module: str) -> None:
        flags = [flag for name, flag in _FLAGS.items() if getattr(sys.flags, name)]
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        with held_back():
            self._process = subprocess.Popen(
                [sys.executable or "", *flags, "-P", "-c", _START, module, *search_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )

    def send(self, message: object) -> None:
        _send(message, cast("IO[bytes]", self._process.stdin))

    def receive(self) -> Any:
        return pickle.load(cast("IO[bytes]", self._process.stdout))

    def why_it_ended(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2)
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - 2000))
        if words := self._errors.read().decode(errors="replace").strip().splitlines():
            return words[-1]
        if (status := self._process.returncode) is None:
            return "it sent something other than an answer"
        if status < 0:
            cause = ", perhaps for want of memory" if status == -9 else ""
            return f"it was killed by signal {-status}{cause}"
        return f"it ended with status {status}"

    def kill(self) -> None:
        self._process.kill()

    def release(self) -> None:
        self.kill()
        with suppress(OSError), self._errors, self._process:
            pass


class Parent:
    """The child's end. A thread reads the pipe, which closes however the parent ends."""

    def __init__(self) -> None:
        leave_to_the_parent()
        gc.disable()
        give_back_outgrown_tables()
        incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # Whatever a library prints must not get among the pickles.
        os.dup2(2, 1)
        self._messages: SimpleQueue[Any] = SimpleQueue()
        Thread(target=self._listen, args=[incoming], daemon=True).start()

    def send(self, message: object) -> None:
        _send(message, self._outgoing)

    def receive(self) -> Any:
        return self._messages.get()

    def has_sent(self) -> bool:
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
