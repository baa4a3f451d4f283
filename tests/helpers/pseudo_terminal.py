"""Runs a program on a pseudo-terminal of its own, to press keys and read what it shows."""

import os
import re
import select
import struct
import subprocess
from pathlib import Path
from time import monotonic

import pytest

from tests.helpers.child_processes import PATIENCE

RIGHT, LEFT, HOME, END = "\x1b[C", "\x1b[D", "\x1b[H", "\x1b[F"
_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=]*[ $]?[A-Za-z]")


class Terminal:
    """A running program, which is killed when the `with` block ends. `size` is (columns, rows)."""

    def __init__(self, command, size=(160, 48), stdin=None, stdout=None, **environment):
        fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")
        self._screen, device = os.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        inherited = {
            k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES", "NO_COLOR")
        }
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=device if stdin is None else stdin,
            stdout=device if stdout is None else stdout,
            stderr=device,
            env=inherited | {"TERM": "xterm-256color"} | environment,
            start_new_session=True,
        )
        os.close(device)
        self.output = b""
        """What the program has written since the last `press`."""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._screen)

    def press(self, keys):
        """Forget the output so far, and type these keys."""
        self.output = b""
        os.write(self._screen, keys.encode())

    def listen(self, seconds):
        """Wait up to this long for more output. Return whether any came."""
        if not select.select([self._screen], [], [], seconds)[0]:
            return False
        try:
            data = os.read(self._screen, 2**20)
        except OSError:
            data = b""
        self.output += data
        return bool(data)

    def shows(self, text):
        """Return whether the output, without its escape sequences, contains the text."""
        return text.encode() in _ESCAPES.sub(b"", self.output)

    def expect(self, text, seconds=PATIENCE):
        """Wait until the output shows the text. Fail if the program ends without showing it."""
        deadline = monotonic() + seconds
        while not self.shows(text):
            if not self._may_write_more() or monotonic() > deadline:
                raise AssertionError((text, _ESCAPES.sub(b"", self.output)[-3000:]))

    def wait(self, seconds=PATIENCE):
        """Read the output to its end. Return the exit status, or None if the program runs on."""
        deadline = monotonic() + seconds
        while self._may_write_more() and monotonic() < deadline:
            pass
        return self.process.poll()

    def _may_write_more(self):
        """Listen briefly. Return False once the program has ended and all its output is read."""
        # In this order, so that what it writes just before it ends is not missed.
        was_running = self.process.poll() is None
        return self.listen(0.1) or was_running

    def memory(self):
        """Return the resident bytes of the program and its children. Linux only."""
        pid = self.process.pid
        children = [p.read_text().split() for p in Path(f"/proc/{pid}/task").glob("*/children")]
        pages = 0
        for each in [pid, *(child for some in children for child in some)]:
            try:
                pages += int(Path(f"/proc/{each}/statm").read_text().split()[1])
            except (FileNotFoundError, ProcessLookupError):
                continue
        return pages * os.sysconf("SC_PAGE_SIZE")
