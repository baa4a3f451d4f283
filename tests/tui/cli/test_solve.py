"""`diamonds solve`: its output, its files, and `--check`."""

import gzip
import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.helpers import planted_bugs
from tests.helpers.traces import TRACES
from tracer.run.checker_process import CheckerProcess

K4 = "a b\na c\na d\nb c\nb d\nc d\n"
COLLISION = [TRACES / "collision.edges", "--weights", TRACES / "collision.weights"]


@pytest.fixture
def k4(diamonds):
    Path("k4.edges").write_text(K4)
    return "k4.edges"


def test_solve_prints_answer_cost_bound_and_ratio(diamonds):
    status, out, _ = diamonds("solve", TRACES / "mcgee.edges")
    fields = {line[:12].strip(): line[13:] for line in out.splitlines()}
    assert status == 0
    assert "24 vertices, 36 edges, unit costs" in fields["Graph"]
    assert fields["Remove"].startswith(f"{fields['Cost']} vertices: ")
    assert fields["Lower bound"] == "14/3 (4.66)"
    assert fields["Ratio"].startswith(f"{int(fields['Cost']) * 3 / 14:.2f}")


def test_json_and_the_trace(diamonds):
    status, out, _ = diamonds("solve", *COLLISION, "-o", "run.jsonl", "--json")
    result = json.loads(out)
    assert (status, result["vertices"], result["edges"], result["trace"]) == (0, 9, 12, "run.jsonl")
    assert Fraction(result["lower_bound"]) <= 22 <= Fraction(result["cost"])
    assert Path("run.jsonl").read_bytes() == (TRACES / "collision.jsonl").read_bytes()


def test_a_trace_on_standard_output_is_alone_there(diamonds):
    _, out, err = diamonds("solve", "-", "-o", "-", stdin=K4.encode())
    assert "Lower bound" in err
    assert diamonds("check", "-", stdin=out.encode()).status == 0


def test_loops_are_dropped_with_a_notice(diamonds):
    _, out, err = diamonds("solve", "-", "--json", stdin=f"{K4}a a\n".encode())
    assert json.loads(out)["edges"] == 6
    assert "1 loop" in err


@pytest.mark.parametrize(
    ("cost", "cause"),
    [("-1", "negative"), ("inf", "infinite"), ("nan", "not a number"), ("1/0", "zero denominator")],
)
def test_bad_costs_are_refused_with_file_and_line(diamonds, k4, cost, cause):
    Path("k4.weights").write_text(f"a 1\n\nb {cost}\n")
    status, out, err = diamonds("solve", k4, "--weights", "k4.weights", "-o", "run.jsonl")
    assert (status, out, Path("run.jsonl").exists()) == (2, "", False)
    assert "k4.weights, line 3" in err
    assert cause in err


def test_a_missing_cost_is_one(diamonds, k4):
    Path("k4.weights").write_text("a 5\nb 5\nc 2.5\n")
    result = json.loads(diamonds("solve", k4, "--weights", "k4.weights", "--json").out)
    assert (result["hitting_set"], result["cost"]) == (["d"], "1")


def test_nothing_is_overwritten_without_force_and_the_input_never(diamonds, k4):
    Path("run.jsonl").write_text("precious")
    status, _, err = diamonds("solve", k4, "-o", "run.jsonl")
    assert (status, "--force" in err, Path("run.jsonl").read_text()) == (2, True, "precious")
    assert diamonds("solve", k4, "-o", "run.jsonl", "--force").status == 0
    assert diamonds("check", "run.jsonl").status == 0
    assert diamonds("solve", k4, "-o", k4, "--force").status == 2
    assert Path(k4).read_text() == K4


def test_unweighted_refuses_unequal_costs(diamonds):
    status, _, err = diamonds("solve", *COLLISION, "--algorithm", "unweighted")
    assert (status, "'nine' or 'log'" in err) == (2, True)


def test_labels_cannot_steer_the_terminal(diamonds):
    out = diamonds("solve", "-", stdin=b"a\x1b[2J b\x1b[2J\n" * 3).out
    assert "\x1b" not in out
    assert "\\x1b[2J" in out


def test_what_was_read_is_stated_and_each_option_reaches_the_reader(diamonds):
    data = gzip.compress('graph { "Łódź" [price=3]; a -- "Łódź" -- a -- "Łódź" }'.encode("cp1250"))
    options = ["--weight-attribute", "price", "--encoding", "cp1250", "--format", "dot"]
    status, out, err = diamonds("solve", "-", "-o", "run.jsonl", *options, stdin=data)
    assert (status, "DOT, 2 vertices, 3 edges, costs from the attribute 'price'" in out) == (
        0,
        True,
    )
    assert "--parallel merge" in err
    assert '"Łódź":"3"' in Path("run.jsonl").read_text(encoding="utf-8")
    assert diamonds("check", "run.jsonl", "--graph", "-", *options, stdin=data).status == 0
    assert "1 edge," in diamonds("solve", "-", "--header", "yes", stdin=b"a b\nb c\n").out


def test_check_gives_the_verdict_of_the_trace_as_written(diamonds):
    status, out, _ = diamonds("solve", *COLLISION, "--check", "-o", "run.jsonl.gz", "--json")
    assert (status, json.loads(out)["verdict"]) == (0, "verified")
    assert json.loads(out)["check"] == json.loads(diamonds("check", "run.jsonl.gz", "--json").out)
    recorded = gzip.decompress(Path("run.jsonl.gz").read_bytes())
    assert recorded == (TRACES / "collision.jsonl").read_bytes()


@pytest.mark.slow
def test_check_needs_no_file_and_follows_a_long_run_and_an_improvement(diamonds):
    diamonds("generate", "grid", "--size", 1500, "-o", "grid.edges")
    for args in (["grid.edges"], [TRACES / "improved.edges", "--exact"]):
        status, out, _ = diamonds("solve", *args, "--check")
        assert (status, out.splitlines()[-1].split()[:2]) == (0, ["Verdict", "verified:"])


@pytest.mark.slow
def test_check_catches_a_faulty_solver_and_proves_nothing_then(diamonds):
    with planted_bugs.collisions_ignored():
        status, out, _ = diamonds("solve", *COLLISION, "--check")
    assert (status, "violated: seq 6" in out, "Ratio        not proved" in out) == (1, True, True)


def test_a_checker_that_dies_gives_no_verdict_and_loses_nothing(diamonds, k4, monkeypatch):
    monkeypatch.setattr(CheckerProcess, "write", lambda self, _: self.kill())
    status, out, err = diamonds("solve", k4, "--check", "-o", "run.jsonl", "--json")
    assert (status, json.loads(out)["verdict"]) == (2, "unchecked")
    assert ("ended early" in err, json.loads(out)["optimal"]) == (True, False)
    assert diamonds("check", "run.jsonl").status == 0
