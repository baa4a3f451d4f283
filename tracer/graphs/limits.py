"""Sizes far above real use, past which a file is refused before any room is made for it."""

from tracer.system.errors import InputError

MAX_BYTES = 2**30
"""Of one file, at each stage of unpacking it."""
MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000


def too_large(name: str) -> InputError:
    return InputError(name, None, f"it holds over {MAX_BYTES >> 20:,} MiB, the limit")
