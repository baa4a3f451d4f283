"""Lines as rows of fields, for edge lists, CSV, TSV and weights."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache

from tracer.graphs.source.document import Document

Row = tuple[int, list[str]]
"""The number of a line, and its fields."""

SPACE = " "
"""As a delimiter, it stands for any run of spaces and tabs."""
DELIMITERS = ("\t", ";", ",", "|", SPACE)
COMMENTS = ("#", "%", "//")
_PADDING = " \t\f\v\xa0\u2002\u2003\u2009\u202f\u3000\u200b\ufeff"
_NUMBER = re.compile(r"[-+]?([0-9.,/]*[0-9]\.?([eE][-+]?[0-9]+)?|inf)|nan|na|null|none", re.I)
_TRAILING_COMMENT = re.compile(r"[ \t](#|//)([ \t].*)?$")
TUPLE = r"\((?=[^()]*[,(])(?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_PYTHON = rf"""\{{\}}|\{{['"].*|{TUPLE}"""
"""A label or the attributes of an edge, as networkx writes them, delimiters and all."""
_WORD = re.compile(
    rf"""[ \t]*(?:"((?:[^"\\]|""|\\.)*+)"|'([^']*)'|({_PYTHON})|([^ \t"][^ \t]*))(?=[ \t]|$)"""
)
_NOT_PLAIN = re.compile(r"[^0-9A-Za-z_.+\- \t\n]")
_LONGEST_RECORD = 200


def is_number(text: str) -> bool:
    return len(text) < 1000 and _NUMBER.fullmatch(text) is not None


def stated_delimiter(document: Document) -> str | None:
    """Excel reads and writes a first line such as `sep=;`."""
    if document.is_sheet:
        return "\t"
    return _separator_line(document)


def _separator_line(document: Document) -> str | None:
    match = re.fullmatch(r'"?sep=(.)"?', document.lines[0].strip(" "), re.I)
    return match[1] if match else None


def counts_up(values: Sequence[str]) -> bool:
    """Whether these are three or more consecutive whole numbers."""
    if len(values) < 3 or not (values[0].isascii() and values[0].isdecimal()) or values[0][18:]:
        return False
    return all(value == str(number) for number, value in enumerate(values, int(values[0])))


def is_zero(number: str) -> bool:
    return not number.lower().partition("e")[0].strip("+-0.,")


def comment_rows(document: Document, delimiter: str) -> Iterator[Row]:
    """The comments whose mark has no space after it, and so could be the start of a label."""
    if any(mark in document.text for mark in COMMENTS):
        for number, line in enumerate(document.lines, 1):
            if (line := line.lstrip(_PADDING)).startswith(COMMENTS):
                fields = split(line, delimiter)
                if fields and len(fields) > 1 and fields[0].strip("#%/")[:1].strip():
                    yield number, fields


def rows(
    document: Document, delimiter: str, labels: Container[str] = (), *, strict: bool = True
) -> Iterator[Row]:
    """Skips blank lines, empty rows, and comments other than those that start with a label.

    Unless `strict`, a line with a stray quote counts as one field.
    """
    numbered = enumerate(document.lines, 1)
    if _separator_line(document):
        next(numbered)
    cut, is_plain = None if delimiter == SPACE else delimiter, _plain_line(delimiter).fullmatch
    if delimiter == SPACE and not _NOT_PLAIN.search(document.text):
        yield from ((number, fields) for number, line in numbered if (fields := line.split()))
    for number, line in numbered:
        if is_plain(line):
            yield number, line.split(cut)
            continue
        if not (start := line.lstrip(_PADDING)):
            continue
        found = split(line, delimiter)
        if start.startswith(COMMENTS) and not (found and found[0] in labels):
            continue
        if found is None and delimiter != SPACE and strict:
            # A quoted field may go on over several lines.
            for _, (_, more) in zip(range(_LONGEST_RECORD), numbered, strict=False):
                line += f"\n{more}"
                if '"' in more and (found := split(line, delimiter)) is not None:
                    break
        if found is None and strict:
            raise document.bad_line(number, "a quote is not closed, or has text right after it")
        if found is None or any(field.strip(",;") for field in found):
            yield number, [line] if found is None else found


def split(line: str, delimiter: str) -> list[str] | None:
    """The fields, without padding, quotes, or empty ones at the end. None if a quote is stray."""
    fields = _words(line) if delimiter == SPACE else _cells(line, delimiter)
    if fields is None:
        return None
    fields = [field.strip(_PADDING).replace("\xa0", " ") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _words(line: str) -> list[str] | None:
    line, position = line.strip(_PADDING), 0
    if " " not in line and "\t" not in line:
        line = re.sub(f"[{_PADDING}]", " ", line)
    fields: list[str] = []
    while position < len(line):
        if (match := _WORD.match(line, position)) is None:
            return None
        quoted, single, _, bare = match.groups()
        if bare is not None and len(fields) > 1 and bare.startswith(("#", "//")):
            break
        if bare == "#" and fields and line[match.end() :]:
            break
        if quoted is not None:
            fields.append(re.sub(r'""|\\"', '"', quoted))
        elif bare is None or bare.strip(_PADDING):
            fields.append(match[0] if single is None else single)
        position = match.end()
    return fields


def _cells(line: str, delimiter: str) -> list[str] | None:
    if '"' not in line and "'" not in line and not (delimiter == "," and "(" in line):
        if "#" in line or "//" in line:
            head, _, last = line.rpartition(delimiter)
            line = head + delimiter + _TRAILING_COMMENT.sub("", last) if head else line
        return line.split(delimiter)
    fields, position, pattern = [], 0, _cell_pattern(delimiter)
    while position <= len(line):
        if (match := pattern.match(line, position)) is None:
            return None
        quoted, single, bare = match.groups()
        fields.append(quoted.replace('""', '"') if quoted is not None else single or bare or "")
        position = match.end() + 1
    return fields


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    mark, padding = re.escape(delimiter), f"[{_PADDING.replace(delimiter, '')}]*+"
    quoted = f"""(?:"((?:[^"]|"")*+)"|'([^']+)'){padding}(?:#[^{mark}]*)?"""
    python = _PYTHON if delimiter == "," else "(?!)"
    return re.compile(
        f"""{padding}(?:{quoted}|((?:{python}){padding}|(?!")[^{mark}]*))(?={mark}|\\Z)"""
    )


@cache
def _plain_line(delimiter: str) -> re.Pattern[str]:
    """One that `str.split` splits rightly."""
    if delimiter == SPACE:
        return re.compile(r"[\w.+-][\w.+\- \t]*+")
    return re.compile(rf"[\w.+-]++(?:{re.escape(delimiter)}[\w.+-]++)*+")


def overflows(document: Document, delimiter: str, header: Row, rows: Sequence[Row]) -> int | None:
    """The line of a row that has more cells than the header and the rest, the last ones empty."""
    if delimiter == SPACE or document.is_sheet:
        return None

    def cells(row: Row) -> int:
        line = document.lines[row[0] - 1].rstrip(" ")
        return len(row[1]) + len(line) - len(line.rstrip(delimiter))

    most = cells(header)
    wide = [row[0] for row in rows if len(row[1]) > 2 and cells(row) > most]
    return wide[0] if wide and len(wide) < len(rows) else None
