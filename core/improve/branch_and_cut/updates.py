"""What the search for bounds tells of a part. It needs no LP solver to understand."""

from collections.abc import Sequence
from typing import NamedTuple

from core.events import Exact
from core.improve.cuts.cut import Cut

_ZERO = Exact(0)


class Dual(NamedTuple):
    """Prices that prove a bound for a case. Each is a whole number of steps."""

    bound: Exact = _ZERO
    cuts: Sequence[int] = ()
    steps: Sequence[int] = ()
    step: Exact = _ZERO


class Bounded(NamedTuple):
    """News of a case. The root is 0, and each split makes the next two."""

    case: int
    dual: Dual
    new_cuts: Sequence[Cut]
    """They get the next numbers."""


class Split(NamedTuple):
    case: int
    node: int


class Found(NamedTuple):
    chosen: list[int]


class Guide(NamedTuple):
    """The LP's solution before any case is split, and an answer that is rounded from it."""

    x: list[float]
    chosen: list[int]


News = Bounded | Split | Found | Guide


def bytes_of(news: News) -> int:
    """About the memory that both processes need for it, until the search ends."""
    if isinstance(news, Bounded):
        coefficients = sum(len(cut.coefficients) + len(cut.dropped) for cut in news.new_cuts)
        return 600 + 14 * len(news.dual.cuts) + 1500 * len(news.new_cuts) + 300 * coefficients
    return 1000 * isinstance(news, Split)
