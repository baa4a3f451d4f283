"""A graph as its file states it, before anything is decided about costs or parallel edges."""

from collections import Counter
from collections.abc import Iterable, Sequence

from tracer.graphs import limits
from tracer.graphs.source.document import Document
from tracer.system.errors import excerpt

Pairs = list[tuple[int, int]]
COST_NAMES = ("weight", "cost")


class Draft:
    def __init__(self, document: Document, attribute: str | None = None) -> None:
        self.document = document
        self._wanted = {attribute.casefold()} if attribute else set(COST_NAMES)
        self.number: dict[str, int] = {}
        """The vertices, by the name under which edges refer to them."""
        self.names: dict[int, str] = {}
        """Labels, in the formats that have them beside ids."""
        self.aliases: dict[int, str] = {}
        """Names that the file has as an attribute. A file of costs may go by them."""
        self.notices: list[str] = []
        """They are told only if this reading is taken."""
        self.edges: Pairs = []
        self.arcs: Pairs = []
        self.multigraph = False
        """Whether the file says that it means its parallel edges."""
        self.attributes: set[str] = set()
        self.values: dict[str, dict[int, tuple[str, int]]] = {}
        """For each attribute that may be the cost: each vertex's value, and its line."""
        self.edge_values = False
        self._pending: list[tuple[str, str, bool, int]] = []

    def note(self, text: str) -> None:
        self.notices.append(text)

    def has_the_graph_of(self, other: "Draft") -> bool:
        """With the same labels; or with others, as ids and names would give it."""
        if (self.edges, self.arcs) == (other.edges, other.arcs):
            return len(self.number) == len(other.number)
        return self._labelled() == other._labelled()

    def _labelled(self) -> tuple[set[str], Counter[frozenset[str]]]:
        labels = list(self.number)
        pairs = (frozenset((labels[u], labels[v])) for u, v in (*self.edges, *self.arcs) if u != v)
        return set(labels), Counter(pairs)

    def vertex(self, name: str) -> int:
        return self.number.setdefault(name, len(self.number))

    def declare(self, name: str, line: int) -> int:
        if name in self.number:
            raise self.document.error(line, f"the vertex {excerpt(name)} is declared twice")
        return self.vertex(name)

    def link(self, source: str, target: str, directed: bool, line: int) -> None:
        """An edge between vertices that are declared somewhere in the file."""
        self._pending.append((source, target, directed, line))

    def resolve_links(self) -> None:
        for source, target, directed, line in self._pending:
            for end in (source, target):
                if end not in self.number:
                    cause = f"the edge ends at {excerpt(end)}, which is no declared vertex"
                    raise self.document.error(line, cause)
            (self.arcs if directed else self.edges).append(
                (self.number[source], self.number[target])
            )
        self._pending = []

    def numbered_from(self, first: int, count: int) -> None:
        self.number = {str(first + v): v for v in range(count)}

    def two_sides(self, left: Sequence[str], right: Sequence[str]) -> None:
        """The vertices of a two-mode graph. Each side has its own labels, which may clash."""
        if not set(left).isdisjoint(right):
            left, right = [f"L{v}" for v in left], [f"R{v}" for v in right]
            self.note(
                f"its two sides are kept apart, as in {excerpt(left[0])} and {excerpt(right[0])}"
            )
        self.number = {label: v for v, label in enumerate([*left, *right])}

    def wants(self, name: str) -> bool:
        self.attributes.add(name)
        return name.casefold() in self._wanted

    def give(self, v: int, name: str, value: str, line: int, *, replace: bool = False) -> None:
        """Note an attribute of a vertex."""
        if name.lower() == "name" or (name.lower() == "label" and v not in self.aliases):
            self.aliases[v] = value.strip()
        if self.wants(name) and (value := value.strip()):
            values = self.values.setdefault(name.casefold(), {})
            if not replace and v in values and values[v][0] != value:
                cause = f"a vertex has two values for {excerpt(name)}"
                raise self.document.error(
                    line, f"{cause}: {excerpt(values[v][0])} and {excerpt(value)}"
                )
            values[v] = value, line

    def give_default(self, name: str, value: str, line: int) -> None:
        if self.wants(name):
            given = self.values.get(name.casefold(), {})
            for v in [v for v in range(len(self.number)) if v not in given]:
                self.give(v, name, value, line)

    def note_edge_attributes(self, names: Iterable[str]) -> None:
        self.edge_values = self.edge_values or any(name.casefold() in COST_NAMES for name in names)

    def labels(self) -> list[str]:
        """A vertex without a label goes by its id. If that makes two alike, all do."""
        labels = [self.names.get(v, name) for v, name in enumerate(self.number)]
        if self.names and len(set(labels)) < len(labels):
            self.note("some vertices share a label, so all go by their ids")
            return list(self.number)
        return labels

    def count(self, text: str, what: str, line: int) -> int:
        """A number of vertices or edges that a header announces."""
        limit = limits.MAX_VERTICES if what == "vertices" else limits.MAX_EDGES
        if not is_whole(text):
            raise self.document.bad_line(line, f"the number of {what} is no whole number")
        if len(text) > 18 or int(text) > limit:
            raise self.document.bad_line(
                line, f"the number of {what} is over the limit of {limit:,}"
            )
        return int(text)

    def require(self, announced: int, found: int, what: str, line: int) -> None:
        if announced != found:
            cause = f"the header announces {announced:,} {what}, but the file has {found:,}"
            raise self.document.bad_line(line, cause)

    def position(self, text: str, order: int, line: int) -> int:
        """A vertex that the file numbers from 1 to `order`."""
        if not (is_whole(text) and len(text) < 19 and 0 < (v := int(text)) <= order):
            raise self.document.bad_line(line, f"{excerpt(text)} is no vertex from 1 to {order}")
        return v - 1


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdecimal()
