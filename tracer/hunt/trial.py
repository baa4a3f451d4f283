"""One graph, solved and audited."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import get_args

from attrs import frozen

from core import events, solver
from core.events import Algorithm, Event, Exact, InequalityKind, Shaving
from core.problem import Instance
from tracer.checker.verdict import Checker
from tracer.graphs.write import as_written
from tracer.hunt import brute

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


@frozen
class Case:
    instance: Instance
    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None


@frozen
class Outcome:
    faults: dict[str, str]
    """The first message of each rule that is violated, or of `crash` or `brute-force`."""
    ratios: dict[InequalityKind, Fraction]
    """The worst of each kind of inequality."""
    branches: Counter[str]
    compared: bool = False
    """With brute force."""


def run_of(case: Case) -> tuple[list[Event], str | None]:
    """The events, and what the solver crashed with after them, if it did.

    They are the same as for the graph once it is saved and read again.
    """
    emitted: list[Event] = []
    try:
        solver.solve(as_written(case.instance), emitted.append, case.algorithm, case.shaving)
    except Exception as error:
        return emitted, repr(error)
    return emitted, None


def trial(case: Case) -> Outcome:
    emitted, crash = run_of(case)
    return judged(case.instance, emitted, crash)


def judged(instance: Instance, emitted: list[Event], crash: str | None) -> Outcome:
    checker = Checker("trial", audit=True)
    for line, event in enumerate(emitted, 1):
        checker.feed(event, line)
    checker.close()
    report = checker.report()
    faults = {found.rule: found.message for found in reversed(report.violations)}
    if crash is not None:
        faults["crash"] = crash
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
    return Outcome(dict(reversed(faults.items())), ratios, Counter(branches(emitted)), compared)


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
