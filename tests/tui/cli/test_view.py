"""`diamonds view` and `diamonds demo`, each in a process of its own on a pseudo-terminal."""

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
def test_the_demo_opens_the_replay_and_then_prints_its_verdict():
    with Terminal([*DIAMONDS, "demo"], size=(80, 24)) as app:
        app.expect("Press → to step")
        app.press("g7\r")
        app.expect("y_raised · seq 7")
        app.press("q")
        app.expect("verified   demo: cost 13")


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
