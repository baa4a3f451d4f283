"""The conditions that a graph must go on meeting while `diamonds shrink` makes it smaller."""

from typing import Self

from attrs import evolve, frozen

from core.events import Algorithm, Exact, Shaving
from core.problem import Instance
from tracer.hunt.command import ShellCommand
from tracer.hunt.trial import SOLVER_FAILURES, SolverOutput, Trial, TrialResult, audit, run_solver


@frozen
class ShrinkCondition:
    """A test of an instance. It passes if all of the conditions that are set hold."""

    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None
    solver: ShellCommand | None = None
    """A command that prints a trace, to use in place of our solver."""
    rule: str | None = None
    """The run violates this rule. `any` means any fault, and `crash` any solver failure."""
    event: str | None = None
    """The run has an event of this type."""
    ratio: Exact | None = None
    """Some inequality has at least this ratio."""
    kind: str | None = None
    """If this is set, only inequalities of this kind count for `ratio`."""
    command: ShellCommand | None = None
    """This command ends with `command_status`."""
    command_status: int | None = None
    """None means out of time. One fixed status keeps one bug from shrinking into another."""

    def __call__(self, instance: Instance) -> bool:
        # Each step is skipped unless a condition needs it.
        if self.command is not None:
            status = self.command.run(instance, self.algorithm).status
            if status != self.command_status:
                return False
        if self.rule is None and self.event is None and self.ratio is None:
            return True
        if self.algorithm == "unweighted" and len(set(instance.costs)) > 1:
            return False
        output = self._run_solver(instance)
        if self.event is not None and not any(event.type == self.event for event in output.events):
            return False
        if self.rule is None and self.ratio is None:
            return True
        result = audit(instance, output)
        return self._violates_rule(result) and self._reaches_ratio(result)

    def settled_on(self, instance: Instance) -> Self:
        """Return the condition once one run has shown whether its solver needs a terminal."""
        if self.solver is None:
            return self
        printed = self._run_solver(instance).printed
        needed = printed is not None and printed.on_terminal
        return evolve(self, solver=evolve(self.solver, terminal="always" if needed else "never"))

    def _run_solver(self, instance: Instance) -> SolverOutput:
        """Run the solver for as long as the conditions need."""
        stop_at = self.rule if self.event is None and self.ratio is None else None
        return run_solver(Trial(instance, self.algorithm, self.shaving, self.solver), stop_at)

    def _violates_rule(self, result: TrialResult) -> bool:
        if self.rule is None:
            return True
        if self.rule == "any":
            return bool(result.faults)
        if self.rule == "crash":
            return any(name in result.faults for name in SOLVER_FAILURES)
        return self.rule in result.faults

    def _reaches_ratio(self, result: TrialResult) -> bool:
        if self.ratio is None:
            return True
        ratios = [ratio for kind, ratio in result.ratios.items() if self.kind in (None, kind)]
        return any(ratio >= self.ratio for ratio in ratios)
