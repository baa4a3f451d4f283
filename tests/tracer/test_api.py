"""The public functions: what they accept, what they return, and what they refuse."""

import io
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import tracer
from tests.helpers.traces import ROOT


def triple_edge(*costs):
    """Return the smallest diamond: three edges between "a" and "b", which have these costs."""
    graph = nx.MultiGraph([("a", "b")] * 3)
    nx.set_node_attributes(graph, dict(zip("ab", costs, strict=True)), "weight")
    return graph


def test_solve_check_and_replay(tmp_path):
    graph, path = nx.petersen_graph(), tmp_path / "run.jsonl"
    solution = tracer.solve(graph, trace=path)
    assert solution == tracer.solve(graph)
    assert solution.lower_bound <= solution.cost == len(solution.hitting_set)
    report = tracer.check(path, audit=True, graph=graph)
    assert (report.verdict, report.violations) == ("verified", ())
    assert 1 <= report.ratios["blended"].worst <= 9
    replay = tracer.replay(path)
    assert [event.seq for event in replay.events] == list(range(report.events))
    assert set(replay.state_at(-1).hitting_set) == {str(v) for v in solution.hitting_set}
    assert replay.state_at(2).hitting_set == []


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        (0.1, Fraction(1, 10)),
        (1e-30, Fraction(1, 10**30)),
        (Decimal("2.50"), Fraction(5, 2)),
        (Fraction(1, 3), Fraction(1, 3)),
        pytest.param(10**5000, 10**5000, id="past the limit of int()"),
        (0, 0),
    ],
)
def test_costs_are_exact(given, exact):
    trace = io.BytesIO()
    solution = tracer.solve(triple_edge(given, 10**6000), trace=trace)
    assert solution.cost == solution.lower_bound == exact
    assert type(solution.cost) is Fraction
    assert tracer.check(io.BytesIO(trace.getvalue())).cost == exact


@pytest.mark.parametrize("cost", [-1, float("inf"), float("nan"), Decimal("NaN"), "high", None, 1j])
def test_bad_costs_are_refused_by_node(cost, tmp_path):
    with pytest.raises(ValueError, match="node 'b': the cost"):
        tracer.solve(triple_edge(1, cost), trace=tmp_path / "run.jsonl")
    assert not list(tmp_path.iterdir())


def test_the_cost_attribute_can_be_named_or_ignored():
    graph = triple_edge(5, 7)
    graph.nodes["b"]["fee"] = 0.5
    assert tracer.solve(graph, "fee").hitting_set == {"b"}
    assert tracer.solve(graph, None).cost == 1


def test_any_hashable_nodes_get_distinct_labels_and_come_back_as_themselves():
    nodes = [1, "1", (1, "1"), frozenset("xyz"), object(), object(), "\ud800", "", 2.5, b"1"]
    graph, trace = nx.complete_graph(nodes), io.BytesIO()
    solution = tracer.solve(graph, trace=trace)
    assert len(solution.hitting_set & set(nodes)) == len(nodes) - 3
    assert len(set(solution.labels.values())) == len(nodes)
    assert solution.labels["1"] == "1"
    assert tracer.check(io.BytesIO(trace.getvalue()), graph=graph).verdict == "verified"


def test_loops_lie_in_no_diamond_and_an_empty_graph_needs_nothing():
    assert tracer.solve(nx.MultiGraph([(0, 0), (0, 0), (0, 1), (0, 1)])).hitting_set == set()
    trace = io.BytesIO()
    assert tracer.solve(nx.Graph(), trace=trace).cost == 0
    assert tracer.check(io.BytesIO(trace.getvalue())).verdict == "verified"


def test_what_cannot_be_solved_is_refused_with_the_alternative():
    with pytest.raises(ValueError, match="use 'nine' or 'log'"):
        tracer.solve(triple_edge(1, 2), algorithm="unweighted")
    with pytest.raises(ValueError, match="unknown algorithm"):
        tracer.solve(triple_edge(1, 2), algorithm="ten")
    with pytest.raises(ValueError, match="to_undirected"):
        tracer.solve(nx.DiGraph([(0, 1)]))


@pytest.mark.slow
def test_replay_is_still_the_function_after_every_module_is_imported():
    """`tracer.replay` is also a package, whose first import would overwrite the attribute."""
    program = """
import importlib, pkgutil, sys, tracer
for module in pkgutil.walk_packages(tracer.__path__, "tracer."):
    importlib.import_module(module.name)
assert "tracer.replay.queries.vertex" in sys.modules
from tracer import replay
assert replay is tracer.replay is tracer.api.replay
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


@pytest.mark.slow
def test_the_bytes_of_a_trace_do_not_depend_on_the_hash_seed():
    program = """
import sys, networkx as nx, tracer
from tests.helpers.traces import load, trace_of
graph = nx.relabel_nodes(nx.petersen_graph(), lambda v: frozenset({"a", "b", f"v{v}"}))
tracer.solve(graph, trace=sys.stdout.buffer)
for algorithm in ("nine", "log"):
    sys.stdout.buffer.write(trace_of(load("long-chain"), algorithm))
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1
