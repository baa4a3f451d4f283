"""The lines of a trace, kept in memory at about a fifth of their size."""

import zlib
from array import array
from functools import lru_cache

_BLOCK = 64
_SLOW_TO_UNPACK = 2**21


class Lines:
    """One thread may append while others read what is there."""

    def __init__(self) -> None:
        self.numbers = array("Q")
        self._open: list[bytes] = []
        self._blocks: list[bytes | list[bytes]] = [self._open]
        self._size = 0
        self._unpacked = lru_cache(8)(_unpack)

    def append(self, number: int, text: bytes) -> None:
        self._open.append(text.rstrip(b"\n"))
        self.numbers.append(number)
        self._size += len(text)
        if len(self._open) == _BLOCK:
            if self._size < _SLOW_TO_UNPACK:
                self._blocks[-1] = zlib.compress(b"\n".join(self._open), 1)
            self._open, self._size = [], 0
            self._blocks.append(self._open)

    def __getitem__(self, position: int) -> bytes:
        block = self._blocks[position // _BLOCK]
        return (self._unpacked(block) if isinstance(block, bytes) else block)[position % _BLOCK]

    def texts(self, positions: range) -> list[bytes]:
        first, texts = positions.start // _BLOCK, []
        for block in self._blocks[first : -(-positions.stop // _BLOCK)]:
            texts += _unpack(block) if isinstance(block, bytes) else block
        return texts[positions.start - first * _BLOCK : positions.stop - first * _BLOCK]


def _unpack(block: bytes) -> list[bytes]:
    return zlib.decompress(block).split(b"\n")
