"""Simulated annealing on hitting sets.

A move puts one removed vertex back, and takes out a vertex of each diamond that this closes.
"""

from collections.abc import Callable, Iterator, Sequence
from math import log
from random import Random
from statistics import fmean
from time import monotonic

from core.cacti import CactusForest
from core.events import Exact
from core.improve.forest import Entries, LivingForest
from core.improve.greedy import by_degree
from core.problem import Instance

_RESOLUTION = 2**40
_HOT, _COLD = 0.30, 0.11
"""Temperatures, in typical costs of a removed vertex."""
_SWEEPS_TO_HEAT = 400
"""With fewer moves than this for each removed vertex, there is no time to cool from _HOT."""
_BATCH = 32


def cheaper_answers(
    instance: Instance, start: Sequence[int], deadline: float, stop: Callable[[], bool]
) -> Iterator[list[int]]:
    """Hitting sets that are worth a look, a few in all. The caller compares their exact costs."""
    top = max(instance.costs) or Exact(1)
    scaled = {cost: int(cost * _RESOLUTION / top) for cost in set(instance.costs)}
    costs = [scaled[cost] for cost in instance.costs]
    neighbours = instance.neighbours()
    if not stop() and (taken := by_degree(neighbours, costs, stop)) is not None:
        greedy = _minimal(neighbours, taken, stop)
        if sum(costs[v] for v in greedy) < sum(costs[v] for v in start):
            yield (start := greedy)
    if stop():
        return
    walk, sweeps = _Walk(neighbours, costs, start), 4.0
    while not stop() and walk.removed:
        began, moves = monotonic(), sweeps * len(walk.removed)
        heat = _HOT * min(sweeps / _SWEEPS_TO_HEAT, 1) ** 0.25 if sweeps > 4 else 0
        if walk.cool(heat, int(moves), deadline, stop):
            yield walk.best
        # Each cooling is longer than the last, and the last one takes all the time that is left.
        spent, left = monotonic() - began, deadline - monotonic()
        sweeps *= 3 if 12 * spent < left else max(left / max(spent, 1e-6), 0.1)


def _minimal(neighbours: list[list[int]], chosen: list[int], stop: Callable[[], bool]) -> list[int]:
    forest, taken = CactusForest(neighbours), set(chosen)
    rest = (v for v in range(len(neighbours)) if v not in taken)
    for count, v in enumerate(rest):
        if not count % 256 and stop():
            return chosen
        forest.try_add(v)
    return [v for v in reversed(chosen) if stop() or not forest.try_add(v)]


class _Walk:
    def __init__(self, neighbours: list[list[int]], costs: list[int], start: Sequence[int]) -> None:
        self._neighbours, self._costs = neighbours, costs
        self._prices = [
            cost / (len(near) or 1) for cost, near in zip(costs, neighbours, strict=True)
        ]
        self._random = Random(0).random
        self.best = list(start)
        self._least = sum(costs[v] for v in start)
        self._typical = fmean(costs[v] for v in start) if start else 0
        self._restart()

    def _restart(self) -> None:
        self.removed = list(self.best)
        self._forest = LivingForest(self._neighbours, self.removed)
        self._cost = self._least
        self._unsaved = False
        """Whether this state is as cheap as `_least`, which `best` is not yet."""

    def cool(self, heat: float, moves: int, deadline: float, stop: Callable[[], bool]) -> bool:
        """Tells whether `best` has become cheaper."""
        before, began, done = self._least, monotonic(), 0
        if self._cost > self._least and heat < _HOT:
            self._restart()
        cold = min(_COLD, heat / 2)
        while not stop() and self.removed:
            share = max(done / max(moves, 1), (monotonic() - began) / max(deadline - began, 1e-9))
            if share >= 1:
                break
            temperature = self._typical * (heat + (cold - heat) * share) * (share < 0.97)
            for _ in range(min(_BATCH, len(self.removed))):
                self._move(-temperature * log(1 - self._random()))
                done += 1
        self._save()
        return self._least < before

    def _save(self) -> None:
        if self._unsaved:
            self.best, self._unsaved = list(self.removed), False

    def _move(self, tolerance: float) -> None:
        forest, costs, removed = self._forest, self._costs, self.removed
        if not removed:
            return
        v = removed[position := int(self._random() * len(removed))]
        change, evicted = -costs[v], list[int]()
        while conflicts := forest.conflicts(components := forest.survey(v)):
            victims = [self._victim(entries) for entries in conflicts]
            change += sum([costs[w] for w in victims])
            if change > tolerance:
                for w in reversed(evicted):
                    forest.add(w, forest.survey(w))
                return
            for w in victims:
                forest.remove(w)
            evicted += victims
        forest.add(v, components)
        if change > 0:
            self._save()
        removed[position] = removed[-1]
        removed[-1:] = evicted
        self._cost += change
        if self._cost < self._least:
            self._least, self._unsaved = self._cost, True

    def _victim(self, entries: Entries) -> int:
        """The better of two vertices of a diamond. Where ways up meet, one may break several."""
        random = self._random
        if len(entries) == 2:
            options = self._forest.path(entries)
        elif random() < 0.6:
            options = [meeting for _, meeting in entries[1:]]
        else:
            options = [end for end, _ in entries]
        one, other = options[int(random() * len(options))], options[int(random() * len(options))]
        return one if self._prices[one] <= self._prices[other] else other
