"""Local rows: the most violated inequality on a few nodes, found by exhaustion and a small LP."""

from fractions import Fraction
from math import lcm

import highspy
import numpy as np
from numpy.typing import NDArray

from core.events import Exact
from core.improve.cuts import cut as rows
from core.improve.cuts.cut import Cut
from core.improve.cuts.regions import Region
from core.improve.cuts.subsets import maximal_cacti
from core.improve.parts import Part

_WORTHWHILE = 1.002
_LARGEST = 60
"""Of a coefficient, in whole numbers."""


class LocalRows:
    def __init__(self) -> None:
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)

    def row_in(self, region: Region) -> Cut | None:
        """Seeks a >= 0 under which what x leaves weighs more than any forest of cacti."""
        index = {v: i for i, v in enumerate(region.adjacency)}
        if len(index) < 2:
            return None
        near = [{index[w]: n for w, n in region.adjacency[v].items()} for v in index]
        cacti = maximal_cacti(near)
        if cacti[0].all():
            return None
        weights = self._heaviest(cacti, np.array([region.spare[v] for v in index]))
        if weights is None:
            return None
        whole = _in_whole_numbers(weights)
        rhs = sum(whole) - int((cacti @ np.array(whole)).max())
        coefficients = {v: Exact(min(a, rhs)) for v, a in zip(index, whole, strict=True) if a}
        return rows.on_minor(Cut("local", coefficients, Exact(rhs)), region.nodes) if rhs else None

    def _heaviest(self, cacti: NDArray[np.uint8], spare: NDArray[np.float64]) -> list[float] | None:
        """As the dual of covering `spare` by the fewest forests, whose basis is small."""
        count, order = cacti.shape
        columns, entries = np.nonzero(cacti)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        highs, ones = self._highs, np.ones(count)
        highs.passModel(
            *(count, order, len(entries), 1, 1, 0.0),
            *(ones, np.zeros(count), np.full(count, np.inf), spare, np.full(order, np.inf)),
            *(starts, entries.astype(np.int32), np.ones(len(entries)), np.zeros(count, np.int32)),
        )
        highs.run()
        return (
            list(highs.getSolution().row_dual) if highs.getObjectiveValue() > _WORTHWHILE else None
        )


def _in_whole_numbers(weights: list[float]) -> list[int]:
    top = max(weights)
    shares = {w: Fraction(max(w, 0) / top).limit_denominator(_LARGEST) for w in set(weights)}
    scale = min(lcm(*(share.denominator for share in shares.values())), _LARGEST)
    return [round(shares[w] * scale) for w in weights]


def solved_outright(part: Part) -> tuple[list[int], Cut]:
    """The optimum of a part of few nodes, and the row that says so."""
    cacti = maximal_cacti([part.adjacency[v] for v in range(len(part.nodes))])
    best = min((np.flatnonzero(row == 0).tolist() for row in cacti), key=part.cost_of)
    coefficients = {v: cost for v, cost in enumerate(part.costs) if cost}
    return best, Cut("local", coefficients, part.cost_of(best))
