"""The checker in a child process reports what it reports in this one."""

from contextlib import closing

import pytest
from attrs import evolve

from tests.helpers.traces import TRACES, checked
from tracer.run.checker_process import CheckerProcess, NoVerdictError

SOUND = (TRACES / "collision.jsonl").read_bytes()
FAULTY = (TRACES / "faulty-wrong-load.jsonl").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "verdict"),
    [
        (SOUND, "verified"),
        (SOUND.rstrip(), "verified"),
        (SOUND[:-9], "incomplete"),
        (SOUND + b"junk", "unreadable"),
        (SOUND.replace(b'"seq":5,', b'"seq":5,"seq":5,'), "unreadable"),
        (b"", "unreadable"),
        (FAULTY.replace(b"\n", b"\n\n"), "violated"),
    ],
    ids=["sound", "no last newline", "cut", "junk after", "repeated key", "empty", "faulty"],
)
def test_bytes_are_read_with_the_full_reader_however_they_are_split(data, verdict):
    with closing(CheckerProcess("<stream>", audit=True)) as checker:
        for start in range(0, len(data), 97):
            checker.write(data[start : start + 97])
            checker.progress()
        report = checker.finish().report
    assert (report.verdict, report) == (verdict, checked(data, audit=True))


def test_progress_has_the_violations_so_far_with_their_line_numbers():
    lines = FAULTY.splitlines()
    with closing(CheckerProcess("run", already_read=True)) as checker:
        assert checker.progress() == (0, (), None)
        checker.write_lines([2, 3, 5], lines[:3])
        assert checker.progress() == (3, (), None)
        checker.write_lines([9], lines[3:4])
        expected = evolve(checked(FAULTY).violations[0], line=9)
        assert checker.progress() == (4, (expected,), None)


def test_writing_neither_waits_for_a_reply_nor_fails_if_the_checker_is_dead():
    with closing(CheckerProcess("run")) as checker:
        checker.kill()
        checker.write(b"\n" * 2**20)
        checker.flush()
        with pytest.raises(NoVerdictError, match="ended early"):
            checker.finish()
