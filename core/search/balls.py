"""Searches that meet in the middle. The cheaper side grows, so a hub's neighbours stay unlisted."""

from collections.abc import Collection, Iterable, Iterator, Set
from itertools import chain

from core.graph.reduced import ReducedGraph

_HUB = 200


class _Ball:
    """The vertices around some centres, level by level, in the graph without `barred`."""

    __slots__ = ("_degree", "_near", "effort", "levels", "seen")

    def __init__(self, graph: ReducedGraph, centres: set[int], barred: Iterable[int]) -> None:
        self._near, self._degree = graph.adjacency.__getitem__, graph.degree.__getitem__
        self.levels = [centres]
        self.seen = set(barred)
        self.effort = sum(map(self._degree, centres))
        """How many neighbours the next level has to list."""

    def grow(self) -> set[int]:
        level: set[int] = set()
        level.update(*map(self._near, self.levels[-1]))
        level -= self.seen
        self.seen |= level
        self.levels.append(level)
        self.effort = sum(map(self._degree, level))
        return level

    def touch(self, others: Set[int]) -> set[int]:
        """Grow for the last time, and only into `others`."""
        rim = map(self._near, self.levels[-1])
        if self.effort < _HUB:
            level = set(filter(others.__contains__, chain.from_iterable(rim)))
        else:
            level = set().union(*[near.keys() & others for near in rim])
        self.levels.append(level := level - self.seen)
        return level

    def leading_to(self, targets: set[int]) -> set[int]:
        """The vertices on walks from a centre to `targets` that are no longer than the radius."""
        found = reach = targets
        for radius in reversed(range(1, len(self.levels) - 1)):
            inner = set().union(*self.levels[1 : radius + 1])
            reach = (reach & inner).union(*(self._near(w).keys() & inner for w in reach))
            found = found | reach
        return found

    def path_to(self, target: int) -> list[int]:
        """A shortest one, without its centre."""
        depth = next(depth for depth, level in enumerate(self.levels) if target in level)
        path = [target]
        for level in reversed(self.levels[1:depth]):
            path.append(min(self._near(path[-1]).keys() & level))
        return path


def corridors(graph: ReducedGraph, u: int, v: int, longest: int) -> Iterator[set[int] | None]:
    """For each length from 3 to `longest`, the vertices of all cycles through uv up to that length.

    A set may have other vertices too, and is empty if there is no such cycle. None stands for the
    whole graph, and comes where the cycles run through a hub.
    """
    adjacency = graph.adjacency
    if len(adjacency[u]) > _HUB or len(adjacency[v]) > _HUB:
        yield from [None] * (longest - 2)
        return
    small, large = _Ball(graph, {u}, (u, v)), _Ball(graph, {v}, (u, v))
    middle = small.grow() & large.grow()
    yield None if middle else middle
    for length in range(4, longest + 1):
        if large.effort < small.effort:
            small, large = large, small
        if small.effort > _HUB and any(len(adjacency[w]) > _HUB for w in middle):
            yield from [None] * (longest + 1 - length)
            return
        middle |= small.grow() & large.seen if length < longest else small.touch(large.seen)
        yield small.leading_to(middle) | large.leading_to(middle) | {u, v} if middle else middle


def ear(graph: ReducedGraph, cycle: Collection[int], longest: int) -> list[int] | None:
    """The inner vertices of a path of 2 to `longest` edges between two vertices of a cycle."""
    adjacency = graph.adjacency
    *ends, _ = rest = sorted(cycle, key=lambda v: len(adjacency[v]))
    for count, end in enumerate(ends, 1):
        small, large = _Ball(graph, {end}, cycle), _Ball(graph, set(rest[count:]), cycle)
        for length in range(1, longest + 1):
            if large.effort < small.effort:
                small, large = large, small
            # The last step reaches the other ball, or, if that has not grown, one of its centres.
            if len(large.levels) == 1:
                level = small.levels[-1] if length > 1 else ()
                if met := {w for w in level if adjacency[w].keys() & large.levels[0]}:
                    return small.path_to(min(met))
                small.grow()
            elif (
                met := (small.grow() if length < longest else small.touch(large.seen)) & large.seen
            ):
                return small.path_to(min(met)) + large.path_to(min(met))
    return None


def around_edge(
    graph: ReducedGraph, u: int, v: int, marked: Set[int], reach: int
) -> list[list[set[int]]]:
    """For each end of the edge, the marked vertices at each distance. The radii sum to `reach`."""
    small, large = _Ball(graph, {u}, (u, v)), _Ball(graph, {v}, (u, v))
    for left in reversed(range(reach)):
        if large.effort < small.effort:
            small, large = large, small
        if left:
            small.grow()
    small.touch(marked)
    return [[set(marked & level) for level in ball.levels] for ball in (small, large)]
