"""Which vertices a picture has where not all fit. No choice takes a pass over a large graph."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import filterfalse, islice

from core.events import Label
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, around, induced
from tracer.state.blocks import components
from tracer.state.graph import Neighbours

_SMALL_SUPPORT = 10
_SAMPLE = 150
_EVERY_ROLE = 2000
"""So many vertices can each be asked for their role."""
_HUB = 200


def small_support(moment: Moment) -> list[Label]:
    """The vertices of the support, if they are so few that every excerpt should have them."""
    if moment.support is None or moment.support.all_of_h:
        return []
    members = Moment(moment.replay, moment.support.state.seq).subjects
    return members if len(members) <= _SMALL_SUPPORT else []


def neighbourhood(moment: Moment, needed: Sequence[Label], most: int) -> Neighbours:
    """While the loop runs, a removed vertex is not there merely as a neighbour."""
    index = moment.replay.history
    ahead = [] if small_support(moment) else moment.ahead(most // 3)
    seeds = dict.fromkeys([*needed, *ahead])

    def near(v: Label) -> Iterable[Label]:
        some = islice(index.neighbours[v], _HUB)
        return some if moment.after_loop else filterfalse(moment.removed, some)

    most = max(most, min(len(set(needed)), 2 * _SMALL_SUPPORT))
    return induced(index.neighbours, around(near, seeds, most))


def branch_vertices(moment: Moment, seeds: Sequence[Label], most: int) -> list[Label]:
    """Those nearest to the seeds in the reduced graph."""
    state, index = moment.state, moment.replay.history

    def near(v: Label) -> Iterable[Label]:
        plain = state.role(v) != "branch" or len(index.neighbours[v]) > _HUB
        return index.neighbours[v] if plain else state.reduced_neighbours(v)

    def is_branch(v: Label) -> bool:
        return state.role(v) == "branch"

    if len(index.labels) <= max(most, _EVERY_ROLE):
        every = list(filter(is_branch, index.labels))
        if len(every) <= most:
            return every
        seeds = seeds or every[:1]
    seeds = [*seeds[: most // 3 + 1], *moment.ahead(most // 3)] or index.labels[:1]
    return around(near, seeds, most, is_branch)


class Cacti:
    """The cacti near some seeds. Those of the `needed` vertices come first."""

    def __init__(
        self,
        graph: Neighbours,
        present: Callable[[Label], bool],
        needed: Sequence[Label],
        seeds: Sequence[Label],
    ) -> None:
        self._needed = list(dict.fromkeys(filter(present, needed)))
        self._graph, self._present = graph, present
        self._seeds, self._size = [*needed, *seeds], _SAMPLE + len(needed)

    @cached_property
    def _sample(self) -> Neighbours:
        """Not searched for until an excerpt is wanted: the last one often serves again."""
        near = around(self._graph.__getitem__, self._seeds, self._size, self._present)
        return induced(self._graph, near)

    @cached_property
    def _shortest_cycle_at(self) -> dict[Label, list[Label]]:
        cycles = sorted(Blocks(self._sample).cycles, key=len)
        return {v: cycle for cycle in reversed(cycles) for v in cycle}

    def of_the_needed(self, most: int) -> Neighbours:
        return induced(self._sample, self._grown(self._needed, most))

    def the_best(self, most: int) -> Neighbours:
        """A cycle is shown whole where it can be. Lone vertices say little, so they come last."""
        chosen = self._grown(self._needed, most)
        shortest = self._shortest_cycle_at
        by_cycles = sorted(
            components(self._sample),
            key=lambda part: (-sum(v in shortest for v in part), -len(part)),
        )
        for part in by_cycles:
            if (room := most - len(chosen)) >= min(len(part), 4) and not set(part) & set(chosen):
                cycles = (shortest[v] for v in part if v in shortest)
                chosen += self._grown(min(cycles, key=len, default=part[:1]), room)[:room]
        return induced(self._sample, chosen)

    def _grown(self, seeds: Sequence[Label], most: int) -> list[Label]:
        """Vertices on cycles are reached before the others."""
        sample, on_cycles = self._sample, self._shortest_cycle_at
        most = max(most, min(len(seeds), 2 * _SMALL_SUPPORT))
        return around(lambda v: sorted(sample[v], key=lambda w: w not in on_cycles), seeds, most)
