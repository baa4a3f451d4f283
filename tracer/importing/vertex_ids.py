"""Says which vertex of the graph an id in a log stands for."""

import re
from collections.abc import Sequence
from typing import Literal

from core.events import Label
from tracer.log.decode import MalformedError
from tracer.system.errors import excerpt

Ids = Literal["labels", "one-less", "one-more", "from-0", "from-1"]
MEANINGS: dict[Ids, str] = {
    "labels": "the labels of the graph",
    "one-less": "one less than the labels of the graph",
    "one-more": "one more than the labels of the graph",
    "from-0": "positions in the graph's file, from 0 in order of first appearance",
    "from-1": "positions in the graph's file, from 1 in order of first appearance",
}
_INTEGER = re.compile(r"(-?[0-9]{1,30})(?:\.0*)?")


class UnknownVertexError(MalformedError):
    """An id stands for no vertex of the graph."""


class VertexIds:
    """One way to read the ids of a log."""

    def __init__(self, labels: Sequence[str], ids: Ids) -> None:
        self.ids = ids
        self.table: dict[str, str] = {}
        """The label for each id."""
        numbers = [_integer(label) for label in labels]
        if ids in ("from-0", "from-1"):
            self.table = {str(i): label for i, label in enumerate(labels, int(ids[-1]))}
        elif None not in numbers and len(set(numbers)) == len(numbers):
            shift = {"labels": 0, "one-less": -1, "one-more": 1}[ids]
            pairs = zip(numbers, labels, strict=True)
            self.table = {str(number + shift): v for number, v in pairs if number is not None}
        if ids == "labels":
            self.table |= {label: label for label in labels}

    def label(self, value: object) -> Label:
        """Return the label that a logged id stands for, or raise MalformedError."""
        if not isinstance(value, str):
            raise MalformedError(f"expected a vertex, found {excerpt(str(value))[1:-1]}")
        label = self.table.get(value)
        if label is None and (number := _integer(value)) is not None:
            label = self.table.get(str(number))
        if label is None:
            raise UnknownVertexError(f"the graph has no vertex {excerpt(str(value))}")
        return Label(label)


def other_readings(labels: Sequence[str]) -> list[VertexIds]:
    """Return the ways to read ids other than as labels, without two that are the same."""
    found = [VertexIds(labels, "labels")]
    for ids in MEANINGS:
        reading = VertexIds(labels, ids)
        if reading.table and all(reading.table != other.table for other in found):
            found.append(reading)
    return found[1:]


def _integer(text: str) -> int | None:
    match = _INTEGER.fullmatch(text)
    return None if match is None else int(match[1])
