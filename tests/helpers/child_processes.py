"""For tests that wait for other processes, limit them or kill them."""

import subprocess
import sys
from contextlib import contextmanager
from time import monotonic, sleep

from tests.helpers.traces import IN_THE_FOREGROUND

DIAMONDS = [sys.executable, "-m", "tui"]
PATIENCE = 300
"""The seconds to wait for what must happen. Only a test that fails ever waits this long."""


def eventually(condition):
    """Wait until `condition()` is true."""
    deadline = monotonic() + PATIENCE
    while not condition():
        assert monotonic() < deadline, "the condition never became true"
        sleep(0.05)


@contextmanager
def started(*args, **options):
    """Run `diamonds` in a session of its own, and kill it if it outlasts the block."""
    with subprocess.Popen([*DIAMONDS, *args], **IN_THE_FOREGROUND, **options) as process:
        try:
            yield process
        finally:
            process.kill()
