"""JSON values to events. The annotations of the event classes say what is allowed."""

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
    TreeEvent,
    VerticesDeclared,
)
from tracer.system.errors import excerpt

MAX_DIGITS = 1_000_000
"""The most characters in one exact number."""
EXACT_PATTERN = r"-?[0-9]+(/[0-9]*[1-9][0-9]*)?"
_NUMBER = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")

_CHANGED_SINCE_1 = {"reduction_applied", "cut_added", *(kind.type for kind in get_args(TreeEvent))}

Convert = Callable[[Any], Any]
Known = Mapping[str, str]


class MalformedError(Exception):
    """A value that the format does not allow. `path` leads to it from its event."""

    def __init__(self, problem: str, path: str = "") -> None:
        self.problem = problem
        self.path = path

    def __str__(self) -> str:
        return f"{self.path.lstrip('.')}: {self.problem}" if self.path else self.problem


def _expected(what: str, value: object) -> MalformedError:
    containers: dict[type, str] = {list: "a list", dict: "an object"}
    shown = containers.get(type(value)) or orjson.dumps(value, default=repr).decode()
    return MalformedError(f"expected {what}, found {shown[:60]}")


def _exact(value: object) -> Exact:
    if type(value) is not str:
        raise _expected('an exact number in quotes, such as "7" or "42/5"', value)
    return _parse_short(value) if len(value) <= 8 else _parse(value)


def _parse(text: str) -> Exact:
    if len(text) > MAX_DIGITS:
        raise MalformedError(f"the number has more than {MAX_DIGITS:,} digits")
    if (match := _NUMBER.fullmatch(text)) is None:
        raise _expected('an integer or a fraction, such as "7" or "42/5"', text)
    if match[2] is not None and not match[2].strip("0"):
        raise MalformedError(f"{excerpt(text)} has a zero denominator")
    return Exact(text)


_parse_short = lru_cache(4096)(_parse)


def _count(value: object) -> int:
    if type(value) is not int or value < 0:
        point = ", without a decimal point" if type(value) is float else ""
        raise _expected(f"a whole number from 0 up{point}", value)
    return value


def _instance_of(kind: type, what: str) -> Convert:
    def convert(value: object) -> object:
        if type(value) is not kind:
            raise _expected(what, value)
        return value

    return convert


def _one_of(choices: tuple[object, ...]) -> Convert:
    def convert(value: object) -> object:
        if type(value) is not type(choices[0]) or value not in choices:
            raise _expected(" or ".join(orjson.dumps(item).decode() for item in choices), value)
        return choices[choices.index(value)]

    return convert


def _list_of(item: Convert, length: int | None) -> Convert:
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


def _labels_in(known: Known, length: int | None, explain: Convert) -> Convert:
    """Most of a trace is lists of labels, so these have a way without a call for each."""
    find = known.__getitem__

    def convert(value: object) -> object:
        if type(value) is list and (length is None or len(value) == length):
            try:
                return tuple(map(find, value))
            except (KeyError, TypeError):
                pass
        return explain(value)

    return convert


def _map_of(key: Convert, item: Convert) -> Convert:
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


@cache
def defaults_of(kind: type) -> dict[str, object]:
    """The fields that a trace may leave out."""
    fields = attrs.fields(kind)
    return {field.name: field.default for field in fields if field.default is not attrs.NOTHING}


def _record(kind: type, fields: list[tuple[str, Convert]]) -> Convert:
    defaults = {name: [] if each == () else each for name, each in defaults_of(kind).items()}

    def convert(value: Any) -> object:
        if type(value) is not dict:
            raise _expected("an object", value)
        if defaults:
            value = defaults | value
        items = []
        try:
            for name, field in fields:
                items.append(field(value[name]))
        except KeyError:
            raise MalformedError(f'the field "{name}" is missing') from None
        except MalformedError as error:
            error.path = f".{name}{error.path}"
            raise
        return kind(*items)

    return convert


def _label_in(known: Known) -> Convert:
    def convert(value: Any) -> str:
        try:
            return known[value]
        except (KeyError, TypeError):
            if type(value) is str:
                raise MalformedError(f"unknown vertex {excerpt(value)}") from None
            raise _expected("the label of a vertex, in quotes", value) from None

    return convert


def _or_null(present: Convert) -> Convert:
    return lambda value: None if value is None else present(value)


_SIMPLE: dict[object, Convert] = {
    Exact: _exact,
    int: _count,
    str: _instance_of(str, "a string"),
    bool: _instance_of(bool, "true or false"),
}


@cache
def _plan(annotation: Any) -> Callable[[Known], Convert]:
    """How to make the converter for a type, given the labels that a trace has declared."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if annotation is Label:
        return _label_in
    if annotation in _SIMPLE or origin is Literal:
        convert = _SIMPLE.get(annotation) or _one_of(parts)
        return lambda _: convert
    if origin is tuple:
        item, length = _plan(parts[0]), None if ... in parts else len(parts)
        if parts[0] is Label:
            return lambda known: _labels_in(known, length, _list_of(item(known), length))
        return lambda known: _list_of(item(known), length)
    if origin is Mapping:
        key, item = map(_plan, parts)
        return lambda known: _map_of(key(known), item(known))
    if NoneType in parts:
        return lambda known: _or_null(_plan(parts[0])(known))
    fields = [(field.name, _plan(field.type)) for field in attrs.fields(annotation)]
    return lambda known: _record(annotation, [(name, plan(known)) for name, plan in fields])


class Decoder:
    """Decodes the events of one trace, and remembers which vertices they have declared."""

    def __init__(self) -> None:
        self._labels: dict[str, str] = {}
        self._version: int | None = None
        self._events: dict[str, Convert] = {}

    def decode(self, value: object) -> Event:
        if type(value) is not dict:
            raise _expected("an event, which is a JSON object", value)
        name = value.get("type")
        if type(name) is not str:
            raise MalformedError('the event has no "type" that is a string')
        if name not in self._events:
            if name not in EVENT_TYPES:
                raise MalformedError(f"unknown event type {excerpt(name)}")
            kind: Any = EVENT_TYPES[name]
            self._events[name] = _plan(kind)(self._labels)
        if name == "run_started":
            _require_known_version(value.get("format_version"))
            if value.get("format_version") == 1 and type(value.get("options")) is dict:
                # Version 1 knows no such option, and ignores what it does not know.
                value = value | {"options": value["options"] | {"reduction": "kept"}}
        elif self._version == 1 and name in _CHANGED_SINCE_1:
            value = _in_version_1(value)
        try:
            event: Event = self._events[name](value)
        except MalformedError as error:
            error.path = name + error.path
            raise
        if type(event) is VerticesDeclared:
            for label in event.costs:
                self._labels.setdefault(label, label)
        elif type(event) is RunStarted:
            self._version = self._version or event.format_version
        return event

    def knows(self, label: str) -> bool:
        return label in self._labels


def _in_version_1(value: dict[str, Any]) -> dict[str, Any]:
    """It ignores the fields that it does not know, and has none of the newer events and kinds."""
    name, kind = value["type"], value.get("kind")
    if name not in ("cut_added", "reduction_applied"):
        raise MalformedError(f'"{name}" needs "format_version": 2')
    if (name, kind) in (("cut_added", "local"), ("reduction_applied", "afresh")):
        raise MalformedError(f'"{kind}" needs "format_version": 2', f"{name}.kind")
    return value | {"merged": [], "dropped": []}


def _require_known_version(version: object) -> None:
    if type(version) is int and version > FORMAT_VERSION:
        raise MalformedError(
            f"the trace has format version {version}, and this release reads up to version "
            f"{FORMAT_VERSION}: upgrade Diamond Tracer"
        )
    if type(version) is int and version < 1:
        raise MalformedError(f"there is no format version {version}")
