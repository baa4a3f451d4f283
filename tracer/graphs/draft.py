"""A graph as its file states it, before anything is decided about costs or parallel edges."""

from collections import Counter
from collections.abc import Iterable, Sequence

from tracer.graphs import limits
from tracer.graphs.fields import MAX_INTEGER_DIGITS, is_number, is_small_whole, is_whole
from tracer.graphs.questions import DoubtError
from tracer.graphs.source.document import Document
from tracer.system.errors import excerpt

Pairs = list[tuple[int, int]]
COST_NAMES = ("weight", "cost")
"""The attributes and columns that hold the costs, unless the user names another."""


class Draft:
    """What a reader fills in. Vertices are indices from 0, in the order in which they are added.

    A vertex's id is the text by which the file's edges refer to it. The methods that check the
    file raise InputError with the line that they are given.
    """

    def __init__(self, document: Document, cost_attribute: str | None = None) -> None:
        self.document = document
        self._cost_names = {cost_attribute.casefold()} if cost_attribute else set(COST_NAMES)
        self.vertex_by_id: dict[str, int] = {}
        self.given_labels: dict[int, str] = {}
        """The labels to show instead of the ids, in formats that have both (GML and Pajek)."""
        self.aliases: dict[int, str] = {}
        """Each vertex's attribute `name` or `label`, which a weights file may use for its id."""
        self.notices: list[str] = []
        """Notices that reach the user only if this draft is accepted; a table may have several."""
        self.doubts: list[DoubtError] = []
        """The close decisions, whose other readings `questions.py` tries."""
        self.edges: Pairs = []
        """The undirected edges, including loops and repeats."""
        self.arcs: Pairs = []
        """The directed edges, including loops and repeats."""
        self.multigraph = False
        """Whether the file declares that its parallel edges are intended."""
        self.attribute_names: set[str] = set()
        """The names of all the vertex attributes seen."""
        self.numeric_attributes: Counter[str] = Counter()
        """For each attribute that is not the cost: how many vertices have a number in it."""
        self.cost_texts: dict[str, dict[int, tuple[str, int]]] = {}
        """For each attribute that may be the cost: each vertex's unparsed value, and its line."""
        self.has_edge_values = False
        """Whether edges have weights, which are ignored with a notice."""
        self._pending_links: list[tuple[str, str, bool, int]] = []

    def note(self, text: str) -> None:
        """Add a notice for the user."""
        self.notices.append(text)

    # Vertices and edges

    def vertex(self, vertex_id: str) -> int:
        """Return the vertex with this id, adding it if it is new."""
        return self.vertex_by_id.setdefault(vertex_id, len(self.vertex_by_id))

    def declare_vertex(self, vertex_id: str, line: int) -> int:
        """Add a vertex and return it. Raise InputError if its id is taken."""
        if vertex_id in self.vertex_by_id:
            raise self.document.error(line, f"the vertex {excerpt(vertex_id)} is declared twice")
        return self.vertex(vertex_id)

    def set_numbered_vertices(self, first: int, count: int) -> None:
        """Make the vertices `count` consecutive numbers, starting at `first`."""
        self.vertex_by_id = {str(first + v): v for v in range(count)}

    def set_two_mode_vertices(self, left: Sequence[str], right: Sequence[str]) -> None:
        """Make the vertices the two sides of a bipartite graph, the left side first.

        If the sides share an id, all ids get the prefix `L` or `R`.
        """
        if not set(left).isdisjoint(right):
            left = [f"L{v}" for v in left]
            right = [f"R{v}" for v in right]
            self.note(
                f"its two sides are kept apart, as in {excerpt(left[0])} and {excerpt(right[0])}"
            )
        self.vertex_by_id = {label: v for v, label in enumerate([*left, *right])}

    def add_link(self, source: str, target: str, directed: bool, line: int) -> None:
        """Add an edge or arc between two ids, which the file may declare further down."""
        self._pending_links.append((source, target, directed, line))

    def resolve_links(self) -> None:
        """Move the links into `edges` and `arcs`. Raise InputError if an end is undeclared."""
        for source, target, directed, line in self._pending_links:
            for end in (source, target):
                if end not in self.vertex_by_id:
                    cause = f"the edge ends at {excerpt(end)}, which is not a declared vertex"
                    raise self.document.error(line, cause)
            pairs = self.arcs if directed else self.edges
            pairs.append((self.vertex_by_id[source], self.vertex_by_id[target]))
        self._pending_links = []

    # Attributes

    def register_attribute(self, name: str) -> bool:
        """Record that vertices have this attribute, and return whether it may be the cost."""
        self.attribute_names.add(name)
        return name.casefold() in self._cost_names

    def set_attribute(
        self, v: int, name: str, value: str, line: int, *, replace: bool = False
    ) -> None:
        """Record an attribute of a vertex. Only the values of costs and aliases are kept.

        Raise InputError if it contradicts an earlier cost, unless `replace` is set.
        """
        if name.lower() == "name" or (name.lower() == "label" and v not in self.aliases):
            self.aliases[v] = value.strip()
        if self.register_attribute(name) and (value := value.strip()):
            texts = self.cost_texts.setdefault(name.casefold(), {})
            if not replace and v in texts and texts[v][0] != value:
                both = f"{excerpt(texts[v][0])} and {excerpt(value)}"
                cause = f"a vertex has two values for {excerpt(name)}: {both}"
                raise self.document.error(line, cause)
            texts[v] = value, line
        elif value[-1:].isdecimal() and is_number(value):
            self.numeric_attributes[name] += 1

    def apply_default(self, name: str, value: str, line: int) -> None:
        """If the attribute may be the cost, give this value to each vertex that has none."""
        if self.register_attribute(name):
            given = self.cost_texts.get(name.casefold(), {})
            for v in range(len(self.vertex_by_id)):
                if v not in given:
                    self.set_attribute(v, name, value, line)
        elif is_number(value.strip()):
            self.numeric_attributes[name] += len(self.vertex_by_id)

    def register_edge_attributes(self, names: Iterable[str]) -> None:
        """Set `has_edge_values` if one of these attributes of an edge is named like a cost."""
        if not self.has_edge_values:
            self.has_edge_values = any(name.casefold() in COST_NAMES for name in names)

    # Checked parsing

    def parse_count(self, text: str, what: str, line: int) -> int:
        """Return the number of `what` ("vertices", "edges", ...) that a header announces."""
        limit = limits.MAX_VERTICES if what == "vertices" else limits.MAX_EDGES
        if not is_whole(text):
            raise self.document.bad_line(line, f"the number of {what} is not a whole number")
        if len(text) > MAX_INTEGER_DIGITS or int(text) > limit:
            cause = f"the number of {what} is over the limit of {limit:,}"
            raise self.document.bad_line(line, cause)
        return int(text)

    def check_count(self, announced: int, found: int, what: str, line: int) -> None:
        """Raise InputError unless the file has as many of `what` as its header announces."""
        if announced != found:
            cause = f"the header announces {announced:,} {what}, but the file has {found:,}"
            raise self.document.bad_line(line, cause)

    def parse_vertex(self, text: str, order: int, line: int) -> int:
        """Return the index, from 0, of a vertex that the file numbers from 1 to `order`."""
        if is_small_whole(text) and 0 < (number := int(text)) <= order:
            return number - 1
        raise self.document.bad_line(line, f"{excerpt(text)} is not a vertex from 1 to {order}")

    # The finished draft

    def labels(self) -> list[str]:
        """Return each vertex's given label, or else its id. If two coincide, return the ids."""
        labels = [self.given_labels.get(v, id_) for v, id_ in enumerate(self.vertex_by_id)]
        if self.given_labels and len(set(labels)) < len(labels):
            self.note("some vertices share a label, so all are named by their ids")
            return list(self.vertex_by_id)
        return labels

    def is_same(self, other: "Draft") -> bool:
        """Return whether two drafts have the same graph, compared by indices or else by ids.

        The comparison by indices accepts a table that gives each edge both by ids and by names.
        """
        if (self.edges, self.arcs) == (other.edges, other.arcs):
            return len(self.vertex_by_id) == len(other.vertex_by_id)
        return self._graph_by_ids() == other._graph_by_ids()

    def _graph_by_ids(self) -> tuple[set[str], Counter[frozenset[str]]]:
        ids = list(self.vertex_by_id)
        pairs = (frozenset((ids[u], ids[v])) for u, v in (*self.edges, *self.arcs) if u != v)
        return set(ids), Counter(pairs)
