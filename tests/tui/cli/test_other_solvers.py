"""`diamonds hunt` and `diamonds shrink` on a user's program, given as a shell command."""

import contextlib
import io
import json
import re
import shlex
import sys
from pathlib import Path

import pytest

from tests.helpers.child_processes import PATIENCE
from tests.helpers.traces import ROOT, TRACES, needs_posix
from tracer.examples import nine
from tracer.hunt import command

pytestmark = needs_posix
OURS = f"{shlex.quote(sys.executable)} -m tui solve {{graph}} --weights {{weights}} -o -"
K4 = shlex.quote(str(TRACES / "k4.jsonl"))


def hunted(diamonds, solver, *options, timeout=PATIENCE):
    args = ["--solver", solver, "--jobs", 1, "--timeout", timeout, "--json"]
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
def test_the_bug_that_the_manual_plants_is_found_where_it_says(diamonds, monkeypatch):
    """The solver runs in this process here, since starting Python for each graph is slow."""
    page = (ROOT / "docs" / "your-implementation.md").read_text(encoding="utf-8")
    source, mine = Path(nine.__file__).read_text(), {"__name__": "mine"}
    cut = re.search("sed -i.bak '/(.*)/d'", page)[1]
    exec("".join(line for line in source.splitlines(True) if cut not in line), mine)

    def shell(self, line, out, err):
        with contextlib.redirect_stdout(stream := io.TextIOWrapper(io.BytesIO())):
            mine["main"](*shlex.split(line)[-2:])
        return command.CommandResult(0, stream.buffer.getvalue(), b"", False)

    monkeypatch.setattr(command.ShellCommand, "_run_in_shell", shell)
    (hunt, shrink) = (
        shlex.split(line) for line in re.findall("^diamonds (.*--solver.*)", page, re.M)
    )
    assert diamonds(*hunt, "--jobs", 1).status == 1
    assert "to 5 vertices" in diamonds(*shrink).out
