"""The search for a toll inequality on one part, with local cuts beside it.

It goes in rounds, each of which

1. runs some iterations of `first_order.py`, and takes the mean of their iterates;
2. rounds that to integers and lets `sweep.py` mend it, which gives a valid inequality;
3. adds the cycles that were violated to the LP;
4. adds local cuts that the LP's fractional hitting set violates.

So dense spots get local cuts and sparse stretches get tolls, and the LP shares each node's cost
between the two. Every round proves a bound, so the search can be stopped anywhere. Early rounds are
short and have a high floor for the tolls. The floor then falls, but only as far as keeps the work
of the sweep within what the checker can repeat in the time of the run.
"""

from collections.abc import Iterator
from time import monotonic
from typing import NamedTuple

import numpy as np

from core.events import Exact
from core.improve.cuts.cut import Cut, Row, Tolls
from core.improve.cuts.portfolio import Portfolio
from core.improve.heuristics import greedy
from core.improve.parts import Part
from core.improve.proof.safe_bounds import SafeBounds
from core.improve.proof.scaling import as_floats
from core.improve.proof.updates import NewBound, RootSolution, Update
from core.improve.settings import CHECK_SECONDS_PER_TOLL_WORK, TollSettings
from core.improve.tolls.edges import Integers, edges_of
from core.improve.tolls.first_order import Point, TollProgram
from core.improve.tolls.sweep import Sweep

_LEAST_LEVEL_DIGITS = 4
"""Levels and tolls are integers, of which a typical level has this many digits or one more."""
_MOST_WORK_PER_EDGE = 1000
"""The checker refuses an inequality that takes it a few times this work for each of its tolls."""
_MOST_LEVEL = 2**40
"""No sum of levels or weights overflows 64 bits, up to 2^23 nodes or edges at a node."""


class _Candidate(NamedTuple):
    """Levels and weights that meet the cycle condition, and dual values of the cuts."""

    value: float
    """About the bound that they prove, in the units of the LP."""
    levels: Integers
    weights: Integers
    dual_values: list[tuple[Row, float]]
    work: int


class TollSearch:
    """The search on one part, which the caller advances through `steps`.

    Checking its inequality may take `check_share` of the time from `began` on.
    """

    def __init__(
        self,
        part: Part,
        safe_bounds: SafeBounds,
        incumbent_cost: Exact,
        times: tuple[float, float],
        check_share: float,
        settings: TollSettings,
    ) -> None:
        self._part = part
        self._safe_bounds = safe_bounds
        self._began, self._deadline = times
        self._check_share = check_share
        self._settings = settings
        self._edges = edges = edges_of(part.adjacency)
        # The bound is about a level for each edge beyond a spanning tree.
        self._scale = (incumbent_cost or part.unit) / max(len(edges.copies) - edges.order + 1, 1)
        self._y = _power_of_ten_below(self._scale) / 10**_LEAST_LEVEL_DIGITS
        self._resolution = float(self._scale / self._y)
        """The integer that stands for a level of 1 in the LP."""
        self._costs = np.array(as_floats(part.costs, self._scale))
        self._lp = TollProgram(edges, self._costs)
        self._separators = Portfolio(part.adjacency)
        self._best: _Candidate | None = None
        self._reported = Exact(0)

    @property
    def lp_bound(self) -> Exact:
        """About the best bound so far, not rounded. It only decides the share of time."""
        return Exact(self._best.value if self._best else 0) * self._scale

    @staticmethod
    def is_compiled() -> bool:
        """Return whether the inner loops run as machine code by now."""
        return TollProgram.is_compiled() and Sweep.is_compiled()

    def cuts(self) -> list[Row]:
        """Return the cuts that prove the best bound so far."""
        if self._best is None:
            return []
        return [Row(self._toll_cut(self._best)), *(row for row, _ in self._best.dual_values)]

    def steps(self) -> Iterator[Update | None]:
        """Yield updates until the caller stops. None only offers a pause."""
        lp, settings = self._lp, self._settings
        iterations, floor = settings.iterations[0], settings.floor[0]
        separating = settings.separation_per_lp_second[0]
        seconds, next_report, next_rounding = 0.0, 0.0, settings.first_rounding_seconds
        while True:
            watch = _Stopwatch()
            yield from watch.time(lp.iterate(int(iterations), settings.balance, floor))
            point = lp.mean()
            levels, weights = self._as_integers(point, floor)
            sweep = Sweep(self._edges, levels, weights)
            yield from watch.time(sweep.steps())
            lp.add_cycles(sweep.cycles, settings.most_idle_rounds)
            excess = sweep.work / self._most_work(int(np.count_nonzero(weights)))
            if excess <= 1:
                self._consider(point, levels, weights, sweep.work)
            lp_seconds = watch.read()

            left = self._deadline - monotonic()
            round_seconds = (1 + separating) * lp_seconds
            if seconds >= next_report or left < settings.last_rounds * round_seconds:
                began = monotonic()
                if (update := self._report()) is not None:
                    next_report = seconds + settings.report_period * (monotonic() - began)
                    yield update
            x = point.x.tolist()
            if seconds >= next_rounding:
                next_rounding = settings.rounding_growth * seconds
                yield RootSolution(x, greedy.round_lp_solution(self._part, x))

            budget = max(separating * lp_seconds, settings.least_separation_seconds)
            cuts = self._separators.cuts(x, monotonic() + min(budget, left / 2), len(x))
            separating = self._separation_share(point)
            lp.add_cuts([Row(cut) for cut in cuts], settings.most_idle_rounds)
            yield None

            seconds += lp_seconds + budget
            iterations = min(iterations * settings.iterations_growth, settings.iterations[1])
            # The work grows about with the square of 1 / floor.
            factor = max(settings.floor_decay, min((excess / settings.work_target) ** 0.5, 1.5))
            floor = min(max(floor * factor, settings.floor[1]), 1)

    def _as_integers(self, point: Point, floor: float) -> tuple[Integers, Integers]:
        """Return rounded levels, and weights that leave each edge its toll and the floor."""
        edges, resolution = self._edges, self._resolution
        levels = np.minimum(np.rint(point.levels * resolution), _MOST_LEVEL)
        edge_levels = np.minimum(levels[edges.tails], levels[edges.heads])
        weights = np.minimum(point.weights * resolution, edge_levels - point.tolls * resolution)
        weights = np.clip(np.rint(weights), 0, edge_levels // (1 + floor))
        return levels.astype(np.int64), weights.astype(np.int64)

    def _most_work(self, toll_count: int) -> float:
        """Return how much work the check of an inequality may take, if the run ends soon."""
        settings = self._settings
        seconds = min(2 * (monotonic() - self._began), self._deadline - self._began)
        affordable = self._check_share * seconds / CHECK_SECONDS_PER_TOLL_WORK
        least = settings.least_work_per_edge * len(self._edges.copies)
        return min(max(affordable, least), _MOST_WORK_PER_EDGE * (toll_count + 1))

    def _consider(self, point: Point, levels: Integers, weights: Integers, work: int) -> None:
        """Keep a valid solution if its bound is the best so far."""
        edges = self._edges
        total_weights = weights * edges.copies
        paid, value = self._lp.payments(point.y)
        paid += (edges.sums_at_nodes(total_weights) - levels) / self._resolution
        value += (total_weights.sum(dtype=float) - levels.sum(dtype=float)) / self._resolution
        value -= np.maximum(paid - self._costs, 0).sum()
        if value > (self._best.value if self._best else 0):
            used = np.flatnonzero(point.y > self._settings.least_dual_value)
            rows = [self._lp.rows[i] for i in used.tolist()]
            dual_values = list(zip(rows, point.y[used].tolist(), strict=True))
            self._best = _Candidate(float(value), levels, weights, dual_values, work)

    def _separation_share(self, point: Point) -> float:
        """Return how long to separate, per second of the LP, by how much of the bound cuts give."""
        least, most = self._settings.separation_per_lp_second
        _, from_cuts = self._lp.payments(point.y)
        share = from_cuts / self._best.value if self._best else 0
        return min(least + self._settings.separation_per_share * share, most)

    def _report(self) -> NewBound | None:
        """Return the message for the best solution, if it proves more than the last one did."""
        best, bounds = self._best, self._safe_bounds
        if best is None or self._part.rounded_up(self.lp_bound) <= self._reported:
            return None
        duals, own = bounds.rounded(best.dual_values, self._scale), (self._toll_cut(best), self._y)
        bound = bounds.bound({}, duals, own)
        if bound <= self._reported:
            return None
        self._reported = bound
        return bounds.report(0, bound, duals, own)

    def _toll_cut(self, candidate: _Candidate) -> Cut:
        """Return the inequality of some levels and weights, in exact integers."""
        edges, used = self._edges, np.flatnonzero(candidate.weights)
        tails, heads, weights = edges.tails[used], edges.heads[used], candidate.weights[used]
        ends = np.concatenate([tails, heads])
        nodes = np.unique(ends)  # The level of any other node could only weaken the cut.
        levels = candidate.levels
        coefficients = -levels
        total_weights = weights * edges.copies[used]
        np.add.at(coefficients, ends, np.tile(total_weights, 2))
        rhs = sum(total_weights.tolist()) - sum(levels[nodes].tolist())
        tolls = np.minimum(levels[tails], levels[heads]) - weights
        return Cut(
            "toll",
            dict(zip(nodes.tolist(), coefficients[nodes].tolist(), strict=True)),
            Exact(rhs),
            tolls=Tolls(levels[nodes], np.column_stack([tails, heads, tolls]), candidate.work),
        )


class _Stopwatch:
    """Measures the time since it was made, without the pauses in which the caller has control."""

    def __init__(self) -> None:
        self._began = monotonic()

    def time(self, steps: Iterator[None]) -> Iterator[None]:
        for _ in steps:
            paused = monotonic()
            yield
            self._began += monotonic() - paused

    def read(self) -> float:
        return monotonic() - self._began


def _power_of_ten_below(value: Exact) -> Exact:
    power = Exact(10) ** (len(str(value.numerator)) - len(str(value.denominator)))
    return power if power <= value else power / 10
