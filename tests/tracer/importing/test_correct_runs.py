"""A correct program is verified, whatever it leaves out and however it prints its floats."""

import struct
from fractions import Fraction
from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.logs import LEAST, events_in, loosened, outside_log, printed, reprinted
from tests.helpers.traces import (
    DATA,
    TRACES,
    checked,
    load,
    parsed,
    random_instances,
    trace_of,
    unit_costs,
)
from tracer.importing.importer import import_log

CASES = sorted(path.stem for path in (DATA / "cases").glob("*.edges"))
COSTS = {
    "tenths": lambda rng: Fraction(rng.randint(1, 30), 10),
    "thirds": lambda rng: Fraction(rng.randint(1, 12), rng.choice([1, 3, 7])),
    "large": lambda rng: Fraction(rng.randint(1, 10**12)),
    "tiny": lambda rng: Fraction(rng.randint(1, 999), 10**7),
    "mixed": lambda rng: rng.randint(1, 9) * Fraction(10) ** rng.randint(-4, 4),
}
STYLES = [repr, "%g", "%.6f", "%.3f", "%e", "%.17g", lambda x: int(x) if x == int(x) else x]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_floats_import_to_the_run_in_fractions(case):
    instance = load(case)
    exact = events_in(outside_log(instance))
    ys = [event["y"] for event in exact if event["type"] == "y_raised"]
    for log in ("loose", "partial"):
        result = import_log(outside_log(instance, floats=True, log=log), instance)
        assert result.is_papers_run, result.report
        assert [event["y"] for event in parsed(result.output) if "y" in event] == ys
        assert checked(result.output).verdict == "verified"


@pytest.mark.slow
@pytest.mark.parametrize("costs", COSTS)
def test_awkward_costs_in_any_style(costs):
    for seed, instance in enumerate([load("mcgee"), *random_instances(14, 16)]):
        rng = Random(seed)
        instance = evolve(instance, costs=[Exact(COSTS[costs](rng)) for _ in instance.labels])
        log = outside_log(instance, floats=True, log="partial")
        result = import_log(reprinted(log, STYLES[seed % len(STYLES)]), instance)
        assert result.is_papers_run, (seed, result.report)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["nine", "log", "unweighted"])
def test_partial_logs_of_other_programs(algorithm):
    for seed, instance in enumerate(random_instances(30, 16)):
        instance = unit_costs(instance) if algorithm == "unweighted" else instance
        for shaving in ("exact", "lazy"):
            log = printed(loosened(trace_of(instance, algorithm, shaving)))
            assert import_log(log, instance, algorithm=algorithm, shaving=shaving).is_papers_run
        # This program takes any support at all, and for some a partial log leaves a doubt.
        log = printed(loosened(LiteralRun(instance, algorithm, seed).trace))
        result = import_log(log, instance, algorithm=algorithm)
        assert result.is_papers_run or result.report.verdict == "incomplete"


def test_a_trace_imports_to_itself():
    instance = load("collision")
    trace = trace_of(instance)
    result = import_log(trace, instance)
    assert (result.output, result.filled_in, result.unchecked) == (trace, {}, [])


def test_an_improvement_is_passed_on():
    trace = (TRACES / "improved.jsonl").read_bytes()
    assert import_log(trace, load("improved")).output == trace


def test_the_least_log_gets_the_papers_reverse_delete():
    instance = load("collision")
    trace = trace_of(instance)
    events = loosened(trace, LEAST)
    rows = [event for event in events if "coefficients" in event]
    ys = [event["y"] for event in events if "y" in event]
    lines = [
        {"type": "inequality_added", "coefficients": row, "y": y}
        for row, y in zip(in_full(rows), ys, strict=True)
    ]
    lines.append(
        {"type": "vertex_tight", "vertices": [e["vertex"] for e in events if "vertex" in e]}
    )
    result = import_log(printed(lines), instance)
    assert result.is_papers_run
    assert result.report.cost == checked(trace).cost
    assert "reverse delete and the answer" in result.unchecked[-1]


def in_full(rows):
    latest = {}
    for row in rows:
        latest = (latest if row["base"] else {}) | row["coefficients"]
        yield latest


def test_single_precision_is_recognised():
    instance = load("mcgee")
    log = outside_log(instance, floats=True, log="partial")
    single = reprinted(log, lambda x: struct.unpack("f", struct.pack("f", x))[0])
    result = import_log(single, instance)
    assert result.is_papers_run
    assert "single precision" in result.notes[-1]


def test_a_log_of_all_events_that_is_cut_at_any_line_is_not_violated():
    instance = load("collision")
    lines = outside_log(instance, floats=True, log="loose").splitlines(keepends=True)
    verdicts = {import_log(b"".join(lines[:end]), instance).report.verdict for end in range(4, 30)}
    assert verdicts == {"incomplete", "verified"}


def test_a_log_cut_anywhere_is_not_violated():
    instance = load("collision")
    log = outside_log(instance, floats=True, log="partial")
    start = log.index(b"\n", log.index(b"{"))
    for end in range(start, len(log) - 1, 29):
        result = import_log(log[:end], instance)
        assert result.report.verdict == "incomplete" or log[:end].rstrip().endswith(b"}"), end
        assert result.report.verdict in ("incomplete", "verified")
