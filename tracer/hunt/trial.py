"""One trial: run a solver on one graph, and look for faults in the run.

A fault is one of three things: a violation of a checker rule, the audit's included; a failure of
the solver to give a whole trace; or, on a small graph, a result that brute force refutes.
"""

import io
from collections import Counter
from fractions import Fraction
from typing import NamedTuple, get_args

from attrs import frozen

from core.events import Algorithm, Event, Exact, InequalityKind, RunFinished, Shaving
from core.primal_dual import solver
from core.problem import Instance
from tracer.graphs.write import renumbered_as_written
from tracer.hunt import exhaustive as brute
from tracer.hunt.command import MAX_OUTPUT_BYTES, CommandResult, ShellCommand
from tracer.hunt.coverage import code_paths
from tracer.log.reader import TraceReader
from tracer.system.errors import InputError
from tracer.verify.report import Report
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

SMALLEST_DIAMOND = Instance(["0", "1"], [Exact(1)] * 2, [(0, 1)] * 3)
SOLVER_FAILURES = ("crash", "hang", "garbage")
"""The ways in which a solver can fail to give a whole trace."""


@frozen
class Trial:
    """A graph, and how to solve it."""

    instance: Instance
    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None
    solver: ShellCommand | None = None
    """A command that prints a trace, to use in place of our solver."""


class SolverOutput(NamedTuple):
    """The events that a solver gave, and how it ended."""

    events: list[Event]
    failure: tuple[str, str] | None = None
    """One of `SOLVER_FAILURES` and a description, if the solver failed after those events."""
    command_result: CommandResult | None = None
    """None for our own solver."""


@frozen
class TrialResult:
    """What the audit of one run found."""

    faults: dict[str, str]
    """The first message of each violated rule, solver failure or `brute-force`, earliest first."""
    ratios: dict[InequalityKind, Fraction]
    """The worst ratio of each kind of inequality."""
    code_paths: Counter[str]
    """How often the run took each of `coverage.CODE_PATHS`."""
    brute_forced: bool = False
    """Whether the result was compared with brute force."""


def run_solver(trial: Trial) -> SolverOutput:
    """Run the trial's solver. If it crashes, that is part of the output and raises nothing."""
    if trial.solver is not None:
        return _run_command(trial, trial.solver)
    events: list[Event] = []
    try:
        # Number the vertices as the saved graph will, so that solving it gives the same trace.
        solver.solve(
            renumbered_as_written(trial.instance), events.append, trial.algorithm, trial.shaving
        )
    except Exception as error:
        return SolverOutput(events, ("crash", repr(error)))
    return SolverOutput(events)


def _run_command(trial: Trial, command: ShellCommand) -> SolverOutput:
    result = command.run(trial.instance, trial.algorithm)
    events, defect = _read_events(result.output)
    failure = None
    if result.too_much_output:
        failure = "garbage", f"the solver wrote more than {MAX_OUTPUT_BYTES >> 20} MiB"
    elif result.status is None:
        failure = "hang", f"the solver was still running after {command.timeout:g} s"
    elif result.status != 0:
        message = f"the solver ended with status {result.status}"
        if result.last_error_line:
            message += f": {result.last_error_line}"
        failure = "crash", message
    elif defect is not None:
        failure = "garbage", defect
    return SolverOutput(events, failure, result)


def _read_events(output: bytes) -> tuple[list[Event], str | None]:
    """Return the events that can be read, and why they are not a whole trace, or None."""
    events = []
    reader = TraceReader(io.BytesIO(output), "its output")
    try:
        for line in reader:
            events.append(line.event)
    except InputError as error:
        return events, str(error)
    if reader.truncated or not isinstance(events[-1], RunFinished):
        return events, "its output ends without run_finished"
    return events, None


def audit(instance: Instance, output: SolverOutput) -> TrialResult:
    """Check a run against all the rules and, if the graph is small, against brute force."""
    report = _check(instance, output)
    faults: dict[str, str] = {}
    for violation in report.violations:
        faults.setdefault(violation.rule, violation.message)
    if output.failure is not None:
        name, description = output.failure
        faults[name] = description
    last_event = output.events[-1] if output.events else None
    brute_forced = False
    if isinstance(last_event, RunFinished) and len(instance.labels) <= brute.MAX_VERTICES:
        brute_forced = True
        if message := _refutation(instance, last_event):
            faults["brute-force"] = message
    paths = Counter(code_paths(output.events))
    return TrialResult(faults, _worst_ratios(report), paths, brute_forced)


def _check(instance: Instance, output: SolverOutput) -> Report:
    """Audit the events. Another solver's trace must also be about the graph that it was given."""
    graph = None
    if output.command_result is not None:
        graph = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    checker = Checker("trial", audit=True, graph=graph)
    for line, event in enumerate(output.events, 1):
        checker.feed(event, line)
    checker.close()
    return checker.report()


def _refutation(instance: Instance, finish: RunFinished) -> str | None:
    """Return a message if brute force refutes the answer or the lower bound."""
    removed = sum(1 << v for v, label in enumerate(instance.labels) if label in finish.hitting_set)
    optimum = brute.optimum(instance)
    if brute.is_hitting_set(instance, removed) and finish.lower_bound <= optimum <= finish.cost:
        return None
    return f"the answer or the bound is wrong: the optimum is {optimum}"


def _worst_ratios(report: Report) -> dict[InequalityKind, Fraction]:
    worst = {}
    for kind in get_args(InequalityKind):
        ratio = report.ratios.get(kind)
        if ratio is not None and ratio.worst is not None:
            worst[kind] = ratio.worst
    return worst
