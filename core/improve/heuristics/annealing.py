"""Simulated annealing on hitting sets.

A move puts one removed vertex back, and takes out a vertex of each diamond that this closes.
"""

from collections.abc import Iterator, Sequence
from math import log
from random import Random
from statistics import fmean
from time import monotonic

from core.improve.heuristics import greedy
from core.improve.heuristics.dynamic_forest import Entries, LivingForest
from core.improve.parts import Part

_RESOLUTION = 2**40
_HOT, _COLD = 0.30, 0.11
"""Temperatures, in typical costs of a removed vertex."""
_SWEEPS_TO_HEAT = 400
"""With fewer moves than this for each removed vertex, there is no time to cool from _HOT."""
_MOST_SWEEPS = 20_000
_BATCH = 32


class Walk:
    """On one part. Its costs are rounded, so the caller compares answers again exactly."""

    def __init__(self, part: Part, start: Sequence[int]) -> None:
        top = max(part.costs) or part.unit
        scaled = {cost: int(cost * _RESOLUTION / top) for cost in set(part.costs)}
        self._part, self._neighbours = part, part.neighbours
        self._costs = [scaled[cost] for cost in part.costs]
        self._prices = [
            cost / len(near) for cost, near in zip(self._costs, part.neighbours, strict=True)
        ]
        self._random = Random(0).random
        self._best = list(start)
        self._least = self._cost = sum(self._costs[v] for v in start)
        self._unsaved = False
        """Whether this state is as cheap as `_least`, which `_best` is not yet."""

    @property
    def best(self) -> list[int]:
        self._save()
        return self._best

    def offer(self, chosen: Sequence[int]) -> None:
        if (cost := sum(self._costs[v] for v in chosen)) < self._least:
            self._best, self._least, self._unsaved = list(chosen), cost, False

    def polish(self, x: Sequence[float], deadline: float) -> Iterator[None]:
        """A short, cool walk that takes out of a diamond what the LP's solution x takes."""
        self._prices = [price * (1.2 - share) for price, share in zip(self._prices, x, strict=True)]
        return self._cool(_COLD, 12 * len(self.best), deadline) if self._least else iter(())

    def steps(self, deadline: float) -> Iterator[None]:
        """Each is short. `best` may have changed after any."""
        if (
            taken := greedy.by_degree(self._neighbours, self._costs, lambda: monotonic() > deadline)
        ) is not None:
            yield
            self.offer(greedy.minimal(self._part, taken))
        sweeps = 4.0
        while self._least:
            yield
            began, heat = (
                monotonic(),
                _HOT * min(sweeps / _SWEEPS_TO_HEAT, 1) ** 0.25 * (sweeps > 4),
            )
            yield from self._cool(heat, int(sweeps * len(self.best)), deadline)
            # Each cooling is longer than the last, and the last takes all the time that is left.
            spent, left = monotonic() - began, deadline - monotonic()
            sweeps *= 3 if 12 * spent < left else max(left / max(spent, 1e-6), 0.1)
            sweeps = min(sweeps, _MOST_SWEEPS)

    def _cool(self, heat: float, moves: int, deadline: float) -> Iterator[None]:
        self.removed = list(self.best)
        self._forest = LivingForest(self._neighbours, self.removed)
        self._cost, typical = self._least, fmean(self._costs[v] for v in self.removed)
        began, done, cold = monotonic(), 0, min(_COLD, heat / 2)
        while self.removed:
            share = max(done / max(moves, 1), (monotonic() - began) / max(deadline - began, 1e-9))
            if share >= 1:
                break
            temperature = typical * (heat + (cold - heat) * share) * (share < 0.97)
            for _ in range(min(_BATCH, len(self.removed))):
                self._move(-temperature * log(1 - self._random()))
                done += 1
            yield

    def _save(self) -> None:
        if self._unsaved:
            self._best, self._unsaved = list(self.removed), False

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
