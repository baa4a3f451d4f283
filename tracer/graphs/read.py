"""A graph file and its costs, as an instance."""

from collections.abc import Callable, Sequence

from attrs import frozen

from core.events import Exact
from core.problem import Instance as Instance
from tracer.errors import InputError, excerpt
from tracer.graphs import limits, lookalikes, table
from tracer.graphs.choices import FORMATS, Choices, Parallel
from tracer.graphs.detect import detect
from tracer.graphs.document import Document
from tracer.graphs.draft import Draft
from tracer.graphs.formats import (
    dimacs,
    dot,
    edge_list,
    gexf,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    node_link,
    pajek,
)
from tracer.graphs.parallel import edges_of
from tracer.graphs.spelling import Spelling
from tracer.graphs.weights import read_weights
from tracer.heap import collector_paused

_READERS: dict[str, Callable[[Draft], None]] = {
    "dimacs": dimacs.read,
    "pace": dimacs.read,
    "metis": metis.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "gexf": gexf.read,
    "pajek": pajek.read,
    "json": node_link.read,
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "mtx": matrix_market.read,
    "dot": dot.read,
}
_DELIMITERS: dict[str | None, Sequence[str]] = {
    None: table.DELIMITERS,
    "edgelist": (table.SPACE,),
    "csv": (";", "|", ","),
    "tsv": ("\t",),
}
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
    document = Document(path, choices.encoding)
    draft = Draft(document, None if weights else choices.attribute)
    name = _fill(draft, choices)
    labels = draft.labels()
    if len(labels) > limits.MAX_VERTICES or len(draft.edges) + len(draft.arcs) > limits.MAX_EDGES:
        sizes = f"{limits.MAX_VERTICES:,} vertices and {limits.MAX_EDGES:,} edges"
        raise document.error(None, f"the graph is over the limit of {sizes}")
    edges = edges_of(draft, parallel)
    if draft.edge_values:
        document.note("the edges have values, which are ignored: costs belong to vertices")
    if weights is None:
        source, (costs, cost_source) = document, _own_costs(draft, choices.attribute)
    else:
        if draft.values:
            document.note(f"its own costs give way to those of {weights}")
        source = Document(weights, choices.encoding)
        number = {label: v for v, label in enumerate(labels)} if draft.names else draft.number
        try:
            costs = read_weights(source, number, choices.attribute)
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
    return Loaded(instance, FORMATS[name], cost_source, notices)


def _fill(draft: Draft, choices: Choices) -> str:
    """Gives the format that was read."""
    document = draft.document
    name = choices.format or detect(document)
    if name not in _READERS:
        lookalikes.unwrap_lines(document)
        delimiter = edge_list.find_delimiter(document, _DELIMITERS[name])
        edge_list.read(draft, delimiter, choices.header)
        return {table.SPACE: "edgelist", "\t": "tsv"}.get(delimiter, "csv")
    try:
        _READERS[name](draft)
        draft.resolve_links()
    except RecursionError:
        raise document.error(None, "it is nested too deeply") from None
    except InputError as error:
        if choices.format is not None:
            raise
        cause = f"{error.cause} (read as {FORMATS[name]}; --format overrides that)"
        raise document.error(error.line, cause) from None
    return name


def _own_costs(draft: Draft, attribute: str | None) -> tuple[dict[int, Exact], str]:
    document = draft.document
    if attribute is not None and not draft.values:
        known = ", ".join(map(excerpt, sorted(draft.attributes)[:20])) or "none"
        cause = f"no vertex has the attribute {excerpt(attribute)}; the vertices have: {known}"
        raise document.error(None, cause)
    readings = []
    for values in draft.values.values():
        spelling, costs = Spelling(text for text, _ in values.values()), {}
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
