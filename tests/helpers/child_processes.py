"""For tests that wait for other processes, limit them or kill them."""

import subprocess
import sys
from contextlib import contextmanager
from time import monotonic, sleep

import pytest

from tests.helpers.traces import IN_THE_FOREGROUND

DIAMONDS = [sys.executable, "-m", "tui"]
PATIENCE = 300
"""The seconds to wait for what must happen. Only a test that fails ever waits this long."""


def private_cache_variables(folder):
    """Return environment variables under which Python writes no cache that others will read.

    A process that is killed, or that runs under a resource limit, can leave a truncated file of
    bytecode or of numba's cache. That would break every later run.
    """
    return {"PYTHONDONTWRITEBYTECODE": "1", "NUMBA_CACHE_DIR": str(folder)}


@pytest.fixture
def private_caches(monkeypatch, tmp_path_factory):
    """Give `private_cache_variables` to every process that the test starts, directly or not."""
    for name, value in private_cache_variables(tmp_path_factory.mktemp("numba")).items():
        monkeypatch.setenv(name, value)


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
