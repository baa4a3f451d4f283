"""One trial: run a solver on one graph, and look for faults in the run.

A fault is one of three things: a violation of a checker rule, the audit's included; a failure of
the solver to give a whole trace; or, on a small graph, a result that brute force refutes.

`_read_output` is the one place where what another program has printed becomes events.
"""

import io
from collections import Counter
from fractions import Fraction
from math import inf
from typing import NamedTuple, get_args

from attrs import frozen

from core.events import Algorithm, Event, Exact, InequalityKind, RunFinished, Shaving
from core.primal_dual import solver
from core.problem import Instance
from tracer.hunt import exhaustive as brute
from tracer.hunt.command import MAX_OUTPUT_BYTES, CommandResult, ShellCommand
from tracer.hunt.coverage import reached
from tracer.hunt.files import as_read, without_loops
from tracer.importing.importer import import_log
from tracer.importing.result import Imported
from tracer.log.reader import TraceReader
from tracer.system.errors import InputError
from tracer.verify.report import Report
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

SMALLEST_DIAMOND = Instance(["0", "1"], [Exact(1)] * 2, [(0, 1)] * 3)
SOLVER_FAILURES = ("crash", "hang", "garbage")
"""The ways in which a solver can fail to give a whole trace."""
_SIGNAL_STATUSES = 128
"""A shell reports a program that a signal has killed with a status above this."""


@frozen
class Trial:
    """A graph, and how to solve it."""

    instance: Instance
    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None
    solver: ShellCommand | None = None
    """A command that prints a trace, to use in place of our solver."""


class Printed(NamedTuple):
    """What another solver printed."""

    output: bytes
    errors: bytes
    """The end of its error output."""
    on_terminal: bool = False
    """Whether it printed to a terminal."""
    imported: bytes | None = None
    """If the output is a log, the trace or certificate that it has been imported as."""
    is_certificate: bool = False


class SolverOutput(NamedTuple):
    """The events that a solver gave, and how it ended."""

    events: list[Event]
    failure: tuple[str, str] | None = None
    """One of `SOLVER_FAILURES` and a description, if the solver failed after those events."""
    printed: Printed | None = None
    """None for our own solver."""
    imported: Imported | None = None
    """If the events come from a log, the result of its import, which has the verdict."""


@frozen
class TrialResult:
    """What the audit of one run found."""

    faults: dict[str, str]
    """The first message of each violated rule, solver failure or `brute-force`, earliest first."""
    ratios: dict[InequalityKind, Fraction]
    """The worst ratio of each kind of inequality."""
    reached: Counter[str]
    """How often the run reached each branch and feature, before any violation."""
    brute_forced: bool = False
    """Whether the result was compared with brute force."""


def run_solver(trial: Trial, stop_at: str | None = "any") -> SolverOutput:
    """Run the trial's solver. If it crashes, that is part of the output and raises nothing.

    A slow command is stopped once it has violated the rule `stop_at`, which may be "any".
    """
    if trial.solver is not None:
        return _run_command(trial, trial.solver, stop_at)
    events: list[Event] = []
    try:
        solver.solve(as_read(trial.instance), events.append, trial.algorithm, trial.shaving)
    except Exception as error:
        return SolverOutput(events, ("crash", repr(error)))
    return SolverOutput(events)


def _run_command(trial: Trial, command: ShellCommand, stop_at: str | None) -> SolverOutput:
    def violates(output: SolverOutput, before_line: float = inf) -> bool:
        violations = _check(without_loops(trial.instance), output).violations
        return any(stop_at in ("any", v.rule) and v.line < before_line for v in violations)

    def enough(printed: bytes) -> bool:
        # An import fills in steps after the last line so far, which the program may yet print.
        last_line = printed.count(b"\n") if command.imports else inf
        return violates(_read_output(trial, Printed(printed, b"")), last_line)

    def run(*, on_terminal: bool) -> tuple[SolverOutput, CommandResult]:
        result = command.run(
            trial.instance, trial.algorithm, enough if stop_at else None, on_terminal=on_terminal
        )
        output = _read_output(trial, Printed(result.output, result.errors, on_terminal))
        if result.cut_short:
            return output._replace(failure=None), result
        return output._replace(failure=_failure(command, result) or output.failure), result

    output, result = run(on_terminal=command.terminal == "always")
    if stop_at and command.terminal == "if killed" and _was_killed(result) and not violates(output):
        # The events that show the fault may have died in the program's buffer.
        again, _ = run(on_terminal=True)
        if violates(again):
            return again
    return output


def _was_killed(result: CommandResult) -> bool:
    """Return whether the time limit or a signal ended the command, so that it flushed nothing."""
    if result.status is None:
        return not result.too_much_output
    return result.status < 0 or result.status > _SIGNAL_STATUSES


def _failure(command: ShellCommand, result: CommandResult) -> tuple[str, str] | None:
    """Return the name and a description of the failure, unless the command ended well."""
    if result.too_much_output:
        return "garbage", f"the solver wrote more than {MAX_OUTPUT_BYTES >> 20} MiB"
    if result.status is None:
        return "hang", f"the solver was still running after {command.timeout:g} s"
    if result.status != 0:
        message = f"the solver ended with status {result.status}"
        if result.last_error_line:
            message += f": {result.last_error_line}"
        return "crash", message
    return None


def _read_output(trial: Trial, printed: Printed) -> SolverOutput:
    """Return the events of what the trial's program has printed, which may be unfinished."""
    imported = None
    if trial.solver is not None and trial.solver.imports:
        graph = without_loops(trial.instance)
        imported = import_log(printed.output, graph, name="its output", algorithm=trial.algorithm)
        is_certificate = imported.form == "certificate"
        printed = printed._replace(imported=imported.output, is_certificate=is_certificate)
        events, defect = list(imported.events), imported.report.error
        if imported.form == "trace" and imported.report.verdict == "incomplete":
            defect = "its log ends before the run does"
    else:
        events, defect = _read_events(printed.output)
    return SolverOutput(events, None if defect is None else ("garbage", defect), printed, imported)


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
    instance = without_loops(instance)
    report = _check(instance, output)
    faults: dict[str, str] = {}
    for violation in report.violations:
        faults.setdefault(violation.rule, violation.message)
    if faults and (imported := output.imported) is not None:
        first = next(iter(faults))
        if imported.diagnosis is not None:
            faults[first] = f"{faults[first].removesuffix('.')}; {imported.diagnosis.message}"
        if imported.doubt is not None:
            faults[first] = f"{faults[first].removesuffix('.')}. Note: {imported.doubt}"
    if output.failure is not None:
        name, description = output.failure
        faults[name] = description
    last_event = output.events[-1] if output.events else None
    brute_forced = False
    if isinstance(last_event, RunFinished) and len(instance.labels) <= brute.MAX_VERTICES:
        brute_forced = True
        if message := _refutation(instance, last_event):
            faults["brute-force"] = message
    sound = min((violation.seq for violation in report.violations), default=len(output.events))
    return TrialResult(faults, _worst_ratios(report), reached(output.events[:sound]), brute_forced)


def _check(instance: Instance, output: SolverOutput) -> Report:
    """Audit the events. Another solver's trace must also be about the graph that it was given."""
    if output.imported is not None:
        return output.imported.report
    graph = None
    if output.printed is not None:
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
