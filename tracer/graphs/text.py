"""Files as lines of text."""

import codecs
import re
import sys

from tracer.errors import InputError

_LINE_END = re.compile(r"\r\n|\r|\n")


def read_lines(path: str) -> list[str]:
    try:
        if path == "-":
            data = sys.stdin.buffer.read()
        else:
            with open(path, "rb") as file:
                data = file.read()
    except OSError as error:
        raise InputError(path, None, error.strerror or str(error)) from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return _LINE_END.split(data.decode("utf-16" if wide else "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(path, line, "the text is not UTF-8: save it as UTF-8") from None
