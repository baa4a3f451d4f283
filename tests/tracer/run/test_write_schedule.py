"""When an improvement writes its results, and that all readers follow a trace with many proofs."""

import csv
import io
from fractions import Fraction
from math import inf
from pathlib import Path

import pytest

from core.improve.proof.tree import ProofSize
from tests.helpers.certificates import by_both, exported
from tests.helpers.deterministic_improvement import trace_with_several_proofs
from tests.helpers.traces import checked, load, of_type, parsed, replayed
from tests.tracer.render.exports.test_vipr import proved_range
from tracer.log.writer import TraceWriter
from tracer.run.write_schedule import WriteSchedule

HOUR = 3600


def written(size_at, seconds, limit=inf):
    """Return the times and sizes of the proofs of a search whose bound rises all the time."""
    schedule = WriteSchedule(1000, limit)
    times = (step / 4 for step in range(4 * seconds))
    return [(t, size_at(t)) for t in times if schedule.admits_proof(t, ProofSize(size_at(t)))]


@pytest.mark.parametrize("size_at", [lambda t: 500 * t, lambda t: t * t, lambda t: 10**4 * t**0.5])
def test_growing_proofs_add_up_to_a_few_times_the_last_and_none_is_long_overdue(size_at):
    times, sizes = zip(*written(size_at, HOUR), strict=True)
    assert sum(sizes) < 4 * size_at(HOUR)
    assert all(b <= 2 * a for a, b in zip(times, [*times[1:], HOUR], strict=True))


def test_small_proofs_are_written_at_once_but_not_in_a_short_search_or_just_before_the_end():
    assert [t for t, _ in written(lambda t: 10, 3)] == [1, 1.5, 2, 2.5]
    assert [t for t, _ in written(lambda t: 300, 10, limit=10)] == [1, 1.5, 3, 6]


def test_a_proof_that_is_slow_to_check_waits_for_the_end_of_a_time_limit():
    size = ProofSize(1, 25_000, 3 * 10**6)
    assert [WriteSchedule(1000, limit).admits_proof(2, size) for limit in (10, inf)] == [
        False,
        True,
    ]


def test_an_answer_waits_only_briefly_even_late_in_a_search_without_a_limit():
    schedule = WriteSchedule(1000, inf)
    assert [schedule.admits_answer(HOUR + t) for t in (0, 0.1, 0.6)] == [True, False, True]


def test_every_bound_is_flushed_as_it_is_written():
    class Stream(io.BytesIO):
        flushed = 0

        def flush(self):
            self.flushed = self.tell()

    replay, stream = replayed(trace_with_several_proofs()), Stream()
    writer = TraceWriter(stream)
    for event in map(replay.recorded, range(len(replay))):
        writer(event)
        assert event.type != "bound_improved" or stream.flushed == stream.tell()


@pytest.mark.slow
def test_the_checker_and_the_exports_take_the_last_whole_proof(diamonds):
    trace = trace_with_several_proofs()
    events, lines = parsed(trace), trace.splitlines(keepends=True)
    bounds = of_type(events, "bound_improved")
    assert len(bounds) > 2
    assert checked(trace, audit=True).verdict == "verified"
    # The first of these breaks off inside a proof.
    for data, closing in ((b"".join(lines[: bounds[-1]["seq"]]), bounds[-2]), (trace, bounds[-1])):
        bound = Fraction(closing["lower_bound"])
        assert checked(data).lower_bound == bound
        Path("run.jsonl").write_bytes(data)
        rows = csv.DictReader(io.StringIO(diamonds("export", "run.jsonl", "--to", "csv").out))
        start = bounds[bounds.index(closing) - 1]["seq"]
        cuts = of_type(events[start : closing["seq"]], "cut_added")
        assert [row["seq"] for row in rows if "cut" in row["kind"]] == [str(c["seq"]) for c in cuts]
    assert proved_range(diamonds("export", "run.jsonl", "--to", "vipr").out)[0] == bound
    for kind in ("html", "lp"):
        assert diamonds("export", "run.jsonl", "--to", kind).status == 0
    assert by_both(load("improved"), exported(trace)).verdict == "verified"
