"""Graphs in JSON, as these tools write them:

    networkx's node_link_data, D3   {"nodes": [{"id": "a"}], "links": [{"source": ...}]}
    Cytoscape                       {"elements": {"nodes": [{"data": {...}}], "edges": [...]}}
    graphology                      {"options": {...}, "nodes": [{"key": "a"}], "edges": [...]}
    a bare list of edges            [["a", "b"]], or pandas' records [{"from": "a", "to": "b"}]

"Node" and "link" here mean the JSON values that describe a vertex and an edge.
"""

import json
import re
from typing import Any

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_whole
from tracer.graphs.formats.located_json import (
    Located,
    LocatedList,
    LocatedObject,
    parse_json,
    without_lines,
)
from tracer.graphs.tables.column_names import paired_end_columns, source_target_columns

_WRAPPERS = ("data", "attributes", "properties", "metadata")
"""The keys under which a node or a link may have its attributes."""
_MISSING_ENDS = "an edge needs a 'source' and a 'target'"

Members = dict[str, Located]
LinkEnds = list[tuple[int, str, str]]
"""The line, the source and the target of each link."""


def read(draft: Draft) -> None:
    """Fill in the draft from a JSON file."""
    top, nodes, links = _find_nodes_and_links(draft, parse_json(draft.document))
    for position, (line, node) in enumerate(nodes or ()):
        _add_vertex(draft, node, position, line)
    ends = [(line, *_ends(draft, link, line)) for line, link in links]
    if nodes is None:
        for _, source, target in ends:
            draft.vertex(source)
            draft.vertex(target)
    options = without_lines(_member(top, "options"))
    if not isinstance(options, dict):
        options = {}
    directed = _flag(draft, top, "directed") or options.get("type") in ("directed", "mixed")
    draft.multigraph = _flag(draft, top, "multigraph") or options.get("multi") is True
    ends = _resolve_positions(draft, ends)
    for (line, source, target), (_, link) in zip(ends, links, strict=True):
        undirected = isinstance(link, dict) and link.get("undirected") is True
        draft.add_link(source, target, directed and not undirected, line)


def flatten_record(record: dict[str, Any]) -> dict[str, Any]:
    """Return the record with the members of its `data`, `attributes` and the like added to it."""
    wrapped = [record[key] for key in _WRAPPERS if isinstance(record.get(key), dict)]
    if not wrapped:
        return record
    return {key: value for each in (*wrapped, record) for key, value in each.items()}


def _member(members: Members, key: str) -> Any:
    return members[key][1] if key in members else None


def _find_nodes_and_links(
    draft: Draft, value: Any
) -> tuple[Members, list[Located] | None, list[Located]]:
    """Return the graph's top-level members, its nodes (None if they are not listed) and links."""
    document = draft.document
    top = value.by_key(document) if isinstance(value, LocatedObject) else {"elements": (1, value)}
    graph = _member(top, "graph")
    if "nodes" not in top and isinstance(graph, LocatedObject):
        top |= graph.by_key(document)
    elements = _member(top, "elements")
    if isinstance(elements, LocatedList):
        return top, *_split_elements(draft, elements)
    if isinstance(elements, LocatedObject):
        top |= {"edges": (1, LocatedList())} | elements.by_key(document)

    if "edges" in top and "links" in top:
        line = max(top["edges"][0], top["links"][0])
        raise document.error(line, "the file has both 'edges' and 'links'")
    links = _member(top, "edges" if "edges" in top else "links")
    nodes = _member(top, "nodes")
    if isinstance(nodes, LocatedObject):
        nodes = _nodes_keyed_by_id(nodes)
    if not isinstance(links, LocatedList) or (
        "nodes" in top and not isinstance(nodes, LocatedList)
    ):
        cause = "expected the lists 'nodes', and 'edges' or 'links'"
        if "adjacency" in top:
            cause += ". This is networkx's adjacency_data: use node_link_data"
        raise document.error(1, cause)
    return top, nodes, links


def _split_elements(
    draft: Draft, elements: LocatedList
) -> tuple[list[Located] | None, list[Located]]:
    """Return the nodes (None if there are none) and the links of a list that may have both."""
    if any(isinstance(each, list) and len(each) not in (2, 3) for _, each in elements):
        advice = "Write a matrix as a table, with one row on each line"
        raise draft.document.bad_line(1, "these lists are not edges", advice)
    nodes = [item for item in elements if _is_node(item[1])]
    links = [item for item in elements if not _is_node(item[1])]
    if nodes and not links:
        raise draft.document.bad_line(nodes[0][0], _MISSING_ENDS)
    return nodes or None, links


def _nodes_keyed_by_id(nodes: LocatedObject) -> LocatedList:
    """Convert `{"a": {...}}` to `[{"id": "a", ...}]`."""
    converted = LocatedList()
    for vertex_id, (line, value) in nodes:
        attributes = without_lines(value)
        if not isinstance(attributes, dict):
            attributes = {}
        converted.append((line, attributes | {"id": vertex_id}))
    return converted


def _is_node(element: object) -> bool:
    return isinstance(element, dict) and (element.get("group") == "nodes" or not _end_keys(element))


def _add_vertex(draft: Draft, node: object, position: int, line: int) -> None:
    """Declare a node by its `id`, `name` or `key`, or else by its position in the list."""
    attributes = flatten_record(node) if isinstance(node, dict) else {"id": node}
    if isinstance(node, dict) and node.keys() <= {"key", "attributes"}:
        id_key = "key"  # In graphology, an attribute `id` or `name` is not the id.
    else:
        id_key = next((key for key in ("id", "name", "key") if key in attributes), "")
    v = draft.declare_vertex(_label(draft, attributes.get(id_key, str(position)), line), line)
    for name, value in attributes.items():
        if value is not None:
            text = value if isinstance(value, str) else json.dumps(value)
            draft.set_attribute(v, name, text, line)


def _flag(draft: Draft, top: Members, key: str) -> bool:
    line, value = top.get(key, (1, False))
    if value not in (True, False, None, "0", "1", "true", "false"):
        raise draft.document.error(line, f"{key!r} is neither true nor false")
    return value in (True, "1", "true")


def _label(draft: Draft, value: object, line: int) -> str:
    """Return an id as text. A list stands for a tuple, such as a vertex of a grid."""
    if isinstance(value, list):
        return f"({', '.join(_label(draft, each, line) for each in value)})"
    # JSON can spell a lone surrogate, which cannot be written as UTF-8.
    if not isinstance(value, str | bool) or re.search("[\ud800-\udfff]", str(value)):
        raise draft.document.bad_line(line, "a vertex must be a string, a number or a list of them")
    return str(value)


def _end_keys(link: dict[str, Any]) -> tuple[str, str] | None:
    """Return the keys of a link's two ends, or None unless exactly one pair of keys fits."""
    link = flatten_record(link)
    for pair in (("source", "target"), ("from", "to")):
        if pair[0] in link and pair[1] in link:
            return pair
    keys = list(link)
    found = source_target_columns(keys) or paired_end_columns(keys)
    if len(found) != 1:
        return None
    source, target = found[0]
    return keys[source], keys[target]


def _ends(draft: Draft, link: object, line: int) -> tuple[str, str]:
    """Return the ends of a link, which is a record, `[u, v]` or `[u, v, {attributes}]`."""
    if isinstance(link, dict) and (keys := _end_keys(link)) is not None:
        record = flatten_record(link)
        draft.register_edge_attributes(record)
        ends = [record[key] for key in keys]
        # Once D3 has laid a graph out, a link holds the node itself instead of its id.
        source, target = (end.get("id") if isinstance(end, dict) else end for end in ends)
        return _label(draft, source, line), _label(draft, target, line)
    if isinstance(link, list) and (
        len(link) == 2 or (len(link) == 3 and isinstance(link[2], dict))
    ):
        return _label(draft, link[0], line), _label(draft, link[1], line)
    raise draft.document.bad_line(line, _MISSING_ENDS)


def _resolve_positions(draft: Draft, ends: LinkEnds) -> LinkEnds:
    """Return the ends as ids. Older D3 files give the positions of the nodes, from 0, instead.

    The ends are taken for positions only if some of them are not ids.
    """
    mentioned = {end for _, *pair in ends for end in pair}
    id_at = {str(position): vertex_id for vertex_id, position in draft.vertex_by_id.items()}
    fit_as_positions = mentioned <= id_at.keys()
    if mentioned <= draft.vertex_by_id.keys():
        in_doubt = fit_as_positions and "id" not in draft.attribute_names
        if in_doubt and any(id_at[end] != end for end in mentioned):
            draft.note("the edges are taken to give the names of their nodes, not their positions")
        return ends
    if not all(map(is_whole, mentioned)):
        return ends
    # Where the ids are numbers too, an unknown end is more likely a mistake, unless 0 occurs.
    if any(map(is_whole, draft.vertex_by_id)) and not (fit_as_positions and "0" in mentioned):
        return ends
    draft.note("the edges give the positions of their nodes in the list, from 0, not their ids")
    return [(line, id_at.get(u, u), id_at.get(v, v)) for line, u, v in ends]
