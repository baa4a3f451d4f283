"""Making a graph as small as a condition allows."""

from collections.abc import Callable, Iterator

from core.events import Exact
from core.problem import Instance
from tracer.hunt import edits

_ONE = Exact(1)


class Shrinker:
    """`best` always meets the condition, so the work may be broken off at any time.

    In the end it is locally minimal: it fails without any one vertex or edge, with any one edge
    contracted, and with any one cost made simpler.
    """

    def __init__(self, instance: Instance, holds: Callable[[Instance], bool]) -> None:
        self.best = instance
        self.tries = 0
        self._holds = holds

    def run(self) -> Instance:
        before = None
        while self.best is not before:
            before = self.best
            self._delete(lambda: len(self.best.labels), edits.without_vertices)
            self._delete(lambda: len(self.best.edges), edits.without_edges)
            self._contract()
            self._simplify_costs()
        return self.best

    def _try(self, candidate: Instance) -> bool:
        self.tries += 1
        if holds := self._holds(candidate):
            self.best = candidate
        return holds

    def _delete(
        self, count: Callable[[], int], without: Callable[[Instance, range], Instance]
    ) -> None:
        """Halves first, then quarters, down to one at a time."""
        for power in reversed(range(count().bit_length())):
            start = 0
            while start < count():
                if not self._try(without(self.best, range(start, start + 2**power))):
                    start += 2**power

    def _contract(self) -> None:
        position = 0
        while position < len(self.best.edges):
            u, v = self.best.edges[position]
            position += not any(
                self._try(edits.contracted(self.best, *ends)) for ends in ((u, v), (v, u))
            )

    def _simplify_costs(self) -> None:
        """Vertices of one cost move together first, which keeps their ties."""
        alike: dict[Exact, list[int]] = {}
        for v, cost in enumerate(self.best.costs):
            alike.setdefault(cost, []).append(v)
        if len(alike) > 1 and self._try(
            edits.repriced(self.best, dict.fromkeys(range(len(self.best.costs)), _ONE))
        ):
            return
        for group in [
            *(each for each in alike.values() if each[1:]),
            *([v] for v in range(len(self.best.costs))),
        ]:
            while any(
                self._try(edits.repriced(self.best, dict.fromkeys(group, cost)))
                for cost in simpler(self.best.costs[group[0]])
            ):
                pass


def simpler(cost: Exact) -> Iterator[Exact]:
    """1 is the simplest cost, and a smaller whole number is simpler than a larger or a fraction."""
    if cost != 1:
        yield _ONE
    whole = int(cost)
    if cost != whole:
        yield from (Exact(near) for near in (whole, whole + 1) if near != 1)
    else:
        steps = (whole - (whole >> shift) for shift in range(1, whole.bit_length()))
        yield from (Exact(near) for near in steps if near > 1)
