"""A cut, and how far a fractional solution violates it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core.events import CutKind, Exact

TOLERANCE = 1e-4
"""Separators take floats this close for equal, and ignore a cut that is violated by less."""


class Cut(NamedTuple):
    """The inequality sum of coefficients[v] x(v) >= rhs, over the nodes of a part.

    With `merged` or `dropped` it is the cut of that kind in a minor of the part.
    """

    kind: CutKind
    coefficients: Mapping[int, Exact]
    rhs: Exact
    k: Exact | None = None
    """Only a density cut has this parameter."""
    merged: Sequence[Sequence[int]] = ()
    """Connected sets of nodes, each of which the minor contracts."""
    dropped: Sequence[tuple[int, int]] = ()
    """Edges that the minor deletes."""


def efficacy(cut: Cut, x: Sequence[float]) -> float:
    """Return the Euclidean distance from x to the cut's hyperplane, positive if x violates it."""
    terms = [(float(a), x[v]) for v, a in cut.coefficients.items()]
    violation = float(cut.rhs) - sum([a * value for a, value in terms])
    norm = sum([a * a for a, _ in terms]) ** 0.5
    return float(violation / (norm or 1))
