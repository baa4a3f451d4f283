"""`solve --improve` with its real second process, what reads its traces, and `gap`."""

import json
import os
import signal
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from time import sleep

import networkx as nx
import pytest

import tracer
from tests.helpers.child_processes import PATIENCE
from tests.helpers.traces import (
    DATA,
    IN_THE_FOREGROUND,
    TRACES,
    dumped,
    load,
    needs_posix,
    of_type,
    parsed,
)
from tracer.run import bound_worker
from tracer.system.processes import Child

IMPROVED = DATA / "frozen" / "v1" / "improved.jsonl"
EVENTS = parsed(IMPROVED.read_bytes())


@pytest.mark.slow
def test_it_stops_when_the_bound_meets_the_cost(diamonds):
    graph = [TRACES / "improved.edges", "--weights", TRACES / "improved.weights"]
    assert "optimal" not in diamonds("solve", *graph).out
    assert "optimal, proved" in diamonds("solve", *graph, "--improve", 10**6, "-o", "run.jsonl").out
    assert "optimal, proved" in diamonds("check", "run.jsonl", "--audit").out


@pytest.mark.slow
def test_the_python_api(tmp_path):
    solution = tracer.solve(nx.complete_graph(9), improve=10**6, trace=tmp_path / "run.jsonl")
    assert (solution.cost, solution.lower_bound, len(solution.hitting_set)) == (6, 6, 6)
    replay = tracer.replay(tmp_path / "run.jsonl")
    assert replay.state_at(-3).lower_bound < replay.state_at(-1).lower_bound == 6
    assert tracer.solve(nx.complete_graph(9), improve=0).lower_bound < 6
    with pytest.raises(ValueError, match="seconds"):
        tracer.solve(nx.complete_graph(9), improve=float("nan"))


@pytest.mark.slow
def test_a_helper_that_dies_is_reported_and_the_answer_stands(monkeypatch):
    monkeypatch.setattr(bound_worker, "Child", lambda module: Child("tracer.absent"))
    with pytest.warns(RuntimeWarning, match="higher bound failed: .*No module named tracer.absent"):
        assert tracer.solve(nx.complete_graph(9), exact=True).cost == 6


@pytest.mark.slow
@needs_posix
@pytest.mark.parametrize("sent", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_finishes_with_the_best_so_far(sent, diamonds, tmp_path):
    diamonds("generate", "regular", "--degree", 6, "--size", 300, "--costs", 1, "-o", "g.edges")
    trace = tmp_path / "run.jsonl"
    command = [sys.executable, "-m", "tui", "solve", tmp_path / "g.edges", "--exact"]
    with subprocess.Popen(
        [*command, "-o", trace, "--json"], stdout=subprocess.PIPE, **IN_THE_FOREGROUND
    ) as process:
        while process.poll() is None and not (
            trace.exists() and b"answer_improved" in trace.read_bytes()
        ):
            sleep(0.05)
        os.killpg(process.pid, getattr(signal, sent))
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
    report = tracer.check(trace)
    assert (process.returncode, report.verdict, str(report.cost)) == (0, "verified", result["cost"])


@pytest.mark.slow
def test_explain_and_the_exports_follow_the_improvement(diamonds):
    final = set(EVENTS[-1]["hitting_set"])
    first = {event["vertex"] for event in of_type(EVENTS, "reverse_delete") if event["kept"]}
    for v in load("improved").labels:
        found = json.loads(diamonds("explain", IMPROVED, "--vertex", v, "--json").out)
        assert (found["in_answer"], found["witness"] is not None) == (v in final,) * 2
        assert (found["fate"] == "added", found["fate"] == "released") == (
            v in final - first,
            v in first - final,
        )
    assert final.isdisjoint(nx.parse_graphml(diamonds("export", IMPROVED, "--to", "graphml").out))
    assert "optimal, proved" in diamonds("export", IMPROVED, "--to", "html").out
    assert "clique cut" in diamonds("export", IMPROVED, "--to", "csv").out
    certificate = json.loads(diamonds("export", IMPROVED, "--to", "certificate").out)
    paid, value = Counter(), 0
    for row in certificate["inequalities"]:
        value += Fraction(row["rhs"]) * Fraction(row["y"])
        paid.update({v: Fraction(a) * Fraction(row["y"]) for v, a in row["coefficients"].items()})
    assert all(paid[v] <= Fraction(cost) for v, cost in EVENTS[1]["costs"].items())
    assert (set(certificate["hitting_set"]), str(-(-value // 1))) == (
        final,
        EVENTS[-1]["lower_bound"],
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("graph", "best"), [(nx.karate_club_graph, 6), (nx.les_miserables_graph, 23)]
)
def test_exact_proves_the_optimum(graph, best, tmp_path):
    tracer.solve(graph(), exact=True, trace=tmp_path / "run.jsonl")
    report = tracer.check(tmp_path / "run.jsonl", graph=graph())
    assert (report.verdict, report.cost, report.lower_bound) == ("verified", best, best)


@pytest.mark.slow
def test_the_memory_limit_ends_the_search_with_a_whole_trace(diamonds):
    diamonds("generate", "regular", "--degree", 6, "--size", 100, "--costs", 1, "-o", "g.edges")
    status, _, err = diamonds("solve", "g.edges", "--exact", "--memory", 1e-4, "-o", "run.jsonl")
    assert (status, "has filled 0.0001 GiB" in err, "best so far" in err) == (0, True, True)
    assert diamonds("check", "run.jsonl").status == 0


@pytest.mark.slow
def test_every_command_follows_a_tree(diamonds):
    trace = TRACES / "improved.jsonl"
    events = parsed(trace.read_bytes())
    split, (leaf, *_) = of_type(events, "branched")[0], of_type(events, "leaf_closed")[::-1]
    found = json.loads(diamonds("explain", trace, "--vertex", split["vertex"], "--json").out)
    assert (split["seq"] in found["split_at"], found["node"]) == (True, split["vertex"])
    assert f"branch on {split['vertex']}" in diamonds("events", trace, "--type", "branched").out
    assert "cannot hold the trees" in diamonds("export", trace, "--to", "lp").err
    for kind in ("html", "svg", "csv", "dot", "graphml"):
        assert diamonds("export", trace, "--to", kind, "--at", leaf["seq"]).status == 0
    events[leaf["seq"]] = leaf | {"ys": [*leaf["ys"][:-1], "77"]}
    status, out, _ = diamonds("diff", trace, "-", stdin=dumped(events))
    assert (status, "leaf_closed" in out) == (1, True)


@pytest.mark.slow
def test_the_gap_grows_with_the_girth(diamonds):
    rows = parsed(diamonds("gap", "--p", 3, "--q", 5, 7, 11, "--json").out)
    assert [(row["vertices"], row["girth"]) for row in rows] == [(120, 6), (336, 8), (660, 9)]
    gaps = [Fraction(row["lower_bound"]) / Fraction(row["vertices"], row["girth"]) for row in rows]
    assert [Fraction(row["gap"]) for row in rows] == gaps == sorted(set(gaps))
    assert diamonds("gap", "--q", 9).status == 2
