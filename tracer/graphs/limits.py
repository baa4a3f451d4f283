"""Sizes far above real use, past which a file is refused before any room is made for it."""

MAX_BYTES = 2**30
"""Of one file, once it is decompressed."""
MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000
