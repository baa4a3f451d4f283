"""Events to lines."""

from typing import Any

import attrs
import orjson

from core.events import CutAdded, Event, EventBase, Exact, Options, Piece

_FIELDS: dict[type, tuple[str, ...]] = {}


def encode(event: Event) -> bytes:
    return orjson.dumps(event, default=_plain, option=orjson.OPT_APPEND_NEWLINE)


def _plain(value: Any) -> object:
    kind = type(value)
    if kind is Exact:
        return str(value)
    if kind is Piece:
        return {"ends": value.ends, "edges": value.edges, "via": value.via}
    if kind is Options and value.reduction == "kept":
        return {"shaving": value.shaving}
    if kind is CutAdded:
        fields = {"seq": value.seq, "type": value.type, **attrs.asdict(value, recurse=False)}
        return {name: each for name, each in fields.items() if each != ()}
    if (names := _FIELDS.get(kind)) is None:
        names = tuple(attrs.fields_dict(kind))
        if issubclass(kind, EventBase):
            names = ("seq", "type", *names[1:])
        _FIELDS[kind] = names
    return {name: getattr(value, name) for name in names}
