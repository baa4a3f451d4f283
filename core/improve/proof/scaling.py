"""The costs of a part as floats, on the scale of those that matter.

Costs may lie far apart, since people forbid a vertex by giving it a huge one. Which of them matter
depends on the answer. So the *typical* cost is the one at which the cheapest nodes together first
cost as much as the incumbent: a forbidden node counts only if the answer cannot do without one.
"""

from collections import Counter
from collections.abc import Iterable

from core.events import Exact
from core.improve.parts import Part

_MOST_LP_COST = Exact(10**7)
"""An LP sees no cost further from 0 than this, which keeps it well conditioned."""


def scale_of(part: Part, incumbent_cost: Exact) -> Exact:
    """Return the cost that an LP should see as 1: a power of ten of units, near the typical one."""
    typical, total = part.unit, Exact(0)
    for cost, count in sorted(Counter(part.costs).items()):
        if total >= incumbent_cost:
            break
        typical, total = cost, total + count * cost
    return round_scale(part, typical)


def round_scale(part: Part, value: Exact) -> Exact:
    """Return the unit times the largest power of ten that keeps it within `value`, or the unit."""
    return part.unit * Exact(10) ** (len(str(value // part.unit)) - 1)


def as_floats(costs: Iterable[Exact], scale: Exact) -> list[float]:
    """Return the costs in multiples of `scale`, with the huge ones capped."""
    most = _MOST_LP_COST * scale
    return [float(max(min(cost, most), -most) / scale) for cost in costs]
