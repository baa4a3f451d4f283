"""JSON with the line of each member, down to the items of its lists."""

import json
from collections.abc import Iterator
from typing import Any

from tracer.graphs.source.document import Document
from tracer.log.json_scanner import Scanner
from tracer.system.errors import InputError, excerpt

_DECODER = json.JSONDecoder(
    parse_float=lambda text: text.removesuffix(".0"), parse_int=str, parse_constant=str
)
"""Numbers keep their spelling, so that a cost stays exact. The id 1.0 is the id 1."""

Item = tuple[int, Any]
"""A line, and the value that starts on it."""


class Members(list[tuple[str, Item]]):
    """Those of an object that is in no list, repeats included."""

    def by_key(self, document: Document) -> dict[str, Item]:
        found: dict[str, Item] = {}
        for key, item in self:
            if found.setdefault(key, item) is not item:
                raise document.error(
                    item[0], f"{excerpt(key)} repeats what the file has given already"
                )
        return found


class Items(list[Item]):
    """Those of a list that is in no other."""


def located(document: Document) -> Any:
    """`Members`, `Items` or a plain value."""
    scanner = Scanner(document.name, document.text, _DECODER)
    try:
        value = _value(scanner)
        scanner.end()
    except InputError as error:
        trace = ". It looks like a trace, not a graph" * ('"run_started"' in document.text[:200])
        raise document.error(error.line, error.cause + trace) from None
    return value


def plain(value: Any) -> Any:
    """Without the lines."""
    if isinstance(value, Members):
        return {key: plain(each) for key, (_, each) in value}
    return [each for _, each in value] if isinstance(value, Items) else value


def _value(scanner: Scanner) -> Any:
    if scanner.peek() == "{":
        return Members(_members(scanner))
    if scanner.peek() == "[":
        return Items((scanner.line, scanner.value()) for _ in scanner.items("a list"))
    return scanner.value()


def _members(scanner: Scanner) -> Iterator[tuple[str, Item]]:
    for key in scanner.keys("an object", distinct=False):
        yield key, (scanner.line, _value(scanner))
