"""`diamonds hunt` and `diamonds shrink` on a user's program, given as a shell command."""

import contextlib
import io
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import outside
from tests.helpers.child_processes import PATIENCE
from tests.helpers.traces import ROOT, TRACES, needs_posix
from tracer.examples import nine
from tracer.hunt import command
from tracer.hunt.command import ShellCommand
from tracer.hunt.trial import SMALLEST_DIAMOND, Trial, audit, run_solver

pytestmark = needs_posix
OURS = f"{shlex.quote(sys.executable)} -m tui solve {{graph}} --weights {{weights}} -o -"
K4 = shlex.quote(str(TRACES / "k4.jsonl"))


def hunted(diamonds, solver, *options, timeout=PATIENCE):
    args = ["--solver", solver, "--jobs", 1, "--timeout", timeout, "--json", "--shrink-seconds", 0]
    status, out, err = diamonds("hunt", *args, *options)
    return status, json.loads(out), err


@pytest.mark.slow
def test_a_sound_solver_has_no_finds_and_its_records_are_its_own_output(diamonds):
    solver = f"{OURS} --algorithm {{algorithm}} | sed 's/^/ /'"
    status, result, _ = hunted(diamonds, solver, "--count", 3, "--algorithm", "log")
    assert (status, result["graphs"], result["violations"]) == (0, 3, [])
    assert Path(result["records"][0]["trace"]).read_text().startswith(' {"seq":0')
    assert '"algorithm":"log"' in Path(result["records"][0]["trace"]).read_text()


@pytest.mark.parametrize(
    ("solver", "rule", "message"),
    [
        ("echo first >&2; echo oops >&2; exit 4", "crash", "status 4: oops"),
        ("kill -KILL $$", "crash", "status -9"),
        ("sleep 6000", "hang", "still running after 0.5 s"),
        ("true", "garbage", "there is no event here"),
        ("sleep 6000 & echo hello", "garbage", "its output, line 1"),
        (r"printf '\037\213\377\377'", "garbage", "its output"),
        ("yes", "garbage", "wrote more than"),
        (f"head -n 1 {K4}", "garbage", "without run_finished"),
        (f"cat {K4}", "same-graph", "the "),
    ],
)
def test_whatever_goes_wrong_is_a_find(solver, rule, message, diamonds, monkeypatch):
    monkeypatch.setattr(command, "MAX_OUTPUT_BYTES", 2**20)
    # Only the command that never ends may meet the time limit.
    timeout = 0.5 if rule == "hang" else PATIENCE
    status, result, _ = hunted(diamonds, f"{solver} # {{graph}}", "--count", 1, timeout=timeout)
    (found,) = result["violations"]
    assert (status, found["rule"], message in found["message"]) == (1, rule, True)
    assert Path(found["graph"]).exists()
    assert Path(found["trace"]).with_suffix(".stderr").exists() == ("oops" in solver)


def test_the_hunt_ends_after_a_few_hangs(diamonds):
    _, result, err = hunted(diamonds, "sleep 6000 # {graph}", timeout=0.01)
    assert (result["violation_counts"], "raise --timeout" in err) == ({"hang": 5}, True)


def test_a_command_that_cannot_be_run_is_wrong_usage(diamonds):
    status, _, err = diamonds("hunt", "--solver", "./absent", "--timeout", PATIENCE)
    assert (status, "cannot run" in err, Path("finds").exists()) == (2, True, False)


@pytest.mark.parametrize(("rule", "status"), [("garbage", 0), ("crash", 0), ("hang", 2)])
def test_shrinking_tells_the_solver_failures_apart(rule, status, diamonds):
    options = ["--solver", "echo hello # {graph}", "--rule", rule, "--timeout", PATIENCE]
    assert diamonds("shrink", TRACES / "k4.edges", *options).status == status


@pytest.mark.slow
def test_the_bug_that_the_manual_plants_is_found_and_shrunk(diamonds, monkeypatch):
    """The solver runs in this process here, since starting Python for each graph is slow."""
    page = (ROOT / "docs" / "your-implementation.md").read_text(encoding="utf-8")
    source, mine = Path(nine.__file__).read_text(), {"__name__": "mine"}
    cut = re.search("sed -i.bak '/(.*)/d'", page)[1]
    exec("".join(line for line in source.splitlines(True) if cut not in line), mine)

    def shell(self, line, *_):
        with contextlib.redirect_stdout(stream := io.TextIOWrapper(io.BytesIO())):
            mine["main"](*shlex.split(line)[-2:])
        return command.CommandResult(0, stream.buffer.getvalue(), b"", False)

    monkeypatch.setattr(command.ShellCommand, "_run_in_shell", shell)
    hunt = shlex.split(re.findall("^diamonds (hunt .*)", page, re.M)[-1])
    status, out, _ = diamonds(*hunt, "--jobs", 1, "--shrink-seconds", PATIENCE, "--json")
    (found,) = json.loads(out)["violations"]
    assert (status, found["rule"], found["shrunk"]["vertices"] <= 6) == (1, "collision", True)


def test_a_hunt_that_has_not_reached_a_branch_is_inconclusive(diamonds):
    options = ["--solver", outside.command(algorithm="log"), "--algorithm", "log", "--count", 1]
    options += ["--jobs", 1, "--timeout", PATIENCE, "--force"]
    status, out, _ = diamonds("hunt", *options)
    assert (status, out.splitlines()[-1].startswith("Inconclusive")) == (0, True)
    assert "No rule was violated" not in out
    assert "raise: blended, collision" in out.partition("never reached")[2]
    assert "sparsity" not in out
    status, out, _ = diamonds("hunt", *options, "--json", "--require-coverage")
    result = json.loads(out)
    assert (status, result["verdict"]) == (3, "inconclusive")
    assert result["unreached"] == result["coverage"]["log"]["unreached"]
    assert "raise: blended, collision" in result["unreached"]
    assert result["branches"]["inequality: sparsity"] == 0


@pytest.mark.slow
def test_the_first_find_ends_the_hunt_with_a_command_that_opens_it_shrunk(diamonds):
    solver = outside.command(bug="support-three-of-four-edges")
    options = ["--jobs", 1, "--timeout", PATIENCE, "--shrink-seconds", PATIENCE, "-o", "my finds"]
    status, out, _ = diamonds("hunt", "--solver", solver, *options)
    *_, graph, rerun, opening = out.splitlines()
    assert (status, "2 vertices and 4 edges, shrunk from" in graph) == (1, True)
    _, *command_words, trace, audit = shlex.split(opening)
    assert (command_words, audit) == (["diamonds", "view"], "--audit")
    assert "rule support-induced" in diamonds("check", trace, audit).out
    again = subprocess.run(rerun.removeprefix("run again"), shell=True, capture_output=True)
    assert again.stdout == Path(trace).read_bytes()


def test_one_crash_is_not_shrunk_into_another(diamonds):
    solver = "[ $(wc -l < {graph}) -gt 5 ] && echo large >&2 || echo small >&2; exit 1"
    _, result, _ = hunted(diamonds, solver, "--shrink-seconds", PATIENCE)
    shrunk = result["violations"][0]["shrunk"]
    assert (shrunk["message"].endswith("large"), shrunk["minimal"]) == (True, True)
    assert len(Path(shrunk["graph"]).read_text().splitlines()) == 6


LOOPS = {
    "in silence": "{program}; sleep 6000",
    "printing": "{program} | head -n 8; yes",
    # Like a program in C, this one holds its output back unless that goes to a terminal.
    "with its output held back": "[ -t 1 ] && {program} || sleep 6000; sleep 6000",
}


@pytest.mark.slow
@pytest.mark.parametrize("loop", LOOPS)
def test_a_program_that_breaks_a_rule_and_then_loops_is_reported_by_that_rule(loop, diamonds):
    Path("bad.jsonl").write_bytes(outside.log_of([(0, 1)] * 3, bug="blended-rhs-2"))
    line = LOOPS[loop].format(program="head -n 8 bad.jsonl")
    # Only the run that prints nothing has to wait for its time limit.
    solver = ShellCommand(f"{line} # {{graph}}", 1.5 if "held" in loop else PATIENCE)
    faults = audit(SMALLEST_DIAMOND, run_solver(Trial(SMALLEST_DIAMOND, solver=solver))).faults
    assert list(faults) == ["inequality"]


def test_shrinking_starts_from_the_files_as_they_are_and_keeps_their_order(diamonds):
    edges = ["c c", "d b", "x/1 a", "b a", "a c", "e d", "a b"]
    weights = ["a 1.50", "e 7", "x/1 1", "d 2", "c 1", "b 1"]
    Path("g.edges").write_text("\n".join(edges) + "\n")
    Path("g.weights").write_text("\n".join(weights) + "\n")
    keep_first = "[ -e first ] || cat {graph} {weights} > first"
    needs = " && ".join(f"grep -qx '{line}' {{graph}}" for line in ("d b", "x/1 a", "b a"))
    command = f"{keep_first}; ! ({needs} && grep -qx 'a 1.50' {{weights}})"
    options = ["--weights", "g.weights", "--command", command, "--timeout", PATIENCE]
    assert diamonds("shrink", "g.edges", *options).status == 0
    assert Path("first").read_text().splitlines() == edges + weights
    assert Path("shrunk.edges").read_text() == "d b\nx/1 a\nb a\n"
    assert Path("shrunk.weights").read_text() == "a 1.50\nx/1 1\nd 1\nb 1\n"


@pytest.mark.slow
def test_a_partial_log_in_floats_is_hunted_and_shrunk_through_an_import(diamonds):
    sound = outside.command(floats=True, log="partial")
    status, result, _ = hunted(diamonds, sound, "--import", "--count", 2, "-o", "sound")
    assert (status, "support_chosen" in result["inferred"]) == (0, True)
    assert result["branches"]["support: type 4"] > 0

    faulty = outside.command(bug="blended-rhs-2", floats=True, log="partial")
    status, result, _ = hunted(diamonds, faulty, "--import")
    (found,) = result["violations"]
    assert (status, found["rule"], diamonds("check", found["trace"]).status) == (1, "inequality", 1)
    assert "run_started" not in Path(found["trace"]).with_suffix(".log").read_text()

    Path("four.edges").write_text("a b\n" * 4)
    options = ["--solver", faulty, "--rule", "inequality", "--timeout", PATIENCE]
    assert "does not hold" in diamonds("shrink", "four.edges", *options).err
    assert "and 3 edges" in diamonds("shrink", "four.edges", *options, "--import").out


@pytest.mark.parametrize("args", [["hunt"], ["shrink", TRACES / "k4.edges", "--rule", "any"]])
def test_import_needs_a_solver(args, diamonds):
    status, _, err = diamonds(*args, "--import")
    assert (status, "only with --solver" in err) == (2, True)


@pytest.mark.slow
def test_logs_that_give_only_a_certificate_are_explained_with_an_example(diamonds):
    solver = outside.command(log="partial") + " | grep -v vertex_tight"
    options = ["--import", "--count", 2, "--jobs", 1, "--timeout", PATIENCE]
    fields = diamonds("hunt", "--solver", solver, *options).out.splitlines()[-3:]
    assert "2 logs" in fields[0]
    assert fields[1].split() == ["log", "also", "vertex_tight"]
    assert "Log vertex_tight" in diamonds(*shlex.split(fields[2])[2:]).out


def test_each_kind_of_fault_has_one_row(diamonds):
    options = ["--count", 3, "--jobs", 1, "--shrink-seconds", 0, "--timeout", PATIENCE]
    out = diamonds("hunt", "--solver", "echo {graph} {weights}", *options).out
    assert re.findall(r"^  garbage +(\d+) +\S+$", out, re.MULTILINE) == ["3"]
