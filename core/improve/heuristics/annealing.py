"""Simulated annealing on the hitting sets of one part.

The state is a hitting set, and the forest of cacti that it leaves. A move (`moves.py`) puts one
removed node back, and evicts a node from each diamond that this closes, so every state is a hitting
set. A move that raises the cost by d is accepted with the probability exp(-d / temperature).

The time available is not known in moves, so the search is a series of coolings, each from the best
state so far and, while time allows, longer than the last. A cooling's length is in sweeps: one move
for each removed node.

An LP's fractional solution x can guide the search. A shorter trial cooling then starts from its
rounding, and prefers to evict nodes of high x. If that beats the best state, the later coolings
keep the preference. That pays at unequal costs, where x is nearly integral.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Iterator, Sequence
from itertools import cycle
from statistics import fmean
from time import monotonic

from core.events import Exact
from core.improve.heuristics import greedy
from core.improve.heuristics.moves import Walk
from core.improve.parts import Part
from core.improve.proof.updates import RootSolution

_RESOLUTION = 2**40
"""Costs are rounded to integers up to this, which add quickly and without drift."""
_WIDEST_JUMP = 4096
"""From one cost to the next higher, a greater factor is narrowed to this, to keep small costs."""
_LOWER_TIER = 1 / 256
"""Costs below this share of the mean form a tier of their own, which needs its own temperature."""
_HEATS = 0.25, 0.15
"""The temperatures at which long coolings start in turn, in mean costs of a removed node."""
_COLD_SHARE = 0.25
"""A cooling ends at this share of its first temperature."""
_QUENCH_FROM = 0.97
"""From this share of a cooling on, the temperature is 0."""
_FIRST_SWEEPS = 8.0
_SWEEPS_FOR_FULL_HEAT = 1000
"""A shorter cooling has no time to cool from the full heat, and starts lower."""
_HEAT_EXPONENT = 0.35
"""It starts at the heat times this power of its share of those sweeps."""
_GROWTH = 3
"""Each cooling is this many times as long as the last, and as a trial before it."""
_ROOM_TO_GROW = _GROWTH + _GROWTH**2
"""Unless two more would not fit: then the next takes all the time that is left."""
_LEAST_GROWTH = 0.1
"""Even so it is at least this share of the last."""
_MOST_SWEEPS = 20_000
_GUIDE_OFFSET = 1.2
"""Guidance multiplies a node's eviction score by this less its x."""
_MOVES_PER_STEP, _PLAIN_MOVES_PER_STEP = 2048, 32
_LEAST_SECONDS = 1e-6
"""Stands in for a duration of zero in a division."""


class Annealing:
    """The local search on one part. Its costs are rounded, so compare its results again exactly."""

    def __init__(self, part: Part, start: Sequence[int]) -> None:
        self._part = part
        self._costs = integer_costs(part.costs)
        self._walk = Walk(part.neighbours, self._costs)
        self._plain_scores = [
            cost / len(near) for cost, near in zip(self._costs, part.neighbours, strict=True)
        ]
        self._scores = self._plain_scores
        self._best = list(start)
        self._best_cost = self._cost_of(start)
        self._guide: RootSolution | None = None

    @property
    def best(self) -> list[int]:
        """The cheapest hitting set so far. It is the same list object until it changes."""
        if self._walk.is_started and self._walk.best_cost < self._best_cost:
            self._best, self._best_cost = self._walk.best, self._walk.best_cost
        return self._best

    def offer(self, chosen: Sequence[int]) -> None:
        """Start the next cooling from this hitting set, if it is the cheapest so far."""
        cost = self._cost_of(chosen)
        if cost < self._best_cost:
            self._best, self._best_cost = list(chosen), cost

    def guide(self, solution: RootSolution) -> None:
        """Give this solution of an LP a trial before the next cooling."""
        self._guide = solution

    def steps(self, deadline: float) -> Iterator[None]:
        """Search until the caller stops or the cost is 0. `best` may change in each step."""
        taken = greedy.by_degree(self._part.neighbours, self._costs, lambda: monotonic() > deadline)
        if taken is not None:
            yield
            self.offer(greedy.minimal(self._part, taken))
        sweeps, heats = _FIRST_SWEEPS, cycle(_HEATS)
        while self.best and self._best_cost:
            yield
            heat = next(heats)
            if self._guide is not None:
                yield from self._try_guide(self._guide, heat, sweeps / _GROWTH, deadline)
            began = monotonic()
            yield from self._cool(self.best, self._scores, heat, sweeps, deadline)
            spent, left = monotonic() - began, deadline - monotonic()
            if _ROOM_TO_GROW * spent < left:
                sweeps *= _GROWTH
            else:
                sweeps *= max(left / max(spent, _LEAST_SECONDS), _LEAST_GROWTH)
            sweeps = min(sweeps, _MOST_SWEEPS)

    def _cost_of(self, chosen: Sequence[int]) -> int:
        return sum([self._costs[v] for v in chosen])

    def _try_guide(
        self, guide: RootSolution, heat: float, sweeps: float, deadline: float
    ) -> Iterator[None]:
        self._guide, cost_before = None, self._best_cost
        pairs = zip(self._plain_scores, guide.x, strict=True)
        scores = [score * (_GUIDE_OFFSET - x) for score, x in pairs]
        yield from self._cool(guide.chosen, scores, heat, sweeps, deadline)
        if self._cost_of(self.best) < cost_before:
            self._scores = scores

    def _cool(
        self, start: list[int], scores: list[float], heat: float, sweeps: float, deadline: float
    ) -> Iterator[None]:
        """Cool linearly over so many sweeps, or until the deadline if that is sooner.

        If the costs of the removed nodes lie in tiers, there is a cooling for each, dearest first.
        """
        walk = self._walk
        heat *= min(sweeps / _SWEEPS_FOR_FULL_HEAT, 1) ** _HEAT_EXPONENT
        means = list(_tier_means([self._costs[v] for v in start]))
        moves = max(sweeps * len(start) / max(len(means), 1), 1)
        walk.start(start, scores)
        for number, mean_cost in enumerate(means):
            began, done = monotonic(), 0
            seconds = max((deadline - began) / (len(means) - number), _LEAST_SECONDS)
            while (progress := max(done / moves, (monotonic() - began) / seconds)) < 1:
                temperature = mean_cost * heat * (1 - (1 - _COLD_SHARE) * progress)
                count = _MOVES_PER_STEP if walk.is_compiled() else _PLAIN_MOVES_PER_STEP
                count = min(count, int(moves * (1 - _QUENCH_FROM)) + 1)
                walk.move(count, temperature if progress < _QUENCH_FROM else 0.0)
                done += count
                yield


def integer_costs(costs: Sequence[Exact]) -> list[int]:
    """Return integers in the order of the costs, and in their proportions but for wide jumps."""
    narrowed: dict[Exact, Exact] = {}
    last, factor = Exact(0), Exact(1)
    for cost in sorted(set(costs)):
        if last and cost > _WIDEST_JUMP * last:
            factor *= _WIDEST_JUMP * last / cost
        narrowed[cost], last = cost * factor, cost
    highest = narrowed[last] or 1
    rounded = {cost: int(value * _RESOLUTION / highest) for cost, value in narrowed.items()}
    return [rounded[cost] for cost in costs]


def _tier_means(costs: list[int]) -> Iterator[float]:
    """Yield the mean of the costs, and then of those far below it if they are many, and so on."""
    least_count = len(costs) / 10
    while len(costs) > least_count and (mean := fmean(costs)):
        yield mean
        costs = [cost for cost in costs if 0 < cost < _LOWER_TIER * mean]
