"""A cut, and how far a fractional solution violates it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.events import CutKind, Exact

TOLERANCE = 1e-4
"""Separators take floats this close for equal, and ignore a cut that is violated by less."""


class Tolls(NamedTuple):
    """What proves a toll cut (see `core.improve.tolls`), in integers."""

    levels: NDArray[np.int64]
    """The level of each node, in the order of the cut's coefficients."""
    edges: NDArray[np.int64]
    """A row for each pair of nodes whose edges have a weight: the two nodes, and the toll."""
    work: int
    """About how many edges a check of the cycle condition looks at."""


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
    tolls: Tolls | None = None
    """Only a toll cut has these. Its many coefficients are plain integers, which pickle faster."""


class Row:
    """A cut as a row of an LP's matrix, in floats."""

    __slots__ = ("columns", "cut", "entries", "norm", "number", "rhs")

    def __init__(self, cut: Cut) -> None:
        self.cut = cut
        self.columns = np.array(list(cut.coefficients), dtype=np.int32)
        self.entries = np.array([float(a) for a in cut.coefficients.values()])
        self.rhs = float(cut.rhs)
        self.norm = float(self.entries @ self.entries) ** 0.5 or 1.0
        self.number: int | None = None
        """The cut's number in the proof, once a bound has used it."""


def efficacy(cut: Cut, x: Sequence[float]) -> float:
    """Return the Euclidean distance from x to the cut's hyperplane, positive if x violates it."""
    terms = [(float(a), x[v]) for v, a in cut.coefficients.items()]
    violation = float(cut.rhs) - sum([a * value for a, value in terms])
    norm = sum([a * a for a, _ in terms]) ** 0.5
    return float(violation / (norm or 1))
