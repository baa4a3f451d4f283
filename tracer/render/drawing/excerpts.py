"""The choice of vertices for a picture when the whole graph does not fit.

An excerpt starts from seeds, which are the vertices that the current event and the next few name,
and grows by a bounded breadth-first search. No choice takes a pass over a large graph unless its
caller allows that, so stepping through a trace stays quick.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import filterfalse, islice

from core.events import Label
from tracer.replay.index.history import NEVER
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.subgraphs import Blocks, induced, vertices_around
from tracer.state.blocks import components
from tracer.state.graph import Neighbours

_MAX_SMALL_SUPPORT = 10
"""A support that names at most this many vertices is part of every excerpt of the input."""
_MAX_REQUIRED = 20
"""An excerpt exceeds its size, up to this many vertices, to hold those that are required."""
_CACTI_SAMPLE_SIZE = 150
"""An excerpt of the cacti is chosen from this many vertices, besides the required ones."""
_MIN_CACTUS_SIZE = 4
"""A further cactus is added only if all of it, or at least this many vertices, can be shown."""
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


def excerpt_around(graph: Neighbours, seeds: Sequence[Label], size: int) -> Neighbours:
    """Return the subgraph on about `size` vertices: the first seeds, and those nearest to them."""
    size = max(size, min(len(seeds), _MAX_REQUIRED))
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
    """A sample of the cacti near some seeds, from which excerpts of any size can be chosen.

    Large cacti may be nearly all bridges. So if there is no cycle near the seeds, the shortest ones
    among the first `reach` vertices of the graph are added to the sample.
    """

    def __init__(
        self,
        graph: Neighbours,
        in_cacti: Callable[[Label], bool],
        required: Sequence[Label],
        seeds: Sequence[Label],
        reach: int = NEVER,
    ) -> None:
        self._graph = graph
        self._in_cacti = in_cacti
        self._required = list(dict.fromkeys(filter(in_cacti, required)))
        self._seeds = [*required, *seeds]
        self._sample_size = _CACTI_SAMPLE_SIZE + len(required)
        self._reach = reach

    @cached_property
    def _sample(self) -> Neighbours:
        """The sampled subgraph. It is found on demand, since the last excerpt is often reused."""
        vertices = vertices_around(
            self._graph.__getitem__, self._seeds, self._sample_size, self._in_cacti
        )
        sample = induced(self._graph, vertices)
        if Blocks(sample).cycles or not (on_cycles := self._on_shortest_cycles()):
            return sample
        size = len(on_cycles) + _CACTI_SAMPLE_SIZE
        around = vertices_around(self._graph.__getitem__, on_cycles, size, self._in_cacti)
        return induced(self._graph, [*vertices, *around])

    def _on_shortest_cycles(self) -> list[Label]:
        """Return the vertices of the shortest cycles within reach, about enough for a sample."""
        within_reach = filter(self._in_cacti, list(islice(self._graph, self._reach)))
        found: list[Label] = []
        for cycle in sorted(Blocks(induced(self._graph, within_reach)).cycles, key=len):
            if len(found) + len(cycle) > _CACTI_SAMPLE_SIZE:
                break
            found += cycle
        return found

    @cached_property
    def _shortest_cycle_at(self) -> dict[Label, list[Label]]:
        cycles = sorted(Blocks(self._sample).cycles, key=len)
        return {v: cycle for cycle in reversed(cycles) for v in cycle}

    def around_required(self, size: int) -> Neighbours:
        """Return an excerpt of only those cacti that contain a required vertex."""
        return induced(self._sample, self._grow(self._required, size))

    def most_informative(self, size: int) -> Neighbours:
        """Return an excerpt around the required vertices, filled up with other cacti.

        Cacti with many vertices on cycles come first, and each starts from its shortest cycle.
        """
        chosen = self._grow(self._required, size)
        cycle_at = self._shortest_cycle_at
        cacti = sorted(
            components(self._sample),
            key=lambda cactus: (-sum(v in cycle_at for v in cactus), -len(cactus)),
        )
        for cactus in cacti:
            spare = size - len(chosen)
            if spare >= min(len(cactus), _MIN_CACTUS_SIZE) and set(cactus).isdisjoint(chosen):
                cycles = (cycle_at[v] for v in cactus if v in cycle_at)
                seeds = min(cycles, key=len, default=cactus[:1])
                chosen += self._grow(seeds, spare)[:spare]
        return induced(self._sample, chosen)

    def _grow(self, seeds: Sequence[Label], size: int) -> list[Label]:
        """Return about `size` vertices around the seeds, preferring those on cycles."""
        sample, on_cycles = self._sample, self._shortest_cycle_at
        size = max(size, min(len(seeds), _MAX_REQUIRED))
        return vertices_around(
            lambda v: sorted(sample[v], key=lambda w: w not in on_cycles), seeds, size
        )
