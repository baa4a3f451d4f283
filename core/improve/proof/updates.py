"""The messages in which the searches for a bound report their progress on one part.

Subproblems are numbered from 0, the root, and each branching makes the next two: first the child
that takes the node, then the child that spares it. This module does not import the LP solver, so
the main process need not load it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from core.events import Exact
from core.improve.cuts.cut import Cut

_ZERO = Exact(0)

# Estimates of the memory that both processes together hold until the search ends.
_BYTES_PER_BOUND = 600
_BYTES_PER_DUAL_VALUE = 14
_BYTES_PER_CUT = 1500
_BYTES_PER_COEFFICIENT = 300
_BYTES_PER_BRANCHING = 1000


class DualSolution(NamedTuple):
    """Dual values that prove `bound` for a subproblem: cut `cuts[i]` has `steps[i] * step`."""

    bound: Exact = _ZERO
    cuts: Sequence[int] = ()
    steps: Sequence[int] = ()
    step: Exact = _ZERO
    own: tuple[Cut, Exact] | None = None
    """A cut that no other solution uses, with its dual value. It has no number, and so is freed
    with this solution. That matters for a toll cut, which is as large as the part."""


class NewBound(NamedTuple):
    """A lower bound for one subproblem, with its proof."""

    subproblem: int
    dual: DualSolution
    new_cuts: Sequence[Cut]
    """The cuts that no earlier message had. Cuts are numbered from 0 in the order of arrival."""


class Branching(NamedTuple):
    """A subproblem is split in two on a node."""

    subproblem: int
    node: int


class NewIncumbent(NamedTuple):
    """A hitting set that is optimal, or cheaper than any that the worker knew."""

    chosen: list[int]


class RootSolution(NamedTuple):
    """The LP's solution before any branching, and a hitting set that is rounded from it."""

    x: list[float]
    chosen: list[int]


Update = NewBound | Branching | NewIncumbent | RootSolution


def bytes_held(update: Update) -> int:
    """Estimate how much memory an update takes up until the search ends."""
    if isinstance(update, NewBound):
        cuts = list(update.new_cuts)
        if update.dual.own and update.subproblem:  # At the root, it replaces the last one.
            cuts.append(update.dual.own[0])
        coefficients = sum(len(cut.coefficients) + len(cut.dropped) for cut in cuts)
        return (
            _BYTES_PER_BOUND
            + _BYTES_PER_DUAL_VALUE * len(update.dual.cuts)
            + _BYTES_PER_CUT * len(cuts)
            + _BYTES_PER_COEFFICIENT * coefficients
        )
    return _BYTES_PER_BRANCHING if isinstance(update, Branching) else 0
