"""Makes exact a certificate that was computed in floats.

Each float becomes the simple fraction that it is next to, if there is one. That restores the
coefficients, which must fit a lemma exactly, and usually the dual values too. Where a vertex then
pays more than its cost by no more than a solver's tolerance, the dual values that it pays are
scaled down. A larger excess is a fault, and is left for the checker to find.
"""

import io
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import orjson

from core.events import Exact
from tracer.importing.conversion import as_mapping
from tracer.importing.numerals import Numeral, Precision, numeral, simplest
from tracer.importing.vertex_ids import VertexIds
from tracer.log import text
from tracer.log.decode import MalformedError
from tracer.log.source import Input
from tracer.state.ledger import ZERO
from tracer.verify.certificate.checker import check_certificate
from tracer.verify.certificate.report import ResultReport
from tracer.verify.trace.declaration import KnownGraph

Document = dict[str, Any]

_FLOAT_ERROR = Exact(1, 10**9)
"""The relative error that any float of a certificate may have."""
_SOLVER_TOLERANCE = Exact(1, 10**6)
"""The relative excess over a cost that LP solvers allow themselves."""
_VERTEX_FIELDS = "hitting_set nodes split vertices bonds merged dropped splices ends".split()
_MAX_SCALINGS = 5


def encoded(document: Document) -> bytes:
    """Return a certificate as JSON, with inequality i on line i + 1."""
    rows = b",\n".join(orjson.dumps(each, default=str) for each in document["inequalities"])
    rest = {name: value for name, value in document.items() if name != "inequalities"}
    tail = b"," + orjson.dumps(rest, default=str)[1:] if rest else b"}"
    return b'{"inequalities":[\n' + rows + b"\n]" + tail + b"\n"


def checked(document: Document, graph: KnownGraph, name: str) -> ResultReport:
    """Return the checker's report on a certificate."""
    return check_certificate(Input(io.BytesIO(encoded(document)), name), graph)


class ExactCertificate:
    """The exact form of a certificate in floats. Raises MalformedError if it is malformed."""

    def __init__(self, given: Document, graph: KnownGraph, ids: VertexIds, name: str) -> None:
        self._graph = graph
        self._ids = ids
        self._replaced = 0
        self.notes: list[str] = []
        if not isinstance(given["inequalities"], list):
            raise MalformedError('"inequalities" must be a list')
        entries = [each for each in given["inequalities"] if isinstance(each, dict)]
        ys = list(_numerals([each.get("y") for each in entries]))
        rows = [
            [each.get("rhs"), each.get("coefficients"), each.get("changes")] for each in entries
        ]
        self._precision = Precision.of([*ys, *_numerals([rows, given.get("parts")])], ys)
        self._of_rows = Precision.of(_numerals(rows))
        self._y_slacks: list[Exact] = []
        self.document = self._fields(given, {"inequalities": self._inequalities, **self._readers()})
        if self._replaced:
            numbers = text.count(self._replaced, "float")
            self.notes.append(f"replaced {numbers} by the nearest simple fraction")
        self._scale_down()
        self.report = checked(self.document, graph, name)
        if self._settle_totals(given):
            self.report = checked(self.document, graph, name)

    def _readers(self) -> dict[str, Callable[[Any], Any]]:
        """Return how to read each field that may stand anywhere in a certificate."""
        readers: dict[str, Callable[[Any], Any]] = dict.fromkeys(_VERTEX_FIELDS, self._vertices)
        readers |= dict.fromkeys(("parts", "tree", "hints"), self._records)
        readers |= dict.fromkeys(("cost", "lower_bound"), self._number)
        readers |= dict.fromkeys(("rhs", "weight", "q"), self._row_number)
        readers |= dict.fromkeys(("kind", "lemma", "series"), str)
        readers |= dict.fromkeys(("coefficients", "changes", "levels"), self._coefficients)
        return readers | {"tolls": self._tolls, "prices": self._prices}

    def _fields(self, record: Any, readers: dict[str, Callable[[Any], Any]]) -> Document:
        if not isinstance(record, dict):
            raise MalformedError("expected an object")
        found = {}
        for name, value in record.items():
            try:
                if name in readers and value is not None:
                    found[name] = readers[name](value)
            except MalformedError as error:
                error.path = f".{name}{error.path}"
                raise
        return found

    def _records(self, records: Any, **more: Callable[[Any], Any]) -> list[Document]:
        if not isinstance(records, list):
            raise MalformedError("expected a list")
        readers = self._readers() | {"inequalities": self._records} | more
        found: list[Document] = []
        try:
            for record in records:
                found.append(self._fields(record, readers))
        except MalformedError as error:
            error.path = f"[{len(found)}]{error.path}"
            raise
        return found

    def _inequalities(self, records: Any) -> list[Document]:
        return self._records(records, y=self._dual_value)

    def _vertices(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._vertices(each) for each in value]
        return self._ids.label(value)

    def _coefficients(self, value: Any) -> dict[str, Exact]:
        mapping = as_mapping(value)
        found: dict[str, Exact] = {
            self._ids.label(v): self._row_number(a) for v, a in mapping.items()
        }
        if len(found) < len(mapping):
            raise MalformedError("a vertex is listed twice")
        return found

    def _tolls(self, value: Any) -> dict[str, dict[str, Exact]]:
        mapping = as_mapping(value)
        found: dict[str, dict[str, Exact]] = {
            self._ids.label(v): self._coefficients(at_v) for v, at_v in mapping.items()
        }
        if len(found) < len(mapping):
            raise MalformedError("a vertex is listed twice")
        return found

    def _prices(self, pairs: Any) -> list[list[Exact]]:
        if not isinstance(pairs, list) or not all(isinstance(pair, list) for pair in pairs):
            raise MalformedError("expected a list of pairs")
        return [[self._number(each) for each in pair] for pair in pairs]

    def _slack(self, number: Numeral, precision: Precision) -> Exact:
        # Twice the slack of rounding to the nearest, since the number may have been rounded down.
        error = _FLOAT_ERROR * abs(number.value) if number.is_float else ZERO
        return 2 * precision.slack(number) + error

    def _number(self, value: Any, precision: Precision | None = None) -> Exact:
        number = numeral(value)
        exact = simplest(number.value, self._slack(number, precision or self._precision))
        self._replaced += exact != number.value
        return exact

    def _row_number(self, value: Any) -> Exact:
        number = numeral(value)
        if number.is_float and abs(number.value) < _FLOAT_ERROR**2 * 10**4:
            return ZERO  # What cancellation leaves of a coefficient.
        return self._number(value, self._of_rows)

    def _dual_value(self, value: Any) -> Exact:
        number = numeral(value)
        self._y_slacks.append(2 * self._slack(number, self._precision))
        return self._number(value)

    def _scale_down(self) -> None:
        """Remove the negative dual values and the overpayments that rounding explains."""
        entries, costs = self.document["inequalities"], self._graph.costs
        if not self._precision.floats or len(self._y_slacks) < len(entries):
            return
        # Writing a series out takes quadratic time, which a sound one need not spend.
        has_series = any("changes" in entry for entry in entries)
        if has_series and checked(self.document, self._graph, "").verdict == "verified":
            return
        noise = _FLOAT_ERROR * max((entry["y"] for entry in entries), default=ZERO)
        allowed = {v: _SOLVER_TOLERANCE * cost for v, cost in costs.items()}
        for (entry, row), slack in zip(_with_rows(entries), self._y_slacks, strict=True):
            if -100 * noise <= entry["y"] < 0:
                entry["y"] = ZERO
            for v, a in row.items():
                allowed[v] += abs(a) * (slack + (noise if abs(entry["y"]) <= noise else ZERO))
        scaled = set()
        for _ in range(_MAX_SCALINGS):
            charged, refunded = defaultdict[str, Exact](Exact), defaultdict[str, Exact](Exact)
            for entry, row in _with_rows(entries):
                for v, a in row.items():
                    (charged if a > 0 else refunded)[v] += abs(a) * max(entry["y"], ZERO)
            excess = {v: paid - refunded[v] - costs[v] for v, paid in charged.items()}
            factor = {v: 1 - e / charged[v] for v, e in excess.items() if 0 < e <= allowed[v]}
            for index, (entry, row) in enumerate(_with_rows(entries) if factor else ()):
                factors = [factor[v] for v, a in row.items() if a > 0 and v in factor]
                if factors and entry["y"] > 0:
                    entry["y"] = _rounded_down(entry["y"] * min(factors))
                    scaled.add(index)
            if not factor:
                break
        if scaled:
            values = text.count(len(scaled), "dual value")
            self.notes.append(f"scaled {values} down, since rounding made vertices pay too much")

    def _settle_totals(self, given: Document) -> bool:
        """Replace the claimed totals that agree with the exact ones. Return whether any did."""
        document, entries = self.document, self.document["inequalities"]
        if self.report.error is not None:
            return False
        exact = {"cost": sum((self._graph.costs[v] for v in document.get("hitting_set", ())), ZERO)}
        if "parts" not in document:
            exact["lower_bound"] = sum((entry["rhs"] * entry["y"] for entry in entries), ZERO)
        for found in self.report.violations:
            claims_bound = found.rule == "totals" and found.claimed == document.get("lower_bound")
            if claims_bound and not isinstance(found.recomputed, str | None):
                exact["lower_bound"] = Exact(found.recomputed)
        pairs = zip(entries, self._y_slacks, strict=True)
        of_ys = sum((abs(entry["rhs"]) * slack for entry, slack in pairs), ZERO)
        changed = False
        for name, value in exact.items():
            if name in document and document[name] != value:
                claimed = numeral(given[name])
                slack = self._slack(claimed, self._precision)
                if name == "lower_bound" and self._precision.floats:
                    slack += of_ys + _SOLVER_TOLERANCE * abs(value)
                if abs(claimed.value - value) <= slack:
                    document[name], changed = value, True
        return changed


def _with_rows(entries: list[Document]) -> Iterator[tuple[Document, dict[str, Exact]]]:
    """Yield each inequality with all its coefficients. Those of a series change in place."""
    series = defaultdict[str | None, dict[str, Exact]](dict)
    for entry in entries:
        if "coefficients" in entry:
            yield entry, entry["coefficients"]
        else:
            row = series[entry.get("series")]
            row.update(entry.get("changes", {}))
            yield entry, row


def _numerals(value: Any) -> Iterator[Numeral]:
    """Yield the numbers anywhere in a value."""
    stack = [value]
    while stack:
        item = stack.pop()
        if isinstance(item, dict):
            stack += (each for name, each in item.items() if name not in _VERTEX_FIELDS[1:3])
        elif isinstance(item, list):
            stack += item
        elif isinstance(item, str):
            with suppress(MalformedError):
                yield numeral(item)


def _rounded_down(value: Exact) -> Exact:
    """Return the value with about 18 significant digits, which keeps denominators small."""
    if not value:
        return value
    unit = Exact(10) ** (len(str(value.numerator)) - len(str(value.denominator)) - 18)
    return value // unit * unit
