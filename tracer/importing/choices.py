"""The choices that a log leaves open, as one attempt to follow it makes them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from core.events import Label

T = TypeVar("T")
ChoiceKey = tuple[int, str]
"""The iteration of a choice, and what is chosen."""


class OpenChoice(NamedTuple):
    """A choice among several options, which concerns some vertices."""

    key: ChoiceKey
    options: int
    vertices: frozenset[Label]


class Choices:
    """Takes the first option of each choice, unless `plan` names another.

    `unusual` admits the options that the paper's own construction would not take.
    """

    def __init__(self, plan: Mapping[ChoiceKey, int], *, unusual: bool) -> None:
        self.plan = plan
        self.unusual = unusual
        self.made: list[OpenChoice] = []

    def choose(self, key: ChoiceKey, options: Sequence[T], vertices: Iterable[Label]) -> T:
        """Return one of the options."""
        if len(options) > 1:
            self.made.append(OpenChoice(key, len(options), frozenset(vertices)))
        return options[min(self.plan.get(key, 0), len(options) - 1)]
