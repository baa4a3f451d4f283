"""Size limits, far above real use, past which a file is refused before it exhausts the memory."""

from tracer.system.errors import InputError

MAX_BYTES = 2**30
"""The largest size of one file, at each stage of unpacking it."""
MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000


def too_large(name: str) -> InputError:
    """Return the error for a file that exceeds `MAX_BYTES`."""
    return InputError(name, None, f"it holds over {MAX_BYTES >> 20:,} MiB, which is the limit")
