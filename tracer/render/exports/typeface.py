"""How wide a text is in SVG. Each is also told that width, so any other font is held to it."""

from functools import lru_cache
from unicodedata import category, east_asian_width, normalize

FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_CLASSES = {
    191: "'",
    222: "ijl",
    278: " !,./:;I[\\]ft|",
    333: '()-`r{}"',
    389: "*",
    500: "Jcksvxyz^",
    584: "+<=>~×",
    611: "FTZ",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    944: "W%",
    1000: "@…",
}
"""Helvetica's, in thousandths of the font's size."""
_WIDTHS = {character: width for width, characters in _CLASSES.items() for character in characters}
_BOLDER = 1.07


@lru_cache(4096)
def width_of(text: str, size: float, *, bold: bool = False) -> float:
    thousandths = sum(map(_width, normalize("NFC", text)))
    return round(thousandths * size / 1000 * (_BOLDER if bold else 1), 1)


def _width(character: str) -> int:
    if category(character) in ("Mn", "Me"):
        return 0
    if east_asian_width(character) in "WF":
        return 1000
    base = normalize("NFD", character)[0]
    return _WIDTHS.get(base, 556 if base.isascii() else 700 if base.isupper() else 580)
