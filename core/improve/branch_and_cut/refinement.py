"""Solves an LP to more digits than a float has, for costs that lie far apart.

To close a subproblem, its bound must come within one unit of the incumbent's cost. With costs of
10^30 beside 1, an LP in floats sees only the large ones. But its dual values y can be fixed
exactly, and taken off the costs. What is left, the reduced costs, can be magnified until the gap
to the incumbent is about 1, and the LP solved again for a correction of y. A cut whose y is far
larger than the gap is tight in every cheaper solution. It becomes an equation, so that its
correction may have either sign. Smaller values of y are forgotten, and found again.

Each pass gains the digits of a float, or jumps straight to the next size of cost if y was exact.
This is the iterative refinement of Gleixner, Steffy and Wolter, on the dual side only. Its result
goes through `core.improve.proof.safe_bounds`, so a failure can only leave a bound weak.
"""

from collections.abc import Mapping

from core.events import Exact
from core.improve.branch_and_cut.relaxation import Relaxation
from core.improve.parts import Part
from core.improve.proof.safe_bounds import Duals, SafeBounds
from core.improve.proof.scaling import as_floats, round_scale

UNRESOLVED = 1e-3
"""An LP may take a gap below this share of its scale for none."""
_TIGHT_FROM = 100
"""A cut becomes an equation if its dual value is this many times the gap."""


def refine(
    lp: Relaxation,
    part: Part,
    safe_bounds: SafeBounds,
    fixed: Mapping[int, bool],
    solved: tuple[Duals, Exact],
    target: Exact,
    seconds: float,
) -> tuple[Duals, Exact]:
    """Improve the dual values and the bound of the LP just solved, until `target` is decided.

    That is, until the bound reaches it or the gap is plain to see. `lp.x` is then that of the last
    pass, and the LP has its own costs again.
    """
    duals, bound = solved
    scale = lp.scale
    while 0 < target - bound < Exact(UNRESOLVED) * scale:
        scale = round_scale(part, target - bound)
        least = _TIGHT_FROM * (target - bound) / duals.step
        tight = Duals({row: n for row, n in duals.steps.items() if n >= least}, duals.step)
        costs = as_floats(safe_bounds.reduced_costs(tight), scale)
        changes = lp.solve_for_changes(costs, tight.steps, seconds)
        if changes is None:
            break
        corrected = _sum(tight, safe_bounds.rounded(changes, scale))
        corrected_bound = safe_bounds.bound(fixed, corrected)
        if corrected_bound <= bound:
            break
        duals, bound = corrected, corrected_bound
    return duals, bound


def _sum(coarse: Duals, fine: Duals) -> Duals:
    """Add two sets of dual values, and drop what is not positive. Steps differ by a power of 10."""
    factor = int(coarse.step / fine.step)
    steps = {row: n * factor for row, n in coarse.steps.items()}
    for row, n in fine.steps.items():
        steps[row] = steps.get(row, 0) + n
    return Duals({row: n for row, n in steps.items() if n > 0}, fine.step)
