"""A logged run as a whole: which form it has, what it logs, and what comes later in it."""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeVar

from attrs import frozen

from core import events
from core.events import Algorithm, Exact, Label, Options, Shaving
from tracer.importing.conversion import Step, as_mapping
from tracer.importing.duals import Coefficients
from tracer.importing.entries import Log
from tracer.importing.numerals import Precision, numeral
from tracer.log.versions import EVENTS_ADDED_IN, FIELDS_ADDED_IN, KINDS_ADDED_IN, first_version
from tracer.state.graph import VertexGroup
from tracer.verify.trace.declaration import KnownGraph

E = TypeVar("E")


@frozen(slots=False)
class LoggedRun:
    """The steps of a log, with the graph that they are about."""

    log: Log
    steps: list[Step]
    graph: KnownGraph
    precision: Precision
    algorithm: Algorithm
    shaving: Shaving | None
    """The shaving that the user names, if any."""
    partial: bool = False
    """Whether the user says that the log leaves out events on purpose."""

    def of_type(self, kind: type[E]) -> list[E]:
        """Return the events of one class."""
        return [step.event for step in self.steps if isinstance(step.event, kind)]

    @cached_property
    def _types(self) -> set[str]:
        return {step.event.type for step in self.steps}

    @cached_property
    def is_whole_trace(self) -> bool:
        """Whether the log means to have every event: it is numbered, and has all the usual ones.

        If such a log has no `collision`, that is a claim of the program, and no gap.
        """
        needed = {"run_started", "vertices_declared", "reduction_applied"}
        if any(each.kind != "sparsity" for each in self.of_type(events.InequalityAdded)):
            needed.add("support_chosen")
        if self.algorithm != "unweighted" and "run_finished" in self._types:
            needed.add("reverse_delete")
        numbered = all(step.fields.get("seq") == str(seq) for seq, step in enumerate(self.steps))
        return numbered and needed <= self._types and not self.partial

    def logs(self, kind: type[events.Event]) -> bool:
        """Return whether the program logs this type of event. If it does, none is filled in."""
        return kind.type in self._types or self.is_whole_trace

    @cached_property
    def options(self) -> Options:
        """How the run shaves and reduces, by what it says or else by what it does."""
        declared: dict[str, object] = {}
        shaving = self.shaving or "exact"
        for step in self.steps[:1]:
            if isinstance(step.event, events.RunStarted):
                declared = step.fields.get("options") or {}
                shaving = step.event.options.shaving if "shaving" in declared else shaving
                if "reduction" in declared or self.is_whole_trace:
                    return Options(shaving, step.event.options.reduction)
        if reductions := self.of_type(events.ReductionApplied):
            return Options(shaving, "afresh" if reductions[0].kind == "afresh" else "kept")
        # Only a run that keeps its reduced graph may add vertices of cost 0 before its first step.
        first = next((e for e in self._main_loop() if not isinstance(e, events.RunStarted)), None)
        kept = shaving == "lazy" or isinstance(first, events.VertexTight)
        return Options(shaving, "kept" if kept else "afresh")

    @cached_property
    def format_version(self) -> int:
        """The lowest version of the trace format that holds the run."""
        afresh = self.options.reduction == "afresh"
        needed = {first_version(KINDS_ADDED_IN["reduction_applied"], "afresh") if afresh else 1}
        for step in self.steps:
            event = step.event
            needed.add(first_version(EVENTS_ADDED_IN, event.type))
            if event.type in KINDS_ADDED_IN:
                needed.add(first_version(KINDS_ADDED_IN[event.type], getattr(event, "kind", None)))
            for version, names in FIELDS_ADDED_IN.get(event.type, {}).items():
                if any(getattr(event, name) for name in names):
                    needed.add(version)
        return max(filter(None, needed))

    def _main_loop(self) -> Iterator[events.Event]:
        declarations = (events.VerticesDeclared, events.EdgesDeclared)
        return (step.event for step in self.steps if not isinstance(step.event, declarations))

    @cached_property
    def rows(self) -> list[Coefficients]:
        """The non-zero coefficients of each inequality, in full."""
        rows: list[Coefficients] = []
        latest: dict[str, Coefficients] = {}
        for event in self.of_type(events.InequalityAdded):
            base = {} if event.base is None else latest.get(event.kind, {})
            latest[event.kind] = {v: a for v, a in {**base, **event.coefficients}.items() if a}
            rows.append(latest[event.kind])
        return rows

    @cached_property
    def x_position(self) -> dict[Label, int]:
        """The position of each vertex in X."""
        return {each.vertex: i for i, each in enumerate(self.of_type(events.VertexTight))}

    @cached_property
    def lists_x_at_the_end(self) -> bool:
        """Whether the log has X only after the last of several inequalities."""
        kinds = (events.InequalityAdded, events.VertexTight)
        order = [isinstance(e, events.VertexTight) for e in self._main_loop() if type(e) in kinds]
        in_detail = self.logs(events.ReductionApplied) or self.logs(events.ListUpdated)
        return len(self.rows) > 1 and any(order) and order == sorted(order) and not in_detail

    def declared_costs(self, step: Step) -> dict[str, Exact]:
        """Return the costs that a step declares, as the graph has them wherever they agree."""
        assert isinstance(step.event, events.VerticesDeclared)
        printed = [numeral(cost) for cost in as_mapping(step.fields["costs"]).values()]
        precision = Precision.of(printed, printed)
        costs = {}
        for v, logged in zip(step.event.costs, printed, strict=True):
            exact = self.graph.costs[v]
            slack = precision.slack(logged) + precision.relative_error * exact
            costs[v] = exact if abs(logged.value - exact) <= slack else logged.value
        return costs

    def goes_on_top(self, one: VertexGroup, other: VertexGroup, iteration: int) -> bool:
        """Return whether the run treats the first of two tied handles as the top, from now on.

        A support may hold the top handle alone, and the top handle joins X first.
        """
        for index in range(iteration, len(self.rows)):
            a, b = (self.rows[index].get(each.representative, Exact(0)) for each in (one, other))
            if a != b:
                return a > b
        never = len(self.steps)
        first, second = (
            min(self.x_position.get(v, never) for v in each.members) for each in (one, other)
        )
        return first <= second
