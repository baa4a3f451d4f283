"""Labels that differ by an invisible character must look different in messages."""

from ast import literal_eval

import pytest

from tracer.log.text import label, printable

# The property Default_Ignorable_Code_Point of Unicode 14, as its first and last code points.
DEFAULT_IGNORABLE = [
    (0x00AD, 0x00AD),
    (0x034F, 0x034F),
    (0x061C, 0x061C),
    (0x115F, 0x1160),
    (0x17B4, 0x17B5),
    (0x180B, 0x180F),
    (0x200B, 0x200F),
    (0x202A, 0x202E),
    (0x2060, 0x206F),
    (0x3164, 0x3164),
    (0xFE00, 0xFE0F),
    (0xFEFF, 0xFEFF),
    (0xFFA0, 0xFFA0),
    (0xFFF0, 0xFFF8),
    (0x1BCA0, 0x1BCA3),
    (0x1D173, 0x1D17A),
    (0xE0000, 0xE0FFF),
]
BLANK = [(code, code) for code in (0x00A0, 0x2800, 0x3000, 0xFFFC, 0x13441, 0x16FE4, 0x1D159)]


@pytest.mark.parametrize(("first", "last"), DEFAULT_IGNORABLE + BLANK, ids=hex)
def test_an_invisible_character_is_shown_as_an_escape(first: int, last: int) -> None:
    for code in range(first, last + 1):
        text = f"a{chr(code)}"
        assert label(text) == ascii(text)


@pytest.mark.parametrize("text", ["a", "Zo\u00eb", "Zoe\u0308", "\ud55c\uae00", "\u2801", "\u2764"])
def test_visible_text_is_left_alone(text: str) -> None:
    assert label(text) == printable(text) == text


def test_only_the_invisible_character_is_escaped_and_the_label_can_be_read_back() -> None:
    text = "\u2764\ufe0f\\"
    assert label(text) == "'\u2764\\ufe0f\\\\'"
    assert literal_eval(label(text)) == text
    assert printable(text) == text


def test_a_label_that_spells_an_escape_differs_from_the_escaped_one() -> None:
    assert label("a\\u3164") != label("a\u3164")
