"""`diamonds view` and `diamonds demo`, each in a process of its own on a pseudo-terminal."""

import re
import subprocess
import sys

import pytest

from tests.helpers.child_processes import DIAMONDS, PATIENCE
from tests.helpers.pseudo_terminal import END, Terminal
from tests.helpers.traces import TRACES


def test_without_a_terminal_it_says_so(diamonds):
    status, _, err = diamonds("view", TRACES / "k4.jsonl")
    assert (status, "needs a terminal" in err) == (2, True)


@pytest.mark.slow
def test_a_trace_from_a_pipe_takes_keys_from_the_terminal():
    command = [*DIAMONDS, "solve", TRACES / "k4.edges", "-o", "-"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as solver,
        Terminal([*DIAMONDS, "view", "-"], stdin=solver.stdout) as app,
    ):
        app.expect("✓ verified")
        app.press(END)
        app.expect("The answer costs")
        app.press("q")
        assert app.wait() == 0


@pytest.mark.slow
def test_quitting_does_not_wait_for_a_silent_pipe():
    with Terminal([*DIAMONDS, "view", "-"], stdin=subprocess.PIPE) as app:
        app.process.stdin.write((TRACES / "k4.jsonl").read_bytes()[:400])
        app.process.stdin.flush()
        app.expect("seq 0")
        app.press("q")
        assert app.wait() == 0


@pytest.mark.slow
def test_the_demo_gives_the_tour_then_the_replay_and_then_a_short_verdict():
    with Terminal([*DIAMONDS, "demo"], size=(80, 24)) as app:
        app.expect("A diamond is three separate paths")
        app.press(END)
        app.expect("y × left side: 13")
        app.press(" ")
        app.expect("run_finished · seq 25")
        app.press("q")
        app.expect("verified   demo: cost 13")
        assert app.wait() == 0
        printed = app.output.rpartition(b"\x1b[?1049l")[2].decode()
        lines = re.sub(r"\x1b\[[0-9;?<>]*[a-zA-Z]", "", printed).splitlines()
        assert len(lines) < 20
        assert max(map(len, lines)) <= 80


def test_without_a_terminal_the_demo_prints_the_tour_and_commands_that_work(diamonds):
    out = diamonds("demo").out
    assert re.findall(r"^(\d+)/14: ", out, re.MULTILINE) == [str(i) for i in range(1, 15)]
    assert "×1 (6)" in out
    assert "3 (#1) + 5 (#2) + 2 (#3)" in out
    assert max(map(len, out.splitlines())) <= 80
    suggested = re.findall(r"^  diamonds ((?:demo|explain|check).*?)  ", out, re.MULTILINE)
    assert [diamonds(*command.split()).status for command in suggested] == [0, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["absent.jsonl"], "absent.jsonl: No such file"),
        ([TRACES / "k4.edges"], "k4.edges, line 1: not JSON"),
        (["-"], "standard input is the terminal"),
    ],
)
def test_what_cannot_be_shown_is_an_error(args, message):
    with Terminal([*DIAMONDS, "view", *args]) as app:
        app.expect(message)
        assert app.wait() == 2


@pytest.mark.slow
def test_an_event_beyond_the_end_of_a_short_trace_is_an_error():
    """A trace counts as short if it is read quickly, which on a busy machine it may not be."""
    program = (
        f"import sys; from tui.cli import main, view; view._SHORT_TRACE_SECONDS = {PATIENCE};"
        "sys.exit(main.main())"
    )
    with Terminal([sys.executable, "-c", program, "view", TRACES / "k4.jsonl", "--at", 99]) as app:
        app.expect("has no event 99")
        assert app.wait() == 2


@pytest.mark.slow
def test_a_termination_signal_gives_the_terminal_back():
    with Terminal([*DIAMONDS, "view", TRACES / "k4.jsonl"]) as app:
        app.expect("✓ verified")
        app.process.terminate()
        assert (app.wait(), b"\x1b[?1049l" in app.output) == (130, True)
        assert not app.shows("Traceback")
