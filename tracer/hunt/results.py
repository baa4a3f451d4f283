"""What a hunt has learnt: its faults, its records and its coverage.

The ratio of an inequality is its left-hand side at the final answer over its right-hand side. The
paper bounds it for each algorithm and kind of inequality, and the hunt keeps a *record* for each:
the graph with the highest ratio so far.
"""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from attrs import define, field

from core.events import Algorithm, InequalityKind, Options
from core.problem import Instance
from tracer.hunt.branches import BRANCHES, Coverage
from tracer.hunt.trial import Printed, Trial
from tracer.importing.result import Omission

_MAX_FAULTS_PER_RULE = 20
"""Further faults of the same rule are counted, but not kept."""

RecordKey = tuple[Algorithm, InequalityKind]
"""What a record is for: an algorithm, and a kind of inequality."""
FeatureKey = tuple[Algorithm, str]
"""An algorithm, and a branch or a feature of it (see `coverage.py`)."""


class RatioRecord(NamedTuple):
    """A trial, and the worst ratio that it reached for one kind of inequality."""

    ratio: Fraction
    trial: Trial
    number: int
    """The position of the trial in the hunt, from 0."""
    printed: Printed | None = None
    """What another solver printed. It is kept because a second run might print something else."""

    @property
    def rank(self) -> tuple[Fraction, int]:
        """A higher ratio is better. Among equal ratios, a smaller graph is."""
        return self.ratio, -len(self.trial.instance.labels)


class Fault(NamedTuple):
    """The first fault of a trial. `number` and `printed` are as in `RatioRecord`."""

    rule: str
    """The name of a rule, of a solver failure, or `brute-force`."""
    message: str
    trial: Trial
    number: int
    printed: Printed | None = None


class UncheckedLogs(NamedTuple):
    """The logs that gave only a certificate for one reason, and the smallest graph among them."""

    logs: int
    trial: Trial
    printed: Printed | None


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
    certificates: int = 0
    """How many logs could be imported only as certificates, which do not show the steps."""
    unchecked: dict[Omission, UncheckedLogs] = field(factory=dict)
    """Those of them that have no fault, by what they lack."""
    inferred: set[str] = field(factory=set)
    """The types of event that an import has filled in."""
    coverage: dict[Algorithm, Coverage] = field(factory=dict)
    """For each algorithm that was asked for or was run, the branches that it has reached."""
    runs_with: Counter[FeatureKey] = field(factory=Counter)
    examples: dict[FeatureKey, Instance] = field(factory=dict)
    """For each branch and feature, the latest graph that reached it."""
    records: dict[RecordKey, RatioRecord] = field(factory=dict)
    faults: list[Fault] = field(factory=list)
    fault_counts: Counter[str] = field(factory=Counter)
    """For each rule, how many of the merged trials had it as their first fault."""

    @property
    def unreached(self) -> list[str]:
        """The branches that some algorithm has, and has not reached."""
        missing = {name for coverage in self.coverage.values() for name in coverage.unreached}
        return [name for name in BRANCHES if name in missing]

    def coverage_of(self, algorithm: Algorithm) -> Coverage:
        """Return the coverage of an algorithm, which is reported from then on."""
        return self.coverage.setdefault(algorithm, Coverage(algorithm))

    def cover(self, trial: Trial, options: Options, reached: Counter[str]) -> None:
        """Add the branches and features of one run, which declared these options."""
        coverage = self.coverage_of(trial.algorithm)
        coverage.options.add(options)
        coverage.counts += reached
        for name in reached:
            self.runs_with[trial.algorithm, name] += 1
            self.examples[trial.algorithm, name] = trial.instance

    def offer(self, key: RecordKey, record: RatioRecord) -> bool:
        """Keep the record if it beats the current one. Return whether it does."""
        if key in self.records and record.rank <= self.records[key].rank:
            return False
        self.records[key] = record
        return True

    def add_unchecked(self, omission: Omission, more: UncheckedLogs) -> None:
        """Count these logs, and keep their example if it has fewer edges than the current one."""
        known = self.unchecked.get(omission, more._replace(logs=0))
        smallest = min(known, more, key=lambda each: len(each.trial.instance.edges))
        self.unchecked[omission] = smallest._replace(logs=known.logs + more.logs)

    def merge(self, other: "HuntResults") -> NewResults:
        """Add the results of a task to these, and return the records and faults that are new."""
        self.graphs += other.graphs
        self.brute_forced += other.brute_forced
        self.certificates += other.certificates
        for omission, logs in other.unchecked.items():
            self.add_unchecked(omission, logs)
        self.inferred |= other.inferred
        for algorithm, coverage in other.coverage.items():
            self.coverage_of(algorithm).counts.update(coverage.counts)
            self.coverage_of(algorithm).options.update(coverage.options)
        self.runs_with.update(other.runs_with)
        self.examples |= other.examples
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
