"""Turns a certificate made of Python objects into the JSON that the reader takes."""

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

_VERTEX_DEPTHS = {
    "hitting_set": 1,
    "vertices": 1,
    "bonds": 3,
    "merged": 2,
    "dropped": 2,
    "splices": 2,
    "ends": 2,
    "nodes": 2,
    "split": 0,
}
"""For each key whose value holds vertices, how many lists deep they lie."""


def label_in(labels: Mapping[Any, str], node: Hashable) -> str:
    """Return the label of a networkx node. Anything else is taken to be a label already."""
    return labels.get(node, str(node))


def as_json(certificate: Mapping[str, Any], labels: Mapping[Any, str]) -> bytes:
    """Return the certificate as JSON, with labels for nodes and text for numbers."""

    def vertices(value: Any, depth: int) -> object:
        if not depth:
            return label_in(labels, value)
        return [vertices(each, depth - 1) for each in value] if _is_list(value) else plain(value)

    def plain(value: Any, key: object = None) -> object:
        if key in ("coefficients", "changes", "levels", "tolls") and isinstance(value, Mapping):
            return {label_in(labels, v): plain(a, key) for v, a in value.items()}
        if isinstance(key, str) and key in _VERTEX_DEPTHS:
            return vertices(value, _VERTEX_DEPTHS[key])
        if isinstance(value, Mapping):
            return {str(name): plain(each, name) for name, each in value.items()}
        if _is_list(value):
            return [plain(each) for each in value]
        return None if value is None else str(value)

    return json.dumps(plain(certificate)).encode()


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
