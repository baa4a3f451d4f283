"""Estimates of the width of text in SVG, which labels need in order not to overlap.

The estimates are for Helvetica. Each text element also carries its estimate as `textLength`, so a
viewer with another font squeezes or stretches the text to the same width.
"""

from functools import lru_cache
from unicodedata import category, east_asian_width, normalize

FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_CHARACTERS_BY_WIDTH = {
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
"""Widths are in thousandths of the font size. Digits and most small letters have the default."""
_WIDTHS = {
    character: width
    for width, characters in _CHARACTERS_BY_WIDTH.items()
    for character in characters
}
_BOLD_FACTOR = 1.07


@lru_cache(4096)
def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """Return the width of a text in pixels at a font size."""
    thousandths = sum(map(_character_width, normalize("NFC", text)))
    return round(thousandths * size / 1000 * (_BOLD_FACTOR if bold else 1), 1)


def _character_width(character: str) -> int:
    if category(character) in ("Mn", "Me"):  # A combining mark, such as an accent.
        return 0
    if east_asian_width(character) in "WF":
        return 1000
    base = normalize("NFD", character)[0]
    if base.isascii():
        return _WIDTHS.get(base, 556)
    return _WIDTHS.get(base, 700 if base.isupper() else 580)
