import io
from contextlib import closing

import pytest
from attrs import evolve

from tests.helpers.app_driver import DEMO, live
from tests.helpers.traces import TRACES, checked
from tracer.run.live_trace import LiveTrace


@pytest.mark.parametrize(
    "data",
    [DEMO, DEMO[:2000], b"\n" + (TRACES / "faulty-wrong-load.jsonl").read_bytes()],
    ids=["sound", "cut", "faulty"],
)
def test_the_report_is_that_of_check(data):
    with closing(live(data, audit=True)) as trace:
        assert trace.checked.wait(60)
        assert trace.findings.report == evolve(checked(data, audit=True), trace="demo")


@pytest.fixture
def followed(tmp_path):
    path = tmp_path / "run.jsonl"
    path.write_bytes(DEMO[:2000])
    with closing(LiveTrace(io.FileIO(path), path.name, follow=True)) as trace:
        assert trace.begun.wait(60)
        yield path, trace


def test_a_followed_file_that_starts_again_is_an_error(followed):
    path, trace = followed
    path.write_bytes(b"")
    assert trace.checked.wait(60)
    assert "overwritten" in str(trace.error)


def test_a_checker_that_dies_gives_no_verdict(followed):
    path, trace = followed
    trace._checker.kill()
    with path.open("ab") as file:
        file.write(DEMO[2000:])
    assert trace.checked.wait(60)
    assert (trace.findings.report, "ended early" in trace.failure) == (None, True)
