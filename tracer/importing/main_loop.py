"""Follows the iterations of a logged run, and fills in the steps that the log lacks."""

from collections import deque
from collections.abc import Callable, Collection

from attrs import evolve

from core import events
from core.events import Exact, Label
from tracer.importing import duals, reductions, supports
from tracer.importing.choices import Choices
from tracer.importing.conversion import Step
from tracer.importing.draft import Draft, RejectedError
from tracer.importing.numerals import numeral, simplest
from tracer.importing.result import Diagnosis
from tracer.importing.rounding import RoundingErrors
from tracer.importing.run import LoggedRun
from tracer.importing.triples import InferredList
from tracer.state.afresh import reduce_to
from tracer.state.graph import Cycle
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError
from tracer.verify.trace.order import Phase
from tracer.verify.trace.support import Support, check_support

_COARSE = Exact(1, 100)
"""A y that is known only to within this share of itself is reported as not checked."""


class MainLoop:
    """Takes the logged steps of the main loop, in order."""

    def __init__(self, run: LoggedRun, draft: Draft, choices: Choices) -> None:
        self._run = run
        self._draft = draft
        self._choices = choices
        self._state = draft.state
        self._residual = draft.state.ledger.residual
        self._afresh = run.options.reduction == "afresh"
        self._weighted = run.algorithm != "unweighted"
        self._list = InferredList(lambda one, other: run.goes_on_top(one, other, self.iteration))
        self._due: deque[tuple[Phase, Callable[[], None]]] = deque()
        """What remains to be filled in of the latest iteration, each with its phase."""
        self._unplaced = deque(run.of_type(events.VertexTight) if run.lists_x_at_the_end else ())
        self._support: Support | None = None
        self._support_logged = False
        self.iteration = 0
        """How many inequalities have been added."""
        self.row: duals.Coefficients = {}
        self.cycles: list[Cycle] = []
        """The coefficients and the cycles of the latest inequality."""
        self.errors = RoundingErrors(
            {Label(v): c for v, c in run.graph.costs.items()}, run.precision
        )
        self.wrong_y: Diagnosis | None = None
        self.coarse_ys = 0
        """How many values of y were printed with too few digits to be checked well."""
        self.moved = 0
        """How many vertices of X were logged at the end, and belong to an earlier iteration."""
        self.has_no_support = False
        """Whether no support graph has the branch vertices of the latest inequality."""
        if not self._afresh:
            self._due.append((Phase.TIGHT, lambda: self._fill_tight(self._free_vertices())))
            self._due.append((Phase.REDUCE, self._fill_kept_reductions))

    def fill_before(self, phase: Phase) -> None:
        """Fill in what is missing of the latest iteration before this phase."""
        while self._due and self._due[0][0] < phase:
            self._due.popleft()[1]()

    def end_iteration(self) -> None:
        """Fill in the rest of the latest iteration."""
        self.fill_before(Phase.FINISH)
        self._state.shave()

    def add_tight(self, event: events.VertexTight) -> None:
        """Add a logged vertex to X, unless it has been moved to its own iteration."""
        self.fill_before(Phase.REDUCE)
        if not self._run.lists_x_at_the_end:
            self._draft.add(event)
        elif self._unplaced and self._unplaced[0] is event:
            self._draft.add(self._unplaced.popleft())

    def add_support(self, event: events.SupportChosen) -> None:
        """Add a logged support graph."""
        self.end_iteration()
        self._fill_branch_vertices({v for piece in event.pieces for v in piece.ends})
        self._draft.add(event)
        any_diamond = self._afresh and not self._weighted
        try:
            self._support = check_support(self._state.graph, event, any_diamond=any_diamond)
        except RuleError:
            self._support = None
        self._support_logged = True

    def add_inequality(self, event: events.InequalityAdded, raised: Step | None) -> None:
        """Add a logged inequality. `raised` is the step that has its y, if the log gets so far."""
        self.end_iteration()
        self.row = self._run.rows[self.iteration]
        if not self._support_logged:
            self._support = None
            self._fill_branch_vertices(self._next_ends(), unused_handles=event.kind == "blended")
            if event.kind != "sparsity" and not self._run.logs(events.SupportChosen):
                self._fill_support(raised)
        self._support_logged = False
        self.cycles = supports.cycles_of(self._state.graph, self._support) if self._weighted else []
        self._draft.add(event)
        self.iteration += 1

    def raise_y(self, step: Step, event: events.YRaised) -> None:
        """Add a raise of y: by the exact value if the logged one agrees with it."""
        ledger, logged = self._state.ledger, numeral(step.fields["y"])
        limits = duals.limits(self.row, self.cycles, self._residual)
        y = min((limit.y for limit in limits), default=ZERO)
        tolerance = self.errors.y_tolerance(logged, limits)
        free = self._free_vertices() if self._afresh and self.iteration == 1 else []
        if free and y and abs(logged.value) <= tolerance:
            # Vertices of cost 0 may stop the first y at 0, even if they have no coefficient.
            agrees = abs(logged.value - y) <= tolerance
            y = self._choices.choose((1, "y"), [y, ZERO] if agrees else [ZERO], self.row)
        if abs(logged.value - y) > tolerance:
            self.wrong_y = self.errors.wrong_number("y", logged, y)
            y = simplest(logged.value, tolerance / 2)
        self.coarse_ys += 0 < y * _COARSE < tolerance
        reached = [limit for limit in limits if limit.y == y]
        if step.fields.get("stopped_by") is None:
            event = evolve(event, stopped_by=duals.stop_cause(reached))
        added = self._list.add(self.cycles, self._residual)
        if ledger.inequalities:
            self.errors.raise_y(y, logged, ledger.inequalities[-1].rhs, self.row, limits)
        try:
            self._draft.add(evolve(event, y=y))
        except RejectedError:
            self._state.apply(evolve(event, y=y))  # A diagnosis needs the new residual costs.
            raise
        tight = [limit.vertices[0] for limit in reached if limit.cycle is None]
        if not self._weighted and self._support is not None:
            tight = list(self._support.ends)
        self._due += [
            (Phase.COLLISIONS, lambda: self._fill_collisions(reached)),
            (Phase.FIRST_PASS, lambda: self._fill_list(1, added, [])),
            (Phase.TIGHT, lambda: self._fill_tight(list(dict.fromkeys([*tight, *free])))),
            (Phase.REDUCE, self._fill_kept_reductions),
            (Phase.SECOND_PASS, self._fill_second_pass),
        ]

    def ends_have_joined_x(self) -> bool:
        """Return whether X has all that Algorithm 1 takes from its latest diamond."""
        if self._weighted or self._support is None:
            return True
        return all(v in self._state.x for v in self._support.ends)

    def _free_vertices(self) -> list[Label]:
        return [v for v, cost in self._state.costs.items() if not cost and self._weighted]

    def _next_ends(self) -> Collection[Label]:
        """Return the vertices that are known to be branch vertices when they next have a role."""
        if self._run.logs(events.SupportChosen):
            later = self._run.of_type(events.SupportChosen)[self._supports_so_far() :]
            return {v for each in later for piece in each.pieces for v in piece.ends}
        if self._weighted:
            return ()
        finishes = self._run.of_type(events.RunFinished)
        return self._run.x_position or {v for each in finishes for v in each.hitting_set}

    def _supports_so_far(self) -> int:
        return sum(each.kind != "sparsity" for each in self._state.ledger.inequalities)

    def _fill_branch_vertices(self, last: Collection[Label], unused_handles: bool = False) -> None:
        if not self._afresh or self._run.logs(events.ReductionApplied):
            return
        graph = self._state.graph
        branch = reductions.branch_vertices(graph, last)
        if unused_handles and self._choices.unusual:
            reduce_to(graph, branch)
            options = [last, *reductions.ends_around_unused_handles(graph, self.row)]
            ends = self._choices.choose((self.iteration + 1, "ends"), options, self.row)
            branch = reductions.branch_vertices(graph, ends)
        self._draft.fill_in(events.ReductionApplied(0, "afresh", tuple(branch)))

    def _fill_kept_reductions(self) -> None:
        if self._afresh or self._run.logs(events.ReductionApplied):
            return
        graph = self._state.graph
        if self._run.options.shaving == "exact":
            for v in reductions.outside_diamonds(graph):
                if v in graph:
                    self._draft.fill_in(events.ReductionApplied(0, "block_shave", (v,)))
        for kind, v in reductions.kept_steps(graph, self._next_ends()):
            self._draft.fill_in(events.ReductionApplied(0, kind, (v,)))

    def _fill_support(self, raised: Step | None) -> None:
        """Fill in a support that explains the coefficients and y best."""
        graph, row, residual = self._state.graph, self.row, self._residual
        logged = None if raised is None else raised.number("y")

        def faults(support: Support) -> tuple[int, bool]:
            if not self._weighted:
                return 0, False
            wrong = supports.misfit(graph, support, row, residual)
            if logged is None:
                return wrong, False
            limits = duals.limits(row, supports.cycles_of(graph, support), residual)
            y = min((limit.y for limit in limits), default=ZERO)
            return wrong, abs(logged.value - y) > self.errors.y_tolerance(logged, limits)

        any_diamond = self._afresh and not self._weighted
        found = supports.candidates(graph, row, self._list.tops, any_diamond=any_diamond)
        ranked = [(faults(c.support), c.support) for c in found if c.usual or self._choices.unusual]
        if not ranked:
            # The trace then breaks the rule `support` by itself, wherever it is opened.
            self.has_no_support = True
            self._draft.fill_in(supports.refused_support(graph, row, any_diamond=any_diamond))
            return
        least = min(rank for rank, _ in ranked)
        best = [support for rank, support in ranked if rank == least]
        self._support = self._choices.choose((self.iteration + 1, "support"), best, row)
        self._draft.fill_in(self._support.event)

    def _fill_collisions(self, reached: list[duals.Limit]) -> None:
        for limit in reached:
            if limit.cycle is not None and not self._run.logs(events.Collision):
                triple = events.Triple(limit.cycle.ends, *limit.vertices)
                self._draft.fill_in(events.Collision(0, triple))

    def _fill_list(
        self, which: int, added: list[events.Triple], removed: list[events.Triple]
    ) -> None:
        if (added or removed) and not self._run.logs(events.ListUpdated):
            event = events.ListUpdated(0, 1 if which == 1 else 2, tuple(added), tuple(removed))
            self._draft.fill_in(event)

    def _fill_second_pass(self) -> None:
        self._state.shave()
        self._fill_list(2, [], self._list.remove_broken(self._state.graph))

    def _fill_tight(self, tight: list[Label]) -> None:
        if not self._run.logs(events.VertexTight):
            for v in self._list.in_insertion_order(tight):
                self._draft.fill_in(events.VertexTight(0, v))
        elif self.iteration < len(self._run.rows):
            for _ in range(min(len(tight), len(self._unplaced))):
                if self._unplaced[0].vertex in self._run.rows[self.iteration]:
                    return  # The next inequality shows that it has not joined X yet.
                self.moved += 1
                self._draft.add(self._unplaced.popleft())
