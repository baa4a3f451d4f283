"""Reads an answer that is only a list of vertices: one on each line, or as JSON."""

import json
import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from unicodedata import normalize

from core.events import Label
from tracer.log.json_scanner import JsonScanner
from tracer.log.source import Input
from tracer.system.errors import InputError, excerpt

Entries = Iterator[tuple[int | None, object]]
"""The line and the value of each entry of a list."""
_JSON_STRING = re.compile(r'("(?:[^"\\]|\\.)*")(?:\s+#.*)?')
"""A string, perhaps with a comment after it."""
_FLOAT = re.compile(r"[0-9]{1,18}(\.[0-9]{1,18}|(\.[0-9]{1,18})?[eE]\+[01][0-9])")


def read_answer(source: Input, labels: Container[str], encoding: str | None = None) -> list[Label]:
    """Return the listed vertices, which must be among `labels`. Raises InputError."""
    text = source.text(encoding)
    lines = re.split(r"\r\n?|\n", text)
    first = next((line.strip() for line in lines if line.strip()), "")
    if first.startswith(("[", "{")) and first not in labels:
        entries = _in_json(JsonScanner(source.name, text))
    else:
        entries = _in_lines(lines, labels)
    respelled = ((line, _as_label(entry, labels)) for line, entry in entries)
    return vertices_among(respelled, labels, source.name)


def _as_label(entry: object, labels: Container[str]) -> object:
    """Return the vertex 7 for a spreadsheet's `7,`, pandas' `7.0` and numpy's `7.000e+00`.

    An entry that is a label as it is spelled stays that label.
    """
    if not isinstance(entry, str) or entry in labels:
        return entry
    cell = entry.rstrip(",; \t")
    if cell not in labels and _FLOAT.fullmatch(cell):
        number = Decimal(cell)
        # From 2^53 on, a float may have been rounded to another vertex's number.
        if number == int(number) and number < 2**53:
            cell = str(int(number))
    return cell if cell and cell in labels else entry


def vertices_among(
    entries: Iterable[tuple[int | None, object]], labels: Container[str], name: str
) -> list[Label]:
    """Return the entries as vertices, or raise InputError at one that is unknown or repeated.

    Repeats are refused so that a column of zeros and ones cannot pass for the vertices 0 and 1.
    """
    found: dict[Label, None] = {}
    for line, entry in entries:
        if not isinstance(entry, str):
            raise InputError(name, line, "a vertex is a text or a number, and this is neither")
        spellings = (normalize(form, entry) for form in ("NFC", "NFD"))
        entry = next((each for each in (entry, *spellings) if each in labels), entry)
        if entry not in labels:
            cause = f"the graph has no vertex {excerpt(entry)}"
            if re.search(r"\S[\s,;]+\S", entry):
                cause += ": list one vertex a line"
            raise InputError(name, line, cause)
        if entry in found:
            raise InputError(name, line, f"the vertex {excerpt(entry)} is listed twice")
        found[Label(entry)] = None
    return list(found)


def json_list(scanner: JsonScanner) -> Entries:
    """Yield the entries of the JSON list at which the scanner stands."""
    for _ in scanner.items("a list of vertices"):
        yield scanner.line, scanner.value()


def _in_json(scanner: JsonScanner) -> Entries:
    if scanner.peek() == "[":
        yield from json_list(scanner)
    else:
        found = False
        for key in scanner.keys("an object"):
            if key == "hitting_set":
                found = True
                yield from json_list(scanner)
            else:
                scanner.value()
        if not found:
            raise scanner.error('an answer is a list, or an object with a list "hitting_set"')
    scanner.end()


def _in_lines(lines: Iterable[str], labels: Container[str]) -> Entries:
    for number, line in enumerate(lines, 1):
        if (vertex := vertex_on(line, labels)) is not None:
            yield number, vertex


def vertex_on(line: str, labels: Container[str]) -> str | None:
    """Return the vertex that a line names, or None if it is blank or a comment.

    Only a line that is not a label may be a comment, or be quoted as in CSV or else as in JSON.
    """
    text = line if line.strip() and line in labels else line.strip()
    if text and text in labels:
        return text
    if not text or re.match(r"#(\s|$)", text):
        return None
    unquoted = (
        text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else None
    )
    if unquoted is not None and unquoted in labels:
        return unquoted
    if match := _JSON_STRING.fullmatch(text):
        with suppress(ValueError):
            if (decoded := json.loads(match[1])) in labels:
                return str(decoded)
    return text if unquoted is None else unquoted
