"""Keep the lines of a trace in memory, compressed in blocks to about a fifth of their size."""

import zlib
from array import array
from functools import lru_cache

_LINES_PER_BLOCK = 64
_MAX_COMPRESSED_BLOCK_BYTES = 2**21
"""A larger block stays uncompressed, since reading one of its lines would be too slow."""
_CACHED_BLOCKS = 8
"""This many decompressed blocks are kept, since a view reads the same few lines again and again."""


class CompressedLines:
    """A list of lines, without their newlines. One thread may append while others read."""

    def __init__(self) -> None:
        self.numbers = array("Q")
        """The number of each line in its file."""
        self._last_block: list[bytes] = []
        self._last_block_bytes = 0
        self._blocks: list[bytes | list[bytes]] = [self._last_block]
        """Each block is either compressed or a list of lines."""
        self._decompress_cached = lru_cache(_CACHED_BLOCKS)(_decompress)

    def append(self, number: int, text: bytes) -> None:
        """Add a line, and compress the last block if that fills it."""
        self._last_block.append(text.rstrip(b"\n"))
        self.numbers.append(number)
        self._last_block_bytes += len(text)
        if len(self._last_block) == _LINES_PER_BLOCK:
            if self._last_block_bytes < _MAX_COMPRESSED_BLOCK_BYTES:
                self._blocks[-1] = zlib.compress(b"\n".join(self._last_block), level=1)
            self._last_block = []
            self._last_block_bytes = 0
            self._blocks.append(self._last_block)

    def __getitem__(self, position: int) -> bytes:
        block = self._blocks[position // _LINES_PER_BLOCK]
        lines = self._decompress_cached(block) if isinstance(block, bytes) else block
        return lines[position % _LINES_PER_BLOCK]

    def texts(self, positions: range) -> list[bytes]:
        """Return consecutive lines. This bypasses the cache, which a long scan would flush."""
        first_block = positions.start // _LINES_PER_BLOCK
        end_block = (positions.stop + _LINES_PER_BLOCK - 1) // _LINES_PER_BLOCK
        texts: list[bytes] = []
        for block in self._blocks[first_block:end_block]:
            texts += _decompress(block) if isinstance(block, bytes) else block
        offset = first_block * _LINES_PER_BLOCK
        return texts[positions.start - offset : positions.stop - offset]


def _decompress(block: bytes) -> list[bytes]:
    return zlib.decompress(block).split(b"\n")
