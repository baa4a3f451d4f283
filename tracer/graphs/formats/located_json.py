"""Parsing JSON so that errors can give the line of a member or of a list item.

Lines are kept for the members of objects, down to and including the items of the outermost lists.
Anything inside such an item is a plain `dict` or `list`. Numbers are strings.
"""

import json
from collections.abc import Iterator
from typing import Any

from tracer.graphs.source.document import Document
from tracer.log.json_scanner import JsonScanner
from tracer.system.errors import InputError, excerpt

_DECODER = json.JSONDecoder(
    parse_float=lambda text: text.removesuffix(".0"), parse_int=str, parse_constant=str
)
"""Numbers keep their spelling, so that a cost stays exact. The id 1.0 becomes the id 1."""

Located = tuple[int, Any]
"""A line, and the value that starts on it."""


class LocatedObject(list[tuple[str, Located]]):
    """The members of a JSON object, in order and including repeated keys."""

    def by_key(self, document: Document) -> dict[str, Located]:
        """Return the members as a dictionary. Raise InputError if a key is repeated."""
        members: dict[str, Located] = {}
        for key, (line, value) in self:
            if key in members:
                raise document.error(line, f"the key {excerpt(key)} is repeated")
            members[key] = line, value
        return members


class LocatedList(list[Located]):
    """The items of a JSON list."""


def parse_json(document: Document) -> Any:
    """Return the document as a `LocatedObject`, a `LocatedList` or a plain value."""
    scanner = JsonScanner(document.name, document.text, _DECODER)
    try:
        value = _parse_value(scanner)
        scanner.end()
    except InputError as error:
        cause = error.cause
        if '"run_started"' in document.text[:200]:
            cause += ". It looks like a trace, not a graph"
        raise document.error(error.line, cause) from None
    return value


def without_lines(value: Any) -> Any:
    """Return a parsed value as plain dictionaries and lists."""
    if isinstance(value, LocatedObject):
        return {key: without_lines(each) for key, (_, each) in value}
    return [each for _, each in value] if isinstance(value, LocatedList) else value


def _parse_value(scanner: JsonScanner) -> Any:
    if scanner.peek() == "{":
        return LocatedObject(_parse_members(scanner))
    if scanner.peek() == "[":
        return LocatedList((scanner.line, scanner.value()) for _ in scanner.items("a list"))
    return scanner.value()


def _parse_members(scanner: JsonScanner) -> Iterator[tuple[str, Located]]:
    for key in scanner.keys("an object", distinct=False):
        yield key, (scanner.line, _parse_value(scanner))
