"""Turns the solver's steps into numbered events."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count, groupby, islice
from operator import itemgetter
from typing import Any, Literal, NamedTuple, TypeVar

from core import events
from core.events import Algorithm, Event, Exact, InequalityKind, Label, Shaving, StopCause
from core.graph.bonds import Bond, Cycle, Pair
from core.graph.shaving import Step
from core.primal_dual.dual import Raise
from core.primal_dual.series import InequalityUpdate
from core.primal_dual.support import Support
from core.primal_dual.triples import Listed
from core.problem import Answer, Instance

T = TypeVar("T")

BATCH = 1000
"""The most vertices, edges or triples that one event lists, where a list can be split."""


class RecordedInequality(NamedTuple):
    """An inequality as the trace has it, with its y."""

    kind: InequalityKind
    revised: bool
    coefficients: Mapping[int, Exact]
    rhs: Exact
    y: Exact


def batches(items: Iterable[T]) -> Iterator[tuple[T, ...]]:
    stream = iter(items)
    while batch := tuple(islice(stream, BATCH)):
        yield batch


class Recorder:
    def __init__(
        self, instance: Instance, emit: Callable[[Event], object], *, improving: bool = False
    ) -> None:
        self.log: list[RecordedInequality] = []
        """The inequalities so far, if an improvement is to follow."""
        self._improving = improving
        self._instance = instance
        self.label = [Label(label) for label in instance.labels]
        self._emit = emit
        self._seq = count().__next__
        self._iteration = 0
        self._latest: dict[InequalityKind, int] = {}

    def start(self, algorithm: Algorithm, shaving: Shaving) -> None:
        graph = self._instance
        sizes = len(graph.labels), len(graph.edges)
        options = events.Options(shaving)
        version = 2 if self._improving else 1
        self._emit(events.RunStarted(self._seq(), version, algorithm, options, *sizes))
        for costs in batches(zip(graph.labels, graph.costs, strict=True)):
            self._emit(events.VerticesDeclared(self._seq(), dict(costs)))
        for edges in batches(map(self._ends, graph.edges)):
            self._emit(events.EdgesDeclared(self._seq(), edges))

    def reductions(self, steps: Iterable[Step]) -> None:
        for kind, alike in groupby(steps, itemgetter(0)):
            for vertices in batches(self.label[v] for _, v in alike):
                self._emit(events.ReductionApplied(self._seq(), kind, vertices))

    def support(self, support: Support) -> None:
        label = self.label
        pieces = [
            events.Piece((label[u], label[v]), edges, self._anchors(bonds) if bonds else ())
            for (u, v), edges, bonds in support.pieces
        ]
        self._emit(events.SupportChosen(self._seq(), support.type, tuple(pieces), support.modified))

    def inequality(self, inequality: InequalityUpdate) -> None:
        kind, listed = inequality.kind, inequality.changes
        base = self._latest.get(kind)
        if listed is None:
            base, listed = None, inequality.row.coefficients
        self._latest[kind] = self._iteration = self._iteration + 1
        if self._improving:
            self.log.append(
                RecordedInequality(kind, base is not None, dict(listed), inequality.rhs, Exact(0))
            )
        named = {self.label[v]: listed[v] for v in sorted(listed)}
        self._emit(
            events.InequalityAdded(self._seq(), self._iteration, kind, inequality.rhs, base, named)
        )

    def raised(self, step: Raise) -> None:
        cause: StopCause = "tight" if not step.collided else "both" if step.tight else "collision"
        if self._improving:
            self.log[-1] = self.log[-1]._replace(y=step.y)
        self._emit(events.YRaised(self._seq(), step.y, cause))
        for cycle in step.collided:
            self._emit(events.Collision(self._seq(), self._triple(cycle)))

    def list_update(self, pass_number: Literal[1, 2], triples: list[Listed]) -> None:
        for batch in batches(map(self._triple, triples)) if triples else ():
            added, removed = (batch, ()) if pass_number == 1 else ((), batch)
            self._emit(events.ListUpdated(self._seq(), pass_number, added, removed))

    def tight(self, v: int) -> None:
        self._emit(events.VertexTight(self._seq(), self.label[v]))

    def reverse_delete(self, v: int, kept: bool) -> None:
        self._emit(events.ReverseDelete(self._seq(), self.label[v], kept))

    def event(self, kind: type[Event], *fields: Any) -> None:
        """Any other, without its number."""
        self._emit(kind(self._seq(), *fields))

    def finish(self, answer: Answer) -> None:
        chosen = tuple(self.label[v] for v in answer.hitting_set)
        self._emit(events.RunFinished(self._seq(), chosen, answer.cost, answer.lower_bound))

    def _anchors(self, bonds: Iterable[Bond]) -> tuple[Label, ...]:
        return tuple([self.label[bond.spine.anchor] for bond in bonds])

    def _ends(self, ends: Pair) -> tuple[Label, Label]:
        return self.label[ends[0]], self.label[ends[1]]

    def _triple(self, cycle: Cycle | Listed) -> events.Triple:
        assert cycle.top is not None
        bottom = None if cycle.bottom is None else self.label[cycle.bottom.anchor]
        return events.Triple(self._ends(cycle.ends), self.label[cycle.top.anchor], bottom)
