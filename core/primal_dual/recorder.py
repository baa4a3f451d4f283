"""Turns the solver's steps into the numbered events of a trace.

The solver works on vertex numbers, groups and bonds. Events name vertices by their labels, and a
bond or a handle by the label of one vertex inside it.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count, groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from core import events
from core.events import Algorithm, Event, Exact, InequalityKind, Label, Shaving, StopCause
from core.graph.bonds import Bond, Cycle, Pair
from core.graph.shaving import ReductionStep
from core.primal_dual.dual import DualStep
from core.primal_dual.series import InequalityUpdate
from core.primal_dual.support import Support
from core.primal_dual.triples import ListedTriple
from core.problem import Answer, Instance

T = TypeVar("T")

LEAST_TOLL_VERTICES = 40
"""The improvement of a smaller graph uses no toll cut, which came with format version 3."""
BATCH_SIZE = 1000
"""The most items that one event lists, where the trace format allows a list to be split."""


class RecordedInequality(NamedTuple):
    """An inequality of the main loop as the trace has it, with its dual value y."""

    kind: InequalityKind
    as_changes: bool
    """Whether `coefficients` has only the changes to the last inequality of the same kind."""
    coefficients: Mapping[int, Exact]
    rhs: Exact
    y: Exact


def batches(items: Iterable[T]) -> Iterator[tuple[T, ...]]:
    """Yield the items in tuples of at most `BATCH_SIZE`."""
    stream = iter(items)
    while batch := tuple(islice(stream, BATCH_SIZE)):
        yield batch


class Recorder:
    """The source of a run's events. It numbers them, and passes each to `emit`.

    Set `improving` if an improvement follows the main loop. The trace then has a later format
    version, and the recorder keeps the inequalities for the improvement to reuse.
    """

    def __init__(
        self, instance: Instance, emit: Callable[[Event], object], *, improving: bool = False
    ) -> None:
        self.inequalities: list[RecordedInequality] = []
        """The inequalities so far, one for each iteration. It stays empty unless `improving`."""
        self.labels = [Label(label) for label in instance.labels]
        """The label of each vertex."""
        self._improving = improving
        self._instance = instance
        self._emit = emit
        self._next_seq = count().__next__
        self._iteration = 0
        self._last_iteration_of: dict[InequalityKind, int] = {}

    def _format_version(self) -> int:
        """Return the lowest version that has all that the run may come to use."""
        if not self._improving:
            return 1
        return 3 if len(self.labels) >= LEAST_TOLL_VERTICES else 2

    def start(self, algorithm: Algorithm, shaving: Shaving) -> None:
        """Emit the first event, and declare the vertices and edges."""
        instance = self._instance
        self._emit(
            events.RunStarted(
                self._next_seq(),
                format_version=self._format_version(),
                algorithm=algorithm,
                options=events.Options(shaving),
                vertices=len(instance.labels),
                edges=len(instance.edges),
            )
        )
        for costs in batches(zip(instance.labels, instance.costs, strict=True)):
            self._emit(events.VerticesDeclared(self._next_seq(), dict(costs)))
        for edges in batches(map(self._labelled_pair, instance.edges)):
            self._emit(events.EdgesDeclared(self._next_seq(), edges))

    def reductions(self, steps: Iterable[ReductionStep]) -> None:
        """Emit the steps of shaving and bond reduction. Consecutive ones of a kind are batched."""
        for kind, steps_of_kind in groupby(steps, itemgetter(0)):
            for vertices in batches(self.labels[v] for _, v in steps_of_kind):
                self._emit(events.ReductionApplied(self._next_seq(), kind, vertices))

    def support(self, support: Support) -> None:
        """Emit the support graph of the next inequality."""
        label = self.labels
        pieces = [
            events.Piece((label[u], label[v]), edges, self._bond_labels(bonds) if bonds else ())
            for (u, v), edges, bonds in support.pieces
        ]
        self._emit(
            events.SupportChosen(self._next_seq(), support.type, tuple(pieces), support.modified)
        )

    def inequality(self, inequality: InequalityUpdate) -> None:
        """Emit the inequality of a new iteration, in full or as changes to the last of its kind."""
        kind, rhs = inequality.kind, inequality.rhs
        coefficients: Mapping[int, Exact]
        if inequality.changes is None:
            base = None
            coefficients = inequality.state.coefficients
        else:
            base = self._last_iteration_of[kind]
            coefficients = inequality.changes
        self._iteration += 1
        self._last_iteration_of[kind] = self._iteration
        if self._improving:
            # `y_raised` fills in y.
            self.inequalities.append(
                RecordedInequality(kind, base is not None, dict(coefficients), rhs, y=Exact(0))
            )
        labelled = {self.labels[v]: coefficients[v] for v in sorted(coefficients)}
        self._emit(
            events.InequalityAdded(self._next_seq(), self._iteration, kind, rhs, base, labelled)
        )

    def y_raised(self, step: DualStep) -> None:
        """Emit the dual value of the newest inequality, and then each collision."""
        cause: StopCause
        if not step.collided:
            cause = "tight"
        elif step.tight:
            cause = "both"
        else:
            cause = "collision"
        if self._improving:
            self.inequalities[-1] = self.inequalities[-1]._replace(y=step.y)
        self._emit(events.YRaised(self._next_seq(), step.y, cause))
        for cycle in step.collided:
            self._emit(events.Collision(self._next_seq(), self._labelled_triple(cycle)))

    def triples_added(self, triples: list[ListedTriple]) -> None:
        """Emit the first pass over the list L, if it changed anything."""
        if triples:
            for added in batches(map(self._labelled_triple, triples)):
                self._emit(events.ListUpdated(self._next_seq(), 1, added, ()))

    def triples_removed(self, triples: list[ListedTriple]) -> None:
        """Emit the second pass over the list L, if it changed anything."""
        if triples:
            for removed in batches(map(self._labelled_triple, triples)):
                self._emit(events.ListUpdated(self._next_seq(), 2, (), removed))

    def tight(self, v: int) -> None:
        """Emit that v joins the hitting set."""
        self._emit(events.VertexTight(self._next_seq(), self.labels[v]))

    def reverse_delete(self, v: int, kept: bool) -> None:
        """Emit what reverse delete has decided about v."""
        self._emit(events.ReverseDelete(self._next_seq(), self.labels[v], kept))

    def event(self, kind: type[Event], *fields: Any) -> None:
        """Emit an event of the class `kind` with the next sequence number.

        `fields` are its fields after `seq`, in the order of the class, with vertices already given
        as labels. The improvement uses this for its events, which have no method of their own.
        """
        self._emit(kind(self._next_seq(), *fields))

    def finish(self, answer: Answer) -> None:
        """Emit the last event, with the answer."""
        labels = tuple(self.labels[v] for v in answer.hitting_set)
        self._emit(events.RunFinished(self._next_seq(), labels, answer.cost, answer.lower_bound))

    def _bond_labels(self, bonds: Iterable[Bond]) -> tuple[Label, ...]:
        return tuple([self.labels[bond.cut_vertices.representative] for bond in bonds])

    def _labelled_pair(self, ends: Pair) -> tuple[Label, Label]:
        return self.labels[ends[0]], self.labels[ends[1]]

    def _labelled_triple(self, cycle: Cycle | ListedTriple) -> events.Triple:
        assert cycle.top is not None
        top = self.labels[cycle.top.representative]
        bottom = None if cycle.bottom is None else self.labels[cycle.bottom.representative]
        return events.Triple(self._labelled_pair(cycle.ends), top, bottom)
