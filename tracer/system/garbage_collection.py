"""Long work without Python's cycle collector, and without holes in the heap."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_M_MMAP_THRESHOLD = -3


@contextmanager
def collector_paused() -> Iterator[None]:
    """A run builds millions of objects that live to its end, and the collector would walk them all
    again and again. What little garbage has cycles is collected afterwards."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def give_back_outgrown_tables() -> None:
    """For a process of our own. glibc would keep each block of up to 32 MB that a dict outgrows."""
    with suppress(ImportError, OSError, AttributeError, TypeError):
        import ctypes

        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, 2**20)
