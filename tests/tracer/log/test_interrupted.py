"""A run that is interrupted, killed or out of disk space leaves a trace that is valid so far."""

import gzip
import io
import signal
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest
from attrs import evolve

import tracer
from tests.helpers.traces import checked, load, needs_posix, of_type, parsed, trace_of
from tracer.generate import shapes
from tracer.run.recording import record


@pytest.mark.slow
def test_a_trace_truncated_at_any_byte_is_incomplete_and_keeps_its_bound():
    instance = load("collision")
    trace = trace_of(evolve(instance, labels=[f"{v}\N{SNOWMAN}" for v in instance.labels]))
    for end in range(trace.index(b"\n"), len(trace) - 1):
        report = checked(trace[:end])
        whole = parsed(trace[: trace.rindex(b"\n", 0, end + 1)])
        assert (report.verdict, report.events) == ("incomplete", len(whole))
        assert report.lower_bound == sum(Fraction(e["y"]) for e in of_type(whole, "y_raised"))


@pytest.mark.slow
def test_a_compressed_trace_truncated_at_any_byte_never_verifies():
    data = gzip.compress(trace_of(load("collision")))
    verdicts = [checked(data[:end]).verdict for end in range(len(data))]
    opened = verdicts.index("incomplete")
    assert verdicts == ["unreadable"] * opened + ["incomplete"] * (len(data) - opened)


@pytest.mark.parametrize("name", ["run.jsonl", "run.jsonl.gz"])
def test_ctrl_c_keeps_every_event_so_far(tmp_path, name):
    def interrupt(stage, done, total):
        if stage == "Reverse delete":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        record(load("mcgee"), tmp_path / name, progress=interrupt)
    report = tracer.check(tmp_path / name)
    assert (report.verdict, report.lower_bound) == ("incomplete", Fraction(14, 3))


@pytest.fixture
def solve(tmp_path):
    """Return a command that solves a large graph, and lacks only the path of its trace."""
    graph = tmp_path / "cubic.edges"
    graph.write_text("".join(f"{u} {v}\n" for u, v in shapes.regular(4000, 3, Random(0))))
    return [sys.executable, "-m", "tui", "solve", graph, "-o"]


@pytest.mark.slow
@needs_posix
@pytest.mark.parametrize(("sent", "status"), [("SIGKILL", -9), ("SIGINT", 130), ("SIGTERM", 130)])
def test_a_signal_leaves_a_trace_that_is_valid_so_far(solve, sent, status):
    """The solver waits at a full pipe, so it cannot finish before the signal."""

    def restore_sigint():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*solve, "-"], preexec_fn=restore_sigint, **pipes) as process:
        head = b""
        while b"vertex_tight" not in head:
            more = process.stdout.read(4096)
            assert more
            head += more
        process.send_signal(getattr(signal, sent))
        rest, errors = process.communicate()
    assert (process.returncode, b"Traceback" in errors) == (status, False)
    report = tracer.check(io.BytesIO(head + rest))
    assert (report.verdict, report.lower_bound > 0) == ("incomplete", True)


@pytest.mark.slow
def test_a_full_disk_is_an_error_and_leaves_a_trace_that_is_valid_so_far(solve, tmp_path):
    resource = pytest.importorskip("resource")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (250_001, 250_001))

    path = tmp_path / "run.jsonl"
    done = subprocess.run([*solve, path], preexec_fn=limit, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, f"error: cannot write {path}: File too large\n")
    assert tracer.check(path).verdict == "incomplete"
