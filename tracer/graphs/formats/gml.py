"""GML. networkx's reader rounds costs, and refuses repeated edges and nodes without labels."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from tracer.graphs.draft import Draft
from tracer.graphs.formats.tokens import Tokens

_TOKEN = re.compile(
    r'(?P<skip>\s+|#[^\n]*)|(?P<string>"[^"]*")|(?P<mark>[\[\]])|(?P<word>[^\s\[\]"]+)'
)
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w+);")


class Entry(NamedTuple):
    key: str
    value: "str | list[Entry]"
    line: int


def _entries(tokens: Tokens) -> Iterator[Entry]:
    while tokens.kind != "end" and tokens.text != "]":
        if tokens.kind != "word" or not (tokens.text[0].isalpha() or tokens.text[0] == "_"):
            raise tokens.unexpected("a key")
        line, key = tokens.line, tokens.take()
        if tokens.accept("["):
            yield Entry(key, list(_entries(tokens)), line)
            tokens.expect("]")
        elif tokens.kind == "string":
            text = tokens.take()[1:-1]
            yield Entry(key, _ENTITY.sub(lambda match: html.unescape(match[0]), text), line)
        elif tokens.kind == "word" and (tokens.line == line or not tokens.text[0].isalpha()):
            yield Entry(key, tokens.take(), line)
        else:
            raise tokens.unexpected(f"the value of {key!r}")


def read(draft: Draft) -> None:
    document = draft.document
    tokens = Tokens(document, _TOKEN)
    graphs = [entry for entry in _entries(tokens) if entry.key.lower() == "graph"]
    if tokens.kind != "end":
        raise tokens.unexpected("a key")
    if len(graphs) != 1 or isinstance(entries := graphs[0].value, str):
        raise document.error(
            graphs[-1].line if graphs else 1, "expected exactly one 'graph [ ... ]'"
        )
    flags = {entry.key.lower() for entry in entries if entry.value in ("1", "true", "True")}
    draft.multigraph = "multigraph" in flags
    for entry in entries:
        if entry.key.lower() == "node":
            label = _field(draft, entry, "label", required=False)
            v = draft.declare(_field(draft, entry, "id", required=not label) or label, entry.line)
            if label := label or _field(draft, entry, "name", required=False):
                draft.names[v] = label
            for key, value, line in _inside(draft, entry):
                draft.give(v, key, value if isinstance(value, str) else "[...]", line)
        elif entry.key.lower() == "edge":
            source, target = (_field(draft, entry, end) for end in ("source", "target"))
            draft.link(source, target, "directed" in flags, entry.line)
            draft.note_edge_attributes(each.key for each in _inside(draft, entry))


def _inside(draft: Draft, entry: Entry) -> list[Entry]:
    if isinstance(entry.value, str):
        raise draft.document.bad_line(entry.line, f"expected '[' after {entry.key!r}")
    return entry.value


def _field(draft: Draft, entry: Entry, key: str, *, required: bool = True) -> str:
    values = [each.value for each in _inside(draft, entry) if each.key.lower() == key]
    if len(values) == 1 and isinstance(values[0], str):
        return values[0]
    if required or (key == "id" and values):
        raise draft.document.bad_line(entry.line, f"this {entry.key} needs exactly one {key!r}")
    return ""
