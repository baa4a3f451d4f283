"""Graphs in JSON: node-link, as networkx and D3 write it, and Cytoscape's and graphology's."""

import json
import re
from typing import Any

from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.formats.located_json import Item, Items, Members, located, plain
from tracer.graphs.tables.column_names import paired_ends, plain_ends

_WRAPPERS = ("data", "attributes", "properties", "metadata")
"""Keys under which a node or an edge may have its attributes."""


def read(draft: Draft) -> None:
    top, nodes, links = _parts(draft, located(draft.document))
    for position, (line, node) in enumerate(nodes or ()):
        attributes = flat(node) if isinstance(node, dict) else {"id": node}
        key = next((key for key in ("id", "name", "key") if key in attributes), "")
        key = "key" if isinstance(node, dict) and node.keys() <= {"key", "attributes"} else key
        v = draft.declare(_label(draft, attributes.get(key, str(position)), line), line)
        for name, value in attributes.items():
            if value is not None:
                draft.give(v, name, value if isinstance(value, str) else json.dumps(value), line)
    ends = [(line, *_ends(draft, link, line)) for line, link in links]
    if nodes is None:
        for _, source, target in ends:
            draft.vertex(source), draft.vertex(target)
    options = plain(top.get("options", (1, None))[1])
    options = options if isinstance(options, dict) else {}
    directed = _flag(draft, top, "directed") or options.get("type") in ("directed", "mixed")
    draft.multigraph = _flag(draft, top, "multigraph") or options.get("multi") is True
    for (line, source, target), (_, link) in zip(_by_position(draft, ends), links, strict=True):
        undirected = isinstance(link, dict) and link.get("undirected") is True
        draft.link(source, target, directed and not undirected, line)


def _parts(draft: Draft, value: Any) -> tuple[dict[str, Item], list[Item] | None, list[Item]]:
    """What is said of the whole graph, its nodes if they are listed, and its edges."""
    document = draft.document
    top = value.by_key(document) if isinstance(value, Members) else {"elements": (1, value)}
    if "nodes" not in top and isinstance(inner := top.get("graph", (1, None))[1], Members):
        top |= inner.by_key(document)
    if isinstance(elements := top.get("elements", (1, None))[1], Members):
        top |= {"edges": (1, Items())} | elements.by_key(document)
    elif isinstance(elements, Items):
        if any(isinstance(each, list) and len(each) not in (2, 3) for _, each in elements):
            raise document.bad_line(1, "these lists are no edges", "Write a matrix a row a line")
        listed = [item for item in elements if _is_node(item[1])]
        edges = [item for item in elements if not _is_node(item[1])]
        if listed and not edges:
            raise document.bad_line(listed[0][0], "an edge needs a 'source' and a 'target'")
        return top, listed or None, edges
    if top.keys() >= {"edges", "links"}:
        line = max(top["edges"][0], top["links"][0])
        raise document.error(line, "'edges' or 'links' repeats what the file has given already")
    nodes, links = top.get("nodes", (1, None))[1], top.get("edges", top.get("links", (1, None)))[1]
    if isinstance(nodes, Members):
        described = ((line, key, plain(each)) for key, (line, each) in nodes)
        nodes = Items(
            (line, (a if isinstance(a, dict) else {}) | {"id": v}) for line, v, a in described
        )
    if not isinstance(links, Items) or not (isinstance(nodes, Items) or "nodes" not in top):
        other = ". This is networkx's adjacency_data: use node_link_data" * ("adjacency" in top)
        raise document.error(1, f"expected the lists 'nodes', and 'edges' or 'links'{other}")
    return top, nodes, links


def _is_node(element: object) -> bool:
    return isinstance(element, dict) and (element.get("group") == "nodes" or not _keys(element))


def flat(record: dict[str, Any]) -> dict[str, Any]:
    inner = [record[key] for key in _WRAPPERS if isinstance(record.get(key), dict)]
    return (
        {key: value for each in (*inner, record) for key, value in each.items()}
        if inner
        else record
    )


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


def _keys(link: dict[str, Any]) -> tuple[str, str] | None:
    """Those of its two ends."""
    link = flat(link)
    for pair in (("source", "target"), ("from", "to")):
        if pair[0] in link and pair[1] in link:
            return pair
    names = list(link)
    found = plain_ends(names) or paired_ends(names)
    return (names[found[0][0]], names[found[0][1]]) if len(found) == 1 else None


def _ends(draft: Draft, link: object, line: int) -> tuple[str, str]:
    """D3 puts a node itself in the place of its id, once it has laid the graph out."""
    if isinstance(link, dict) and (keys := _keys(link)) is not None:
        draft.note_edge_attributes(link := flat(link))
        ends = [link[key] for key in keys]
        source, target = (end.get("id") if isinstance(end, dict) else end for end in ends)
        return _label(draft, source, line), _label(draft, target, line)
    if isinstance(link, list) and (
        len(link) == 2 or (len(link) == 3 and isinstance(link[2], dict))
    ):
        return _label(draft, link[0], line), _label(draft, link[1], line)
    raise draft.document.bad_line(line, "an edge needs a 'source' and a 'target'")


def _by_position(draft: Draft, ends: list[tuple[int, str, str]]) -> list[tuple[int, str, str]]:
    """Older D3 files let links count the nodes from 0. That is tried if the ids do not fit."""
    named = {end for _, *pair in ends for end in pair}
    at = {str(position): name for name, position in draft.number.items()}
    if named <= draft.number.keys():
        if (
            "id" not in draft.attributes
            and any(at.get(v, v) != v for v in named)
            and named <= at.keys()
        ):
            draft.note("the edges are taken to give the names of their nodes, and not their places")
        return ends
    if not all(map(is_whole, named)):
        return ends
    if any(map(is_whole, draft.number)) and not (named <= at.keys() and "0" in named):
        return ends
    draft.note("the edges give the places of their nodes in the list, from 0, and not their ids")
    return [(line, at.get(u, u), at.get(v, v)) for line, u, v in ends]
