"""The three algorithms of Fiorini, Joret and Pietropaoli, "Hitting Diamonds and Growing Cacti"."""

from collections.abc import Callable
from typing import get_args

from core.events import Algorithm, Event, Exact, Shaving
from core.graph.cacti import CactusForest
from core.graph.journal import Cursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import Mirror
from core.graph.search.breadth_first import BreadthFirstSearch
from core.graph.search.small_diamonds import SmallDiamondSearch
from core.graph.shaving import reduce
from core.primal_dual.blended import BlendedSeries
from core.primal_dual.dual import Dual, Raise
from core.primal_dual.recorder import Recorder
from core.primal_dual.series import InequalityUpdate
from core.primal_dual.sparsity import SparsitySeries
from core.primal_dual.support import Support, agree_with_list, support_of
from core.primal_dual.triples import TripleList
from core.problem import Answer, Instance

EXACT_SHAVING_LIMIT = 500
"""By default, shaving is exact up to this many vertices: it costs a pass in each iteration."""

Progress = Callable[[str, int, int], object]
"""Is told the name of a stage, how much of it is done, and how much there is."""


def no_progress(stage: str, done: int, total: int) -> None:
    """Tell nobody."""


def require_supported(instance: Instance, algorithm: Algorithm, shaving: Shaving | None) -> None:
    """Raise ValueError unless `solve` can run with these arguments."""
    if algorithm not in get_args(Algorithm):
        raise ValueError(f"unknown algorithm {algorithm!r}: choose 'nine', 'log' or 'unweighted'")
    if shaving not in (None, *get_args(Shaving)):
        raise ValueError(f"unknown shaving {shaving!r}: choose 'exact' or 'lazy'")
    if algorithm == "unweighted":
        for label, cost in zip(instance.labels, instance.costs, strict=True):
            if cost != instance.costs[0]:
                raise ValueError(
                    f"the algorithm 'unweighted' needs equal costs, but {instance.labels[0]!r} "
                    f"costs {instance.costs[0]} and {label!r} costs {cost}: use 'nine' or 'log'"
                )


def solve(
    instance: Instance,
    emit: Callable[[Event], object],
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    progress: Progress = no_progress,
) -> Answer:
    """The paper's run as a whole trace, with no improvement."""
    record = Recorder(instance, emit)
    record.finish(answer := run(instance, record, algorithm, shaving, progress))
    return answer


def run(
    instance: Instance,
    record: Recorder,
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    progress: Progress = no_progress,
) -> Answer:
    """Find a set of vertices that hits every diamond, recording each step as it is taken.

    The cost is at most 9 (`nine`), 12 log n + 16 (`log`) or 6 log n + 8 (`unweighted`) times the
    lower bound, with logarithms to the base 3/2. These are the paper's Algorithms 3, 2 and 1.
    """
    require_supported(instance, algorithm, shaving)
    if shaving is None:
        shaving = "exact" if len(instance.labels) <= EXACT_SHAVING_LIMIT else "lazy"
    state = Run(instance, record, algorithm, shaving, progress)
    return state.unweighted() if algorithm == "unweighted" else state.primal_dual()


class Run:
    """The state of one run, with a method for each line of the paper's pseudocode."""

    def __init__(
        self,
        instance: Instance,
        record: Recorder,
        algorithm: Algorithm,
        shaving: Shaving,
        progress: Progress,
    ) -> None:
        record.start(algorithm, shaving)
        self._instance = instance
        self._record = record
        self._shaving = shaving
        self._progress = progress
        dual = Dual(instance.costs)
        self._graph = graph = ReducedGraph(len(instance.labels), instance.edges, dual.residual)
        mirror = Mirror(graph)
        search = SmallDiamondSearch if algorithm == "nine" else BreadthFirstSearch
        self._search = search(graph, mirror, dual.residual)
        self._changes = Cursor(graph.changed)
        self._diamond: set[int] | None = None
        self._blended = BlendedSeries(
            graph, dual, "diamond" if algorithm == "unweighted" else "blended"
        )
        self._sparsity = SparsitySeries(graph, dual, mirror)
        self._triples = TripleList(graph)
        self._x: list[int] = []
        self._lower_bound = Exact(0)

    def primal_dual(self) -> Answer:
        """Algorithms 2 and 3. The reduced graph is empty exactly when X is a hitting set."""
        self._add_to_x([v for v, cost in enumerate(self._instance.costs) if not cost])
        self._shave_and_reduce()
        while self._graph:
            support = self._choose_support()
            inequality = self._add_inequality(support)
            step = self._raise_y(inequality)
            self._record.list_update(1, self._triples.add(inequality.cycles))
            self._add_to_x(step.tight)
            self._shave_and_reduce()
            self._record.list_update(2, self._triples.remove_broken())
        return self._finish(self._reverse_delete())

    def unweighted(self) -> Answer:
        """Algorithm 1: take every branch vertex of one short diamond after another."""
        self._shave_and_reduce()
        while self._graph:
            support = self._choose_support()
            assert support is not None
            y = self._instance.costs[0]
            self._add_inequality(support)
            self._record.raised(Raise(y, support.ends, []))
            self._lower_bound += y
            self._add_to_x(support.ends)
            self._shave_and_reduce()
        return self._finish(self._x)

    def _shave_and_reduce(self) -> None:
        self._record.reductions(reduce(self._graph, self._shaving))
        order = len(self._instance.labels)
        self._progress("Solving", order - len(self._graph), order)

    def _choose_support(self) -> Support | None:
        """S for a short diamond, which is kept until the reduced graph changes."""
        if self._changes.skip():
            self._diamond = self._search.find()
        if self._diamond is None:
            return None
        support = agree_with_list(support_of(self._graph, self._diamond), self._triples)
        self._record.support(support)
        return support

    def _add_inequality(self, support: Support | None) -> InequalityUpdate:
        if support is None:
            inequality = self._sparsity.inequality(self._blended.interrupt())
        else:
            inequality = self._blended.inequality(support)
        self._record.inequality(inequality)
        return inequality

    def _raise_y(self, inequality: InequalityUpdate) -> Raise:
        step = inequality.row.raise_y()
        self._lower_bound += inequality.rhs * step.y
        self._record.raised(step)
        for cycle in step.collided:
            self._graph.note_collision(cycle)
        return step

    def _add_to_x(self, tight: list[int]) -> None:
        for v in self._triples.insertion_order(tight):
            self._x.append(v)
            self._record.tight(v)
            self._graph.remove(v)

    def _reverse_delete(self) -> list[int]:
        forest = CactusForest(self._instance.neighbours())
        chosen = set(self._x)
        for v in range(len(self._instance.labels)):
            if v not in chosen:
                forest.try_add(v)
        kept = []
        for done, v in enumerate(reversed(self._x), 1):
            needed = not forest.try_add(v)
            self._record.reverse_delete(v, needed)
            self._progress("Reverse delete", done, len(self._x))
            if needed:
                kept.append(v)
        return kept

    def _finish(self, chosen: list[int]) -> Answer:
        cost = sum((self._instance.costs[v] for v in chosen), Exact(0))
        return Answer(tuple(sorted(chosen)), cost, self._lower_bound)
