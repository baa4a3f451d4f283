"""Simulated annealing on the hitting sets of one part.

The state is a hitting set, and the forest of cacti that it leaves. A move puts one removed node
back, and evicts a node from each diamond that this closes, so every state is a hitting set. A move
that raises the cost by d is accepted with the probability exp(-d / temperature), as usual.

The time available is not known in moves, so the search is a series of coolings, each from the best
state so far and, while time allows, longer than the last. A cooling's length is in sweeps: one move
for each removed node. A move takes a few operations of `dynamic_forest.py` for each eviction.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Iterator, Sequence
from math import log
from random import Random
from statistics import fmean
from time import monotonic

from core.improve.heuristics import greedy
from core.improve.heuristics.dynamic_forest import Attachments, DynamicForest
from core.improve.parts import Part

_RESOLUTION = 2**40
"""Costs are rounded to integers up to this, which add quickly and without drift."""
_HOT, _COLD = 0.30, 0.11
"""The temperatures at which a long cooling starts and ends, in mean costs of a removed node."""
_QUENCH_FROM = 0.97
"""From this share of a cooling on, the temperature is 0."""
_FIRST_SWEEPS = 4.0
"""A cooling that is no longer than this first one has the temperature 0."""
_SWEEPS_FOR_FULL_HEAT = 400
"""A shorter cooling has no time to cool from _HOT, and starts lower."""
_HEAT_EXPONENT = 0.25
"""It starts at _HOT times this power of its share of those sweeps."""
_GROWTH = 3
"""Each cooling is this many times as long as the last."""
_ROOM_TO_GROW = _GROWTH + _GROWTH**2
"""Unless two more would not fit: then the next takes all the time that is left."""
_LEAST_GROWTH = 0.1
"""Even so it is at least this share of the last."""
_MOST_SWEEPS = 20_000
_POLISH_SWEEPS = 12
"""The length of the one cooling that starts from a solution of the LP."""
_POLISH_OFFSET = 1.2
"""In it, a node's eviction score is multiplied by this less its x."""
_MEETING_POINT_CHANCE = 0.6
"""How often to evict a node where paths meet, which may break several diamonds, and not an end."""
_MOVES_PER_STEP = 32
_LEAST_SECONDS = 1e-6
"""Stands in for a duration of zero in a division."""


class Annealing:
    """The local search on one part. Its costs are rounded, so compare its results again exactly."""

    def __init__(self, part: Part, start: Sequence[int]) -> None:
        highest = max(part.costs) or part.unit
        rounded = {cost: int(cost * _RESOLUTION / highest) for cost in set(part.costs)}
        self._part = part
        self._costs = [rounded[cost] for cost in part.costs]
        self._eviction_scores = [
            cost / len(near) for cost, near in zip(self._costs, part.neighbours, strict=True)
        ]
        """Of two candidates, the one with the lower score is evicted."""
        self._random = Random(0).random
        self._removed: list[int] = []
        """The current hitting set, during a cooling."""
        self._best = list(start)
        self._best_cost = self._cost = sum(self._costs[v] for v in start)
        self._best_is_current = False
        """Whether `_removed` is the best state. It is copied to `_best` only before it is left."""

    @property
    def best(self) -> list[int]:
        """The cheapest hitting set so far. It is the same list object until it changes."""
        self._save_best()
        return self._best

    def offer(self, chosen: Sequence[int]) -> None:
        """Start the next cooling from this hitting set, if it is the cheapest so far."""
        cost = sum(self._costs[v] for v in chosen)
        if cost < self._best_cost:
            self._best, self._best_cost, self._best_is_current = list(chosen), cost, False

    def polish(self, x: Sequence[float], deadline: float) -> Iterator[None]:
        """Return the steps of one short, cool search that prefers to evict nodes of high x."""
        pairs = zip(self._eviction_scores, x, strict=True)
        self._eviction_scores = [score * (_POLISH_OFFSET - value) for score, value in pairs]
        if not self._best_cost:
            return iter(())
        return self._cool(_COLD, _POLISH_SWEEPS * len(self.best), deadline)

    def steps(self, deadline: float) -> Iterator[None]:
        """Search until the caller stops or the cost is 0. `best` may change in each step."""
        taken = greedy.by_degree(self._part.neighbours, self._costs, lambda: monotonic() > deadline)
        if taken is not None:
            yield
            self.offer(greedy.minimal(self._part, taken))
        sweeps = _FIRST_SWEEPS
        while self._best_cost:
            yield
            began, heat = monotonic(), 0.0
            if sweeps > _FIRST_SWEEPS:
                heat = _HOT * min(sweeps / _SWEEPS_FOR_FULL_HEAT, 1) ** _HEAT_EXPONENT
            yield from self._cool(heat, int(sweeps * len(self.best)), deadline)
            spent, left = monotonic() - began, deadline - monotonic()
            if _ROOM_TO_GROW * spent < left:
                sweeps *= _GROWTH
            else:
                sweeps *= max(left / max(spent, _LEAST_SECONDS), _LEAST_GROWTH)
            sweeps = min(sweeps, _MOST_SWEEPS)

    def _cool(self, heat: float, moves: int, deadline: float) -> Iterator[None]:
        """Cool linearly from `heat`, over so many moves or until the deadline if that is sooner."""
        self._removed = list(self.best)
        self._forest = DynamicForest(self._part.neighbours, self._removed)
        self._cost = self._best_cost
        mean_cost = fmean(self._costs[v] for v in self._removed)
        final_heat = min(_COLD, heat / 2)
        began, done = monotonic(), 0
        seconds = max(deadline - began, _LEAST_SECONDS)
        while self._removed:
            progress = max(done / max(moves, 1), (monotonic() - began) / seconds)
            if progress >= 1:
                break
            temperature = 0.0
            if progress < _QUENCH_FROM:
                temperature = mean_cost * (heat + (final_heat - heat) * progress)
            for _ in range(min(_MOVES_PER_STEP, len(self._removed))):
                # Drawing the allowed rise first lets a move give up as soon as it is too costly.
                self._move(allowed_rise=-temperature * log(1 - self._random()))
                done += 1
            yield

    def _save_best(self) -> None:
        if self._best_is_current:
            self._best, self._best_is_current = list(self._removed), False

    def _move(self, allowed_rise: float) -> None:
        """Put a random removed node back, unless its evictions raise the cost by too much."""
        forest, costs, removed = self._forest, self._costs, self._removed
        if not removed:
            return
        position = int(self._random() * len(removed))
        v = removed[position]
        rise, evicted = -costs[v], list[int]()
        attachments = forest.attachments(v)
        while conflicts := forest.conflicts(attachments):
            victims = [self._choose_eviction(conflict) for conflict in conflicts]
            rise += sum([costs[w] for w in victims])
            if rise > allowed_rise:
                for w in reversed(evicted):
                    forest.add(w, forest.attachments(w))
                return
            for w in victims:
                forest.remove(w)
            evicted += victims
            attachments = forest.attachments(v)
        forest.add(v, attachments)
        if rise > 0:  # `removed` may be the only copy of the best state, and is about to change.
            self._save_best()
        removed[position] = removed[-1]
        removed.pop()
        removed += evicted
        self._cost += rise
        if self._cost < self._best_cost:
            self._best_cost, self._best_is_current = self._cost, True

    def _choose_eviction(self, conflict: Attachments) -> int:
        """Return the better of two random nodes of the diamond that these edges would close."""
        random = self._random
        if len(conflict) == 2:
            options = self._forest.path(conflict)
        elif random() < _MEETING_POINT_CHANCE:
            options = [meeting for _, meeting in conflict[1:]]
        else:
            options = [end for end, _ in conflict]
        one, other = options[int(random() * len(options))], options[int(random() * len(options))]
        return one if self._eviction_scores[one] <= self._eviction_scores[other] else other
