"""The choice of vertices for a picture when the whole graph does not fit.

An excerpt starts from seeds, which are the vertices that the current event and the next few name,
and grows by a bounded breadth-first search. No choice takes a pass over a large graph unless its
caller allows that, so stepping through a trace stays quick.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from heapq import nsmallest
from itertools import chain, filterfalse, islice

from core.events import Label
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced, vertices_around
from tracer.state.blocks import components
from tracer.state.graph import Neighbours

_MAX_SMALL_SUPPORT = 10
"""A support that names at most this many vertices is part of every excerpt of the input."""
_MAX_REQUIRED = 20
"""An excerpt exceeds its size, up to this many vertices, to hold those that are required."""
_MAX_CYCLE_LENGTH = 100
"""The same for the vertices of one cycle, which are easy to draw."""
_CACTI_SAMPLE_SIZE = 150
"""The cacti are searched for cycles near the seeds as far as this many further vertices."""
_REQUIRED_SHARE, _CYCLE_SHARE = 0.3, 0.8
"""Of an excerpt of the cacti, the surroundings of the required vertices take at most the first
share. Cycles fill it up to the second, which leaves room for some of what hangs from them."""
_MAX_CYCLES = 2000
"""An excerpt chooses among this many of the shortest cycles."""
_MAX_SCANNED = 2000
"""A graph of up to this many vertices is scanned in full for its branch vertices."""
_HUB_DEGREE = 200
"""A vertex with more neighbours is a hub. A search does not go through all of them."""


def small_support(moment: Moment) -> list[Label]:
    """Return the vertices that the current support names if they are few, and else none."""
    if moment.support is None or moment.support.all_of_h:
        return []
    members = Moment(moment.replay, moment.support.state.seq).subjects
    return members if len(members) <= _MAX_SMALL_SUPPORT else []


def input_excerpt(moment: Moment, required: Sequence[Label], size: int) -> Neighbours:
    """Return a subgraph of the input with about `size` vertices around the required ones.

    During the main loop, a removed vertex appears only as a seed, and never as a mere neighbour.
    """
    graph = moment.replay.history.neighbours
    upcoming = [] if small_support(moment) else moment.upcoming_vertices(size // 3)
    seeds = dict.fromkeys([*required, *upcoming])

    def neighbours(v: Label) -> Iterable[Label]:
        first_few = islice(graph[v], _HUB_DEGREE)
        return first_few if moment.after_loop else filterfalse(moment.removed, first_few)

    size = max(size, min(len(set(required)), _MAX_REQUIRED))
    return induced(graph, vertices_around(neighbours, seeds, size))


def excerpt_around(
    graph: Neighbours, seeds: Sequence[Label], size: int, *, is_cycle: bool = False
) -> Neighbours:
    """Return the subgraph on about `size` vertices: the first seeds, and those nearest to them."""
    size = max(size, min(len(seeds), _MAX_CYCLE_LENGTH if is_cycle else _MAX_REQUIRED))
    return induced(graph, vertices_around(graph.__getitem__, seeds or islice(graph, 1), size))


def nearest_branch_vertices(moment: Moment, seeds: Sequence[Label], size: int) -> list[Label]:
    """Return up to `size` branch vertices that are nearest to the seeds in the reduced graph."""
    state, history = moment.state, moment.replay.history

    def is_branch(v: Label) -> bool:
        return state.role(v) == "branch"

    def neighbours(v: Label) -> Iterable[Label]:
        if is_branch(v) and len(history.neighbours[v]) <= _HUB_DEGREE:
            return state.reduced_neighbours(v)
        return history.neighbours[v]

    if len(history.labels) <= max(size, _MAX_SCANNED):
        all_branch = list(filter(is_branch, history.labels))
        if len(all_branch) <= size:
            return all_branch
        seeds = seeds or all_branch[:1]
    seeds = [*seeds[: size // 3 + 1], *moment.upcoming_vertices(size // 3)] or history.labels[:1]
    return vertices_around(neighbours, seeds, size, is_branch)


class CactiSample:
    """Chooses excerpts of any size from the cacti.

    Large cacti may be nearly all bridges, so the vertices around an event seldom close a cycle. An
    excerpt therefore takes whole cycles: those near the seeds, and those that `far_cycles` returns.
    Nothing is computed until an excerpt is asked for, since the last one is often reused.
    """

    def __init__(
        self,
        graph: Neighbours,
        in_cacti: Callable[[Label], bool],
        required: Sequence[Label],
        seeds: Sequence[Label],
        far_cycles: Callable[[], Iterable[list[Label]]],
    ) -> None:
        self._graph = graph
        self._in_cacti = in_cacti
        self._required = list(dict.fromkeys(filter(in_cacti, required)))
        self._seeds = [*required, *seeds]
        self._sample_size = _CACTI_SAMPLE_SIZE + len(required)
        self._far_cycles = far_cycles

    @cached_property
    def _near(self) -> Neighbours:
        """The subgraph of the cacti near the seeds."""
        neighbours, size = self._graph.__getitem__, self._sample_size
        return induced(self._graph, vertices_around(neighbours, self._seeds, size, self._in_cacti))

    @cached_property
    def _near_cycles(self) -> list[list[Label]]:
        return sorted(Blocks(self._near).cycles, key=len)

    @cached_property
    def _cycles(self) -> list[list[Label]]:
        """The cycles in order: those at a required vertex, large clusters of them, short ones."""
        far = nsmallest(_MAX_CYCLES, self._far_cycles(), key=len)
        far = [cycle for cycle in far if all(map(self._in_cacti, cycle))]
        cycles = list({frozenset(cycle): cycle for cycle in self._near_cycles + far}.values())
        clusters = components(induced(self._graph, chain.from_iterable(cycles)))
        cluster_of = {v: number for number, cluster in enumerate(clusters) for v in cluster}
        cycles_in = Counter(cluster_of[cycle[0]] for cycle in cycles)
        required = set(self._required)

        def rank(cycle: list[Label]) -> tuple[bool, int, int, int]:
            cluster = cluster_of[cycle[0]]
            in_company = cycles_in[cluster] > 1
            return required.isdisjoint(cycle), -cycles_in[cluster], cluster * in_company, len(cycle)

        return sorted(cycles, key=rank)

    def around_required(self, size: int) -> Neighbours:
        """Return an excerpt of only those cacti that contain a required vertex."""
        return induced(self._graph, self._around_required(size))

    def most_informative(self, size: int) -> Neighbours:
        """Return the required vertices, as many whole cycles as fit, and what surrounds both."""
        chosen = dict.fromkeys(self._around_required(int(_REQUIRED_SHARE * size)))
        room = size  # The first cycle may take all of it.
        for cycle in self._cycles:
            if len(chosen) + sum(v not in chosen for v in cycle) <= room:
                chosen |= dict.fromkeys(cycle)
                room = int(_CYCLE_SHARE * size)

        def neighbours(v: Label) -> Iterable[Label]:
            return filter(self._in_cacti, islice(self._graph[v], _HUB_DEGREE))

        size = max(size, len(chosen))
        chosen = dict.fromkeys(vertices_around(neighbours, chosen, size))
        for cactus in sorted(components(self._near), key=len, reverse=True):
            if len(chosen) < size and chosen.keys().isdisjoint(cactus):
                chosen |= dict.fromkeys(vertices_around(neighbours, cactus[:1], size - len(chosen)))
        return induced(self._graph, chosen)

    def _around_required(self, size: int) -> list[Label]:
        """Return about `size` vertices around the required ones, preferring those on cycles."""
        near, on_cycles = self._near, set(chain.from_iterable(self._near_cycles))
        size = max(size, min(len(self._required), _MAX_REQUIRED))
        return vertices_around(
            lambda v: sorted(near[v], key=lambda w: w not in on_cycles), self._required, size
        )
