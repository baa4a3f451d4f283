"""Splitting lines into fields at a given delimiter, for tables, weights files and Pajek.

The `csv` module is not enough: fields may be padded, in single or double quotes, or tuples and
dictionaries as networkx writes them, and a comment may follow the last field.
"""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache
from itertools import islice

from tracer.graphs.source.document import Document

Row = tuple[int, list[str]]
"""The number of a line, and its fields."""

SPACE = " "
"""As a delimiter, it stands for any run of spaces and tabs."""
DELIMITERS = ("\t", ";", ",", "|", SPACE)
"""The delimiters that are detected, in order of preference."""
COMMENT_MARKS = ("#", "%", "//")
TUPLE = r"\((?=[^()]*[,(])(?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
"""The pattern of a Python tuple, nested up to three deep."""

_PADDING = " \t\f\v\xa0\u2002\u2003\u2009\u202f\u3000\u200b\ufeff"
_TRAILING_COMMENT = re.compile(r"[ \t](#|//)([ \t].*)?$")
_PYTHON_LITERAL = rf"""\{{\}}|\{{['"].*|{TUPLE}"""
"""An edge's attributes or a label as networkx writes them: unquoted, with delimiters inside."""
_WORD = re.compile(
    rf"""[ \t]*(?:"((?:[^"\\]|""|\\.)*+)"|'([^']*)'|({_PYTHON_LITERAL})|([^ \t"][^ \t]*))"""
    r"(?=[ \t]|$)"
)
"""A field between spaces. The groups are: in double quotes, in single quotes, a literal, bare."""
_SPECIAL_CHARACTER = re.compile(r"[^0-9A-Za-z_.+\- \t\n]")
_MAX_CONTINUATION_LINES = 200
"""How many further lines a quoted field may span."""


def stated_delimiter(document: Document) -> str | None:
    """Return the delimiter of a sheet, or the one in Excel's first line `sep=;`, or None."""
    if document.is_sheet:
        return "\t"
    return _delimiter_of_sep_line(document)


def _delimiter_of_sep_line(document: Document) -> str | None:
    match = re.fullmatch(r'"?sep=(.)"?', document.lines[0].strip(" "), re.I)
    return match[1] if match else None


def field_at(fields: Sequence[str], column: int) -> str:
    """Return the field in this column, or "" if the row is too short."""
    return fields[column] if column < len(fields) else ""


def comment_like_rows(document: Document, delimiter: str) -> Iterator[Row]:
    """Yield the comments that could be rows: those with several fields, the first like `#a`."""
    if any(mark in document.text for mark in COMMENT_MARKS):
        for number, line in enumerate(document.lines, 1):
            line = line.lstrip(_PADDING)
            if line.startswith(COMMENT_MARKS):
                fields = split_line(line, delimiter)
                if fields and len(fields) > 1 and fields[0].strip("#%/")[:1].strip():
                    yield number, fields


def split_rows(
    document: Document, delimiter: str, labels: Container[str] = (), *, strict: bool = True
) -> Iterator[Row]:
    """Yield the rows, skipping empty ones, and comments unless their first field is in `labels`.

    A stray quote raises InputError if `strict`, and otherwise makes its line a single field.
    """
    numbered = enumerate(document.lines, 1)
    if _delimiter_of_sep_line(document):
        next(numbered)
    # Most large files need nothing but `str.split`, either as a whole or line by line.
    if delimiter == SPACE and not _SPECIAL_CHARACTER.search(document.text):
        yield from ((number, words) for number, line in numbered if (words := line.split()))
        return
    separator = None if delimiter == SPACE else delimiter
    is_simple = _simple_line_pattern(delimiter).fullmatch
    for number, line in numbered:
        if is_simple(line):
            yield number, line.split(separator)
            continue
        stripped = line.lstrip(_PADDING)
        if not stripped:
            continue
        fields = split_line(line, delimiter)
        if stripped.startswith(COMMENT_MARKS) and not (fields and fields[0] in labels):
            continue
        if fields is None and not strict:
            yield number, [line]
            continue
        if fields is None and delimiter != SPACE:
            fields = _split_with_next_lines(line, numbered, delimiter)
        if fields is None:
            raise document.bad_line(number, "a quote is not closed, or has text right after it")
        if any(field.strip(",;") for field in fields):
            yield number, fields


def _split_with_next_lines(
    text: str, following: Iterator[tuple[int, str]], delimiter: str
) -> list[str] | None:
    """Consume lines until the open quote in `text` is closed. Return the fields, or None."""
    for _, line in islice(following, _MAX_CONTINUATION_LINES):
        text += f"\n{line}"
        if '"' in line and (fields := split_line(text, delimiter)) is not None:
            return fields
    return None


def split_line(line: str, delimiter: str) -> list[str] | None:
    """Return the unquoted, unpadded fields up to the last non-empty one; None for a stray quote."""
    fields = _split_at_spaces(line) if delimiter == SPACE else _split_at(line, delimiter)
    if fields is None:
        return None
    fields = [field.strip(_PADDING).replace("\xa0", " ") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _split_at_spaces(line: str) -> list[str] | None:
    line = line.strip(_PADDING)
    if " " not in line and "\t" not in line:
        # Unusual spaces separate fields only if ordinary ones do not.
        line = re.sub(f"[{_PADDING}]", " ", line)
    fields: list[str] = []
    position = 0
    while position < len(line):
        if (match := _WORD.match(line, position)) is None:
            return None
        double_quoted, single_quoted, _, bare = match.groups()
        # A comment starts after two fields, or after one if its `#` stands alone.
        if bare is not None and len(fields) > 1 and bare.startswith(("#", "//")):
            break
        if bare == "#" and fields and match.end() < len(line):
            break
        if double_quoted is not None:
            fields.append(re.sub(r'""|\\"', '"', double_quoted))
        elif single_quoted is not None:
            fields.append(single_quoted)
        elif bare is None or bare.strip(_PADDING):
            fields.append(match[0])
        position = match.end()
    return fields


def _split_at(line: str, delimiter: str) -> list[str] | None:
    if '"' not in line and "'" not in line and not (delimiter == "," and "(" in line):
        if "#" in line or "//" in line:
            head, _, last = line.rpartition(delimiter)
            if head:
                line = head + delimiter + _TRAILING_COMMENT.sub("", last)
        return line.split(delimiter)
    pattern = _field_pattern(delimiter)
    fields = []
    position = 0
    while position <= len(line):
        if (match := pattern.match(line, position)) is None:
            return None
        double_quoted, escaped, single_quoted, bare = match.groups()
        if double_quoted is not None:
            fields.append(double_quoted.replace('""', '"'))
        elif escaped is not None:
            fields.append(re.sub(r'\\(["\\])', r"\1", escaped))
        else:
            fields.append(single_quoted or bare or "")
        position = match.end() + 1
    return fields


@cache
def _field_pattern(delimiter: str) -> re.Pattern[str]:
    """Return the pattern of one field. Its groups are: quoted, quoted with escapes, in '', bare."""
    mark = re.escape(delimiter)
    padding = f"[{_PADDING.replace(delimiter, '')}]*+"
    quoted = rf"""(?:"((?:[^"]|"")*+)"|"((?:[^"\\]|\\.)*+)"|'([^']+)'){padding}(?:#[^{mark}]*)?"""
    literal = _PYTHON_LITERAL if delimiter == "," else "(?!)"  # `(?!)` matches nothing.
    return re.compile(
        f"""{padding}(?:{quoted}|((?:{literal}){padding}|(?!")[^{mark}]*))(?={mark}|\\Z)"""
    )


@cache
def _simple_line_pattern(delimiter: str) -> re.Pattern[str]:
    """Return the pattern of the lines that `str.split` splits correctly."""
    if delimiter == SPACE:
        return re.compile(r"[\w.+-][\w.+\- \t]*+")
    return re.compile(rf"[\w.+-]++(?:{re.escape(delimiter)}[\w.+-]++)*+")


def first_overlong_line(
    document: Document, delimiter: str, header: Row, rows: Sequence[Row]
) -> int | None:
    """Return the line of the first row with more cells than the header, unless all rows have.

    Empty cells at the end count here: they reveal an unquoted delimiter in an earlier cell.
    """
    if delimiter == SPACE or document.is_sheet:
        return None

    def cell_count(row: Row) -> int:
        line = document.lines[row[0] - 1].rstrip(" ")
        return len(row[1]) + len(line) - len(line.rstrip(delimiter))

    header_cells = cell_count(header)
    overlong = [row[0] for row in rows if len(row[1]) > 2 and cell_count(row) > header_cells]
    return overlong[0] if overlong and len(overlong) < len(rows) else None
