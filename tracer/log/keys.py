"""Reject JSON objects that repeat a key.

Parsers differ in which of the values they take, so two programs could read two different proofs
from such a file.
"""

import json
from collections import Counter
from contextlib import suppress
from typing import Any

import orjson

from tracer.log.decode import MalformedError
from tracer.system.errors import excerpt


def repeated_key_message(key: str) -> str:
    """Return the error message for a repeated key."""
    return f"the key {excerpt(key)} is repeated, so its value is ambiguous"


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dict, or raise MalformedError. This is an `object_pairs_hook`."""
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise MalformedError(repeated_key_message(key))
    return found


def loads(text: bytes) -> Any:
    """Parse JSON as `orjson.loads` does, but raise MalformedError if an object repeats a key.

    orjson is fast, but silently keeps only the last of repeated keys. Each key that it drops takes
    a colon with it. So if the value, written out again, has as many colons as the text, then no key
    was dropped, provided that the text did not spell a colon as an escape. Only when this quick
    test fails is the text parsed again, by the slower standard library.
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
