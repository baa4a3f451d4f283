"""Hands each event to its rules, and collects what they find."""

from array import array
from collections import Counter
from collections.abc import Iterable

from core import events
from core.events import Event, Exact, Label
from tracer.state.fold import State
from tracer.verify.ratio_bounds import ratio_bound
from tracer.verify.report import Violation, violation
from tracer.verify.rules import RuleError, listed
from tracer.verify.trace import declaration
from tracer.verify.trace.answer import AnswerRules, judge_totals
from tracer.verify.trace.audit import Audit
from tracer.verify.trace.declaration import KnownGraph, SameGraph
from tracer.verify.trace.gaps import Gaps
from tracer.verify.trace.improvement import ImprovementRules
from tracer.verify.trace.iteration import IterationRules
from tracer.verify.trace.order import Stage, next_stage, stages_ended
from tracer.verify.trace.reductions import ReductionRules
from tracer.verify.trace.rule_counts import count_cases

MOST_PER_RULE = 20


class Judge:
    """Judges one trace.

    A rule *raises* a breach if the events after it have lost their footing, and judging stops.
    It *returns* or *yields* one if they can still be judged.
    """

    def __init__(
        self, start: events.RunStarted, *, audit: bool = False, graph: KnownGraph | None = None
    ) -> None:
        self.start = start
        self.state = state = State()
        self.stopped = False
        self.ratios: list[Exact] | None = None
        """The ratio of each inequality, once the answer is known to hit every diamond."""
        self.gaps = Gaps(state.ledger)
        self.cases: Counter[str] = Counter()
        """How many things each rule has had to judge."""
        self._violations: list[Violation] = []
        self._counts: Counter[str] = Counter()
        self._lines = array("Q")
        self._stage = Stage.START
        self._previous: Event | None = None
        self._reductions = ReductionRules(state)
        self._iteration = IterationRules(state, start.algorithm, self.gaps, self.cases)
        self._audit = Audit(state, start, self.cases) if audit else None
        self._same = None if graph is None else SameGraph(graph)
        self._answer: AnswerRules | None = None
        self._improvement = ImprovementRules(state)
        self._concluded = False

    @property
    def finished(self) -> bool:
        return self.state.finish is not None

    @property
    def judged(self) -> int:
        """How many events have been judged."""
        return len(self._lines)

    @property
    def violations(self) -> list[Violation]:
        return sorted(self._violations, key=lambda found: found.seq)

    def feed(self, event: Event, line: int) -> None:
        if self.stopped:
            return
        seq = len(self._lines)
        self._lines.append(line)
        try:
            if event.seq != seq:
                raise RuleError("event-order", "seq is out of step", (), event.seq, seq)
            if self._previous is not None:
                stage = next_stage(self._stage, self._previous, event, self.start)
                for ended in stages_ended(self._stage, stage):
                    self._end(ended)
                self._stage = stage
            self._previous = event
            count_cases(self.cases, event)
            self._judge(event)
        except RuleError as breach:
            self._note([breach])
            self.stop()

    def stop(self) -> None:
        """No more is judged. If reverse delete is under way, its drops so far must be right."""
        if not self.stopped and not self._concluded and self._answer is not None:
            self._judge_decisions(self._answer, minimal=False)
        self.stopped = True

    def _judge(self, event: Event) -> None:
        state, iteration, audit, same = self.state, self._iteration, self._audit, self._same
        match event:
            case events.ReductionApplied():
                self._reductions.follow(event)
                if state.afresh:
                    iteration.triples.find_handles()
            case events.VertexTight():
                self._note([iteration.insertion.admit(event.vertex)])
                state.apply(event)
            case events.ReverseDelete():
                self._answer_rules().decide(event)
                self._note(audit.decision(event) if audit else ())
                state.apply(event)
            case events.InequalityAdded():
                self._reductions.require_named()
                iteration.add_inequality(event)
                self._note(audit.inequality(event, iteration.support) if audit else ())
            case events.YRaised():
                iteration.raise_y(event)
            case events.SupportChosen():
                self._reductions.require_named()
                support = iteration.choose_support(event)
                self._note(audit.support(support) if audit else ())
            case events.Collision():
                iteration.triples.collision(event)
            case events.ListUpdated():
                iteration.triples.update(event)
                state.apply(event)
            case events.VerticesDeclared():
                declaration.check_vertices(state, self.start, event)
                state.apply(event)
                self._note([same.vertices(event)] if same else ())
            case events.EdgesDeclared():
                declaration.check_edges(state, self.start, event)
                state.apply(event)
                self._note([same.edges(state, event)] if same else ())
            case events.RunStarted():
                declaration.check_options(event)
                state.apply(event)
            case events.RunFinished():
                self._conclude()
                self._note(judge_totals(state, event))
                state.apply(event)
            case _ if isinstance(event, events.ImprovementEvent):
                self._conclude()
                self._improvement.judge(event)
                state.apply(event)
            case _:
                raise RuleError("event-order", f"no rule covers {event.type}")

    def _end(self, stage: Stage) -> None:
        """Nothing that this stage owes may be missing."""
        state, iteration, same = self.state, self._iteration, self._same
        match stage:
            case Stage.COLLISIONS:
                iteration.triples.close_collisions()
            case Stage.FIRST_PASS:
                iteration.close_first_pass()
            case Stage.TIGHT:
                iteration.insertion.close()
            case Stage.REDUCE:
                self._reductions.close()
                self._note(self._audit.shaving() if self._audit else ())
            case Stage.SECOND_PASS:
                iteration.triples.close_second_pass()
            case Stage.VERTICES:
                declaration.check_count("vertices", self.start.vertices, len(state.costs))
                self._note([same.all_vertices(state)] if same else ())
            case Stage.EDGES:
                declaration.check_count("edges", self.start.edges, state.graph.edge_count)
                self._note([same.all_edges(state)] if same else ())
                self.cases["same-graph"] += 1

    def _answer_rules(self) -> AnswerRules:
        if self._answer is None:
            self._answer = AnswerRules(self.state)
            # The main loop is over, and what its rules remember makes room for the last pass.
            self._iteration = IterationRules(
                self.state, self.start.algorithm, self.gaps, self.cases
            )
        return self._answer

    def _conclude(self) -> None:
        """The paper's run is over, and is judged by its own answer whatever follows."""
        if self._concluded:
            return
        answer, weighted = self._answer_rules(), self.start.algorithm != "unweighted"
        if weighted:
            answer.close()
        self._concluded = True
        self._judge_decisions(answer, minimal=weighted)
        self.cases["hitting-set"] += 1
        if not self._counts["hitting-set"]:
            chosen = set(self.state.chosen)
            self.cases["minimal"] += len(chosen) if weighted else 0
            self._judge_ratios(chosen)
            self._note(self._audit.contributions(chosen, self.gaps.excused) if self._audit else ())

    def _judge_decisions(self, answer: AnswerRules, *, minimal: bool) -> None:
        for seq, breach in answer.judge_decisions(minimal=minimal):
            self._note([breach], seq)

    def _judge_ratios(self, chosen: set[Label]) -> None:
        ledger, start = self.state.ledger, self.start
        self.ratios = []
        self.cases["ratio"] += len(ledger.inequalities)
        for event, total in zip(ledger.inequalities, ledger.left_hand_sides(chosen), strict=True):
            self.ratios.append(ratio := total / event.rhs)
            bound = ratio_bound(start.algorithm, event.kind, start.vertices)
            if not bound.allows(ratio):
                vertices = [v for v, a in event.coefficients.items() if a and v in chosen]
                text = (
                    f"the {event.kind} inequality of iteration {event.iteration} (seq {event.seq}) "
                    f"has a ratio above its bound {bound}, through {listed(vertices)}"
                )
                self._note([RuleError("ratio", text, vertices, int(float(bound)), ratio)])

    def _note(self, breaches: Iterable[RuleError | None], seq: int | None = None) -> None:
        for breach in breaches:
            if breach is not None:
                self._counts[breach.rule] += 1
                self.cases[breach.rule] = self.cases[breach.rule] or 1
                if self._counts[breach.rule] <= MOST_PER_RULE:
                    at = len(self._lines) - 1 if seq is None else seq
                    self._violations.append(violation(at, self._lines[at], breach))
