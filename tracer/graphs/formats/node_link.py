"""Node-link JSON, as networkx and D3 write it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from tracer.graphs.document import Document
from tracer.graphs.draft import Draft, is_whole

_SEPARATORS = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder(
    parse_float=lambda text: text.removesuffix(".0"), parse_int=str, parse_constant=str
)
"""Numbers keep their spelling, so that a cost stays exact. The id 1.0 is the id 1."""

Item = tuple[int, Any]
"""A line, and the value that starts on it."""


def members(document: Document) -> Iterator[tuple[str, Item]]:
    """Those of the outermost object. The items of a list come with lines of their own."""
    text, counted, line = document.text, 0, 1
    try:
        if not isinstance(_DECODER.decode(text), dict):
            raise document.error(1, "expected a JSON object")
    except json.JSONDecodeError as error:
        trace = ". It looks like a trace, not a graph" * ('"run_started"' in text[:200])
        raise document.error(
            error.lineno, f"not JSON at column {error.colno}: {error.msg}{trace}"
        ) from None

    def skip(position: int) -> int:
        nonlocal counted, line
        match = _SEPARATORS.match(text, position)
        position = match.end() if match else position
        counted, line = position, line + text.count("\n", counted, position)
        return position

    position = text.index("{") + 1
    while text[position := skip(position)] != "}":
        key, position = _DECODER.raw_decode(text, position)
        position, start = skip(position), line
        if text[position] != "[":
            value, position = _DECODER.raw_decode(text, position)
        else:
            value, position = [], position + 1
            while text[position := skip(position)] != "]":
                item, position = _DECODER.raw_decode(text, position)
                value.append((line, item))
            position += 1
        yield key, (start, value)


def read(draft: Draft) -> None:
    document = draft.document
    top: dict[str, Item] = {}
    for key, item in members(document):
        if key in top or {key, *top} >= {"edges", "links"}:
            raise document.error(item[0], f"{key!r} repeats what the file has given already")
        top[key] = item
    nodes, links = top.get("nodes", (1, None))[1], top.get("edges", top.get("links", (1, None)))[1]
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise document.error(1, "expected the lists 'nodes', and 'edges' or 'links'")
    for position, (line, node) in enumerate(nodes):
        attributes = node if isinstance(node, dict) else {"id": node}
        key = next((key for key in ("id", "name", "key") if key in attributes), "")
        v = draft.declare(_label(draft, attributes.get(key, str(position)), line), line)
        for name, value in attributes.items():
            if value is not None:
                draft.give(v, name, value if isinstance(value, str) else json.dumps(value), line)
    ends = [(line, *_ends(draft, link, line)) for line, link in links]
    if not any(isinstance(node, dict) and "id" in node for _, node in nodes):
        ends = _by_position(draft, ends)
    directed, draft.multigraph = (_flag(draft, top, key) for key in ("directed", "multigraph"))
    for line, source, target in ends:
        draft.link(source, target, directed, line)


def _flag(draft: Draft, top: dict[str, Item], key: str) -> bool:
    line, value = top.get(key, (1, False))
    if value not in (True, False, None, "0", "1", "true", "false"):
        raise draft.document.error(line, f"{key!r} is neither true nor false")
    return value in (True, "1", "true")


def _label(draft: Draft, value: object, line: int) -> str:
    """A list is how JSON has a tuple, such as a vertex of a grid."""
    if isinstance(value, list):
        return f"({', '.join(_label(draft, each, line) for each in value)})"
    if not isinstance(value, str | bool) or re.search("[\ud800-\udfff]", str(value)):
        raise draft.document.bad_line(line, "a vertex must be a string, a number or a list of them")
    return str(value)


def _ends(draft: Draft, link: object, line: int) -> tuple[str, str]:
    if isinstance(link, dict):
        draft.note_edge_attributes(link)
        for one, other in (("source", "target"), ("from", "to")):
            if one in link and other in link:
                return _label(draft, link[one], line), _label(draft, link[other], line)
    elif isinstance(link, list) and len(link) == 2:
        return _label(draft, link[0], line), _label(draft, link[1], line)
    raise draft.document.bad_line(line, "an edge needs a 'source' and a 'target'")


def _by_position(draft: Draft, ends: list[tuple[int, str, str]]) -> list[tuple[int, str, str]]:
    """Older D3 files name their nodes, and let links count them from 0."""
    named = {end for _, *pair in ends for end in pair}
    if named <= draft.number.keys() or not all(is_whole(end) for end in named):
        return ends
    at = {str(position): name for name, position in draft.number.items()}
    return [(line, at.get(u, u), at.get(v, v)) for line, u, v in ends]
