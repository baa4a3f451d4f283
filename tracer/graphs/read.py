"""Reading a graph file and its costs. The package's docstring lists the steps."""

from functools import partial
from importlib import import_module

from attrs import frozen

from core.events import Exact
from core.problem import Instance as Instance
from tracer.graphs import limits
from tracer.graphs.choices import Parallel, ReadOptions
from tracer.graphs.detect import detect_format
from tracer.graphs.draft import Draft
from tracer.graphs.parallel import resolve_edges
from tracer.graphs.registry import FORMATS
from tracer.graphs.source.containers import MemberChoice
from tracer.graphs.source.document import Document
from tracer.graphs.tables.read import read_table
from tracer.graphs.weights.attributes import costs_from_attributes
from tracer.graphs.weights.read import read_weights
from tracer.system.errors import InputError, excerpt
from tracer.system.garbage_collection import collector_paused

_NO_CHOICES = ReadOptions()


@frozen
class LoadedGraph:
    """A graph that has been read, with what the user should be told about how it was read."""

    instance: Instance
    format: str
    """The format's name for people, such as "edge list"."""
    cost_source: str
    """A phrase such as "unit costs" or "costs from g.weights"."""
    notices: list[str]
    """The decisions that could have changed the graph or its costs."""


@collector_paused()
def read_graph(
    path: str,
    weights: str | None = None,
    parallel: Parallel | None = None,
    choices: ReadOptions = _NO_CHOICES,
) -> LoadedGraph:
    """Read the graph at `path`, with the costs in the file `weights` or else in the graph file.

    The path "-" is standard input. Raise InputError if a file is malformed or ambiguous.
    """
    document = Document(path, choices.encoding, MemberChoice(choices.member, choices.sheet))
    draft, format_name = _read_draft(document, choices, None if weights else choices.attribute)
    labels = draft.labels()
    for text in draft.notices:
        document.note(text)
    if len(labels) > limits.MAX_VERTICES or len(draft.edges) + len(draft.arcs) > limits.MAX_EDGES:
        sizes = f"{limits.MAX_VERTICES:,} vertices and {limits.MAX_EDGES:,} edges"
        raise document.error(None, f"the graph is over the limit of {sizes}")
    edges = resolve_edges(draft, parallel)
    if draft.has_edge_values:
        document.note("the edges have values, which are ignored: costs belong to vertices")

    if weights is None:
        costs, cost_source = costs_from_attributes(draft, choices)
        if costs:
            _note_missing_costs(document, labels, costs)
        notices = document.notices
    else:
        if draft.cost_texts:
            document.note(f"its own costs are replaced by those of {weights}")
        costs, weights_document = _read_weights_file(weights, draft, labels, choices)
        cost_source = f"costs from {weights_document.name}"
        notices = document.notices + weights_document.notices

    one = Exact(1)
    instance = Instance(labels, [costs.get(v, one) for v in range(len(labels))], edges)
    is_plain_sheet = document.is_sheet and format_name == "tsv"
    title = "Excel sheet" if is_plain_sheet else FORMATS[format_name].title
    return LoadedGraph(instance, title, cost_source, notices)


def _read_draft(
    document: Document, choices: ReadOptions, cost_attribute: str | None
) -> tuple[Draft, str]:
    """Run the reader of the document's format. Return the draft and the format's key."""
    name = choices.format or detect_format(document)
    if name is None or FORMATS[name].reader is None:
        _reject_unused_member(document)
        return read_table(document, choices, name, partial(Draft, document, cost_attribute))
    title = FORMATS[name].title
    if choices.columns or choices.delimiter or choices.two_mode:
        cause = f"this is {title}, and --columns, --delimiter and --two-mode are for tables"
        raise document.error(None, cause)
    draft = Draft(document, cost_attribute)
    try:
        # Importing all the readers would take as long as reading thousands of edges.
        import_module(f"tracer.graphs.formats.{FORMATS[name].reader}").read(draft)
        draft.resolve_links()
    except RecursionError:
        raise document.error(None, "it is nested too deeply") from None
    except InputError as error:
        if choices.format is not None:
            raise
        cause = f"{error.cause} (read as {title}; --format overrides that)"
        raise document.error(error.line, cause) from None
    _reject_unused_member(document)
    return draft, name


def _read_weights_file(
    path: str, draft: Draft, labels: list[str], choices: ReadOptions
) -> tuple[dict[int, Exact], Document]:
    """Return the costs by vertex, and the weights file's document, which has its notices."""
    choice = MemberChoice(choices.weights_member, choices.weights_sheet, for_costs=True)
    document = Document(path, choices.encoding, choice)
    _reject_unused_member(document)
    try:
        costs = read_weights(document, draft, labels, choices)
    except RecursionError:
        raise document.error(None, "it is nested too deeply") from None
    _note_missing_costs(document, labels, costs)
    return costs, document


def _note_missing_costs(document: Document, labels: list[str], costs: dict[int, Exact]) -> None:
    if missing := len(labels) - len(costs):
        first = next(label for v, label in enumerate(labels) if v not in costs)
        document.note(
            f"the cost is 1 where none is given: {missing:,} of the "
            f"vertices; the first is {excerpt(first)}"
        )


def _reject_unused_member(document: Document) -> None:
    if document.unused_member is not None:
        raise document.error(None, "a member is asked for, but this is not an archive")
