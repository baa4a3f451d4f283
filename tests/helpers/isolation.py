"""A pytest plugin that keeps tests from changing the checkout, the process or a shared cache."""

import gc
import os
import shutil
import signal
import sys
import tempfile
from itertools import count
from pathlib import Path

import pytest

from core.jit import JitLoop

ROOT = Path(__file__).parents[2]
SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_CACHE_NUMBERS = count()


def pytest_configure(config):
    """Keep caches out of the checkout, and forbid child processes to write bytecode.

    A child that is killed, or that runs under a file size limit, could leave a damaged file there.
    The loops stay plain, since a compiler would outlive the test that started it.
    """
    scratch = tempfile.mkdtemp(prefix="diamonds-tests-")
    config.add_cleanup(lambda: shutil.rmtree(scratch, ignore_errors=True))
    environment = pytest.MonkeyPatch()
    config.add_cleanup(environment.undo)
    environment.setenv("HYPOTHESIS_STORAGE_DIRECTORY", os.path.join(scratch, "hypothesis"))
    environment.setenv("PYTHONDONTWRITEBYTECODE", "1")
    # Importing the app sets this, which must not count against whichever test does so first.
    environment.setenv("TEXTUAL_FPS", os.environ.get("TEXTUAL_FPS", "240"))
    environment.setenv("NUMBA_DISABLE_JIT", "1")


def process_state():
    environment = {f"${name}": value for name, value in os.environ.items()}
    environment.pop("$PYTEST_CURRENT_TEST", None)
    return {
        **environment,
        **{each.name: signal.getsignal(each) for each in SIGNALS},
        "the current folder": os.getcwd(),
        "sys.path": list(sys.path),
        "the garbage collector": (gc.isenabled(), gc.get_threshold()),
        "the recursion limit": sys.getrecursionlimit(),
    }


def checkout_state():
    """Return the size and time of each file, but for hidden folders and Python's own bytecode."""
    state = {}
    for folder, subfolders, files in os.walk(ROOT):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for name in files:
            if ".pyc" not in name:
                status = os.stat(path := os.path.join(folder, name))
                state[path] = status.st_size, status.st_mtime_ns
    return state


def differences(before, after):
    return sorted(key for key in before.keys() | after.keys() if before.get(key) != after.get(key))


@pytest.fixture(autouse=True)
def _test_is_isolated(tmp_path_factory):
    """Start each test as a fresh process would, with no compiled loops in numba's cache."""
    cache = tmp_path_factory.getbasetemp() / f"numba-{next(_CACHE_NUMBERS)}"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NUMBA_CACHE_DIR", str(cache))
        patch.setattr(JitLoop, "python_seconds_left", JitLoop.python_seconds_left)
        before = process_state()
        yield
        assert not differences(before, process_state()), "the test has changed its process"


@pytest.fixture(autouse=True, scope="session")
def _checkout_is_left_unchanged():
    before = checkout_state()
    yield
    assert not differences(before, checkout_state()), "the checkout changed while the tests ran"
