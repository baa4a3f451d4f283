"""Generate the JSON Schema of one line of a trace from the event classes.

The result is published as docs/trace.schema.json. Reading a trace does not use it: `decode.py`
derives its own checks from the same type annotations.
"""

import inspect
from collections.abc import Mapping
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import attrs

from core.events import EVENT_TYPES, FORMAT_VERSION, EventBase, Exact, Label
from tracer.log.decode import EXACT_PATTERN, MAX_DIGITS, defaults_of

Schema = dict[str, Any]

_SCALARS: dict[object, Schema] = {
    Label: {"$ref": "#/$defs/label"},
    Exact: {"$ref": "#/$defs/exact"},
    int: {"type": "integer", "minimum": 0},
    str: {"type": "string"},
    bool: {"type": "boolean"},
}


def schema() -> Schema:
    """Return the schema that every event of every format version satisfies."""
    definitions: dict[str, Schema] = {
        "label": {"description": "The label of a declared vertex.", "type": "string"},
        "exact": {
            "description": "An exact number: an integer or a fraction.",
            "type": "string",
            "pattern": f"^{EXACT_PATTERN}$",
            "maxLength": MAX_DIGITS,
        },
    }
    choices = [_describe(kind, definitions) for kind in EVENT_TYPES.values()]
    versions = list(range(1, FORMAT_VERSION + 1))
    definitions["run_started"]["properties"]["format_version"] = {"enum": versions}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "One event of a Diamond Tracer trace",
        "oneOf": choices,
        "$defs": definitions,
    }


def _describe(annotation: Any, definitions: dict[str, Schema]) -> Schema:
    """Return the schema of a type. A class is added to `definitions`, and referred to there."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is tuple:
        length = (
            {} if ... in arguments else {"minItems": len(arguments), "maxItems": len(arguments)}
        )
        return {"type": "array", "items": _describe(arguments[0], definitions), **length}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": _describe(arguments[1], definitions)}
    if NoneType in arguments:
        return {"oneOf": [_describe(arguments[0], definitions), {"type": "null"}]}
    fields = {field.name: _describe(field.type, definitions) for field in attrs.fields(annotation)}
    optional = defaults_of(annotation)
    name = annotation.__name__.lower()
    if issubclass(annotation, EventBase):
        name = annotation.type
        fields = {"type": {"const": annotation.type}, **fields}
    definitions[name] = {
        "description": " ".join((inspect.getdoc(annotation) or "").split()),
        "type": "object",
        "properties": fields,
        "required": [name for name in fields if name not in optional],
    }
    return {"$ref": f"#/$defs/{name}"}
