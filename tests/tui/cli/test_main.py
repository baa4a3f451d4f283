"""What all commands share: help, usage errors, start-up imports and the progress bar."""

import json
import shlex
import subprocess
import sys

import pytest

from tests.helpers.pseudo_terminal import Terminal
from tests.helpers.traces import ROOT, TRACES, needs_posix
from tui.cli.parser import _COMMANDS, build_parser


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_has_examples_that_parse(diamonds, command):
    name = command.__name__.rpartition(".")[2].removesuffix("_log")
    status, out, _ = diamonds(name, "--help")
    assert (status, f"examples:\n  diamonds {name}" in out) == (0, True)
    for example in command.EXAMPLES.strip().splitlines():
        for part in example.split(" | "):
            program, *arguments = shlex.split(part)
            assert program != "diamonds" or build_parser().parse_args(arguments).run


def test_version(diamonds):
    assert diamonds("--version")[:2] == (0, "diamonds 0.2.0\n")


@pytest.mark.parametrize("args", [[], ["solve"], ["prove"], ["solve", "absent"], ["solve", "."]])
def test_wrong_usage_has_status_2(diamonds, args):
    status, out, err = diamonds(*args)
    assert (status, out, bool(err)) == (2, "", True)


def test_the_demo_solves_and_verifies(diamonds):
    assert diamonds("demo").out.splitlines()[-1].startswith("verified")
    assert json.loads(diamonds("demo", "--json", "-o", "demo.jsonl").out)["verdict"] == "verified"
    assert diamonds("check", "demo.jsonl").status == 0


def test_check_imports_neither_the_solver_nor_any_heavy_library():
    program = (
        "import sys; from tui.cli.main import main; status = main(sys.argv[1:]);"
        "print(*sys.modules, file=sys.stderr); sys.exit(status)"
    )
    command = [sys.executable, "-c", program, "check", TRACES / "k4.jsonl"]
    modules = set(
        subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    )
    assert "tracer.verify.trace.dispatch" in modules
    assert not modules & {"core.primal_dual.solver", "highspy", "networkx", "rich", "textual"}


@pytest.mark.slow
@needs_posix
def test_progress_is_drawn_on_a_terminal():
    program = (
        "import sys; from tui.cli import main, progress; progress._DELAY_SECONDS = 0;"
        "main.main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", program, "solve", TRACES / "k4.edges"]
    assert b"Solving" not in subprocess.run(command, cwd=ROOT, capture_output=True).stderr
    with Terminal(command, stdout=subprocess.DEVNULL) as terminal:
        assert (terminal.wait(), terminal.shows("Solving")) == (0, True)
