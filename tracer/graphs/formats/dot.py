"""Graphviz's DOT. pydot leaves default attributes and edges between subgraphs to its caller."""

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
Members = dict[int, None]


class _Parser:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._tokens = Tokens(draft.document, _TOKEN)
        self._subgraphs: dict[str, Members] = {}
        self._arrow = "--"

    def graph(self) -> None:
        draft, tokens = self._draft, self._tokens
        strict = tokens.accept("strict")
        if tokens.accept("digraph"):
            self._arrow = "->"
        elif not tokens.accept("graph"):
            raise tokens.unexpected("'graph' or 'digraph'")
        if tokens.text != "{":
            self._name()
        self._block({}, {})
        tokens.accept(";")
        if tokens.kind != "end":
            raise tokens.unexpected("the end of the file after one graph")
        if strict:
            draft.arcs = list(dict.fromkeys(draft.arcs))
            draft.edges = list(dict.fromkeys((min(edge), max(edge)) for edge in draft.edges))

    def _block(self, defaults: Attributes, members: Members) -> Members:
        tokens, defaults = self._tokens, dict(defaults)
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept("node"):
                defaults.update(self._attributes())
            elif tokens.accept("edge"):
                self._draft.note_edge_attributes(self._attributes())
            elif tokens.accept("graph"):
                self._attributes()
            elif not tokens.accept(";"):
                members.update(self._statement(defaults))
        return members

    def _statement(self, defaults: Attributes) -> Members:
        draft, tokens = self._draft, self._tokens
        grouped = tokens.text.lower() in ("{", "subgraph")
        first = None if grouped else self._name()
        if first is not None and tokens.accept("="):
            self._name()
            return {}
        chain = [self._operand(defaults, first)]
        while tokens.text in ("--", "->"):
            tokens.expect(self._arrow)
            chain.append(self._operand(defaults))
        attributes = self._attributes()
        pairs = draft.arcs if self._arrow == "->" else draft.edges
        for tails, heads in pairwise(chain):
            if len(pairs) + len(tails) * len(heads) > limits.MAX_EDGES:
                raise draft.document.error(
                    tokens.line, f"over {limits.MAX_EDGES:,} edges, the limit"
                )
            pairs += product(tails, heads)
        if len(chain) > 1:
            draft.note_edge_attributes(attributes)
        elif not grouped:
            for v in chain[0]:
                self._give(v, attributes)
        return {v: None for members in chain for v in members}

    def _operand(self, defaults: Attributes, name: str | None = None) -> Members:
        tokens = self._tokens
        if name is None and tokens.text.lower() in ("{", "subgraph"):
            named = tokens.accept("subgraph") and tokens.text != "{"
            members = self._subgraphs.setdefault(self._name(), {}) if named else {}
            return self._block(defaults, members) if tokens.text == "{" else members
        members = {}
        while not members or tokens.accept(","):
            label = self._name() if name is None or members else name
            new = label not in self._draft.number
            members[v := self._draft.vertex(label)] = None
            self._give(v, defaults if new else {})
            while tokens.accept(":"):
                self._name()
        return members

    def _give(self, v: int, attributes: Attributes) -> None:
        for name, (value, line) in attributes.items():
            self._draft.give(v, name, value, line, replace=True)

    def _attributes(self) -> Attributes:
        tokens, found = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                line, name = tokens.line, self._name()
                found[name] = self._name() if tokens.accept("=") else "true", line
                _ = tokens.accept(",") or tokens.accept(";")
        return found

    def _name(self) -> str:
        tokens = self._tokens
        if tokens.kind == "word" and tokens.text.lower() not in _KEYWORDS:
            return tokens.take()
        if tokens.text == "<":
            return self._html()
        if tokens.kind != "string":
            raise tokens.unexpected("a name")
        escapes = {'\\"': '"', "\\\n": ""}
        text = re.sub(r"(?s)\\.", lambda m: escapes.get(m[0], m[0]), tokens.take()[1:-1])
        return text + self._name() if tokens.accept("+") else text

    def _html(self) -> str:
        tokens, source, depth = self._tokens, self._draft.document.text, 0
        for bracket in re.compile("[<>]").finditer(source, start := tokens.start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                tokens.end = bracket.end()
                tokens.take()
                return source[start + 1 : bracket.start()]
        raise tokens.unexpected("a '<' that is closed")


def read(draft: Draft) -> None:
    _Parser(draft).graph()
