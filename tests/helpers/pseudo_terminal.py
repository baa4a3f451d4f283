"""A program on a pseudo-terminal of its own, as a user's terminal would run it."""

import os
import re
import select
import struct
import subprocess
from pathlib import Path
from time import monotonic

import pytest

RIGHT, LEFT, HOME, END = "\x1b[C", "\x1b[D", "\x1b[H", "\x1b[F"
_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=]*[ $]?[A-Za-z]")


class Terminal:
    def __init__(self, command, size=(160, 48), stdin=None, **environment):
        fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")
        self._screen, device = os.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        usual = {k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES", "NO_COLOR")}
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=device if stdin is None else stdin,
            stdout=device,
            stderr=device,
            env=usual | {"TERM": "xterm-256color"} | environment,
            start_new_session=True,
        )
        os.close(device)
        self.output = b""
        """All that has come since the last key."""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._screen)

    def press(self, keys):
        self.output = b""
        os.write(self._screen, keys.encode())

    def listen(self, seconds):
        """Whether anything came."""
        if not select.select([self._screen], [], [], seconds)[0]:
            return False
        try:
            data = os.read(self._screen, 2**20)
        except OSError:
            data = b""
        self.output += data
        return bool(data)

    def shows(self, text):
        return text.encode() in _ESCAPES.sub(b"", self.output)

    def expect(self, text, seconds=30):
        deadline = monotonic() + seconds
        while not self.shows(text):
            alive = self.listen(0.1) or self.process.poll() is None
            assert alive and monotonic() < deadline, (text, _ESCAPES.sub(b"", self.output)[-3000:])  # noqa: PT018

    def wait(self, seconds=30):
        deadline = monotonic() + seconds
        while self.process.poll() is None and monotonic() < deadline:
            self.listen(0.05)
        return self.process.poll()

    def memory(self):
        """The resident bytes of the program and its children. Linux only."""
        pid = self.process.pid
        children = [p.read_text().split() for p in Path(f"/proc/{pid}/task").glob("*/children")]
        pages = 0
        for each in [pid, *(child for some in children for child in some)]:
            try:
                pages += int(Path(f"/proc/{each}/statm").read_text().split()[1])
            except (FileNotFoundError, ProcessLookupError):
                continue
        return pages * os.sysconf("SC_PAGE_SIZE")
