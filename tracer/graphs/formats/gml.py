"""GML, Himsolt's Graph Modelling Language: `graph [ node [ id 1 ] edge [ source 1 target 1 ] ]`.

We do not use networkx's reader, which rounds costs, and refuses repeated edges and nodes without
labels.
"""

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


class _GmlEntry(NamedTuple):
    """A key and its value, which is a text or a list of entries in brackets."""

    key: str
    value: "str | list[_GmlEntry]"
    line: int


def read(draft: Draft) -> None:
    """Fill in the draft from a GML file."""
    tokens = Tokens(draft.document, _TOKEN)
    graphs = [entry for entry in _parse_entries(tokens) if entry.key.lower() == "graph"]
    if tokens.kind != "end":
        raise tokens.unexpected("a key")
    if len(graphs) != 1 or isinstance(graphs[0].value, str):
        line = graphs[-1].line if graphs else 1
        raise draft.document.error(line, "expected exactly one 'graph [ ... ]'")
    entries = _children(draft, graphs[0])
    flags = {entry.key.lower() for entry in entries if entry.value in ("1", "true", "True")}
    draft.multigraph = "multigraph" in flags
    for entry in entries:
        if entry.key.lower() == "node":
            _add_vertex(draft, entry)
        elif entry.key.lower() == "edge":
            source = _field(draft, entry, "source")
            target = _field(draft, entry, "target")
            draft.add_link(source, target, "directed" in flags, entry.line)
            draft.register_edge_attributes(child.key for child in _children(draft, entry))


def _parse_entries(tokens: Tokens) -> Iterator[_GmlEntry]:
    """Yield the entries up to the next unmatched `]` or the end of the file."""
    while tokens.kind != "end" and tokens.text != "]":
        if tokens.kind != "word" or not (tokens.text[0].isalpha() or tokens.text[0] == "_"):
            raise tokens.unexpected("a key")
        line = tokens.line
        key = tokens.take()
        if tokens.accept("["):
            yield _GmlEntry(key, list(_parse_entries(tokens)), line)
            tokens.expect("]")
        elif tokens.kind == "string":
            text = tokens.take()[1:-1]
            yield _GmlEntry(key, _ENTITY.sub(lambda match: html.unescape(match[0]), text), line)
        # An unquoted word on a later line is the next key, so this key has no value.
        elif tokens.kind == "word" and (tokens.line == line or not tokens.text[0].isalpha()):
            yield _GmlEntry(key, tokens.take(), line)
        else:
            raise tokens.unexpected(f"the value of {key!r}")


def _add_vertex(draft: Draft, node: _GmlEntry) -> None:
    label = _field(draft, node, "label", required=False)
    vertex_id = _field(draft, node, "id", required=not label) or label
    v = draft.declare_vertex(vertex_id, node.line)
    label = label or _field(draft, node, "name", required=False)
    if label:
        draft.given_labels[v] = label
    for key, value, line in _children(draft, node):
        draft.set_attribute(v, key, value if isinstance(value, str) else "[...]", line)


def _children(draft: Draft, entry: _GmlEntry) -> list[_GmlEntry]:
    if isinstance(entry.value, str):
        raise draft.document.bad_line(entry.line, f"expected '[' after {entry.key!r}")
    return entry.value


def _field(draft: Draft, entry: _GmlEntry, key: str, *, required: bool = True) -> str:
    """Return the text of the entry's only child with this key, or "" if that is not required."""
    values = [child.value for child in _children(draft, entry) if child.key.lower() == key]
    if len(values) == 1 and isinstance(values[0], str):
        return values[0]
    if required or (key == "id" and values):
        raise draft.document.bad_line(entry.line, f"this {entry.key} needs exactly one {key!r}")
    return ""
