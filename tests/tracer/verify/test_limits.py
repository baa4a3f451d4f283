"""Numbers beyond the limits are refused, and those of real runs are not."""

import sys
from fractions import Fraction
from functools import partial
from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers.certificates import by_both, exported
from tests.helpers.deterministic_improvement import improved_trace, trace_with_tolls
from tests.helpers.traces import TRACES, checked, from_edges, load, of_type, parsed, trace_of
from tracer.verify.lemmas import toll

K4 = from_edges("ab ac ad bc bd cd")


def rows(ys):
    return [{"coefficients": dict.fromkeys("abcd", 1), "rhs": 1, "y": y} for y in ys]


def test_many_long_denominators_are_refused_after_a_few():
    ys = [f"1/{10**299 + i}" for i in range(2000)]
    report = by_both(K4, {"inequalities": rows(ys)})
    assert (report.verdict, report.violations) == ("unreadable", ())
    assert "beyond a limit: the common denominator" in report.error
    assert report.cases["row"] == 13
    part = {"nodes": [[v] for v in "abcd"], "inequalities": rows([0])}
    part["tree"] = [{"prices": [[1, y] for y in ys]}]
    assert "beyond a limit" in by_both(K4, {"inequalities": [], "parts": [part]}).error


def test_one_long_number_is_refused():
    assert "characters" in by_both(K4, {"inequalities": rows(["7" * 900_000])}).error


@pytest.mark.slow
def test_every_denominator_of_version_0_1_0_is_allowed():
    ys = [Fraction(1, 10 * d) for d in range(2500, 5001)]
    assert by_both(K4, {"inequalities": rows(ys)}).verdict == "verified"


@pytest.mark.slow
@pytest.mark.parametrize(
    "cost",
    [
        lambda rng: Exact(str(rng.random())) * Exact(10) ** rng.randint(-30, 30),
        lambda rng: Exact(10**200, rng.randrange(10**200, 10**201)),
    ],
)
def test_the_limits_grow_with_the_costs(cost, request):
    request.addfinalizer(partial(sys.set_int_max_str_digits, sys.get_int_max_str_digits()))
    sys.set_int_max_str_digits(0)  # As the small checker does when it runs as a program.
    rng, instance = Random(0), load("mcgee")
    instance = evolve(instance, costs=[cost(rng) for _ in instance.labels])
    for trace in (trace_of(instance), improved_trace(instance, steps=20)):
        assert checked(trace).verdict == "verified"
        assert by_both(instance, exported(trace)).verdict == "verified"


def test_a_trace_with_long_denominators_is_refused():
    events = parsed((TRACES / "improved.jsonl").read_bytes())
    at = events.index(cut := of_type(events, "cut_added")[0])
    events[at:at] = [cut | {"y": f"1/{10**299 + i}"} for i in range(100)]
    report = checked(events)
    assert (report.verdict, report.violations) == ("unreadable", ())
    assert f"line {at + 14}: not checked, since it is beyond a limit" in report.error


@pytest.mark.slow
def test_a_trace_whose_tolls_take_too_long_is_refused(monkeypatch):
    _, trace = trace_with_tolls()
    monkeypatch.setattr(toll, "MOST_WORK_PER_TOLL", 0)
    report = checked(trace)
    assert (report.verdict, report.violations) == ("unreadable", ())
    assert "steps for each toll" in report.error
