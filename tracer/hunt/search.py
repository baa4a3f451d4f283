"""The hunt.

It goes in rounds of tasks that depend only on the seed and on earlier rounds, and takes their
results in order. So it finds the same on any number of workers, of any kind.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from attrs import define, evolve, field

from core.events import Algorithm, Exact, InequalityKind
from core.problem import Instance
from tracer.hunt.breeding import fresh, mutated
from tracer.hunt.trial import Case, trial

TASKS_A_ROUND = 64
GRAPHS_A_TASK = 12
_ALGORITHMS: tuple[Algorithm, ...] = ("nine",) * 7 + ("log",) * 2 + ("unweighted",)
_MOST_PER_RULE = 20

Key = tuple[Algorithm, InequalityKind]
"""An algorithm, and a kind of inequality."""


class Record(NamedTuple):
    ratio: Fraction
    case: Case
    number: int
    """Counts the graphs of the hunt."""

    @property
    def merit(self) -> tuple[Fraction, int]:
        return self.ratio, -len(self.case.instance.labels)


class Fault(NamedTuple):
    rule: str
    message: str
    case: Case
    number: int


class Task(NamedTuple):
    seed: int
    numbers: range
    most: int
    parent: tuple[Key, Record] | None
    """The record to climb from; None to try fresh graphs."""


@define
class Findings:
    graphs: int = 0
    compared: int = 0
    branches: Counter[str] = field(factory=Counter)
    records: dict[Key, Record] = field(factory=dict)
    faults: list[Fault] = field(factory=list)
    broken: Counter[str] = field(factory=Counter)
    """How many graphs had each rule as their first fault. Only the first few are in `faults`."""

    def offer(self, key: Key, record: Record) -> bool:
        if better := key not in self.records or record.merit > self.records[key].merit:
            self.records[key] = record
        return better

    def absorb(self, other: "Findings") -> tuple[list[Key], list[Fault]]:
        """Gives what is new."""
        self.graphs += other.graphs
        self.compared += other.compared
        self.branches += other.branches
        known = len(self.faults)
        for fault in other.faults:
            self.broken[fault.rule] += 1
            self.faults += [fault] * (self.broken[fault.rule] <= _MOST_PER_RULE)
        return [
            key for key, record in other.records.items() if self.offer(key, record)
        ], self.faults[known:]


def work(task: Task) -> Findings:
    rng, found, parent = Random(f"{task.seed} {task.numbers.start}"), Findings(), task.parent
    for number in task.numbers:
        if parent is None:
            case = Case(
                fresh(rng, task.most), rng.choice(_ALGORITHMS), rng.choice(("exact", "lazy"))
            )
        else:
            case = evolve(parent[1].case, instance=mutated(parent[1].case.instance, rng, task.most))
        if case.algorithm == "unweighted":
            case = evolve(case, instance=_at_unit_costs(case.instance))
        outcome = trial(case)
        found.graphs += 1
        found.compared += outcome.compared
        found.branches += outcome.branches
        found.faults += [Fault(*fault, case, number) for fault in list(outcome.faults.items())[:1]]
        for kind, ratio in outcome.ratios.items():
            found.offer(key := (case.algorithm, kind), record := Record(ratio, case, number))
            # A step that loses nothing is taken too, which lets the climb cross level ground.
            if parent is not None and key == parent[0] and ratio >= parent[1].ratio:
                parent = key, record
    return found


def _at_unit_costs(instance: Instance) -> Instance:
    return evolve(instance, costs=[Exact(1)] * len(instance.labels))


Mapper = Callable[[Callable[[Task], Findings], list[Task]], Iterable[Findings]]
"""Like `map`, in order, wherever the work is done."""


def hunt(
    found: Findings, mapper: Mapper, seed: int, count: int | None, most: int
) -> Iterator[tuple[list[Key], list[Fault]]]:
    """Adds to `found`, and gives what is new after each task. Ends only if there is a `count`."""
    while count is None or found.graphs < count:
        end = found.graphs + TASKS_A_ROUND * GRAPHS_A_TASK
        numbers = range(found.graphs, end if count is None else min(end, count))
        parents = sorted(found.records.items(), key=lambda entry: entry[0])
        tasks = []
        for place, start in enumerate(range(0, len(numbers), GRAPHS_A_TASK)):
            parent = parents[place // 4 % len(parents)] if parents and not place % 4 else None
            tasks.append(Task(seed, numbers[start : start + GRAPHS_A_TASK], most, parent))
        for result in mapper(work, tasks):
            yield found.absorb(result)
