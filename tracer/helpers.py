"""A module of ours as a process of its own, which talks in pickles through its pipes.

Unlike multiprocessing, this asks nothing of the main module of a program that uses the library.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

GONE = (OSError, EOFError, ValueError, pickle.UnpicklingError)
"""What `send` and `receive` raise once the other side has ended."""


class Channel:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def send(self, message: object) -> None:
        pickle.dump(message, self._outgoing)
        self._outgoing.flush()

    def receive(self) -> Any:
        return pickle.load(self._incoming)


class Helper(Channel):
    def __init__(self, module: str) -> None:
        paths = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"},
        )
        super().__init__(cast("IO[bytes]", process.stdout), cast("IO[bytes]", process.stdin))

    def kill(self) -> None:
        self._process.kill()

    def release(self) -> None:
        self.kill()
        with suppress(BrokenPipeError), self._process:
            pass


def serving() -> Channel:
    """In the helper. Ctrl-C is for its parent to act on."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    return Channel(sys.stdin.buffer, sys.stdout.buffer)
