"""Reading a graph file and its costs. The package's docstring lists the steps."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import NamedTuple

from attrs import frozen

from core.events import Exact
from core.problem import Instance as Instance
from tracer.graphs import limits
from tracer.graphs.choices import Parallel, ReadOptions
from tracer.graphs.detect import detect_format
from tracer.graphs.draft import Draft, Pairs
from tracer.graphs.parallel import resolve_edges
from tracer.graphs.questions import Ask, DoubtError, Flags, settle
from tracer.graphs.registry import FORMATS
from tracer.graphs.source.containers import MemberChoice
from tracer.graphs.source.document import Document
from tracer.graphs.tables.read import read_table
from tracer.graphs.weights.attributes import costs_from_attributes
from tracer.graphs.weights.read import read_weights
from tracer.system.errors import InputError, excerpt
from tracer.system.garbage_collection import collector_paused

_NO_CHOICES = ReadOptions()
_PREVIEW_LENGTH = 3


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


class _Graph(NamedTuple):
    """The graph that one reading of a file gives."""

    draft: Draft
    format_name: str
    labels: list[str]
    edges: Pairs
    doubts: Sequence[DoubtError]

    def is_same(self, other: "_Graph") -> bool:
        return self.draft.is_same(other.draft)

    def preview(self) -> str:
        first = (
            " - ".join(excerpt(self.labels[v], 24) for v in edge)
            for edge in self.edges[:_PREVIEW_LENGTH]
        )
        counts = f"{len(self.labels):,} vertices and {len(self.edges):,} edge(s)"
        return f"{counts}: {', '.join(first)}" if self.edges else counts


class _Costs(NamedTuple):
    """The costs that one reading of a weights file gives."""

    document: Document
    labels: list[str]
    costs: dict[int, Exact]
    doubts: Sequence[DoubtError] = ()

    def is_same(self, other: "_Costs") -> bool:
        return self.costs == other.costs

    def preview(self) -> str:
        first = sorted(self.costs)[:_PREVIEW_LENGTH]
        shown = (f"{excerpt(self.labels[v], 24)} costs {self.costs[v]}" for v in first)
        return f"{len(self.costs):,} cost(s): {', '.join(shown)}"


@collector_paused()
def read_graph(
    path: str,
    weights: str | None = None,
    parallel: Parallel | None = None,
    choices: ReadOptions = _NO_CHOICES,
    ask: Ask | None = None,
) -> LoadedGraph:
    """Read the graph at `path`, with the costs in the file `weights` or else in the graph file.

    The path "-" is standard input. Raise InputError if a file is malformed, or if it is ambiguous
    and there is no `ask` to pick a reading.
    """
    source = Document(path, choices.encoding, MemberChoice(choices.member, choices.sheet))
    attribute = None if weights else choices.attribute
    graph = settle(partial(_read_once, source, choices, attribute, parallel), ask)
    draft, format_name, labels, edges, _ = graph
    document = draft.document
    if not edges:
        document.note("it has no edges, so there is no diamond to remove")
    if draft.has_edge_values:
        document.note("the edges have values, which are ignored: costs belong to vertices")

    if weights is None:
        costs, cost_source = costs_from_attributes(draft, choices)
        if costs:
            _note_missing_costs(document, labels, costs)
        else:
            document.notices += source.cost_hints
        notices = document.notices
    else:
        if draft.cost_texts:
            document.note(f"its own costs are replaced by those of {weights}")
        member = MemberChoice(choices.weights_member, choices.weights_sheet, for_costs=True)
        source = Document(weights, choices.encoding, member)
        _reject_unused_member(source)
        read_costs = partial(_read_costs, source, graph, choices)
        weights_document, _, costs, _ = settle(read_costs, ask)
        cost_source = f"costs from {weights_document.name}"
        notices = document.notices + weights_document.notices

    one = Exact(1)
    instance = Instance(labels, [costs.get(v, one) for v in range(len(labels))], edges)
    is_plain_sheet = document.is_sheet and format_name == "tsv"
    title = "Excel sheet" if is_plain_sheet else FORMATS[format_name].title
    return LoadedGraph(instance, title, cost_source, notices)


def _read_once(
    source: Document,
    choices: ReadOptions,
    attribute: str | None,
    parallel: Parallel | None,
    flags: Flags,
) -> _Graph:
    """Return the graph that the document gives under the choices and these further flags."""
    document = source.copy()
    draft, format_name = _read_draft(document, choices.with_flags(flags), attribute)
    labels = draft.labels()
    for text in draft.notices:
        document.note(text)
    if len(labels) > limits.MAX_VERTICES or len(draft.edges) + len(draft.arcs) > limits.MAX_EDGES:
        sizes = f"{limits.MAX_VERTICES:,} vertices and {limits.MAX_EDGES:,} edges"
        raise document.error(None, f"the graph is over the limit of {sizes}")
    return _Graph(draft, format_name, labels, resolve_edges(draft, parallel), draft.doubts)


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


def _read_costs(source: Document, graph: _Graph, choices: ReadOptions, flags: Flags) -> _Costs:
    """Return the costs that a weights file gives under the choices and these further flags."""
    document = source.copy()
    try:
        costs = read_weights(document, graph.draft, graph.labels, choices.with_flags(flags))
    except RecursionError:
        raise document.error(None, "it is nested too deeply") from None
    _note_missing_costs(document, graph.labels, costs)
    return _Costs(document, graph.labels, costs)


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
