"""From a file, in any container and encoding, to text."""

import codecs
import re
import unicodedata
from functools import cached_property

from tracer.graphs.source.containers import Wanted, suffix_of, unpack
from tracer.system.errors import InputError, excerpt

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]


class Document:
    """The text of a file, with LF for each line end. It collects the notices about it."""

    def __init__(self, path: str, encoding: str | None, wanted: Wanted) -> None:
        self.name, data, self.notices, self.is_sheet = unpack(path, wanted)
        self.suffix = "" if self.is_sheet else suffix_of(self.name)
        self.member = None if self.notices else wanted.member
        """What is asked for, if no archive has answered that."""
        text = self._decode(data, encoding)
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        # Files that were joined bring their marks along, and DOS ends a file with Ctrl-Z.
        self.text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
        if (nul := self.text.find("\0")) >= 0:
            raise self.error(self.line_at(nul), "this is binary data, and no text")
        if not unicodedata.is_normalized("NFC", self.text):
            self.text = unicodedata.normalize("NFC", self.text)
            self.note("letters and their accents were composed (Unicode NFC)")

    @cached_property
    def lines(self) -> list[str]:
        return self.text.removesuffix("\n").split("\n")

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def note(self, text: str) -> None:
        self.notices.append(f"{self.name}: {text}")

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(self.name, line, cause)

    def bad_line(self, line: int, cause: str, advice: str = "") -> InputError:
        text = "".join(self.lines[line - 1 : line]).strip()
        return self.error(line, f"{cause}: {excerpt(text)}{advice and '. '}{advice}")

    def _decode(self, data: bytes, encoding: str | None) -> str:
        """A byte-order mark decides; then valid UTF-8; then `encoding`; and last a guess."""
        marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
        head = data[:200]
        if marked is None and head.count(0) * 8 > len(head):
            marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        if marked is None and _is_utf8(data):
            marked = "utf-8"
        declared = _DECLARED.match(head)
        name = marked or encoding or (declared[1].decode() if declared else None)
        try:
            return data.decode(name) if name else self._guess(data)
        except LookupError:
            raise self.error(None, f"there is no encoding {excerpt(str(name))}") from None
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.error(line, f"the text is not valid {name}") from None

    def _guess(self, data: bytes) -> str:
        """Any code page keeps distinct labels distinct, so a wrong guess only misspells them."""
        lines = [(i, line) for i, line in enumerate(data.splitlines(), 1) if not line.isascii()]
        invalid = [number for number, line in lines if not _is_utf8(line)]
        if 3 * len(invalid) <= 2 * len(lines):
            cause = "this line is not UTF-8, though others are: mend it, or pass --encoding"
            raise self.error(invalid[0], cause)
        name, sample = "cp1252", b"\n".join(line for _, line in lines[:2000])
        runs = re.findall(rb"[\x80-\xff]+", sample)
        if sum(map(len, runs)) > 2 * len(runs) or re.search(rb"([\x81-\x9f].){3}", sample):
            from charset_normalizer import from_bytes

            best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
            name = best.encoding if best else name
        try:
            text = data.decode(name)
        except UnicodeError:
            text = data.decode(name := "latin-1")
        self.note(f"not UTF-8, so read as {name}; if labels look wrong, pass --encoding")
        return text


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True
