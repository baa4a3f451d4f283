"""The text of a file, whatever its container and encoding, and the errors that point into it."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from copy import copy
from functools import cached_property

from tracer.graphs.questions import DoubtError, Reading
from tracer.graphs.source.containers import MemberChoice, extension_of, unpack
from tracer.system.errors import InputError, excerpt

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")
_NON_LATIN = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
"""The code pages that are considered for text that does not look like Windows-1252."""
_HEAD_BYTES = 200
"""How much of the start of a file is searched for signs of its encoding."""
_SAMPLE_LINES = 2000
"""How many lines with bytes outside ASCII are used to guess a code page."""


class Document:
    """The text of a file, in Unicode NFC with LF line ends, and the notices about it.

    Lines are numbered from 1.
    """

    def __init__(self, path: str, encoding: str | None, choice: MemberChoice) -> None:
        unpacked = unpack(path, choice)
        self.name = unpacked.name
        self.notices = unpacked.notices
        self.is_sheet = unpacked.is_sheet
        self.sheet_numbers = unpacked.sheet_numbers
        self.cost_hints = unpacked.cost_hints
        self.extension = "" if self.is_sheet else extension_of(self.name)
        self.unused_member = None if unpacked.notices else choice.member
        """The value of `--member` if the file is not an archive. A Pajek project may use it."""
        text = self._decode(unpacked.data, encoding)
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        # Concatenated files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        self.text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
        if (nul := self.text.find("\0")) >= 0:
            raise self.error(self.line_at(nul), "this is binary data, not text")
        if not unicodedata.is_normalized("NFC", self.text):
            self.text = unicodedata.normalize("NFC", self.text)
            self.note("letters and their accents were composed (Unicode NFC)")

    @cached_property
    def lines(self) -> list[str]:
        """The lines, without their line ends."""
        return self.text.removesuffix("\n").split("\n")

    def line_at(self, position: int) -> int:
        """Return the number of the line that contains this position of the text."""
        return self.text.count("\n", 0, position) + 1

    def note(self, text: str) -> None:
        """Add a notice for the user."""
        self.notices.append(f"{self.name}: {text}")

    def error(self, line: int | None, cause: str) -> InputError:
        """Return an error about a line, or about the whole file if `line` is None."""
        return InputError(self.name, line, cause)

    def bad_line(self, line: int, cause: str, advice: str = "") -> InputError:
        """Return an error that quotes the line, followed by the advice if there is any."""
        text = "".join(self.lines[line - 1 : line]).strip()
        message = f"{cause}: {excerpt(text)}"
        if advice:
            message += f". {advice}"
        return self.error(line, message)

    def doubt(self, line: int, cause: str, advice: str, readings: Sequence[Reading]) -> DoubtError:
        """Return an error like `bad_line`, with readings to be tried and offered to the user."""
        error = DoubtError(self.name, line, self.bad_line(line, cause, advice).cause)
        error.readings = readings
        return error

    def ambiguity(self, line: int, readings: Sequence[Reading]) -> DoubtError:
        """Return an error that asks the user to choose among the readings."""
        return self.doubt(line, "this can be read in more than one way", "", readings)

    def copy(self) -> "Document":
        """Return the document with notices of its own, for one attempt at reading it."""
        other = copy(self)
        other.notices = list(self.notices)
        return other

    def _decode(self, data: bytes, encoding: str | None) -> str:
        """Decode as the Unicode found, else by `encoding`, an XML declaration, or a guess."""
        name = _unicode_encoding(data) or encoding
        if not name and (declared := _XML_ENCODING.match(data[:_HEAD_BYTES])):
            name = declared[1].decode()
        try:
            return data.decode(name) if name else self._decode_by_guess(data)
        except LookupError:
            raise self.error(None, f"there is no encoding {excerpt(str(name))}") from None
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.error(line, f"the text is not valid {name}") from None

    def _decode_by_guess(self, data: bytes) -> str:
        """Decode in a guessed code page, with a notice.

        A code page keeps distinct labels distinct, so a wrong guess only misspells them. A file
        that mixes UTF-8 with a code page could spell one label in two ways, and is refused.
        """
        lines = [(i, line) for i, line in enumerate(data.splitlines(), 1) if not line.isascii()]
        invalid = [number for number, line in lines if not _is_utf8(line)]
        if 3 * len(invalid) <= 2 * len(lines):
            cause = "this line is not UTF-8, though others are: correct it, or pass --encoding"
            raise self.error(invalid[0], cause)
        name = _guess_code_page(b"\n".join(line for _, line in lines[:_SAMPLE_LINES]))
        try:
            text = data.decode(name)
        except UnicodeError:
            name = "latin-1"
            text = data.decode(name)
        self.note(f"not UTF-8, so read as {name}; if labels look wrong, pass --encoding")
        return text


def _unicode_encoding(data: bytes) -> str | None:
    """Return the Unicode encoding that a byte-order mark or the bytes themselves show, if any."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    # In UTF-16, every ASCII character has a zero byte.
    head = data[:_HEAD_BYTES]
    if head.count(0) * 8 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8" if _is_utf8(data) else None


def _guess_code_page(sample: bytes) -> str:
    # Western accents stand alone among ASCII letters. Other scripts make runs of high bytes.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) > 2 * len(runs) or re.search(rb"([\x81-\x9f].){3}", sample):
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_NON_LATIN).best():
            return best.encoding
    return "cp1252"


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True
