"""The hunt: a random search for graphs on which a solver has a fault, or a high ratio.

The ratio of an inequality is its left-hand side at the final answer over its right-hand side. The
paper bounds it for each algorithm and kind of inequality, and the hunt keeps a *record* for each:
the graph with the highest ratio so far.

The work is done in rounds of tasks. Three tasks in four try random graphs. The fourth climbs from a
record: it mutates that graph, and moves to the mutation unless the ratio falls.

A task depends only on the seed and on the results of earlier rounds, and results are merged in the
order of the tasks. So a seed gives the same results on any number of workers, local or remote.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from attrs import define, evolve, field

from core.events import Algorithm, Exact, InequalityKind, RunStarted, Shaving
from tracer.hunt.candidates import mutated, random_graph
from tracer.hunt.command import CommandResult, ShellCommand
from tracer.hunt.trial import Trial, audit, run_solver

TASKS_PER_ROUND = 64
GRAPHS_PER_TASK = 12
"""This is for our own solver. A command is slow to start, so its tasks have one graph each."""
MAX_HANGS = 5
"""The hunt ends after this many hangs, since each takes the whole time limit."""
_CLIMB_EVERY = 4
"""One task in this many climbs from a record."""
_MAX_FAULTS_PER_RULE = 20
"""Further faults of the same rule are counted, but not kept."""
_ALGORITHMS: tuple[Algorithm, ...] = ("nine",) * 7 + ("log",) * 2 + ("unweighted",)
"""The algorithm of a random trial is drawn from these."""
_SHAVINGS: tuple[Shaving, ...] = ("exact", "lazy")

RecordKey = tuple[Algorithm, InequalityKind]
"""What a record is for: an algorithm, and a kind of inequality."""


class RatioRecord(NamedTuple):
    """A trial, and the worst ratio that it reached for one kind of inequality."""

    ratio: Fraction
    trial: Trial
    number: int
    """The position of the trial in the hunt, from 0."""
    command_result: CommandResult | None = None
    """What another solver printed. It is kept because a second run might print something else."""

    @property
    def rank(self) -> tuple[Fraction, int]:
        """A higher ratio is better. Among equal ratios, a smaller graph is."""
        return self.ratio, -len(self.trial.instance.labels)


class Fault(NamedTuple):
    """The first fault of a trial. `number` and `command_result` are as in `RatioRecord`."""

    rule: str
    """The name of a rule, of a solver failure, or `brute-force`."""
    message: str
    trial: Trial
    number: int
    command_result: CommandResult | None = None


class HuntSettings(NamedTuple):
    """Which graphs a hunt tries, and on which solver."""

    max_vertices: int
    algorithm: Algorithm | None = None
    """None stands for all three."""
    solver: ShellCommand | None = None
    """A command that prints a trace, to use in place of our solver."""


class HuntTask(NamedTuple):
    """A few consecutive trials, which one worker runs."""

    seed: int
    numbers: range
    """The positions of the trials in the hunt."""
    settings: HuntSettings
    start: tuple[RecordKey, RatioRecord] | None
    """The record to climb from, or None to try random graphs."""


class NewResults(NamedTuple):
    """What one task has added to the results of a hunt."""

    records: list[RecordKey]
    faults: list[Fault]


@define
class HuntResults:
    """The results of one task, or of a whole hunt so far."""

    graphs: int = 0
    brute_forced: int = 0
    """How many of the graphs were compared with brute force."""
    code_paths: Counter[str] = field(factory=Counter)
    records: dict[RecordKey, RatioRecord] = field(factory=dict)
    faults: list[Fault] = field(factory=list)
    fault_counts: Counter[str] = field(factory=Counter)
    """For each rule, how many of the merged trials had it as their first fault."""

    def offer(self, key: RecordKey, record: RatioRecord) -> bool:
        """Keep the record if it beats the current one. Return whether it does."""
        if key in self.records and record.rank <= self.records[key].rank:
            return False
        self.records[key] = record
        return True

    def merge(self, other: "HuntResults") -> NewResults:
        """Add the results of a task to these, and return the records and faults that are new."""
        self.graphs += other.graphs
        self.brute_forced += other.brute_forced
        self.code_paths += other.code_paths
        new = NewResults([], [])
        for fault in other.faults:
            self.fault_counts[fault.rule] += 1
            if self.fault_counts[fault.rule] <= _MAX_FAULTS_PER_RULE:
                self.faults.append(fault)
                new.faults.append(fault)
        for key, record in other.records.items():
            if self.offer(key, record):
                new.records.append(key)
        return new


Mapper = Callable[[Callable[[HuntTask], HuntResults], list[HuntTask]], Iterable[HuntResults]]
"""A function like `map`. It may run the tasks anywhere, but gives their results in order."""


def hunt(
    results: HuntResults, mapper: Mapper, seed: int, count: int | None, settings: HuntSettings
) -> Iterator[NewResults]:
    """Try `count` graphs, or go on for ever if that is None.

    Each task's results are merged into `results`, and what is new is yielded. So the caller may
    stop at any time, and loses nothing.
    """
    while count is None or results.graphs < count:
        for task_results in mapper(run_task, _next_round(results, seed, count, settings)):
            yield results.merge(task_results)
            if results.fault_counts["hang"] >= MAX_HANGS:
                return


def _next_round(
    results: HuntResults, seed: int, count: int | None, settings: HuntSettings
) -> list[HuntTask]:
    """Return the tasks of the next round. Those that climb take the records in turn."""
    size = 1 if settings.solver else GRAPHS_PER_TASK
    end = results.graphs + TASKS_PER_ROUND * size
    if count is not None:
        end = min(end, count)
    keys = sorted(results.records)
    tasks = []
    for position, first in enumerate(range(results.graphs, end, size)):
        start = None
        if keys and position % _CLIMB_EVERY == 0:
            key = keys[position // _CLIMB_EVERY % len(keys)]
            start = key, results.records[key]
        tasks.append(HuntTask(seed, range(first, min(first + size, end)), settings, start))
    return tasks


def run_task(task: HuntTask) -> HuntResults:
    """Run the trials of one task. This is what a worker does."""
    rng = Random(f"{task.seed} {task.numbers.start}")
    results = HuntResults()
    climbed_key, current = task.start or (None, None)
    for number in task.numbers:
        trial = _next_trial(rng, task.settings, current)
        output = run_solver(trial)
        result = audit(trial.instance, output)
        # Another solver may run a different algorithm from the one that it was asked for.
        if output.events and isinstance(output.events[0], RunStarted):
            trial = evolve(trial, algorithm=output.events[0].algorithm)
        results.graphs += 1
        results.brute_forced += result.brute_forced
        results.code_paths += result.code_paths
        if result.faults:
            rule, message = next(iter(result.faults.items()))
            results.faults.append(Fault(rule, message, trial, number, output.command_result))
        for kind, ratio in result.ratios.items():
            key = trial.algorithm, kind
            record = RatioRecord(ratio, trial, number, output.command_result)
            results.offer(key, record)
            # An equal ratio is accepted too, which lets the climb cross a plateau.
            if current is not None and key == climbed_key and ratio >= current.ratio:
                current = record
    return results


def _next_trial(rng: Random, settings: HuntSettings, current: RatioRecord | None) -> Trial:
    """Return a mutation of the current record's trial or, without one, a random trial."""
    if current is None:
        instance = random_graph(rng, settings.max_vertices)
        # Both are drawn even if unused, so that the settings do not change the random graphs.
        algorithm = rng.choice(_ALGORITHMS)
        shaving = rng.choice(_SHAVINGS)
        trial = Trial(
            instance,
            settings.algorithm or algorithm,
            None if settings.solver else shaving,
            settings.solver,
        )
    else:
        instance = mutated(current.trial.instance, rng, settings.max_vertices)
        trial = evolve(current.trial, instance=instance)
    if trial.algorithm == "unweighted":
        unit_costs = [Exact(1)] * len(instance.labels)
        trial = evolve(trial, instance=evolve(instance, costs=unit_costs))
    return trial
