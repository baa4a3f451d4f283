"""Makes strict events of a log's entries, before anything is known about the run.

Ids become labels, and fields that have only one possible value are added. The coefficients and
right-hand sides of the paper are multiples of 1/10, so a float next to one is replaced by it. A
number that depends on the run, such as y, keeps its printed value until `follower.py` reaches it.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import NoneType
from typing import Any, Literal, NamedTuple, get_args, get_origin

import attrs

from core.events import EVENT_TYPES, FORMAT_VERSION, Algorithm, Event, Exact, Label, Piece
from tracer.importing.entries import Entry, Log
from tracer.importing.numerals import Numeral, Precision, numeral, simplest
from tracer.importing.vertex_ids import UnknownVertexError, VertexIds
from tracer.log.decode import Decoder, MalformedError
from tracer.system.errors import InputError
from tracer.verify.trace.declaration import KnownGraph

_COMPUTED = ("y", "cost", "lower_bound")
_TENTH_ERROR = Exact(1, 10**9)
"""The relative error that a coefficient may have. A right-hand side is a sum of many terms."""


class UnknownIdError(InputError):
    """The log names a vertex that the graph lacks, if its ids are read in this way."""


class Step(NamedTuple):
    """A logged event. Its `seq` is 0, and a field that the log lacks has a placeholder."""

    line: int
    event: Event
    fields: Mapping[str, Any]
    """The fields as they were logged."""

    def number(self, name: str) -> Numeral | None:
        """Return a number as it was printed, or None if it was not."""
        return None if self.fields.get(name) is None else numeral(self.fields[name])


def precision_of(log: Log) -> Precision:
    """Return the precision that the log's numbers show."""

    def numerals(values: Iterator[object]) -> Iterator[Numeral]:
        for value in values:
            with suppress(MalformedError):  # `convert` reports it, with its line.
                yield numeral(value)

    def values() -> Iterator[object]:
        for entry in log.entries:
            yield from (entry.fields[name] for name in (*_COMPUTED, "rhs") if name in entry.fields)
            with suppress(MalformedError):
                yield from as_mapping(entry.fields.get("coefficients", {})).values()

    ys = (entry.fields.get("y") for entry in log.of_type("y_raised"))
    return Precision.of(numerals(values()), numerals(ys))


def as_mapping(value: object) -> dict[Any, Any]:
    """Return numbers by id, from an object, a list of pairs, or a list that the ids index."""
    if isinstance(value, dict):
        return value
    if not isinstance(value, list):
        raise MalformedError("expected an object with a number for each vertex")
    if all(isinstance(pair, list) and len(pair) == 2 for pair in value):
        mapping = {str(v): number for v, number in value}
        if len(mapping) < len(value):
            raise MalformedError("a vertex is listed twice")
        return mapping
    return {str(i): number for i, number in enumerate(value) if numeral(number).value}


def _require_not_null(name: str, value: object) -> None:
    if value is None:
        problem = "expected a finite number, found null, which is how JavaScript prints NaN"
        raise MalformedError(problem, f".{name}")


def _encodable(text: str) -> str:
    """Escape any half of a surrogate pair, which the decoder could not quote in its message."""
    return text.encode(errors="backslashreplace").decode()


class Converter:
    """Converts the entries of one log, in order."""

    def __init__(
        self, graph: KnownGraph, ids: VertexIds, precision: Precision, algorithm: Algorithm
    ) -> None:
        self._graph = graph
        self._ids = ids
        self._precision = precision
        self._algorithm = algorithm
        self._iterations = 0
        self._counts_from_0 = False
        self._decoder = Decoder()
        costs = dict.fromkeys(graph.costs, "0")
        self._decoder.decode({"seq": 0, "type": "vertices_declared", "costs": costs})

    def convert(self, log: Log) -> list[Step]:
        """Return the log's steps, or raise InputError at the first that is malformed."""
        steps = []
        for entry in log.entries:
            try:
                steps.append(Step(entry.line, self._event(entry), entry.fields))
            except MalformedError as error:
                kind = UnknownIdError if isinstance(error, UnknownVertexError) else InputError
                raise kind(log.name, entry.line, str(error)) from None
        return steps

    def _event(self, entry: Entry) -> Event:
        given = {name: value for name, value in entry.fields.items() if value is not None}
        given.pop("seq", None)
        try:
            for name in (*_COMPUTED, "rhs"):
                if name in entry.fields and name in attrs.fields_dict(EVENT_TYPES[entry.type]):
                    _require_not_null(name, entry.fields[name])
            fields = self._strict(EVENT_TYPES[entry.type], given)
            self._complete(entry.type, fields)
        except MalformedError as error:
            error.path = entry.type + error.path
            raise
        return self._decoder.decode(fields | {"seq": 0, "type": entry.type})

    def _complete(self, name: str, fields: dict[str, Any]) -> None:
        """Add the fields that a log may leave out."""
        defaults: dict[str, Any] = {}
        if name == "run_started":
            defaults = {"vertices": len(self._graph.costs), "edges": len(self._graph.edges)}
            defaults |= {"algorithm": self._algorithm, "format_version": FORMAT_VERSION}
            fields["options"] = {"shaving": "exact"} | fields.get("options", {})
        elif name == "reduction_applied":
            defaults = {"kind": "afresh"}
        elif name == "support_chosen":
            defaults = {"modified": False}
        elif name == "inequality_added":
            defaults = self._inequality_defaults(fields)
        elif name == "y_raised":
            defaults = {"stopped_by": "tight"}
        elif name == "list_updated":
            defaults = {"added": [], "removed": []}
        elif name == "run_finished":
            defaults = {"hitting_set": [], "cost": "0", "lower_bound": "0"}
        fields |= defaults | fields

    def _inequality_defaults(self, fields: dict[str, Any]) -> dict[str, Any]:
        self._iterations += 1
        if self._iterations == 1:
            self._counts_from_0 = fields.get("iteration") == 0
        for name in ("iteration", "base"):
            if self._counts_from_0 and isinstance(fields.get(name), int):
                fields[name] += 1
        defaults: dict[str, Any] = {"iteration": self._iterations}
        if self._algorithm == "unweighted":
            defaults["kind"] = "diamond"
        elif fields.get("rhs", "1") == "1" or self._algorithm == "log":
            defaults["kind"] = "blended"
        else:
            defaults["kind"] = "sparsity"
        values = set(fields.get("coefficients", {}).values())
        if fields.get("kind") != "sparsity" and ("kind" in fields or values <= {"0", "1/2", "1"}):
            defaults["rhs"] = "1"
        return defaults

    def _strict(self, annotation: Any, value: Any, name: str = "") -> Any:
        """Return a value as a trace would have it. The decoder rejects what is left wrong."""
        origin, arguments = get_origin(annotation), get_args(annotation)
        if value is None:
            return None
        if annotation is Label:
            return self._ids.label(value)
        if annotation is Exact:
            return str(self._number(numeral(value), name))
        if annotation is int or (origin is Literal and isinstance(arguments[0], int)):
            number = numeral(value).value if isinstance(value, str) else None
            is_count = number is not None and number.denominator == 1 and abs(number) < 2**63
            return int(number or 0) if is_count else value
        if annotation is bool:
            return (
                {"0": False, "1": True}.get(value, _encodable(value))
                if isinstance(value, str)
                else value
            )
        if origin is Mapping:
            mapping = as_mapping(value)
            found = {self._ids.label(v): self._number(numeral(a), name) for v, a in mapping.items()}
            if len(found) < len(mapping):
                raise MalformedError("a vertex is listed twice")
            return {v: str(a) for v, a in found.items()}
        if origin is tuple and (isinstance(value, list) or value == {}):
            return [self._strict(arguments[0], each, name) for each in value]
        if NoneType in arguments:
            return self._strict(arguments[0], value, name)
        if attrs.has(annotation):
            return self._record(annotation, value)
        # What is left is a name such as a `kind`, which other languages print in capitals.
        return _encodable(value).strip().lower() if isinstance(value, str) else value

    def _record(self, record_class: Any, value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise MalformedError("expected an object")
        record: dict[str, Any] = {"via": []} if record_class is Piece else {}
        for field in attrs.fields(record_class):
            if NoneType in get_args(field.type):
                record[field.name] = None
            if field.name in value:
                try:
                    record[field.name] = self._strict(field.type, value[field.name], field.name)
                except MalformedError as error:
                    error.path = f".{field.name}{error.path}"
                    raise
        return record

    def _number(self, number: Numeral, name: str) -> Exact:
        if not number.is_float or name in (*_COMPUTED, "costs") or number.value.denominator == 1:
            return number.value
        error = max(_TENTH_ERROR, 16 * self._precision.relative_error) * max(
            abs(number.value), Exact(1)
        )
        tenths = Exact(round(number.value * 10), 10)
        if abs(tenths - number.value) <= error:
            return tenths
        return simplest(number.value, self._precision.slack(number))
