"""The hunt reaches every branch of correct programs, and finds every planted bug."""

from itertools import product
from random import Random

import pytest

from tests.helpers import outside
from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.traces import labelled_edges, load
from tracer.generate.targeted import FAMILIES
from tracer.graphs.read import read_graph
from tracer.hunt import search
from tracer.hunt.branches import BRANCHES, Coverage
from tracer.hunt.candidates import shuffled
from tracer.hunt.command import CommandResult
from tracer.hunt.files import Spelling, as_read
from tracer.hunt.results import HuntResults
from tracer.hunt.steering import BUNDLED, bundled_graph
from tracer.hunt.trial import Trial, audit, run_solver

ALGORITHMS = ("nine", "log", "unweighted")
DEFAULT_COUNT, DEFAULT_SIZE = 300, 64
CHANGES_NO_TRACE = {"bonds-one-pass"}
"""The first pass takes the vertices by rising degree, and so leaves none for a second."""


class InProcess:
    """Stands for a shell command, and saves starting a process for each graph."""

    terminal = "never"
    imports = False

    def __init__(self, trace_of):
        self.trace_of = trace_of

    def run(self, instance, algorithm, *_, **__):
        return CommandResult(0, self.trace_of(instance, algorithm), b"", False)


def outside_program(bug=None):
    def trace_of(instance, algorithm):
        costs = dict(zip(instance.labels, map(str, instance.costs), strict=True))
        return outside.log_of(labelled_edges(instance), costs, bug=bug, algorithm=algorithm)

    return InProcess(trace_of)


PROGRAMS = {
    "ours": None,
    "outside": outside_program(),
    "random choices": InProcess(lambda instance, algorithm: LiteralRun(instance, algorithm).trace),
}


def hunted(program, algorithm, count):
    """Return the results of a hunt that ends at its first find."""
    results = HuntResults()
    settings = search.HuntSettings(DEFAULT_SIZE, algorithm, program)
    any(new.faults for new in search.hunt(results, map, 0, count, settings))
    return results


@pytest.mark.slow
@pytest.mark.parametrize(
    ("program", "algorithm"),
    [*product(("ours", "outside"), ALGORITHMS), ("random choices", "nine")],
)
def test_the_bundled_graphs_reach_every_branch_of_a_correct_program(program, algorithm):
    results = hunted(PROGRAMS[program], algorithm, len(BUNDLED))
    assert (results.faults, results.unreached) == ([], [])


@pytest.mark.slow
@pytest.mark.parametrize("bug", sorted(outside.BUGS.keys() - CHANGES_NO_TRACE))
def test_the_default_hunt_finds_a_planted_bug(bug):
    results = hunted(outside_program(bug), outside.BUGS[bug].algorithms[0], DEFAULT_COUNT)
    assert results.faults


@pytest.mark.slow
def test_steering_reaches_every_branch_without_the_bundled_graphs(monkeypatch):
    monkeypatch.setattr(search, "BUNDLED", [])
    assert hunted(PROGRAMS["outside"], "nine", 160).unreached == []


@pytest.mark.parametrize(
    ("case", "branch"),
    [
        ("zero-costs", "tight: at cost 0"),
        ("bridged", "reduction: block_shave"),
        ("cactus", "reduction: shave"),
        ("cactus", "run: no diamond"),
        ("long-theta", "reduction: bond"),
        ("mcgee", "inequality: sparsity, no short cycle"),
    ],
)
@pytest.mark.parametrize("program", ["ours", "outside"])
def test_a_branch_counts_whether_the_reduced_graph_is_kept_or_not(program, case, branch):
    def count(name):
        trial = Trial(load(name), solver=PROGRAMS[program])
        return audit(trial.instance, run_solver(trial)).reached[branch]

    assert count(case) > 0
    assert count("triple-edge") == 0 or branch == "reduction: shave"  # Its last vertex is shaved.


def test_an_algorithm_is_not_asked_for_a_branch_that_it_lacks():
    assert not [name for name in Coverage("log").unreached if "sparsity" in name]
    steps = {name.partition(":")[0] for name in Coverage("unweighted").unreached}
    assert steps == {"run", "reduction", "support", "inequality"}
    assert not [name for name in Coverage("nine").unreached if "as changes" in name]


def test_each_branch_names_a_family():
    assert {branch.family for branch in BRANCHES.values()} <= FAMILIES.keys()


@pytest.mark.slow
def test_a_bundled_graph_fits_the_default_size_and_reads_back_from_its_files(tmp_path):
    edges, weights = tmp_path / "g.edges", tmp_path / "g.weights"
    for position in range(len(BUNDLED)):
        instance = shuffled(bundled_graph(position), Random(position))
        assert len(instance.labels) <= DEFAULT_SIZE
        edges.write_bytes(b"".join(Spelling().edge_lines(instance)))
        weights.write_bytes(b"".join(Spelling().weight_lines(instance)))
        assert read_graph(str(edges), str(weights)).instance == as_read(instance)
