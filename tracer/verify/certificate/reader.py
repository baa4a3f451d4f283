"""Reads a certificate's JSON exactly. docs/certificates.md has the format."""

import re
from collections.abc import Container, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from core.events import Exact, Label
from tracer.log.decode import MAX_DIGITS, MalformedError
from tracer.log.json_scanner import JsonScanner
from tracer.log.source import Input
from tracer.system.errors import InputError, excerpt
from tracer.verify.certificate.answer_reader import json_list, vertices_among
from tracer.verify.lemmas.catalogue import HINT_LEMMAS
from tracer.verify.lemmas.lemma import Hint, Inequality
from tracer.verify.limits import LimitError, NumberLimit

T = TypeVar("T")

_NUMBER = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*)|(?:\.([0-9]+))?(?:[eE]([-+]?[0-9]{1,3}))?)")
_TELLTALE_KEY = re.compile(rb'"(inequalities|seq)"\s*:')
_OPENS_A_TRACE = re.compile(rb'"type"\s*:\s*"run_started"')


class ClaimedInequality(NamedTuple):
    """An inequality as the certificate states it, not yet proved."""

    number: int
    """Its position among all inequalities of the file, from 1."""
    line: int
    kind: str | None
    inequality: Inequality
    y: Exact
    hints: list[Hint]


class ClaimedChanges(NamedTuple):
    """An inequality that is stated as changes to the one before it in its series."""

    number: int
    line: int
    series: str
    changes: Mapping[Label, Exact]
    rhs: Exact
    y: Exact
    splices: list[list[Label]]
    """Each is a vertex that becomes internal to a bond, between the two ends of that bond."""
    ends: list[list[Label]]
    """In the series `diamond`, the ends of each bond of the diamond."""


class ClaimedPart(NamedTuple):
    """A minor of the graph with its branch-and-bound tree, as the certificate states it."""

    line: int
    nodes: list[list[Label]]
    inequalities: list[ClaimedInequality]
    tree: list[tuple[int, Label | list[tuple[int, Exact]]]]
    """In preorder and with its line, each node to branch on, or each leaf.

    A leaf is a list of dual values, each with the position of its inequality in the part, from 1.
    """


def is_certificate(source: Input) -> bool:
    """Return whether the input is a certificate and not a trace, without consuming it."""
    opened = False
    for text in source.preview():
        # The first line that is not blank must open an object. A blank one passes, as b"" in b"{".
        if _OPENS_A_TRACE.search(text) or (not opened and text.lstrip()[:1] not in b"{"):
            return False
        opened = opened or bool(text.strip())
        if match := _TELLTALE_KEY.search(text):
            return match[1] == b"inequalities"
    return False


class CertificateReader:
    """Iterates once over the inequalities outside parts. The other fields are known after that."""

    def __init__(self, source: Input, costs: Mapping[Label, Exact]) -> None:
        self._source = source
        self._labels: Container[str] = costs
        self._limit = NumberLimit(costs.values())
        self.hitting_set: list[Label] | None = None
        self.parts: list[ClaimedPart] = []
        self._count = 0
        self.claims: dict[str, Exact] = {}
        """The claimed "cost" and "lower_bound", where they are given."""
        self.lines: dict[str, int] = {}
        """The line on which each top-level field begins."""

    def __iter__(self) -> Iterator[ClaimedInequality | ClaimedChanges]:
        name = self._source.name
        scanner = JsonScanner(name, self._source.text())
        try:
            for key in scanner.keys("a JSON object"):
                self.lines[key] = scanner.line
                if key == "inequalities":
                    for _ in scanner.items("a list of inequalities"):
                        if _is_in_series(entry := scanner.value()):
                            yield self._changes(entry, scanner.line)
                        else:
                            yield self._inequality(entry, scanner.line, self._labels)
                elif key == "parts":
                    self.parts = [self._part(scanner) for _ in scanner.items("a list of parts")]
                elif key == "hitting_set" and scanner.peek() != "n":  # It is not null.
                    self.hitting_set = vertices_among(json_list(scanner), self._labels, name)
                elif (value := scanner.value()) is not None and key in ("cost", "lower_bound"):
                    self.claims[key] = self._number(value, f'"{key}"')
        except (MalformedError, LimitError) as error:
            raise scanner.error(str(error)) from None
        scanner.end()
        if "inequalities" not in self.lines:
            raise scanner.error('a certificate has a list "inequalities", and this has none')
        if "cost" in self.claims and self.hitting_set is None:
            raise scanner.error('a "cost" is claimed, but there is no "hitting_set"')

    def _part(self, scanner: JsonScanner) -> ClaimedPart:
        line, fields = scanner.line, dict[str, list[tuple[int, Any]]]()
        for key in scanner.keys("a part, which is an object"):
            if key in ("nodes", "inequalities", "tree"):
                fields[key] = [(scanner.line, scanner.value()) for _ in scanner.items("a list")]
            else:
                scanner.value()
        if len(fields) < 3:
            raise MalformedError('a part has the lists "nodes", "inequalities" and "tree"')
        nodes = [self._vertices(node, self._labels) for _, node in fields["nodes"]]
        names, inequalities, tree = {node[0] for node in nodes if node}, [], []
        try:
            for at, entry in fields["inequalities"]:
                inequalities.append(self._inequality(entry, at, names, has_y=False))
            for at, entry in fields["tree"]:
                tree.append(
                    (
                        at,
                        self._step(_typed(entry, dict, "a step is an object"), names, inequalities),
                    )
                )
        except (MalformedError, LimitError) as error:
            raise InputError(self._source.name, at, str(error)) from None
        return ClaimedPart(line, nodes, inequalities, tree)

    def _step(
        self, step: dict[str, Any], names: set[Label], inequalities: list[ClaimedInequality]
    ) -> Label | list[tuple[int, Exact]]:
        if "split" in step:
            return self._label(step["split"], names)
        dual_values = []
        for pair in _typed(step.get("prices"), list, 'a step has a "split", or a list "prices"'):
            if not isinstance(pair, list) or len(pair) != 2:
                raise MalformedError(
                    'an entry of "prices" is the number of an inequality and its y'
                )
            number = self._number(pair[0], "the number of an inequality")
            if number.denominator != 1 or not 1 <= number <= len(inequalities):
                raise MalformedError(f"the part has no inequality {number}")
            dual_values.append((int(number), self._number(pair[1], "a y")))
        return dual_values

    def _inequality(
        self, entry: object, line: int, labels: Container[str], *, has_y: bool = True
    ) -> ClaimedInequality:
        self._count = number = self._count + 1
        try:
            fields = _typed(entry, dict, "an inequality is an object")
            given = fields.get("coefficients")
            coefficients = self._numbers(given, labels, "coefficients", "a coefficient")
            inequality = Inequality(coefficients, self._number(fields.get("rhs"), '"rhs"'))
            hints = _typed(fields.get("hints", []), list, '"hints" must be a list')
            kind = fields.get("kind") if isinstance(fields.get("kind"), str) else None
            y = self._number(fields.get("y") if has_y else "0", '"y"')
            return ClaimedInequality(
                number, line, kind, inequality, y, [self._hint(hint, labels) for hint in hints]
            )
        except MalformedError as error:
            raise MalformedError(f"inequality {number}: {error}") from None

    def _changes(self, fields: dict[str, Any], line: int) -> ClaimedChanges:
        self._count = number = self._count + 1
        try:
            if (series := fields["series"]) not in ("sparsity", "diamond"):
                raise MalformedError('a "series" is "sparsity" or "diamond"')
            changes = self._numbers(fields.get("changes"), self._labels, "changes", "a coefficient")
            rhs, y = (self._number(fields.get(key), f'"{key}"') for key in ("rhs", "y"))
            splices = self._lists(fields.get("splices", []), self._labels)
            if any(len(splice) != 3 for splice in splices):
                raise MalformedError("a splice has three vertices")
            ends = self._lists(fields.get("ends", []), self._labels)
            if any(len(pair) != 2 or pair[0] == pair[1] for pair in ends):
                raise MalformedError('an entry of "ends" is two different vertices')
        except MalformedError as error:
            raise MalformedError(f"inequality {number}: {error}") from None
        return ClaimedChanges(number, line, series, changes, rhs, y, splices, ends)

    def _hint(self, entry: object, labels: Container[str]) -> Hint:
        hint: Mapping[str, Any] = _typed(entry, dict, "a hint is an object")
        if (lemma := hint.get("lemma")) not in HINT_LEMMAS:
            raise MalformedError(f'a hint\'s "lemma" is one of {", ".join(HINT_LEMMAS)}')
        q = self._number(hint.get("q", "1"), '"q"')
        if q.denominator != 1 or not 1 <= q <= 1000:
            raise MalformedError('"q" is a whole number from 1 to 1000')
        given_bonds = _typed(hint.get("bonds", []), list, '"bonds" must be a list')
        bonds = [self._lists(bond, labels) for bond in given_bonds]
        merged, dropped = (self._lists(hint.get(key, []), labels) for key in ("merged", "dropped"))
        if any(len(edge) != 2 for edge in dropped):
            raise MalformedError("a dropped edge has two ends")
        vertices = self._vertices(hint["vertices"], labels) if "vertices" in hint else None
        weight = self._number(hint.get("weight", "1"), '"weight"')
        levels = self._numbers(hint.get("levels", {}), labels, "levels", "a level")
        tolls = {
            self._label(u, labels): self._numbers(at_u, labels, "tolls", "a toll")
            for u, at_u in _typed(hint.get("tolls", {}), dict, '"tolls" must be an object').items()
        }
        return Hint(str(lemma), weight, vertices, int(q), bonds, merged, dropped, levels, tolls)

    def _numbers(
        self, value: object, labels: Container[str], key: str, what: str
    ) -> dict[Label, Exact]:
        given = _typed(value, dict, f'"{key}" must be an object with vertices as keys')
        return {self._label(v, labels): self._number(a, what) for v, a in given.items()}

    def _number(self, value: object, what: str) -> Exact:
        if isinstance(value, str):
            self._limit.admit_text(value)
        self._limit.admit(number := _number(value, what))
        return number

    def _lists(self, value: object, labels: Container[str]) -> list[list[Label]]:
        lists = _typed(value, list, "expected a list of lists")
        return [self._vertices(each, labels) for each in lists]

    def _vertices(self, value: object, labels: Container[str]) -> list[Label]:
        return [self._label(v, labels) for v in _typed(value, list, "expected a list of vertices")]

    def _label(self, value: object, labels: Container[str]) -> Label:
        if _typed(value, str, "a vertex is a text or a number") not in labels:
            whose = "the graph has no vertex" if labels is self._labels else "the part has no node"
            raise MalformedError(f"{whose} {excerpt(str(value))}")
        return Label(str(value))


def _is_in_series(entry: object) -> bool:
    """Beside "coefficients", a field "series" is ignored like any unknown one."""
    return isinstance(entry, dict) and "coefficients" not in entry and "series" in entry


def _typed(value: object, kind: type[T], rule: str) -> T:
    """Return the value if it has this type, and otherwise raise with the rule that it breaks."""
    if not isinstance(value, kind):
        raise MalformedError(rule)
    return value


def _number(value: object, what: str) -> Exact:
    """Return the exact value of a number's text, which is how the scanner gives every number."""
    if value is None:
        raise MalformedError(f"{what} is missing")
    if isinstance(value, str) and len(value) <= MAX_DIGITS:
        number = _parse_short(value) if len(value) <= 20 else _parse(value)
        if number is not None:
            return number
    raise MalformedError(
        f'{what} is {excerpt(str(value))}, and not a number such as 7, 0.5 or "42/5"'
    )


def _parse(text: str) -> Exact | None:
    if (match := _NUMBER.fullmatch(text)) is None:
        return None
    whole, denominator, decimals, exponent = match.groups("")
    return (
        Exact(whole + decimals)
        * Exact(10) ** (int(exponent or 0) - len(decimals))
        / Exact(denominator or 1)
    )


_parse_short = lru_cache(4096)(_parse)
