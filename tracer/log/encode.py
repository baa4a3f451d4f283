"""Turn events into the lines of a trace.

Fields that came after format version 1 are left out when they have their default values, so the
same code writes every version.
"""

from typing import Any

import attrs
import orjson

from core.events import CutAdded, Event, EventBase, Exact, Options, Piece
from tracer.log.versions import FIELDS_ADDED_IN

_OPTIONAL = {name for names in FIELDS_ADDED_IN["cut_added"].values() for name in names}
_FIELDS: dict[type, tuple[str, ...]] = {}
"""The names of the fields to write, in order, for each class that has occurred so far."""


def encode(event: Event) -> bytes:
    """Return the event as one line of JSON, with its newline."""
    try:
        return orjson.dumps(event, default=_to_json_value, option=orjson.OPT_APPEND_NEWLINE)
    except orjson.JSONEncodeError as error:
        # orjson wraps whatever its callback raises, even Ctrl-C.
        if isinstance(error.__cause__, KeyboardInterrupt | SystemExit | MemoryError):
            raise error.__cause__ from None
        raise


def _to_json_value(value: Any) -> object:
    """Return a str or dict for a value that orjson cannot write by itself."""
    kind = type(value)
    if kind is Exact:
        return str(value)
    if kind is Piece:
        # Pieces are frequent, and this is faster than the general code below.
        return {"ends": value.ends, "edges": value.edges, "via": value.via}
    if kind is Options and value.reduction == "kept":
        return {"shaving": value.shaving}
    if kind is CutAdded:
        fields = {"seq": value.seq, "type": value.type, **attrs.asdict(value, recurse=False)}
        return {name: each for name, each in fields.items() if each or name not in _OPTIONAL}
    if (names := _FIELDS.get(kind)) is None:
        names = tuple(attrs.fields_dict(kind))
        if issubclass(kind, EventBase):
            names = ("seq", "type", *names[1:])
        _FIELDS[kind] = names
    return {name: getattr(value, name) for name in names}
