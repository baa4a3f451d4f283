"""The example implementation of Algorithm 3 writes traces that the checker verifies."""

import io
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import pytest

import tracer
from tests.helpers.brute_force import multigraph
from tests.helpers.traces import DATA, checked, labelled_edges, load, random_instances
from tracer.examples import nine


def report_on(instance):
    """Run the example, assert that its trace passes the audit, and return the report."""
    graph = multigraph(instance.labels, labelled_edges(instance))
    for v, cost in zip(instance.labels, instance.costs, strict=True):
        graph.nodes[v]["weight"] = Fraction(str(cost))
    stream = io.BytesIO()
    with tracer.Writer(stream) as writer:
        answer = nine.solve(graph, writer)
    report = checked(stream.getvalue(), audit=True, graph=graph)
    assert (report.verdict, report.violations) == ("verified", ())
    assert set(report.hitting_set) == set(answer)
    return report


@pytest.mark.parametrize(
    "name", ["cactus", "collision", "four-parallel", "heawood", "k4", "mcgee", "modified", "loaded"]
)
def test_the_hard_cases(name):
    assert report_on(load(name)).gaps == ()


@pytest.mark.slow
def test_seeded_graphs():
    cases = sum(
        (Counter(report_on(instance).cases) for instance in random_instances(60, 30)), Counter()
    )
    assert min(cases[rule] for rule in ("collision", "consistency", "insertion-order")) > 0


@pytest.mark.slow
def test_it_runs_as_a_program():
    files = [DATA / "cases" / f"zero-costs.{ending}" for ending in ("edges", "weights")]
    done = subprocess.run([sys.executable, nine.__file__, *files], capture_output=True, check=True)
    assert checked(done.stdout, audit=True).verdict == "verified"
