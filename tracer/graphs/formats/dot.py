"""Graphviz's DOT language, read by recursive descent.

An end of an edge may be a subgraph, which stands for all its vertices: `a -- {b c}` is two edges.
We do not use pydot, which leaves such edges and default attributes to its caller.
"""

import re
from itertools import pairwise, product

from tracer.graphs import limits
from tracer.graphs.draft import Draft
from tracer.graphs.formats.tokens import Tokens

_TOKEN = re.compile(
    r"""(?P<skip>\s+|//[^\n]*|/\*.*?\*/|\#[^\n]*)
    |(?P<string>"(?:[^"\\]|\\.)*+")
    |(?P<mark>--|->|[{}\[\];,=:+<])
    |(?P<word>(?:-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?:[eE][-+]?[0-9]+)?(?![\w.]))
        |[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*)""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = {"node", "edge", "graph", "digraph", "subgraph", "strict"}

Attributes = dict[str, tuple[str, int]]
"""The value and the line of each attribute, by its name."""
VertexSet = dict[int, None]
"""A set of vertices that keeps their order."""


def read(draft: Draft) -> None:
    """Fill in the draft from a DOT file."""
    _DotParser(draft).parse_graph()


class _DotParser:
    """Each method consumes one construct. `defaults` are the `node [...]` attributes in scope."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._tokens = Tokens(draft.document, _TOKEN)
        self._subgraphs: dict[str, VertexSet] = {}
        self._edge_operator = "--"

    def parse_graph(self) -> None:
        """Parse the whole file: `[strict] (graph | digraph) [NAME] { ... }`."""
        draft, tokens = self._draft, self._tokens
        strict = tokens.accept("strict")
        if tokens.accept("digraph"):
            self._edge_operator = "->"
        elif not tokens.accept("graph"):
            raise tokens.unexpected("'graph' or 'digraph'")
        if tokens.text != "{":
            self._name()
        self._block({}, {})
        tokens.accept(";")
        if tokens.kind != "end":
            raise tokens.unexpected("the end of the file after one graph")
        if strict:  # A strict graph has no parallel edges.
            draft.arcs = list(dict.fromkeys(draft.arcs))
            draft.edges = list(dict.fromkeys((min(edge), max(edge)) for edge in draft.edges))

    def _block(self, defaults: Attributes, members: VertexSet) -> VertexSet:
        """Parse `{ ... }`, add the vertices that it mentions to `members`, and return those."""
        tokens = self._tokens
        defaults = dict(defaults)  # Defaults that are set in a block end with it.
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept("node"):
                defaults.update(self._attributes())
            elif tokens.accept("edge"):
                self._draft.register_edge_attributes(self._attributes())
            elif tokens.accept("graph"):
                self._attributes()
            elif not tokens.accept(";"):
                members.update(self._statement(defaults))
        return members

    def _statement(self, defaults: Attributes) -> VertexSet:
        """Parse `a = b`, a vertex, a subgraph or a chain of edges, and return its vertices."""
        draft, tokens = self._draft, self._tokens
        is_subgraph = tokens.text.lower() in ("{", "subgraph")
        first_name = None if is_subgraph else self._name()
        if first_name is not None and tokens.accept("="):
            self._name()
            return {}
        chain = [self._operand(defaults, first_name)]
        while tokens.text in ("--", "->"):
            tokens.expect(self._edge_operator)
            chain.append(self._operand(defaults))
        attributes = self._attributes()
        pairs = draft.arcs if self._edge_operator == "->" else draft.edges
        for tails, heads in pairwise(chain):
            if len(pairs) + len(tails) * len(heads) > limits.MAX_EDGES:
                cause = f"the graph is over the limit of {limits.MAX_EDGES:,} edges"
                raise draft.document.error(tokens.line, cause)
            pairs += product(tails, heads)
        if len(chain) > 1:
            draft.register_edge_attributes(attributes)
        elif not is_subgraph:
            for v in chain[0]:
                self._set_attributes(v, attributes)
        return {v: None for members in chain for v in members}

    def _operand(self, defaults: Attributes, first_name: str | None = None) -> VertexSet:
        """Parse a subgraph or a list `a, b`, whose first name may have been consumed already."""
        tokens = self._tokens
        if first_name is None and tokens.text.lower() in ("{", "subgraph"):
            named = tokens.accept("subgraph") and tokens.text != "{"
            members = self._subgraphs.setdefault(self._name(), {}) if named else {}
            return self._block(defaults, members) if tokens.text == "{" else members
        if first_name is None:
            first_name = self._name()
        members = {self._vertex(first_name, defaults): None}
        while tokens.accept(","):
            members[self._vertex(self._name(), defaults)] = None
        return members

    def _vertex(self, name: str, defaults: Attributes) -> int:
        """Return the named vertex, which gets the defaults if it is new, and skip its `:port`."""
        is_new = name not in self._draft.vertex_by_id
        v = self._draft.vertex(name)
        if is_new:
            self._set_attributes(v, defaults)
        while self._tokens.accept(":"):
            self._name()
        return v

    def _set_attributes(self, v: int, attributes: Attributes) -> None:
        for name, (value, line) in attributes.items():
            self._draft.set_attribute(v, name, value, line, replace=True)

    def _attributes(self) -> Attributes:
        """Parse any number of lists `[a=b, c=d]`."""
        tokens = self._tokens
        attributes = {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                line = tokens.line
                name = self._name()
                value = self._name() if tokens.accept("=") else "true"
                attributes[name] = value, line
                if not tokens.accept(","):
                    tokens.accept(";")
        return attributes

    def _name(self) -> str:
        """Parse a word, a number, an HTML string, or quoted strings joined by `+`."""
        tokens = self._tokens
        if tokens.kind == "word" and tokens.text.lower() not in _KEYWORDS:
            return tokens.take()
        if tokens.text == "<":
            return self._html_string()
        if tokens.kind != "string":
            raise tokens.unexpected("a name")
        escapes = {'\\"': '"', "\\\n": ""}
        text = re.sub(r"(?s)\\.", lambda m: escapes.get(m[0], m[0]), tokens.take()[1:-1])
        return text + self._name() if tokens.accept("+") else text

    def _html_string(self) -> str:
        """Parse `<...>`, whose brackets nest, and return what is inside."""
        tokens = self._tokens
        source = self._draft.document.text
        start = tokens.start
        depth = 0
        for bracket in re.compile("[<>]").finditer(source, start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                tokens.end = bracket.end()
                tokens.take()
                return source[start + 1 : bracket.start()]
        raise tokens.unexpected("a '<' that is closed")
