"""Follows a logged run from its start to its end, and proposes the exact trace of it.

Each logged step goes to the checker as it is, but for its floats. A type of event is filled in only
if the log has none of that type: otherwise a missing one is a fault of the program.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import assert_never

from attrs import evolve

from core import events
from core.events import Exact, Label
from tracer.importing.choices import Choices
from tracer.importing.conversion import Step
from tracer.importing.draft import Draft, RejectedError
from tracer.importing.main_loop import MainLoop
from tracer.importing.numerals import simplest
from tracer.importing.result import Diagnosis
from tracer.importing.run import LoggedRun
from tracer.state.ledger import ZERO
from tracer.verify.certificate.forest import Forest
from tracer.verify.report import Report, to_violation
from tracer.verify.rules import RuleError, quote_list
from tracer.verify.trace.order import Phase


class Attempt:
    """One attempt to follow a log, which is made on construction."""

    def __init__(self, run: LoggedRun, choices: Choices) -> None:
        self._run = run
        self.choices = choices
        self.draft = Draft(run.log.name, run.graph)
        self.loop = MainLoop(run, self.draft, choices)
        self._wrong_total: Diagnosis | None = None
        self.steps_followed = 0
        self.invented_answer = False
        """Whether the answer is that of our own reverse delete, since the log has none."""
        with suppress(RejectedError):
            self._follow()
        self.draft.checker.close()
        self.report = self._report()

    def _follow(self) -> None:
        steps = self._run.steps
        self._declare(steps)
        for index in range(self.steps_followed, len(steps)):
            self.draft.line = steps[index].line
            if isinstance(steps[index].event, events.AfterMainLoop) and self._lacks_x():
                return
            self._take(steps[index], steps[index + 1] if index + 1 < len(steps) else None)
            self.steps_followed += 1
        if self.draft.state.finish is None and self._may_be_finished():
            self.loop.end_iteration()
            self._finish(Step(self.draft.line, events.RunFinished(0, (), ZERO, ZERO), {}))

    def _lacks_x(self) -> bool:
        """Return whether the order of X is unknown, so that reverse delete cannot be followed."""
        self.loop.end_iteration()
        state = self.draft.state
        return not self._run.logs(events.VertexTight) and bool(state.x) and not state.graph.branch

    def _may_be_finished(self) -> bool:
        """Return whether a log without `run_finished` has a whole run, and was not cut short."""
        run, state = self._run, self.draft.state
        if run.log.cut_short or run.logs(events.VerticesDeclared):
            return False
        if isinstance(run.steps[-1].event, events.ReverseDelete):
            return len(state.kept) == len(state.x)
        if not isinstance(run.steps[-1].event, events.VertexTight):
            return False
        if run.logs(events.ListUpdated) and state.triples:
            return False  # The second pass on L is still to come.
        residual, weighted = state.ledger.residual, run.algorithm != "unweighted"
        if weighted and any(v not in state.x and not residual(v) for v in state.costs):
            return False
        if not self.loop.ends_have_joined_x():
            return False
        forest = Forest(state.graph.input)
        return all(forest.try_add(v) for v in state.costs if v not in state.x)

    def _declare(self, steps: Sequence[Step]) -> None:
        """Add the events that declare the run and its graph, from the log if it has them."""
        run, draft, graph = self._run, self.draft, self._run.graph
        start = events.RunStarted(
            0, run.format_version, run.algorithm, run.options, len(graph.costs), len(graph.edges)
        )
        edges = tuple((Label(u), Label(v)) for u, v in graph.edges)
        ours = (start, events.VerticesDeclared(0, graph.costs), events.EdgesDeclared(0, edges))
        for own in ours:
            first = self.steps_followed
            for step in steps[first:]:
                if type(step.event) is not type(own):
                    break
                draft.line = step.line
                draft.add(self._declaration(step))
                self.steps_followed += 1
            if self.steps_followed == first and (own is start or not run.logs(type(own))):
                draft.fill_in(own)

    def _declaration(self, step: Step) -> events.Event:
        event, run = step.event, self._run
        if isinstance(event, events.RunStarted):
            declares = run.is_whole_trace and step.fields.get("format_version") is not None
            version = event.format_version if declares else run.format_version
            return evolve(event, options=run.options, format_version=version)
        if isinstance(event, events.VerticesDeclared):
            return evolve(event, costs=run.declared_costs(step))
        return event

    def _take(self, step: Step, following: Step | None) -> None:
        loop, event = self.loop, step.event
        match event:
            case events.SupportChosen():
                loop.add_support(event)
            case events.InequalityAdded():
                is_raise = following is not None and isinstance(following.event, events.YRaised)
                loop.add_inequality(event, following if is_raise else None)
            case events.YRaised():
                loop.raise_y(step, event)
            case events.VertexTight():
                loop.add_tight(event)
            case events.Collision():
                self.draft.add(event)
            case events.ListUpdated():
                loop.fill_before(Phase.FIRST_PASS if event.pass_number == 1 else Phase.SECOND_PASS)
                self.draft.add(event)
            case events.ReductionApplied():
                loop.fill_before(Phase.FINISH if event.kind == "afresh" else Phase.REDUCE)
                self.draft.add(event)
            case events.RunFinished():
                loop.end_iteration()
                self._finish(step)
            case (
                events.ReverseDelete()
                | events.AnswerImproved()
                | events.CutAdded()
                | events.InequalitiesReused()
                | events.PartOpened()
                | events.Branched()
                | events.LeafClosed()
                | events.BoundImproved()
            ):
                loop.end_iteration()
                self.draft.add(event)
            case events.RunStarted() | events.VerticesDeclared() | events.EdgesDeclared():
                self.draft.add(event)  # It is out of place, as the checker will say.
            case _:
                assert_never(event)

    def _finish(self, step: Step) -> None:
        """Add `run_finished`, after reverse delete if the log lacks that."""
        assert isinstance(step.event, events.RunFinished)
        state = self.draft.state
        answer = step.event.hitting_set if step.fields.get("hitting_set") is not None else None
        if self._run.algorithm != "unweighted" and not self._run.logs(events.ReverseDelete):
            self.invented_answer = answer is None
            self._fill_reverse_delete(None if answer is None else set(answer))
        self.invented_answer &= self._run.algorithm != "unweighted"
        if answer is None:
            answer = tuple(state.answer)
        cost = sum((state.costs[v] for v in state.answer), ZERO)
        event = events.RunFinished(
            0,
            answer,
            self.total(step, "cost", cost, len(answer)),
            self.total(step, "lower_bound", state.lower_bound, len(state.ledger.ys)),
        )
        if step.fields:
            self.draft.add(event)
        else:
            self.draft.fill_in(event)

    def _fill_reverse_delete(self, answer: set[Label] | None) -> None:
        """Fill in the decisions that lead to the logged answer, or else those of the paper."""
        state = self.draft.state
        forest = Forest(state.graph.input)
        for v in state.costs if answer is None else ():
            if v not in state.x:
                forest.try_add(v)
        for v in reversed(list(state.x)):
            kept = not forest.try_add(v) if answer is None else v in answer
            self.draft.fill_in(events.ReverseDelete(0, v, kept))

    def total(self, step: Step, name: str, exact: Exact, terms: int) -> Exact:
        """Return the exact total, unless the log has one that does not agree with it."""
        logged, errors = step.number(name), self.loop.errors
        if logged is None:
            return exact
        tolerance = errors.sum_tolerance(logged, terms)
        if name == "lower_bound" and logged.is_float:
            tolerance += errors.bound_error
        if abs(logged.value - exact) <= tolerance:
            return exact
        self._wrong_total = self._wrong_total or errors.wrong_number(name, logged, exact)
        return simplest(logged.value, tolerance / 2)

    def _report(self) -> Report:
        report = self.draft.checker.report()
        first = report.violations[0] if report.violations else None
        if self.loop.has_no_support and first is not None and first.rule == "support":
            # The checker speaks of a support that we have filled in, and the user knows none.
            vertices = list(self.loop.row)
            text = (
                f"the inequality on {quote_list(vertices)} is that of no support graph: in the "
                "reduced graph, its vertices are no diamond, necklace, K4 or set of parallel "
                "edges. The trace shows them as a support of type 1, which is refused (Lemma 5.1)"
            )
            found = to_violation(first.seq, first.line, RuleError("support", text, vertices))
            return evolve(report, violations=(found,))
        return report

    def diagnosis(self) -> Diagnosis | None:
        """Return the cause of the first violation, if there is one and the log has floats."""
        if not self.report.violations or not self._run.precision.floats:
            return None
        found, loop = self.report.violations[0], self.loop
        if loop.wrong_y is not None:
            return loop.wrong_y
        if found.rule == "totals" and self._wrong_total is not None:
            return self._wrong_total
        residual = self.draft.state.ledger.residual
        return loop.errors.wrong_decision(found, loop.row, loop.cycles, residual)
