"""How commands cope with full disks, closed streams, signals and existing files."""

import os
import shlex
import signal
import stat
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.helpers.child_processes import DIAMONDS, PATIENCE, eventually, started
from tests.helpers.pseudo_terminal import Terminal
from tests.helpers.traces import TRACES, needs_posix

pytestmark = needs_posix
K4, MCGEE = str(TRACES / "k4.jsonl"), str(TRACES / "mcgee.jsonl")
FOR_EVER = "6000"
"""A number of seconds that no test waits for."""
LONG = ["solve", "g.edges", "--improve", FOR_EVER, "-o", "run.jsonl"]


def shell(line):
    return subprocess.run(
        f"{shlex.join(DIAMONDS)} {line}", shell=True, capture_output=True, text=True
    )


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.slow
@pytest.mark.parametrize(
    "args",
    [
        ["generate", "grid", "--size", "900", "-o", "old.edges"],
        ["generate", "theta", "--size", "40", "--costs", f"{10**17}..{10**17}", "-o", "old.edges"],
        ["export", MCGEE, "--to", "html", "-o", "old.edges"],
        ["solve", TRACES / "mcgee.edges", "-o", "old.edges"],
        ["demo", "-o", "old.edges"],
    ],
)
def test_a_full_disk_costs_no_old_file(args, diamonds):
    import resource

    for name in ("old.edges", "old.weights"):
        Path(name).write_text("precious")
    before = files()
    # The limit would also truncate any cache that the process wrote. See helpers/isolation.py.
    done = subprocess.run(
        [sys.executable, "-B", "-m", "tui", *args, "--force"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "cannot write old." in done.stderr, files()) == (2, True, before)


@pytest.mark.parametrize("args", [["export", K4, "--to", "csv"], ["solve", TRACES / "k4.edges"]])
def test_links_permissions_and_pipes_are_kept(args, diamonds):
    Path("real").write_text("old")
    os.chmod("real", 0o640)
    os.symlink("real", "link")
    assert diamonds(*args, "-o", "link", "--force").status == 0
    assert (os.readlink("link"), stat.S_IMODE(os.stat("real").st_mode)) == ("real", 0o640)
    os.mkfifo("pipe")
    with subprocess.Popen(["cat", "pipe"], stdout=subprocess.PIPE) as reader:
        assert diamonds(*args, "-o", "pipe").status == 0
        assert reader.stdout.read() == Path("real").read_bytes() != b"old"
    assert diamonds(*args, "-o", os.devnull).status == 0
    assert sorted(os.listdir()) == ["link", "pipe", "real"]


def test_an_old_trace_stays_until_the_run_has_begun(diamonds):
    Path("run.jsonl").write_text("old")
    assert diamonds("solve", "-", "-o", "run.jsonl", "--force", stdin=b'a "b').status == 2
    with patch("core.primal_dual.solver.ReducedGraph", side_effect=MemoryError):
        assert diamonds("solve", TRACES / "k4.edges", "-o", "run.jsonl", "--force").status == 2
    assert files() == {"run.jsonl": b"old"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "status"),
    [
        (f"check {K4} 2>&-", 0),
        (f"check {K4} <&-", 0),
        (f"check {TRACES / 'faulty-wrong-load.jsonl'} 2>&-", 1),
        (f"check {K4} >&-", 2),
        (f"check {K4} --json >&- 2>&-", 2),
        ("check - <&-", 2),
        ("solve - <&-", 2),
        ("--version >&-", 2),
    ],
)
def test_closed_streams(line, status):
    done = shell(line)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)


@pytest.mark.slow
def test_a_trace_never_gets_the_number_of_a_closed_stream(diamonds):
    assert shell(f"solve {TRACES / 'k4.edges'} --json -o run.jsonl 2>&-").returncode == 0
    assert diamonds("check", "run.jsonl").status == 0


def test_an_internal_error_has_a_status_of_its_own(diamonds):
    with patch("tracer.verify.trace.checker.Checker.report", side_effect=KeyError(7)):
        status, _, err = diamonds("check", K4)
    assert (status, "a bug in Diamond Tracer: KeyError(7)" in err) == (70, True)


def test_a_core_of_the_users_own_is_named(diamonds):
    Path("core.py").write_text("raise SystemExit('it was run')")
    done = subprocess.run([sys.executable, "-c", "import tracer"], capture_output=True, text=True)
    assert f"{Path('core.py').resolve()} hides" in done.stderr
    assert (shell("demo").returncode, "Rename it" in shell("demo").stderr) == (70, True)


def running():
    """Return the parent of each process that is not a zombie."""
    table = subprocess.run(["ps", "-Ao", "pid=,ppid=,stat="], capture_output=True, text=True).stdout
    rows = map(str.split, table.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if state[0] != "Z"}


def descendants(pid, parents):
    children = [each for each, parent in parents.items() if parent == pid]
    return children + [each for child in children for each in descendants(child, parents)]


def assert_no_descendant_survives(process, count):
    """Wait until the process has `count` descendants, kill it, and wait until they have ended."""
    seen = set()

    def all_have_started():
        current = descendants(process.pid, running())
        seen.update(current)
        return len(current) >= count

    eventually(all_have_started)
    process.kill()
    eventually(lambda: seen.isdisjoint(running()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("args", "count"),
    [
        (LONG, 1),
        ([*LONG, "--check"], 2),
        (["hunt", "--jobs", "2", "--seconds", FOR_EVER], 3),
        (["hunt", "--solver", f"sleep {FOR_EVER}; : {{graph}}", "--timeout", FOR_EVER], 3),
    ],
)
def test_no_process_outlives_a_killed_parent(args, count, diamonds):
    diamonds("generate", "regular", "--degree", 6, "--size", 300, "-o", "g.edges")
    with started(*args) as process:
        assert_no_descendant_survives(process, count)


@pytest.mark.slow
def test_the_checker_does_not_outlive_the_app():
    with Terminal([*DIAMONDS, "view", "-"], stdin=subprocess.PIPE) as app:
        assert_no_descendant_survives(app.process, 1)


@pytest.mark.slow
def test_shrink_keeps_what_it_has(diamonds):
    hang_at_the_ninth_try = f"echo >> tries; [ $(wc -l < tries) -lt 9 ] || sleep {FOR_EVER}"
    command = hang_at_the_ninth_try + "; grep -q t3 {graph} && exit 9"
    args = ["shrink", TRACES / "collision.edges", "--command", command, "--timeout", FOR_EVER]
    with started(*args) as process:
        eventually(lambda: os.path.exists("tries") and os.path.getsize("tries") == 9)
        process.send_signal(signal.SIGHUP)
        process.wait(PATIENCE)
    assert (process.returncode, "t3" in Path("shrunk.edges").read_text()) == (130, True)
