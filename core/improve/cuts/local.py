"""Local cuts: a violated inequality on a few nodes, whatever its shape.

For any coefficients a >= 0 on a small graph, a x >= b is valid if b is the least cost of a hitting
set at the costs a. The separator takes a small minor of the part (`regions.py`), lists its maximal
forests of cacti (`subsets.py`), and asks a small LP whether what x leaves, 1 - x, can be covered by
a convex combination of those forests. If not, the LP's dual values are coefficients under which
1 - x outweighs every forest, and that is a violated cut. They are rounded to small integers, and b
is computed from the list again, so the rounding cannot make the cut invalid.

The idea is that of the local cuts of Applegate, Bixby, Chvatal and Cook for the travelling salesman
problem. The time is exponential in the size of the minor, which has at most 15 nodes.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from math import lcm
from random import Random

import highspy
import numpy as np
from numpy.typing import NDArray

from core.events import Exact
from core.graph.reduced import Adjacency
from core.improve.cuts.cut import Cut
from core.improve.cuts.regions import Region
from core.improve.cuts.separator import Heuristic, Separator
from core.improve.cuts.subsets import maximal_cacti
from core.improve.parts import Part

REGION_SIZES = [(8, 8), (12, 11), (16, 14), (24, 12), (48, 14)]
"""For each heuristic: how many nodes its region grows to, and how many it then shrinks to."""
REVISIT_SIZES = [12, 15]
"""For each heuristic that starts from an earlier cut: how many nodes its region shrinks to."""
_REVISIT_KEEPS = 0.85
"""The chance that a node of the earlier cut is a seed of the new region."""
_REVISIT_ADDS = 3
"""The new region grows at least this many nodes beyond its seeds."""
_LEAST_COVER = 1.002
"""A cut is made only if covering 1 - x takes more than this many forests."""
_MOST_COEFFICIENT = 60
"""Coefficients are rounded to integers up to this, which keeps the trace short."""


class LocalSeparator(Separator):
    """Finds small minors in which the LP's solution is not a mean of hitting sets."""

    def __init__(self, adjacency: Adjacency, rng: Random) -> None:
        super().__init__(adjacency, rng)
        self._last_cut_at: dict[int, list[int]] = {}
        """For each node, the nodes of the latest small violated cut that it was in."""

    def heuristics(self) -> list[Heuristic]:
        around_the_seed: list[Heuristic] = [partial(self._around, *size) for size in REGION_SIZES]
        return around_the_seed + [partial(self._revisit, size) for size in REVISIT_SIZES]

    def note_violated(self, cut: Cut) -> None:
        largest_region = REGION_SIZES[-1][0]
        if len(cut.coefficients) <= largest_region:
            nodes = list(cut.coefficients)
            self._last_cut_at.update(dict.fromkeys(nodes, nodes))

    def _around(self, grown: int, shrunk: int, x: Sequence[float], seed: int) -> Cut | None:
        region = Region(self.adjacency, x, [seed], grown, self.rng)
        region.shrink_to(shrunk)
        return _most_violated_cut(region)

    def _revisit(self, shrunk: int, x: Sequence[float], seed: int) -> Cut | None:
        """Search where a cut was violated before, since another is often violated beside it."""
        earlier = self._last_cut_at.get(seed, ())
        seeds = [v for v in earlier if self.rng.random() < _REVISIT_KEEPS] or [seed]
        region = Region(self.adjacency, x, seeds, max(len(seeds) + _REVISIT_ADDS, shrunk), self.rng)
        region.shrink_to(shrunk)
        return _most_violated_cut(region)


def solve_by_enumeration(part: Part) -> tuple[list[int], Cut]:
    """Return an optimal hitting set of a small part, and the local cut that proves it optimal."""
    forests = maximal_cacti([part.adjacency[v] for v in range(len(part.nodes))])
    best = min((np.flatnonzero(forest == 0).tolist() for forest in forests), key=part.cost_of)
    coefficients = {v: cost for v, cost in enumerate(part.costs) if cost}
    return best, Cut("local", coefficients, part.cost_of(best))


def _most_violated_cut(region: Region) -> Cut | None:
    index = {v: i for i, v in enumerate(region.adjacency)}
    if len(index) < 2:
        return None
    forests = maximal_cacti([{index[w]: n for w, n in region.adjacency[v].items()} for v in index])
    if forests[0].all():
        return None  # The region has no diamond.
    weights = _separating_weights(forests, np.array([region.remains[v] for v in index]))
    if weights is None:
        return None
    integers = _as_small_integers(weights)
    rhs = sum(integers) - int((forests @ np.array(integers)).max())
    if not rhs:
        return None
    # A coefficient above the right-hand side can be lowered to it, as x is 0 or 1.
    of_node = {node: Exact(min(a, rhs)) for node, a in zip(index, integers, strict=True) if a}
    coefficients = {v: a for node, a in of_node.items() for v in region.members[node]}
    merged = [region.members[node] for node in of_node if len(region.members[node]) > 1]
    return Cut("local", coefficients, Exact(rhs), merged=merged)


def _separating_weights(
    forests: NDArray[np.uint8], remains: NDArray[np.float64]
) -> list[float] | None:
    """Return weights of the nodes under which `remains` outweighs each forest, or None.

    They are the dual values of covering `remains` by as few forests as possible, fractionally.
    That LP has only a row for each node, so it is quicker to solve than its dual.
    """
    count, order = forests.shape
    columns, entries = np.nonzero(forests)
    starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
    column_wise, minimise, offset = 1, 1, 0.0
    costs, column_lower, column_upper = np.ones(count), np.zeros(count), np.full(count, np.inf)
    row_lower, row_upper = remains, np.full(order, np.inf)
    continuous = np.zeros(count, np.int32)
    highs = _lp_solver()
    highs.passModel(
        count, order, len(entries), column_wise, minimise, offset,
        costs, column_lower, column_upper, row_lower, row_upper,
        starts, entries.astype(np.int32), np.ones(len(entries)), continuous,
    )  # fmt: skip
    highs.run()
    return list(highs.getSolution().row_dual) if highs.getObjectiveValue() > _LEAST_COVER else None


@cache
def _lp_solver() -> highspy.Highs:
    """Return the one solver that all parts share for these small LPs."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_scale_strategy", 0)
    return highs


def _as_small_integers(weights: list[float]) -> list[int]:
    """Return integers up to _MOST_COEFFICIENT in about the proportions of the weights."""
    top = max(weights)
    shares = {
        w: Fraction(max(w, 0) / top).limit_denominator(_MOST_COEFFICIENT) for w in set(weights)
    }
    scale = min(lcm(*(share.denominator for share in shares.values())), _MOST_COEFFICIENT)
    return [round(shares[w] * scale) for w in weights]
