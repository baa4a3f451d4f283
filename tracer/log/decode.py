"""Turn parsed JSON values into events, and reject whatever the trace format does not allow.

The type annotations of the classes in `core.events` define the format. From each annotation we
build a *converter*: a function that checks a JSON value and returns the Python value for it. The
converter of a list, mapping or class calls the converters of its items. When one of them raises
`MalformedError`, each enclosing converter adds its own step to the error's path, so the message
names the exact place, such as `edges_declared.edges[1][0]`.

A label is valid only after the trace has declared it, so each trace gets its own `Decoder`.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import attrs
import orjson

from core.events import (
    EVENT_TYPES,
    FORMAT_VERSION,
    Event,
    Exact,
    Label,
    RunStarted,
    VerticesDeclared,
)
from tracer.log.versions import (
    EVENTS_ADDED_IN,
    FIELDS_ADDED_IN,
    KINDS_ADDED_IN,
    events_changed_after,
    first_version,
)
from tracer.system.errors import excerpt

MAX_DIGITS = 1_000_000
"""The most characters that one exact number may have."""
EXACT_PATTERN = r"-?[0-9]+(/[0-9]*[1-9][0-9]*)?"
"""The syntax of an exact number, for the JSON Schema. It excludes a zero denominator."""
_NUMBER = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_MAX_CACHED_LENGTH = 8
"""Short numbers such as "1" and "1/2" recur all through a trace, so their values are cached."""
_MAX_SHOWN_LENGTH = 60
"""How many characters of a wrong value an error message quotes."""

Converter = Callable[[Any], Any]
DeclaredLabels = Mapping[str, str]
"""Maps each declared label to itself, so that all events share one string object for it."""


class MalformedError(Exception):
    """A value that the format does not allow. `path` says where in its event the value is."""

    def __init__(self, problem: str, path: str = "") -> None:
        self.problem = problem
        self.path = path

    def __str__(self) -> str:
        return f"{self.path.lstrip('.')}: {self.problem}" if self.path else self.problem


class Decoder:
    """Decodes the events of one trace, and remembers its version and its declared vertices."""

    def __init__(self) -> None:
        self._labels: dict[str, str] = {}
        self._version: int | None = None
        self._changed_later: frozenset[str] = frozenset()
        """The types of event that versions after the trace's have added or extended."""
        self._converters: dict[str, Converter] = {}
        """The converter of each event type that has occurred so far."""

    def decode(self, value: object) -> Event:
        """Return the event that a parsed line stands for, or raise MalformedError."""
        if type(value) is not dict:
            raise _expected("an event, which is a JSON object", value)
        name = value.get("type")
        if type(name) is not str:
            raise MalformedError('the event needs a "type", which is a string')
        if name not in self._converters:
            if name not in EVENT_TYPES:
                raise MalformedError(f"unknown event type {excerpt(name)}")
            event_class: Any = EVENT_TYPES[name]
            self._converters[name] = _converter_factory(event_class)(self._labels)
        if name == "run_started":
            _require_known_version(value.get("format_version"))
            value = _with_known_options(value)
        elif name in self._changed_later and self._version is not None:
            value = _as_in_version(self._version, value)
        try:
            event: Event = self._converters[name](value)
        except MalformedError as error:
            error.path = name + error.path
            raise
        if self._version is None and type(event) is RunStarted:
            self._version = event.format_version
            self._changed_later = events_changed_after(self._version)
        if type(event) is VerticesDeclared:
            for label in event.costs:
                self._labels.setdefault(label, label)
        return event

    def knows(self, label: str) -> bool:
        """Return whether the events so far have declared a vertex with this label."""
        return label in self._labels


def _with_known_options(start: dict[str, Any]) -> dict[str, Any]:
    """Return `run_started` as its own version reads it: version 1 ignores `reduction`."""
    if start.get("format_version") == 1 and type(start.get("options")) is dict:
        return start | {"options": start["options"] | {"reduction": "kept"}}
    return start


def _as_in_version(version: int, value: dict[str, Any]) -> dict[str, Any]:
    """Return the event without the fields that came after this version, which ignores them.

    Raise MalformedError if the version does not have this type of event, or this `kind` of it.
    """
    name = value["type"]
    needed = first_version(EVENTS_ADDED_IN, name)
    if needed is not None and needed > version:
        raise MalformedError(f'"{name}" needs "format_version": {needed}')
    if name in KINDS_ADDED_IN and "kind" in value:
        kinds, kind, path = KINDS_ADDED_IN[name], value["kind"], f"{name}.kind"
        needed = first_version(kinds, kind)
        if needed is None:
            known = tuple(each for since in kinds if since <= version for each in kinds[since])
            raise MalformedError(_expected(_either(known), kind).problem, path)
        if needed > version:
            raise MalformedError(f'"{kind}" needs "format_version": {needed}', path)
    fields = FIELDS_ADDED_IN.get(name, {})
    ignored = [field for since in fields if since > version for field in fields[since]]
    return {key: each for key, each in value.items() if key not in ignored}


def _require_known_version(version: object) -> None:
    if type(version) is int and version > FORMAT_VERSION:
        raise MalformedError(
            f"the trace has format version {version}, and this release reads up to version "
            f"{FORMAT_VERSION}: upgrade Diamond Tracer"
        )
    if type(version) is int and version < 1:
        raise MalformedError(f"there is no format version {version}")


@cache
def defaults_of(record_class: type) -> dict[str, object]:
    """Return the fields of a class that a trace may leave out, with their default values."""
    return {
        field.name: field.default.factory() if hasattr(field.default, "factory") else field.default
        for field in attrs.fields(record_class)
        if field.default is not attrs.NOTHING
    }


@cache
def _converter_factory(annotation: Any) -> Callable[[DeclaredLabels], Converter]:
    """Return a function that makes the converter for a type, given a trace's declared labels.

    Inspecting annotations is slow, so it is done here, once for all traces. All items of a tuple
    must have one type, and the only union allowed is `T | None`, in that order.
    """
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation is Label:
        return _label_in
    if annotation in _SCALARS or origin is Literal:
        convert = _SCALARS.get(annotation) or _one_of(arguments)
        return lambda _: convert
    if origin is tuple:
        item = _converter_factory(arguments[0])
        length = None if ... in arguments else len(arguments)
        if arguments[0] is Label:
            return lambda labels: _labels_in(labels, length, _list_of(item(labels), length))
        return lambda labels: _list_of(item(labels), length)
    if origin is Mapping:
        key, item = map(_converter_factory, arguments)
        return lambda labels: _map_of(key(labels), item(labels))
    if NoneType in arguments:
        return lambda labels: _or_null(_converter_factory(arguments[0])(labels))
    fields = [(field.name, _converter_factory(field.type)) for field in attrs.fields(annotation)]
    return lambda labels: _record(annotation, [(name, make(labels)) for name, make in fields])


def _expected(what: str, value: object) -> MalformedError:
    containers: dict[type, str] = {list: "a list", dict: "an object"}
    shown = containers.get(type(value)) or orjson.dumps(value, default=repr).decode()
    return MalformedError(f"expected {what}, found {shown[:_MAX_SHOWN_LENGTH]}")


def _either(choices: tuple[object, ...]) -> str:
    return " or ".join(orjson.dumps(choice).decode() for choice in choices)


def _exact(value: object) -> Exact:
    if type(value) is not str:
        raise _expected('an exact number in quotes, such as "7" or "42/5"', value)
    return _parse_cached(value) if len(value) <= _MAX_CACHED_LENGTH else _parse(value)


def _parse(text: str) -> Exact:
    if len(text) > MAX_DIGITS:
        raise MalformedError(f"the number has more than {MAX_DIGITS:,} digits")
    if (match := _NUMBER.fullmatch(text)) is None:
        raise _expected('an integer or a fraction, such as "7" or "42/5"', text)
    if match[2] is not None and not match[2].strip("0"):
        raise MalformedError(f"{excerpt(text)} has a zero denominator")
    return Exact(text)


_parse_cached = lru_cache(maxsize=4096)(_parse)


def _count(value: object) -> int:
    if type(value) is not int or value < 0:
        hint = ", without a decimal point" if type(value) is float else ""
        raise _expected(f"a whole number, 0 or greater{hint}", value)
    return value


def _instance_of(required: type, what: str) -> Converter:
    def convert(value: object) -> object:
        if type(value) is not required:
            raise _expected(what, value)
        return value

    return convert


_SCALARS: dict[object, Converter] = {
    Exact: _exact,
    int: _count,
    str: _instance_of(str, "a string"),
    bool: _instance_of(bool, "true or false"),
}


def _one_of(choices: tuple[object, ...]) -> Converter:
    def convert(value: object) -> object:
        # The types are compared too, since True == 1 == 1.0.
        if type(value) is not type(choices[0]) or value not in choices:
            raise _expected(_either(choices), value)
        # Returning our own string saves a copy of it in every event.
        return choices[choices.index(value)]

    return convert


def _or_null(convert: Converter) -> Converter:
    return lambda value: None if value is None else convert(value)


def _label_in(labels: DeclaredLabels) -> Converter:
    def convert(value: Any) -> str:
        try:
            return labels[value]
        except (KeyError, TypeError):
            if type(value) is str:
                raise MalformedError(f"unknown vertex {excerpt(value)}") from None
            raise _expected("the label of a vertex, in quotes", value) from None

    return convert


def _list_of(item: Converter, length: int | None) -> Converter:
    def convert(value: object) -> object:
        if type(value) is not list:
            raise _expected("a list", value)
        if length is not None and len(value) != length:
            raise MalformedError(f"expected {length} items, found {len(value)}")
        items = []
        try:
            for each in value:
                items.append(item(each))
        except MalformedError as error:
            error.path = f"[{len(items)}]{error.path}"
            raise
        return tuple(items)

    return convert


def _labels_in(labels: DeclaredLabels, length: int | None, fallback: Converter) -> Converter:
    """Return a fast converter for lists of labels, which make up most of a trace.

    It makes no Python call per label. If the list is wrong, `fallback` runs to say how.
    """
    find = labels.__getitem__

    def convert(value: object) -> object:
        if type(value) is list and (length is None or len(value) == length):
            try:
                return tuple(map(find, value))
            except (KeyError, TypeError):
                pass
        return fallback(value)

    return convert


def _map_of(key: Converter, item: Converter) -> Converter:
    def convert(value: object) -> object:
        if type(value) is not dict:
            raise _expected("an object", value)
        items = {}
        try:
            for name, each in value.items():
                items[key(name)] = item(each)
        except MalformedError as error:
            error.path = f"[{excerpt(name)}]{error.path}"
            raise
        return items

    return convert


def _record(record_class: type, fields: list[tuple[str, Converter]]) -> Converter:
    """Return the converter from a JSON object to an attrs class. Unknown keys are ignored."""
    # A default passes through its field's converter, so an empty tuple must be a JSON list.
    defaults = {
        name: [] if default == () else default
        for name, default in defaults_of(record_class).items()
    }

    def convert(value: Any) -> object:
        if type(value) is not dict:
            raise _expected("an object", value)
        if defaults:
            value = defaults | value
        items = []
        try:
            for name, convert_field in fields:
                items.append(convert_field(value[name]))
        except KeyError:
            raise MalformedError(f'the field "{name}" is missing') from None
        except MalformedError as error:
            error.path = f".{name}{error.path}"
            raise
        return record_class(*items)

    return convert
