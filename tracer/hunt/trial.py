"""One graph, solved and audited."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple, get_args

from attrs import frozen

from core import events
from core.events import Algorithm, Event, Exact, InequalityKind, Shaving
from core.primal_dual import solver
from core.problem import Instance
from tracer.graphs.write import as_written
from tracer.hunt import brute
from tracer.hunt.command import MOST_OUTPUT, Command, Ending
from tracer.log.reader import TraceReader
from tracer.system.errors import InputError
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

BRANCHES = (
    *(f"reduction: {kind}" for kind in ("shave", "block_shave", "bond")),
    *(f"support: type {number}" for number in (1, 2, 3, 4)),
    "support: modified",
    *(f"inequality: {kind}" for kind in ("diamond", "blended", "sparsity")),
    *(f"inequality: {kind}, as changes" for kind in ("blended", "sparsity")),
    "inequality: blended, with a tie",
    *(
        f"raise: {kind}, {cause}"
        for kind in ("blended", "sparsity")
        for cause in ("tight", "collision", "both")
    ),
    "list: pass 1",
    "list: pass 2",
    "tight: at cost 0",
    "reverse delete: kept",
    "reverse delete: dropped",
)


TRIAL_GRAPH = Instance(["0", "1"], [Exact(1)] * 2, [(0, 1)] * 3)
"""The smallest diamond."""
MISHAPS = ("crash", "hang", "garbage")
"""The ways in which a solver fails to give a whole trace."""


@frozen
class Case:
    instance: Instance
    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None
    solver: Command | None = None
    """Prints a trace, in place of our solver."""


class Run(NamedTuple):
    events: list[Event]
    mishap: tuple[str, str] | None = None
    """What went wrong after them, and its description."""
    ending: Ending | None = None
    """Of someone else's program."""


@frozen
class Outcome:
    faults: dict[str, str]
    """The first message of each rule that is violated, of a mishap, or of `brute-force`."""
    ratios: dict[InequalityKind, Fraction]
    """The worst of each kind of inequality."""
    branches: Counter[str]
    compared: bool = False
    """With brute force."""


def run_of(case: Case) -> Run:
    """Our solver's events are the same as for the graph once it is saved and read again."""
    if case.solver is not None:
        return _run_of_command(case, case.solver)
    emitted: list[Event] = []
    try:
        solver.solve(as_written(case.instance), emitted.append, case.algorithm, case.shaving)
    except Exception as error:
        return Run(emitted, ("crash", repr(error)))
    return Run(emitted)


def _run_of_command(case: Case, command: Command) -> Run:
    ending, emitted, garbage = command.run(case.instance, case.algorithm), [], None
    reader = TraceReader(io.BytesIO(ending.output), "its output")
    try:
        for line in reader:
            emitted.append(line.event)
    except InputError as error:
        garbage = str(error)
    if garbage is None and (reader.cut or not isinstance(emitted[-1], events.RunFinished)):
        garbage = "its output ends without run_finished"
    mishap = None if garbage is None else ("garbage", garbage)
    if ending.flooded:
        mishap = "garbage", f"the solver wrote more than {MOST_OUTPUT >> 20} MiB"
    elif ending.status is None:
        mishap = "hang", f"the solver was still running after {command.timeout:g} s"
    elif ending.status:
        words = ending.last_words and f": {ending.last_words}"
        mishap = "crash", f"the solver ended with status {ending.status}{words}"
    return Run(emitted, mishap, ending)


def judged(instance: Instance, run: Run) -> Outcome:
    emitted = run.events
    known = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    checker = Checker("trial", audit=True, graph=known if run.ending else None)
    for line, event in enumerate(emitted, 1):
        checker.feed(event, line)
    checker.close()
    report = checker.report()
    faults = {found.rule: found.message for found in reversed(report.violations)}
    faults = dict(reversed(faults.items())) | dict([run.mishap] if run.mishap else [])
    finish = emitted[-1] if emitted else None
    compared = isinstance(finish, events.RunFinished) and len(instance.labels) <= brute.UP_TO
    if compared and isinstance(finish, events.RunFinished):
        removed = sum(
            1 << v for v, label in enumerate(instance.labels) if label in finish.hitting_set
        )
        best = brute.optimum(instance)
        if not (brute.hits(instance, removed) and finish.lower_bound <= best <= finish.cost):
            faults["brute-force"] = f"the answer or the bound is wrong: the optimum is {best}"
    worst = (
        (kind, report.ratios[kind].worst)
        for kind in get_args(InequalityKind)
        if kind in report.ratios
    )
    ratios = {kind: ratio for kind, ratio in worst if ratio is not None}
    return Outcome(faults, ratios, Counter(branches(emitted)), compared)


def branches(emitted: Iterable[Event]) -> Iterator[str]:
    kind = None
    for event in emitted:
        match event:
            case events.ReductionApplied():
                yield f"reduction: {event.kind}"
            case events.SupportChosen():
                yield f"support: type {event.support_type}"
                yield from ["support: modified"] * event.modified
            case events.InequalityAdded():
                yield f"inequality: {(kind := event.kind)}"
                if event.base is not None and kind != "diamond":
                    yield f"inequality: {kind}, as changes"
                if kind == "blended" and Exact(1, 2) in event.coefficients.values():
                    yield "inequality: blended, with a tie"
            case events.YRaised() if kind != "diamond":
                yield f"raise: {kind}, {event.stopped_by}"
            case events.ListUpdated():
                yield f"list: pass {event.pass_number}"
            case events.VertexTight() if kind is None:
                yield "tight: at cost 0"
            case events.ReverseDelete():
                yield f"reverse delete: {'kept' if event.kept else 'dropped'}"
