"""The three algorithms of Fiorini, Joret and Pietropaoli, "Hitting Diamonds and Growing Cacti".

    name         in the paper               cost / lower bound is at most
    nine         Algorithm 3, Section 6.1   9
    log          Algorithm 2, Section 5.2   12 log n + 16
    unweighted   Algorithm 1, Section 4.2   6 log n + 8

The logarithms have the base 3/2. `nine` and `log` are primal-dual. Each iteration adds an
inequality that every hitting set satisfies, and raises its dual value y, which lowers the residual
cost of each vertex by its coefficient times y. Vertices that become tight, with a residual cost of
0, join the set X. Once X hits every diamond, reverse delete drops the vertices that it does not
need. `unweighted` simply takes the branch vertices of one short diamond after another.

Invariant: no residual cost is negative. So the dual solution is feasible, and the sum of y times
the right-hand side is a lower bound on the optimum. Every vertex of X is tight, so the cost of the
answer is the sum of y times the left-hand side at the answer. The guarantees follow because no
left-hand side exceeds its right-hand side by more than the factor above (Theorems 5.9 and 6.6).

The paper shaves and reduces the graph from scratch in each iteration. We keep the reduced graph,
and each step revisits only what has changed. docs/algorithms.md lists all departures, and has a
glossary of the terms.
"""

from collections.abc import Callable
from typing import get_args

from core.events import Algorithm, Event, Exact, Shaving
from core.graph.journal import JournalCursor
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import ArrayMirror
from core.graph.search.breadth_first import BreadthFirstSearch
from core.graph.search.small_diamonds import SmallDiamondSearch
from core.graph.shaving import shave_and_reduce
from core.primal_dual.blended import BlendedSeries
from core.primal_dual.dual import DualStep, ResidualCosts
from core.primal_dual.recorder import Recorder
from core.primal_dual.reverse_delete import reverse_delete
from core.primal_dual.series import InequalityUpdate
from core.primal_dual.sparsity import SparsitySeries
from core.primal_dual.support import Support, make_consistent, support_of
from core.primal_dual.triples import TripleList
from core.problem import Answer, Instance

EXACT_SHAVING_LIMIT = 500
"""By default, shaving is exact up to this many vertices: it costs a pass in each iteration."""

Progress = Callable[[str, int, int], object]
"""A callback that gets the name of a stage, how much of it is done, and its total."""


def no_progress(stage: str, done: int, total: int) -> None:
    """Ignore a progress report."""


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
    """Run an algorithm with no improvement after it, and pass its whole trace to `emit`."""
    record = Recorder(instance, emit)
    answer = run(instance, record, algorithm, shaving, progress)
    record.finish(answer)
    return answer


def run(
    instance: Instance,
    record: Recorder,
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    progress: Progress = no_progress,
) -> Answer:
    """Find a set of vertices that hits every diamond, recording each step as it is taken.

    The trace is left open, so that an improvement can follow. The caller ends it with
    `record.finish`. If `shaving` is None, the size of the graph decides.
    """
    require_supported(instance, algorithm, shaving)
    if shaving is None:
        shaving = "exact" if len(instance.labels) <= EXACT_SHAVING_LIMIT else "lazy"
    state = SolverRun(instance, record, algorithm, shaving, progress)
    return state.unweighted() if algorithm == "unweighted" else state.primal_dual()


class SolverRun:
    """The state of one run, with a method for each step of the paper's pseudocode."""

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
        costs = ResidualCosts(instance.costs)
        self._graph = graph = ReducedGraph(len(instance.labels), instance.edges, costs.residual)
        mirror = ArrayMirror(graph)
        search = SmallDiamondSearch if algorithm == "nine" else BreadthFirstSearch
        self._search = search(graph, mirror, costs.residual)
        self._changes = JournalCursor(graph.changed_pairs)
        self._diamond: set[int] | None = None
        """The result of the last search."""
        self._blended = BlendedSeries(
            graph, costs, "diamond" if algorithm == "unweighted" else "blended"
        )
        self._sparsity = SparsitySeries(graph, costs, mirror)
        self._triples = TripleList(graph)
        self._x: list[int] = []
        """The set X, in the order of insertion."""
        self._lower_bound = Exact(0)

    def primal_dual(self) -> Answer:
        """Run Algorithm 2 or 3.

        They differ only in the search for a diamond. That of Algorithm 3 may find none, and the
        iteration then uses the sparsity inequality.
        """
        # Vertices of cost 0 are tight before there is any inequality.
        self._add_to_x([v for v, cost in enumerate(self._instance.costs) if not cost])
        self._shave_and_reduce()
        # The reduced graph is empty exactly when X is a hitting set.
        while self._graph:
            support = self._choose_support()
            inequality = self._add_inequality(support)
            step = self._raise_y(inequality)
            self._record.triples_added(self._triples.add(inequality.cycles))
            self._add_to_x(step.tight)
            self._shave_and_reduce()
            self._record.triples_removed(self._triples.remove_broken())
        return self._finish(self._reverse_delete())

    def unweighted(self) -> Answer:
        """Run Algorithm 1: take every branch vertex of one short diamond after another.

        The diamonds are disjoint, so each proves that the optimum pays for one more vertex. The
        trace shows that as a diamond inequality whose dual value is the cost of a vertex.
        """
        self._shave_and_reduce()
        while self._graph:
            support = self._choose_support()
            assert support is not None
            y = self._instance.costs[0]
            self._add_inequality(support)
            self._record.y_raised(DualStep(y, tight=support.ends, collided=[]))
            self._lower_bound += y
            self._add_to_x(support.ends)
            self._shave_and_reduce()
        return self._finish(self._x)

    def _shave_and_reduce(self) -> None:
        self._record.reductions(shave_and_reduce(self._graph, self._shaving))
        vertex_count = len(self._instance.labels)
        self._progress("Solving", vertex_count - len(self._graph), vertex_count)

    def _choose_support(self) -> Support | None:
        """Return the support graph S of a short diamond, or None if `nine` finds no small one.

        The same diamond is used until the reduced graph changes, for example after a collision
        that made no vertex tight (Section 5.2.4).
        """
        # The journal starts with every edge, so the first call always searches.
        graph_changed = self._changes.skip()
        if graph_changed:
            self._diamond = self._search.find()
        if self._diamond is None:
            return None
        support = make_consistent(support_of(self._graph, self._diamond), self._triples)
        self._record.support(support)
        return support

    def _add_inequality(self, support: Support | None) -> InequalityUpdate:
        """Add the inequality of S to the working LP, or without an S the sparsity inequality."""
        if support is None:
            charged = self._blended.interrupt()
            inequality = self._sparsity.next_inequality(charged)
        else:
            inequality = self._blended.next_inequality(support)
        self._record.inequality(inequality)
        return inequality

    def _raise_y(self, inequality: InequalityUpdate) -> DualStep:
        """Raise the inequality's dual value until a vertex is tight or two handles collide."""
        step = inequality.state.raise_y()
        self._lower_bound += inequality.rhs * step.y
        self._record.y_raised(step)
        for cycle in step.collided:
            self._graph.note_collision(cycle)
        return step

    def _add_to_x(self, tight: list[int]) -> None:
        """Move the tight vertices from the graph to X, in the insertion order (Section 5.2.6)."""
        for v in self._triples.insertion_order(tight):
            self._x.append(v)
            self._record.tight(v)
            self._graph.remove(v)

    def _reverse_delete(self) -> list[int]:
        """Return the vertices of X that reverse delete keeps."""
        hitting_set = []
        for done, (v, kept) in enumerate(reverse_delete(self._instance, self._x), 1):
            self._record.reverse_delete(v, kept)
            self._progress("Reverse delete", done, len(self._x))
            if kept:
                hitting_set.append(v)
        return hitting_set

    def _finish(self, hitting_set: list[int]) -> Answer:
        cost = sum((self._instance.costs[v] for v in hitting_set), Exact(0))
        return Answer(tuple(sorted(hitting_set)), cost, self._lower_bound)
