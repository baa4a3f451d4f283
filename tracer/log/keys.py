"""Repeated keys in JSON. Parsers differ in which value they take, so a proof may have none."""

import json
from collections import Counter
from contextlib import suppress
from typing import Any

import orjson

from tracer.log.decode import MalformedError
from tracer.system.errors import excerpt


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An `object_pairs_hook`."""
    if len(found := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise MalformedError(f"the key {excerpt(key)} is repeated, so the value is in doubt")
    return found


def loads(text: bytes) -> Any:
    """`orjson.loads`, which keeps the last of repeated keys, and a test that there were none.

    A key that was dropped took a colon along. So if the value is written again with as many colons
    as the text has, and none of them was an escape, nothing was dropped.
    """
    value = orjson.loads(text)
    with suppress(orjson.JSONEncodeError):
        if orjson.dumps(value).count(b":") == text.count(b":") and b"\\u003" not in text:
            return value
    try:
        json.loads(text, object_pairs_hook=distinct_keys, parse_int=str)
    except RecursionError:
        raise MalformedError("the JSON is nested too deeply") from None
    return value
