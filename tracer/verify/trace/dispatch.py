"""Hands each event of a trace to the rules that concern it, and collects the violations.

Each event goes through three steps:

1. It must come in a legal order (`order.py`).
2. The phases of the run that it brings to an end must be complete. So a missing event is blamed on
   the event that stands in its place.
3. Its own rules are checked, and it is applied to the state of the run.

A check reports a violation as a RuleError. It *raises* the error if the later events can no longer
be checked, and checking stops. Otherwise it *returns* or *yields* the error, and checking goes on.
"""

from array import array
from collections import Counter
from collections.abc import Iterable
from typing import assert_never

from core import events
from core.events import Event, Exact
from tracer.state.fold import State
from tracer.verify.limits import LimitError
from tracer.verify.report import Violation, to_violation
from tracer.verify.rules import PAPER_SOURCES, RuleError
from tracer.verify.trace import declaration
from tracer.verify.trace.answer import AnswerRules, check_totals
from tracer.verify.trace.audit import AuditRules
from tracer.verify.trace.declaration import KnownGraph, SameGraphRule
from tracer.verify.trace.gaps import PaperGaps
from tracer.verify.trace.improvement import ImprovementRules
from tracer.verify.trace.iteration import IterationRules
from tracer.verify.trace.order import OrderRules, Phase
from tracer.verify.trace.ratios import check_ratios, compute_ratios
from tracer.verify.trace.reductions import ReductionRules
from tracer.verify.trace.rule_counts import count_cases

MAX_VIOLATIONS_PER_RULE = 20
"""Further violations of the same rule are left out of the report."""

_ROUNDING_ERROR = Exact(1, 10**12)
"""A relative difference below this is put down to floating-point arithmetic."""

_ROUNDING_ADVICE = (
    "So small a difference looks like floating-point rounding. The checker is exact: pass the log "
    "of a program that uses floats through 'diamonds import'."
)


class RuleDispatcher:
    """Checks the events of one trace, which are fed to it in order, beginning with `start`.

    `audit` adds the rules of `--audit`, and `graph` is the graph that the trace must be about.
    """

    def __init__(
        self, start: events.RunStarted, *, audit: bool = False, graph: KnownGraph | None = None
    ) -> None:
        self.start = start
        self.state = state = State()
        self.ratios: list[Exact] | None = None
        """The ratio of each inequality, once the answer is known to hit every diamond."""
        self.gaps = PaperGaps(state.ledger)
        self.cases: Counter[str] = Counter()
        """How many events, vertices, triples or pieces each rule has had to check."""
        self.refusal: tuple[int, str] | None = None
        """The line at which a limit has stopped the check, and which limit."""
        self._violations: list[Violation] = []
        self._violation_counts: Counter[str] = Counter()
        self._lines = array("Q")
        """For each event so far, its line in the file."""
        self._stopped = False
        self._answer_checked = False

        self._order = OrderRules(start)
        self._same_graph = None if graph is None else SameGraphRule(graph)
        self._reductions = ReductionRules(state)
        self._iteration = IterationRules(state, start.algorithm, self.gaps, self.cases)
        self._audit = AuditRules(state, start, self.cases) if audit else None
        self._answer: AnswerRules | None = None
        self._improvement = ImprovementRules(state)

    @property
    def finished(self) -> bool:
        """Whether checking has reached `run_finished`."""
        return self.state.finish is not None

    @property
    def events_checked(self) -> int:
        """The number of events that have been checked."""
        return len(self._lines)

    @property
    def violations(self) -> list[Violation]:
        """The violations so far, earliest event first."""
        return sorted(self._violations, key=lambda found: found.seq)

    def feed(self, event: Event, line: int) -> None:
        """Check the next event, which is on this line of the file, unless checking has stopped."""
        if self._stopped:
            return
        seq = len(self._lines)
        self._lines.append(line)
        try:
            for phase in self._order.advance(event, seq):
                self._end_phase(phase)
            count_cases(self.cases, event)
            self._check_and_apply(event)
        except RuleError as error:
            self._record(error)
            self.stop()
        except LimitError as error:
            self.refusal = line, str(error)
            self.stop()

    def stop(self) -> None:
        """Stop checking. If reverse delete is under way, first check its drops so far."""
        if not self._stopped and not self._answer_checked and self._answer is not None:
            self._check_decisions(self._answer, minimal=False)
        self._stopped = True

    def _check_and_apply(self, event: Event) -> None:
        """Check the rules of one event, and apply it to the state.

        Reductions, inequalities and raises are applied by their own rules, partway through the
        check. Supports and collisions do not change the state.
        """
        state, iteration, audit = self.state, self._iteration, self._audit
        match event:
            case events.ReductionApplied():
                self._reductions.check_and_apply(event)
                if state.afresh:
                    iteration.triples.find_handles_again()
            case events.VertexTight():
                self._record(iteration.insertion.check(event.vertex))
                state.apply(event)
            case events.ReverseDelete():
                self._answer_rules().check_visit(event)
                if audit is not None:
                    self._record(audit.check_decision(event))
                state.apply(event)
            case events.InequalityAdded():
                self._reductions.require_branch_vertices_named()
                iteration.add_inequality(event)
                if audit is not None:
                    self._record(audit.check_inequality(event, iteration.support))
            case events.YRaised():
                iteration.raise_y(event)
            case events.SupportChosen():
                self._reductions.require_branch_vertices_named()
                support = iteration.choose_support(event)
                if audit is not None:
                    self._record_all(audit.check_support(support))
            case events.Collision():
                iteration.collisions.check(event)
            case events.ListUpdated():
                iteration.triples.check_update(event)
                state.apply(event)
            case (
                events.CutAdded()
                | events.LeafClosed()
                | events.Branched()
                | events.PartOpened()
                | events.InequalitiesReused()
                | events.AnswerImproved()
                | events.BoundImproved()
            ):
                self._check_answer_once()
                self._improvement.check(event)
                state.apply(event)
            case events.VerticesDeclared():
                declaration.check_vertices(state, self.start, event)
                state.apply(event)
                if self._same_graph is not None:
                    self._record(self._same_graph.check_vertices(event))
            case events.EdgesDeclared():
                declaration.check_edges(state, self.start, event)
                state.apply(event)
                if self._same_graph is not None:
                    self._record(self._same_graph.check_edges(state, event))
            case events.RunStarted():
                declaration.check_options(event)
                state.apply(event)
            case events.RunFinished():
                self._check_answer_once()
                self._record_all(check_totals(state, event))
                state.apply(event)
            case _:
                assert_never(event)

    def _end_phase(self, phase: Phase) -> None:
        """Check that no event is missing from a phase that has ended."""
        state, iteration = self.state, self._iteration
        match phase:
            case Phase.COLLISIONS:
                iteration.collisions.require_all_reported()
            case Phase.FIRST_PASS:
                iteration.end_first_pass()
            case Phase.TIGHT:
                iteration.insertion.require_all_inserted()
            case Phase.REDUCE:
                self._reductions.end_phase()
                if self._audit is not None:
                    self._record(self._audit.check_shaving())
            case Phase.SECOND_PASS:
                iteration.triples.end_second_pass()
            case Phase.RAISE | Phase.INEQUALITY | Phase.SUPPORT | Phase.BRANCH_VERTICES:
                pass  # Each has at most one event, and the next event notices if it is missing.
            case Phase.VERTICES:
                declaration.check_count("vertices", self.start.vertices, len(state.costs))
                if self._same_graph is not None:
                    self._record(self._same_graph.check_no_vertex_missing(state))
            case Phase.EDGES:
                declaration.check_count("edges", self.start.edges, state.graph.edge_count)
                if self._same_graph is not None:
                    self._record(self._same_graph.check_no_edge_missing(state))
                self.cases["same-graph"] += 1
            case Phase.START | Phase.REVERSE_DELETE | Phase.IMPROVEMENT | Phase.FINISH:
                pass  # The event that follows reverse delete or an improvement checks its end.
            case _:
                assert_never(phase)

    def _answer_rules(self) -> AnswerRules:
        """Return the rules for the answer. The first call ends the main loop."""
        if self._answer is None:
            self._answer = AnswerRules(self.state)
            # Empty rules replace those of the main loop, whose memory the last checks can then use.
            self._iteration = IterationRules(
                self.state, self.start.algorithm, self.gaps, self.cases
            )
        return self._answer

    def _check_answer_once(self) -> None:
        """Check the answer of the paper's run, and the ratios at that answer.

        This happens at the first event after reverse delete, so no improvement can hide a fault.
        """
        if self._answer_checked:
            return
        answer = self._answer_rules()
        has_reverse_delete = self.start.algorithm != "unweighted"
        if has_reverse_delete:
            answer.require_all_visited()
        self._answer_checked = True
        self._check_decisions(answer, minimal=has_reverse_delete)
        self.cases["hitting-set"] += 1
        if self._violation_counts["hitting-set"]:
            return
        chosen = set(self.state.chosen)
        if has_reverse_delete:
            self.cases["minimal"] += len(chosen)
        self.ratios = compute_ratios(self.state.ledger, chosen)
        self.cases["ratio"] += len(self.ratios)
        self._record_all(check_ratios(self.start, self.state.ledger, self.ratios, chosen))
        if self._audit is not None:
            self._record_all(self._audit.contributions.check(chosen, self.gaps.excused))

    def _check_decisions(self, answer: AnswerRules, *, minimal: bool) -> None:
        for seq, error in answer.check_decisions(minimal=minimal):
            self._record(error, seq)

    def _record_all(self, errors: Iterable[RuleError]) -> None:
        for error in errors:
            self._record(error)

    def _record(self, error: RuleError | None, seq: int | None = None) -> None:
        """Record the violation, if there is one, at the event `seq` or else at the current one."""
        if error is None:
            return
        self._violation_counts[error.rule] += 1
        # A violated rule has had at least one case, even if none has been counted for it.
        self.cases[error.rule] = max(self.cases[error.rule], 1)
        if self._violation_counts[error.rule] <= MAX_VIOLATIONS_PER_RULE:
            if seq is None:
                seq = len(self._lines) - 1
            error.source = error.source or PAPER_SOURCES.get(error.rule)
            if _looks_like_rounding(error):
                error.details = [_ROUNDING_ADVICE]
            self._violations.append(to_violation(seq, self._lines[seq], error))


def _looks_like_rounding(error: RuleError) -> bool:
    """Return whether the claimed and the recomputed value differ only as floats would."""
    claimed, recomputed = error.claimed, error.recomputed
    if not isinstance(claimed, Exact) or not isinstance(recomputed, Exact):
        return False
    # A float is a fraction whose denominator is a power of 2.
    is_float = claimed.denominator > 1 and claimed.denominator.bit_count() == 1
    return is_float and abs(claimed - recomputed) < _ROUNDING_ERROR * abs(recomputed)
