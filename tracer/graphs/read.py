"""A graph file and its costs, as an instance."""

from collections.abc import Mapping
from functools import partial
from importlib import import_module

from attrs import frozen

from core.events import Exact
from core.problem import Instance as Instance
from tracer.graphs import limits
from tracer.graphs.choices import FORMATS, Choices, Parallel
from tracer.graphs.detect import detect
from tracer.graphs.draft import Draft
from tracer.graphs.parallel import edges_of
from tracer.graphs.source.containers import Wanted
from tracer.graphs.source.document import Document
from tracer.graphs.tables.read import read_table
from tracer.graphs.weights.decimal_marks import Spelling
from tracer.graphs.weights.read import read_weights
from tracer.system.errors import InputError, excerpt
from tracer.system.garbage_collection import collector_paused

_READERS = {
    "dimacs": "dimacs",
    "pace": "dimacs",
    "graphml": "graphml",
    "gml": "gml",
    "gexf": "gexf",
    "pajek": "pajek",
    "json": "node_link",
    "graph6": "graph6",
    "sparse6": "graph6",
    "mtx": "matrix_market",
    "dot": "dot",
}
"""The formats that say what they are, and their modules. All others are tables.

Importing them all would take as long as reading thousands of edges.
"""
_AS_FOUND = Choices()


@frozen
class Loaded:
    instance: Instance
    format: str
    cost_source: str
    notices: list[str]


@collector_paused()
def read_graph(
    path: str,
    weights: str | None = None,
    parallel: Parallel | None = None,
    choices: Choices = _AS_FOUND,
) -> Loaded:
    """Raises InputError rather than guess at what would change the graph."""
    document = Document(path, choices.encoding, Wanted(choices.member, choices.sheet))
    draft, name = _draft(document, choices, None if weights else choices.attribute)
    labels = draft.labels()
    for text in draft.notices:
        document.note(text)
    if len(labels) > limits.MAX_VERTICES or len(draft.edges) + len(draft.arcs) > limits.MAX_EDGES:
        sizes = f"{limits.MAX_VERTICES:,} vertices and {limits.MAX_EDGES:,} edges"
        raise document.error(None, f"the graph is over the limit of {sizes}")
    edges = edges_of(draft, parallel)
    if draft.edge_values:
        document.note("the edges have values, which are ignored: costs belong to vertices")
    if weights is None:
        source, (costs, cost_source) = document, _own_costs(draft, choices)
    else:
        if draft.values:
            document.note(f"its own costs give way to those of {weights}")
        wanted = Wanted(choices.weights_member, choices.weights_sheet, costs=True)
        source = Document(weights, choices.encoding, wanted)
        _require_no_member(source)
        try:
            costs = read_weights(source, _keys(draft, labels), len(labels), choices)
        except RecursionError:
            raise source.error(None, "it is nested too deeply") from None
        cost_source = f"costs from {source.name}"
    if (costs or weights) and (lacking := len(labels) - len(costs)):
        first = next(label for v, label in enumerate(labels) if v not in costs)
        source.note(
            f"the cost is 1 where none is given: {lacking:,} of the "
            f"vertices; the first is {excerpt(first)}"
        )
    one = Exact(1)
    instance = Instance(labels, [costs.get(v, one) for v in range(len(labels))], edges)
    notices = document.notices + (source.notices if weights else [])
    shown = "Excel sheet" if document.is_sheet and name == "tsv" else FORMATS[name]
    return Loaded(instance, shown, cost_source, notices)


def _draft(document: Document, choices: Choices, attribute: str | None) -> tuple[Draft, str]:
    """With the format that was read."""
    name, blank = choices.format or detect(document), partial(Draft, document, attribute)
    if name not in _READERS:
        _require_no_member(document)
        return read_table(document, choices, name, blank)
    if choices.columns or choices.delimiter or choices.two_mode:
        cause = f"this is {FORMATS[name]}, and --columns, --delimiter and --two-mode are for tables"
        raise document.error(None, cause)
    try:
        import_module(f"tracer.graphs.formats.{_READERS[name]}").read(draft := blank())
        draft.resolve_links()
    except RecursionError:
        raise document.error(None, "it is nested too deeply") from None
    except InputError as error:
        if choices.format is not None:
            raise
        cause = f"{error.cause} (read as {FORMATS[name]}; --format overrides that)"
        raise document.error(error.line, cause) from None
    _require_no_member(document)
    return draft, name


def _require_no_member(document: Document) -> None:
    if document.member is not None:
        raise document.error(None, "a member is asked for, but this is no archive")


def _keys(draft: Draft, labels: list[str]) -> dict[str, Mapping[str, int]]:
    """How a file of costs may refer to the vertices: by their labels, and perhaps otherwise."""
    if draft.names and labels != list(draft.number):
        return {"name": {label: v for v, label in enumerate(labels)}, "id": draft.number}
    named = {name: v for v, name in draft.aliases.items()}
    distinct = named and len(named) == len(draft.aliases)
    return {"id": draft.number} | ({"name": named} if distinct else {})


def _own_costs(draft: Draft, choices: Choices) -> tuple[dict[int, Exact], str]:
    document, attribute = draft.document, choices.attribute
    if attribute is not None and not draft.values:
        known = ", ".join(map(excerpt, sorted(draft.attributes)[:20])) or "none"
        cause = f"no vertex has the attribute {excerpt(attribute)}; the vertices have: {known}"
        raise document.error(None, cause)
    readings = []
    for values in draft.values.values():
        spelling, costs = Spelling((text for text, _ in values.values()), choices.decimal), {}
        for v, (text, line) in values.items():
            try:
                costs[v] = spelling.cost(text)
            except ValueError as error:
                raise document.error(line, str(error)) from None
        readings.append(costs)
    if not readings:
        return {}, "unit costs"
    if readings[0] != readings[-1]:
        cause = "the vertices have a 'weight' and a 'cost' that differ"
        raise document.error(None, f"{cause}: choose with --weight-attribute")
    return readings[0], f"costs from the attribute {excerpt(attribute or next(iter(draft.values)))}"
