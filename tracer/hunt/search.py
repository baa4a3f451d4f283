"""The hunt: a search for graphs on which a solver has a fault, or a high ratio.

It tries the bundled graphs first. After those, a task does one of three things. It *aims* at a
branch that the solver's traces have seldom reached (`steering.py`). Or it tries random graphs. Or
it *climbs* from a record: it mutates that graph, and moves to the mutation unless the ratio falls.

The work is done in rounds of tasks. A task depends only on the seed and on the results of earlier
rounds, and results are merged in the order of the tasks. So a seed gives the same results on any
number of workers, local or remote.
"""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple, get_args

from attrs import evolve

from core.events import Algorithm, Exact, RunStarted, Shaving
from tracer.hunt.candidates import mutated, random_graph, shuffled
from tracer.hunt.command import ShellCommand
from tracer.hunt.files import looks_like_arcs
from tracer.hunt.results import (
    Fault,
    HuntResults,
    NewResults,
    RatioRecord,
    RecordKey,
    UncheckedLogs,
)
from tracer.hunt.steering import BUNDLED, Aim, aimed_graph, bundled_graph, next_aim
from tracer.hunt.trial import Trial, audit, run_solver

TASKS_PER_ROUND = 32
GRAPHS_PER_TASK = 12
"""This is for our own solver. A command is slow to start, so its tasks have one graph each."""
MAX_HANGS = 5
"""The hunt ends after this many hangs, since each takes the whole time limit."""
_SCHEDULE = ("climb", "random", "aim", "random")
_SCHEDULE_WITH_SOLVER = ("aim", "random", "aim", "aim", "climb", "aim", "random", "aim")
"""What the tasks of a round do, in turn. Another solver gets few runs, so most of them aim."""
_ALGORITHMS: tuple[Algorithm, ...] = ("nine",) * 7 + ("log",) * 2 + ("unweighted",)
"""The algorithm of a random trial is drawn from these."""
_SHAVINGS: tuple[Shaving, ...] = ("exact", "lazy")


class HuntSettings(NamedTuple):
    """Which graphs a hunt tries, and on which solver."""

    max_vertices: int
    algorithm: Algorithm | None = None
    """None stands for all three."""
    solver: ShellCommand | None = None
    """A command that prints a trace, to use in place of our solver."""

    @property
    def algorithms(self) -> tuple[Algorithm, ...]:
        return get_args(Algorithm) if self.algorithm is None else (self.algorithm,)


class Climb(NamedTuple):
    """The record from which a task climbs."""

    key: RecordKey
    record: RatioRecord


class HuntTask(NamedTuple):
    """A few consecutive trials, which one worker runs."""

    seed: int
    numbers: range
    """The positions of the trials in the hunt."""
    settings: HuntSettings
    plan: Aim | Climb | None
    """None stands for random graphs. The positions of the bundled graphs ignore the plan."""


Mapper = Callable[[Callable[[HuntTask], HuntResults], list[HuntTask]], Iterable[HuntResults]]
"""A function like `map`. It may run the tasks anywhere, but gives their results in order."""


def hunt(
    results: HuntResults, mapper: Mapper, seed: int, count: int | None, settings: HuntSettings
) -> Iterator[NewResults]:
    """Try `count` graphs, or go on for ever if that is None.

    Each task's results are merged into `results`, and what is new is yielded. So the caller may
    stop at any time, and loses nothing.
    """
    for algorithm in settings.algorithms:
        results.coverage_of(algorithm)
    while count is None or results.graphs < count:
        for task_results in mapper(run_task, _next_round(results, seed, count, settings)):
            yield results.merge(task_results)
            if results.fault_counts["hang"] >= MAX_HANGS:
                return


def _next_round(
    results: HuntResults, seed: int, count: int | None, settings: HuntSettings
) -> list[HuntTask]:
    """Return the tasks of the next round."""
    size = 1 if settings.solver else GRAPHS_PER_TASK
    schedule = _SCHEDULE_WITH_SOLVER if settings.solver else _SCHEDULE
    end = results.graphs + TASKS_PER_ROUND * size
    if count is not None:
        end = min(end, count)
    rng = Random(f"{seed} round {results.graphs}")
    tasks = []
    for position, first in enumerate(range(results.graphs, end, size)):
        plan: Aim | Climb | None = None
        activity = schedule[position % len(schedule)]
        if activity == "aim":
            plan = next_aim(results, rng)
        elif activity == "climb" and results.records:
            key = rng.choice(sorted(results.records))
            plan = Climb(key, results.records[key])
        tasks.append(HuntTask(seed, range(first, min(first + size, end)), settings, plan))
    return tasks


def run_task(task: HuntTask) -> HuntResults:
    """Run the trials of one task. This is what a worker does."""
    rng = Random(f"{task.seed} {task.numbers.start}")
    results = HuntResults()
    plan = task.plan
    for number in task.numbers:
        trial = _next_trial(number, plan, task.settings, rng)
        output = run_solver(trial)
        result = audit(trial.instance, output)
        if output.printed is not None and output.printed.on_terminal and trial.solver is not None:
            trial = evolve(trial, solver=evolve(trial.solver, terminal="always"))
        if output.events and isinstance(start := output.events[0], RunStarted):
            # Another solver may run a different algorithm from the one that it was asked for.
            trial = evolve(trial, algorithm=start.algorithm)
            results.cover(trial, start.options, result.reached)
        results.graphs += 1
        results.brute_forced += result.brute_forced
        if output.imported is not None:
            results.certificates += output.imported.form == "certificate"
            results.inferred.update(output.imported.filled_in)
            for omission in () if result.faults else output.imported.omissions:
                results.add_unchecked(omission, UncheckedLogs(1, trial, output.printed))
        if result.faults:
            rule, message = next(iter(result.faults.items()))
            results.faults.append(Fault(rule, message, trial, number, output.printed))
        for kind, ratio in result.ratios.items():
            key = trial.algorithm, kind
            record = RatioRecord(ratio, trial, number, output.printed)
            results.offer(key, record)
            # An equal ratio is accepted too, which lets the climb cross a plateau.
            if isinstance(plan, Climb) and key == plan.key and ratio >= plan.record.ratio:
                plan = Climb(key, record)
    return results


def _next_trial(
    number: int, plan: Aim | Climb | None, settings: HuntSettings, rng: Random
) -> Trial:
    """Return the trial at this position of the hunt."""
    position, turn = divmod(number, len(settings.algorithms))
    algorithm = settings.algorithm or rng.choice(_ALGORITHMS)
    shaving: Shaving | None = rng.choice(_SHAVINGS)
    if position < len(BUNDLED) and len(bundled_graph(position).labels) <= settings.max_vertices:
        algorithm, shaving = settings.algorithms[turn], "exact"
        instance = shuffled(bundled_graph(position), rng)
    elif isinstance(plan, Climb):
        # A record may depend on its order, so it is not shuffled.
        algorithm, shaving = plan.record.trial.algorithm, plan.record.trial.shaving
        instance = mutated(plan.record.trial.instance, rng, settings.max_vertices)
    elif isinstance(plan, Aim):
        algorithm = plan.algorithm
        instance = shuffled(aimed_graph(plan, rng, settings.max_vertices), rng)
    else:
        instance = shuffled(random_graph(rng, settings.max_vertices), rng)
    if looks_like_arcs(instance):
        instance = evolve(instance, edges=[(min(edge), max(edge)) for edge in instance.edges])
    if algorithm == "unweighted":
        instance = evolve(instance, costs=[Exact(1)] * len(instance.labels))
    return Trial(instance, algorithm, None if settings.solver else shaving, settings.solver)
