"""`diamonds hunt` and `diamonds shrink`, mostly on our own solver."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest
from attrs import evolve

import tracer
from core.primal_dual import solver
from core.primal_dual.solver import SolverRun
from tests.helpers import brute_force, planted_bugs
from tests.helpers.child_processes import PATIENCE, eventually, started
from tests.helpers.traces import TRACES, load, needs_posix, random_instances
from tracer.graphs.read import read_graph
from tracer.hunt import edits, search, workers
from tracer.hunt import exhaustive as brute
from tracer.hunt.conditions import ShrinkCondition
from tracer.hunt.shrink import Shrinker, simpler_costs
from tracer.hunt.trial import Trial, audit, run_solver
from tracer.verify.trace.checker import Checker

HUNT = ["hunt", "--count", 150, "--size", 40, "--seed", 3, "--json", "--force"]
PYTHON = shlex.quote(sys.executable)
NO_HURRY = ["--timeout", PATIENCE]


def finds():
    return {path.name: path.read_bytes() for path in Path("finds").iterdir()}


@pytest.mark.slow
def test_the_same_finds_in_one_process_in_several_and_on_dask(diamonds, monkeypatch):
    import dask
    from distributed import LocalCluster

    monkeypatch.setattr(search, "TASKS_PER_ROUND", 5)
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", PATIENCE)
    monkeypatch.setattr(workers, "_FIRST_WORKER_SECONDS", PATIENCE)
    alone, files = diamonds(*HUNT, "--jobs", 1), finds()
    assert (alone.status, json.loads(alone.out)["graphs"]) == (0, 150)
    assert (diamonds(*HUNT, "--jobs", 2).out, finds()) == (alone.out, files)
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    timeouts = {f"distributed.comm.timeouts.{name}": f"{PATIENCE}s" for name in ("connect", "tcp")}
    with (
        patch.dict(os.environ),  # A cluster sets variables for its workers, and leaves them set.
        dask.config.set(timeouts),
        LocalCluster(n_workers=2, threads_per_worker=1, scheduler_port=0, **options) as cluster,
    ):
        outcome = diamonds(*HUNT, "--scheduler", cluster.scheduler_address)
    assert (outcome.out, finds()) == (alone.out, files)


@pytest.mark.slow
def test_a_saved_record_has_its_ratio_and_its_graph_gives_its_trace(diamonds):
    result = json.loads(diamonds(*HUNT, "--jobs", 1).out)
    assert result["brute_forced"] > 30
    for record in result["records"]:
        report = json.loads(diamonds("check", record["trace"], "--json").out)
        assert report["ratios"][record["kind"]]["worst"] == record["ratio"]
        options = [f"--{name}={record[name]}" for name in ("weights", "algorithm", "shaving")]
        assert (
            diamonds("solve", record["graph"], *options, "-o", "-").out
            == Path(record["trace"]).read_text()
        )
    assert "pass --force" in diamonds("hunt").err


@pytest.mark.slow
def test_a_planted_bug_is_found_and_shrunk(diamonds):
    with planted_bugs.collisions_ignored():
        status, out, _ = diamonds(*HUNT, "--jobs", 1)
        found = json.loads(out)["violations"][0]
        assert (status, found["rule"], diamonds("check", found["trace"]).status) == (
            1,
            "collision",
            1,
        )
        options = [f"--{name}={found[name]}" for name in ("weights", "algorithm", "rule")]
        small = json.loads(diamonds("shrink", found["graph"], *options, "--json").out)
        assert small["vertices"] <= 6
        diamonds(
            "solve", small["graph"], "--weights", small["weights"], options[1], "-o", "small.jsonl"
        )
    assert "rule collision" in diamonds("check", "small.jsonl").out


def test_a_crash_of_the_solver_is_a_find(diamonds):
    with patch.object(SolverRun, "_finish", side_effect=KeyError(7)):
        status, out, _ = diamonds("hunt", "--count", 3, "--jobs", 1)
    assert (status, "KeyError(7)" in out) == (1, True)


def test_brute_force_is_right_and_refutes_a_false_bound():
    for instance in random_instances(40, 9):
        minimal = brute_force.minimal_hitting_sets(range(len(instance.labels)), instance.edges)
        assert brute.optimum(instance) == min(sum(instance.costs[v] for v in s) for s in minimal)
    output = run_solver(Trial(load("k4")))
    *steps, finish = output.events
    forged = output._replace(events=[*steps, evolve(finish, lower_bound=3)])
    assert "brute-force" in audit(load("k4"), forged).faults


def test_a_trial_is_filed_under_its_earliest_violation_even_if_that_rule_recurs():
    report = tracer.check(TRACES / "faulty-wrong-load.jsonl")
    rules = "tight", "list", "tight"
    violations = [
        evolve(report.violations[0], seq=seq, rule=rule, message=f"at {seq}")
        for seq, rule in enumerate(rules)
    ]
    with patch.object(Checker, "report", return_value=evolve(report, violations=violations)):
        faults = audit(load("k4"), run_solver(Trial(load("k4")))).faults
    assert list(faults.items()) == [("tight", "at 0"), ("list", "at 1")]


@pytest.mark.slow
@needs_posix
@pytest.mark.parametrize("sent", ["SIGINT", "SIGTERM"])
def test_a_signal_keeps_the_finds(sent, tmp_path):
    args = ["hunt", "--seconds", "100000", "--jobs", "2", "--json", "-o", tmp_path]
    with started(*args, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        eventually(lambda: process.poll() is not None or any(tmp_path.glob("*.jsonl")))
        os.killpg(process.pid, getattr(signal, sent))
        out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Traceback" in err) == (130, False)
    assert Path(json.loads(out)["records"][0]["trace"]).exists()


def test_a_time_limit_ends_the_hunt(diamonds):
    assert json.loads(diamonds("hunt", "--seconds", 0, "--jobs", 1, "--json").out)["graphs"] == 12


@pytest.mark.slow
@pytest.mark.parametrize(
    "condition", [ShrinkCondition(event="collision"), ShrinkCondition(ratio=2)]
)
def test_the_result_is_locally_minimal(condition):
    start = next(
        each for each in random_instances(200, 60) if len(each.labels) > 25 and condition(each)
    )
    best = Shrinker(start, condition).run()
    assert (condition(best), len(best.labels) < 12) == (True, True)
    steps = [edits.without_vertices(best, {v}) for v in range(len(best.labels))]
    steps += [edits.without_edges(best, {position}) for position in range(len(best.edges))]
    steps += [edits.contracted(best, *ends) for edge in best.edges for ends in (edge, edge[::-1])]
    steps += [
        edits.with_costs(best, {v: c})
        for v, cost in enumerate(best.costs)
        for c in simpler_costs(cost)
    ]
    assert not any(map(condition, steps))


@pytest.mark.slow
@needs_posix
def test_shrinking_keeps_the_way_in_which_a_command_fails(diamonds):
    command = "grep -q t3 {graph} || exit 9; ! grep -q 'b1 u' {graph}"
    assert (
        diamonds("shrink", TRACES / "collision.edges", "--command", command, *NO_HURRY).status == 0
    )
    assert set(read_graph("shrunk.edges").instance.labels) == {"u", "b1", "t3"}


@pytest.mark.slow
@needs_posix
def test_shrinking_with_another_solver(diamonds):
    Path("four.edges").write_text("a b\n" * 4)
    program = f"{PYTHON} -m tui solve {{graph}} -o - | sed s/true/false/"
    out = diamonds(
        "shrink", "four.edges", "--solver", program, "--rule", "hitting-set", "--json", *NO_HURRY
    ).out
    assert json.loads(out)["edges"] == 3


@needs_posix
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "give a condition to keep"),
        (["--rule", "any"], "does not hold"),
        (["--command", "true"], "does not fail"),
        (["--command", "./absent"], "cannot run"),
    ],
)
def test_nothing_to_shrink(diamonds, options, message):
    status, _, err = diamonds("shrink", TRACES / "k4.edges", *options, *NO_HURRY)
    assert (status, message in err, Path("shrunk.edges").exists()) == (2, True, False)


def test_shrinking_keeps_an_order_of_vertices_that_the_edges_do_not_give(diamonds):
    Path("g.dimacs").write_text("p edge 3 4\ne 3 2\ne 2 3\ne 3 2\ne 1 3\n")
    seen = []
    with patch.object(solver, "solve", lambda instance, *_: seen.append(instance) or 1 / 0):
        assert diamonds("shrink", "g.dimacs", "--rule", "crash").status == 0
    assert seen[0] == read_graph("g.dimacs").instance
