"""Shrinks a fault that a hunt has found, within a time limit, to a fault of the same rule."""

import re
from collections.abc import Callable
from time import monotonic

from attrs import define, evolve

from core.problem import Instance
from tracer.hunt.results import Fault
from tracer.hunt.shrink import Shrinker
from tracer.hunt.trial import SOLVER_FAILURES, audit, run_solver


class _OutOfTimeError(Exception):
    """Ends the shrinker from inside its condition."""


@define
class ShrunkFault:
    """A fault, and the smallest one with the same first rule that has been made from it."""

    original: Fault
    smallest: Fault
    minimal: bool = False
    """Whether shrinking has run to its end."""

    def shrink(self, seconds: float, progress: Callable[[Instance], None]) -> None:
        """Shrink `smallest`, which is valid at any time. Call `progress` before each run."""
        deadline = monotonic() + seconds

        def holds(instance: Instance) -> bool:
            if monotonic() >= deadline:
                raise _OutOfTimeError
            progress(self.smallest.trial.instance)
            return self._try(instance)

        try:
            Shrinker(self.smallest.trial.instance, holds).run()
        except _OutOfTimeError:
            return
        self.minimal = True

    def _try(self, instance: Instance) -> bool:
        """Take the instance as the smallest if its first fault is the same. Return whether so."""
        if not instance.labels:  # An empty file is no graph.
            return False
        fault = self.smallest
        solver = fault.trial.solver and fault.trial.solver.for_shrinking()
        trial = evolve(fault.trial, instance=instance, solver=solver)
        output = run_solver(trial)
        faults = audit(instance, output).faults
        if next(iter(faults), None) != fault.rule:
            return False
        message = faults[fault.rule]
        # A program can crash in many ways, and one must not shrink into another.
        if fault.rule in SOLVER_FAILURES and _wording(message) != _wording(fault.message):
            return False
        self.smallest = Fault(fault.rule, message, trial, fault.number, output.printed)
        return True


def _wording(message: str) -> str:
    """Return a message without its numbers, which name vertices and lines."""
    return re.sub(r"\d+", "", message)
