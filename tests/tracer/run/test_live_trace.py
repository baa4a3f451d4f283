"""A trace that is read and checked in the background, as the replay app has it."""

import gzip
import io
from contextlib import closing

import pytest
from attrs import evolve

from tests.helpers.app_driver import DEMO, open_live_trace
from tests.helpers.child_processes import PATIENCE, eventually
from tests.helpers.traces import TRACES, checked
from tracer.run.live_trace import LiveTrace

FAULTY = (TRACES / "faulty-wrong-load.jsonl").read_bytes()


@pytest.mark.parametrize(
    "data",
    [
        DEMO,
        DEMO[:2000],
        gzip.compress(DEMO, mtime=0)[:-4],
        b"\n" + FAULTY,
        DEMO + b"junk",
        b"junk",
        b"",
    ],
    ids=["sound", "cut", "cut after the end", "faulty", "junk after the end", "junk", "empty"],
)
def test_the_report_is_that_of_check(data):
    with closing(open_live_trace(data, audit=True)) as trace:
        assert trace.checked.wait(PATIENCE)
        expected = checked(data, audit=True)
        error = expected.error and expected.error.replace(expected.trace, "demo")
        assert trace.findings.report == evolve(expected, trace="demo", error=error)


def test_a_violation_is_reported_before_the_trace_has_ended(tmp_path):
    path = tmp_path / "run.jsonl"
    path.write_bytes(b"\n" + b"".join(FAULTY.splitlines(keepends=True)[:4]))
    with closing(LiveTrace(io.FileIO(path), path.name, follow=True)) as trace:
        eventually(lambda: trace.findings.violations)
        assert (trace.findings.violations[0].line, trace.findings.report) == (5, None)


@pytest.fixture
def followed(tmp_path):
    path = tmp_path / "run.jsonl"
    path.write_bytes(DEMO[:2000])
    with closing(LiveTrace(io.FileIO(path), path.name, follow=True)) as trace:
        assert trace.begun.wait(PATIENCE)
        yield path, trace


def test_a_followed_file_that_starts_again_is_an_error(followed):
    path, trace = followed
    path.write_bytes(b"")
    assert trace.checked.wait(PATIENCE)
    assert "overwritten" in str(trace.error)


def test_a_checker_that_dies_gives_no_verdict(followed):
    path, trace = followed
    trace._checker.kill()
    with path.open("ab") as file:
        file.write(DEMO[2000:])
    assert trace.checked.wait(PATIENCE)
    assert (trace.findings.report, "ended early" in trace.failure) == (None, True)
