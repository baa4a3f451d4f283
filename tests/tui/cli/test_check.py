"""`diamonds check` on traces: its reports, its statuses and JUnit XML."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.helpers.traces import TRACES
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES


@pytest.fixture
def runs(diamonds):
    Path("runs").mkdir()
    shutil.copy(TRACES / "k4.jsonl", "runs/good.jsonl")
    shutil.copy(TRACES / "faulty-wrong-load.jsonl", "runs/wrong.jsonl")
    Path("runs/cut.jsonl").write_bytes((TRACES / "mcgee.jsonl").read_bytes()[:-9])
    Path("runs/junk <&\x01>.jsonl").write_text("junk\n")
    Path("runs/notes.txt").write_text("not a trace")


def test_one_trace_is_reported_rule_by_rule(diamonds):
    status, out, _ = diamonds("check", TRACES / "mcgee.jsonl")
    rows = [line.split()[:3] for line in out.splitlines()[1 : 1 + len(DEFAULT_RULES)]]
    assert (status, [rule for _, rule, _ in rows]) == (0, list(DEFAULT_RULES))
    assert {(result, cases == "0") for result, _, cases in rows} == {
        ("passed", False),
        ("unused", True),
    }
    assert ["sparsity", "1", "9/7", "(1.29)", "in", "iteration", "1", "8"] in [
        line.split() for line in out.splitlines()
    ]
    audited = diamonds("check", TRACES / "mcgee.jsonl", "--audit").out
    assert all(
        f"passed     {rule}" in audited or f"unused     {rule}" in audited for rule in AUDIT_RULES
    )


@pytest.mark.parametrize(
    ("names", "status"),
    [("good", 0), ("good cut", 3), ("cut absent good", 2), ("cut wrong absent", 1)],
)
def test_the_status_is_the_worst(diamonds, runs, names, status):
    assert diamonds("check", *(f"runs/{name}.jsonl" for name in names.split())).status == status


def test_a_folder_gives_one_line_per_trace(diamonds, runs):
    lines = diamonds("check", "runs").out.splitlines()
    assert [line.split()[0] for line in lines] == [
        "incomplete",
        "verified",
        "unreadable",
        "violated",
    ]
    assert lines[0].endswith("prove the lower bound 14/3 (4.66)")
    assert "seq 3, line 4, rule inequality" in lines[3]


def test_json_gives_one_line_per_trace(diamonds, runs):
    cut, good, junk, wrong = map(json.loads, diamonds("check", "runs", "--json").out.splitlines())
    assert (good["trace"], good["verdict"], good["violations"]) == (
        "runs/good.jsonl",
        "verified",
        [],
    )
    assert (cut["lower_bound"], "line 1" in junk["error"]) == ("14/3", True)
    found = wrong["violations"][0]
    assert (found["claimed"], found["recomputed"], found["difference"]) == ("8/5", "17/10", "-1/10")


def test_junit(diamonds, runs):
    assert diamonds("check", "runs", "--junit", "report.xml").status == 1
    suite = ElementTree.parse("report.xml").getroot()[0]
    assert [suite.get(name) for name in ("tests", "failures", "errors")] == ["4", "1", "2"]
    assert [[child.tag for child in case] for case in suite] == [
        ["error"],
        [],
        ["error"],
        ["failure"],
    ]
    assert diamonds("check", "runs", "--junit", "report.xml").status == 2


def test_a_folder_without_traces_does_not_pass(diamonds):
    assert diamonds("check", ".").status == 2


def test_graph_compares_costs_too(diamonds):
    command = ["check", TRACES / "collision.jsonl", "--graph", TRACES / "collision.edges"]
    assert diamonds(*command, "--weights", TRACES / "collision.weights").status == 0
    status, out, _ = diamonds(*command)
    assert (status, "rule same-graph" in out) == (1, True)


def test_a_given_graph_with_further_vertices_and_edges_is_another_graph(diamonds):
    Path("more.edges").write_text((TRACES / "k4.edges").read_text() + "! ?\n")
    status, out, _ = diamonds("check", TRACES / "k4.jsonl", "--graph", "more.edges")
    assert (status, "the trace lacks the vertex '!'" in out) == (1, True)
