"""Writers of the formats whose vertices have labels and attributes. A cost is the `weight`.

Costs are exact. They are written as numbers if all of them are short decimals, so that other
programs can compute with them, and otherwise as strings such as "1/3".
"""

import html
import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal
from unicodedata import is_normalized

from core.events import Exact
from core.problem import Instance
from tracer.graphs.writers.tables import quoted, survives_as_text
from tracer.log.numbers import exact_text, float_text

_CostType = Literal["long", "double", "string"]
"""The types of an attribute, as GraphML and GEXF name them."""
_LONG_LIMIT = 2**63
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def _cost_texts(instance: Instance) -> tuple[_CostType, list[str]]:
    """Return the type that holds all the costs exactly, and the text of each."""
    costs = instance.costs
    if all(cost < _LONG_LIMIT for cost in costs):
        if all(cost.denominator == 1 for cost in costs):
            return "long", list(map(exact_text, costs))
        decimals = {cost: Decimal(float_text(cost)) for cost in set(costs)}
        if all(Exact(*value.as_integer_ratio()) == cost for cost, value in decimals.items()):
            return "double", [f"{decimals[cost]:f}" for cost in costs]
    return "string", list(map(exact_text, costs))


def _cost_literals(instance: Instance) -> list[str]:
    """Return each cost as a number, or else as a string in double quotes."""
    cost_type, texts = _cost_texts(instance)
    return [f'"{text}"' for text in texts] if cost_type == "string" else texts


def _with_references(text: str, escaped: str) -> str:
    """Return the text in double quotes, with the characters that match `escaped` as `&#N;`."""
    return '"' + re.sub(escaped, lambda match: f"&#{ord(match[0])};", text) + '"'


def xml_holds(label: str) -> bool:
    """Return whether XML can hold a label. It has no way to write most control characters."""
    return not _NOT_XML.search(label)


def _xml_ids(instance: Instance) -> list[str]:
    # The reader composes accents, even with the quote before them, unless they are references.
    return [
        _with_references(label, '[&<>"\t\n\r]' if _is_composed(label) else r"[^\w ]|[^ -~]")
        for label in instance.labels
    ]


def _is_composed(label: str) -> bool:
    return is_normalized("NFC", label) and not re.search('[&<>"\t\n\r][^ -~]', label)


def graphml(instance: Instance) -> Iterator[str]:
    """Yield the lines of a GraphML file."""
    ids, (cost_type, costs) = _xml_ids(instance), _cost_texts(instance)
    yield _XML_DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield f'<key id="weight" for="node" attr.name="weight" attr.type="{cost_type}"/>'
    yield '<graph edgedefault="undirected">'
    for name, cost in zip(ids, costs, strict=True):
        yield f'<node id={name}><data key="weight">{cost}</data></node>'
    for u, v in map(sorted, instance.edges):
        yield f"<edge source={ids[u]} target={ids[v]}/>"
    yield "</graph></graphml>"


def gexf(instance: Instance) -> Iterator[str]:
    """Yield the lines of a GEXF file."""
    ids, (cost_type, costs) = _xml_ids(instance), _cost_texts(instance)
    yield _XML_DECLARATION
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">'
    yield '<graph defaultedgetype="undirected" mode="static"><attributes class="node">'
    yield f'<attribute id="0" title="weight" type="{cost_type}"/></attributes><nodes>'
    for name, cost in zip(ids, costs, strict=True):
        values = f'<attvalues><attvalue for="0" value="{cost}"/></attvalues>'
        yield f"<node id={name} label={name}>{values}</node>"
    yield "</nodes><edges>"
    for number, (u, v) in enumerate(map(sorted, instance.edges)):
        yield f'<edge id="{number}" source={ids[u]} target={ids[v]}/>'
    yield "</edges></graph></gexf>"


def _gml_string(label: str) -> str:
    return _with_references(label, '[^ -~]|[&"]')


def gml_holds(label: str) -> bool:
    """Return whether a label reads back from GML, whose references are those of HTML."""
    return bool(label) and html.unescape(_gml_string(label))[1:-1] == label


def gml(instance: Instance) -> Iterator[str]:
    """Yield the lines of a GML file."""
    yield "graph ["
    yield "  multigraph 1"
    for v, cost in enumerate(_cost_literals(instance)):
        yield f"  node [ id {v} label {_gml_string(instance.labels[v])} weight {cost} ]"
    yield from (f"  edge [ source {u} target {v} ]" for u, v in instance.edges)
    yield "]"


def _json_lists(instance: Instance, *, as_cytoscape: bool) -> Iterator[str]:
    """Yield the members `nodes` and `edges`."""
    ids = [json.dumps(v, ensure_ascii=not _is_composed(v)) for v in instance.labels]
    costs = _cost_literals(instance)
    nodes = [f'"id": {name}, "weight": {cost}' for name, cost in zip(ids, costs, strict=True)]
    edges = [f'"source": {ids[u]}, "target": {ids[v]}' for u, v in map(sorted, instance.edges)]
    if as_cytoscape:
        # networkx names a node by its `value`, and merges parallel edges that have no `key`.
        nodes = [
            f'"data": {{{node}, "value": {name}}}' for node, name in zip(nodes, ids, strict=True)
        ]
        edges = [f'"data": {{{edge}, "key": {key}}}' for key, edge in enumerate(edges)]
    for opening, items in (('"nodes": [', nodes), ('], "edges": [', edges)):
        yield opening
        for number, members in enumerate(items, 1):
            yield "{" + members + ("}," if number < len(items) else "}")
    yield "]"


def node_link(instance: Instance) -> Iterator[str]:
    """Yield the lines of JSON that networkx's `node_link_graph` reads."""
    yield '{"directed": false, "multigraph": true, "graph": {},'
    yield from _json_lists(instance, as_cytoscape=False)
    yield "}"


def cytoscape(instance: Instance) -> Iterator[str]:
    """Yield the lines of Cytoscape's JSON, which networkx's `cytoscape_graph` reads too."""
    yield '{"directed": false, "multigraph": true, "data": {}, "elements": {'
    yield from _json_lists(instance, as_cytoscape=True)
    yield "}}"


def dot_holds(label: str) -> bool:
    """Return whether DOT can hold a label. A backslash cannot be escaped before a quote."""
    unpaired = label.replace("\\\\", "")
    return survives_as_text(label.replace("\n", " ")) and not re.search(
        '\\\\(["\n]|$)|\n\ufeff', unpaired
    )


def dot(instance: Instance) -> Iterator[str]:
    """Yield the lines of a DOT file."""
    ids = ['"' + label.replace('"', '\\"') + '"' for label in instance.labels]
    yield "graph {"
    for name, cost in zip(ids, _cost_literals(instance), strict=True):
        yield f"  {name} [weight={cost}];"
    yield from (f"  {ids[u]} -- {ids[v]};" for u, v in map(sorted, instance.edges))
    yield "}"


def pajek(instance: Instance) -> Iterator[str]:
    """Yield the lines of a Pajek network. A vertex needs a place and a shape before attributes."""
    _, costs = _cost_texts(instance)
    yield f"*Vertices {len(instance.labels)}"
    for v, (label, cost) in enumerate(zip(instance.labels, costs, strict=True), 1):
        yield f"{v} {quoted(label)} 0.0 0.0 ellipse weight {cost}"
    yield "*Edges"
    yield from (f"{u + 1} {v + 1}" for u, v in map(sorted, instance.edges))
