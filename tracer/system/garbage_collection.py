"""Tunes memory management for large graphs: Python's cycle collector, and glibc's allocator."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_M_MMAP_THRESHOLD = -3
"""The number of this parameter of `mallopt`, from glibc's malloc.h."""
_MMAP_FROM_BYTES = 2**20
"""Allocations of this size or more get their own memory mapping, which `free` unmaps."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """Disable the cycle collector inside a `with` block or a decorated function.

    A run builds millions of objects that live to its end, and the collector would walk them all
    again and again. The little garbage that has cycles is collected afterwards.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def release_large_freed_blocks() -> None:
    """Make glibc return large freed blocks to the system. Do nothing on other platforms.

    By default glibc keeps each block of up to 32 MB that a growing dict leaves behind. The setting
    affects the whole process, so do not call this inside a program that uses us as a library.
    """
    with suppress(ImportError, OSError, AttributeError, TypeError):
        import ctypes

        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, _MMAP_FROM_BYTES)
