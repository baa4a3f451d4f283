"""Certificates from a floating-point solver."""

import io
import json
import math
from fractions import Fraction
from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers.certificates import exported
from tests.helpers.logs import instance_of
from tests.helpers.traces import TRACES, load, parsed, trace_of, unit_costs
from tracer.importing.importer import import_log
from tracer.render.exports import series
from tracer.render.exports.certificate import certificate
from tracer.verify.trace.checker import check_trace


def in_floats(instance, write):
    """Return the certificate of our own run, without hints and in floats, and its exact bound."""
    state = check_trace(io.BytesIO(trace_of(instance))).dispatcher.state
    exact = json.loads(b"".join(certificate(state)))

    def number(text):
        return write(float(Fraction(text)))

    rows = [
        {name: number(row[name]) for name in ("rhs", "y")}
        | {"coefficients": {v: number(a) for v, a in row["coefficients"].items()}}
        for row in exact["inequalities"]
    ]
    totals = {name: number(exact[name]) for name in ("cost", "lower_bound")}
    document = {"inequalities": rows, "hitting_set": exact["hitting_set"], **totals}
    return document, Fraction(exact["lower_bound"])


def imported(document, instance):
    return import_log(json.dumps(document, indent=1).encode(), instance)


@pytest.mark.parametrize(
    "write",
    [lambda x: x * (1 + 3e-16), lambda x: math.floor(x * 1e9 - 1e-3) / 1e9, "{:.8f}".format],
    ids=["noisy", "rounded down", "fixed"],
)
def test_simple_fractions_are_restored(write):
    instance = load("mcgee")
    document, bound = in_floats(instance, write)
    result = imported(document, instance)
    assert (result.form, result.report.verdict) == ("certificate", "verified")
    assert result.report.lower_bound == bound
    assert not result.is_papers_run


def test_scaling_mends_what_is_left():
    rng = Random(1)
    instance = load("mcgee")
    instance = evolve(instance, costs=[Exact(Fraction(repr(rng.random()))) for _ in range(24)])
    document, bound = in_floats(instance, lambda x: x)
    for row in document["inequalities"]:
        row["y"] *= 1 + 1e-8
    result = imported(document, instance)
    assert result.report.verdict == "verified"
    assert "scaled" in result.notes[-1]
    assert abs(result.report.lower_bound / bound - 1) < 1e-7


def test_noise_at_a_free_vertex_does_not_cost_the_bound():
    instance = instance_of([("a", "b")] * 3 + [("b", "c")] * 3, {"a": 0, "b": "2.5", "c": 3})
    rows = [{"coefficients": dict.fromkeys(pair, 1), "rhs": 1} for pair in ("ab", "bc", "bc")]
    for row, y in zip(rows, (3e-16, 2.5, -1e-17), strict=True):
        row["y"] = y
    report = imported({"inequalities": rows}, instance).report
    assert report.verdict == "verified"
    assert 0 <= Fraction(5, 2) - report.lower_bound < 1e-12


@pytest.mark.parametrize(
    ("field", "factor", "rule"),
    [
        ("y", 1.001, "dual-feasible"),
        ("y", -1, "dual-feasible"),
        ("rhs", 2, "row"),
        ("lower_bound", 1.1, "totals"),
        ("cost", 0.999, "totals"),
    ],
)
def test_a_real_fault_is_not_mended(field, factor, rule):
    instance = load("mcgee")
    document, _ = in_floats(instance, lambda x: x)
    (document if field in document else document["inequalities"][0])[field] *= factor
    assert imported(document, instance).report.rules[rule] == "violated"


@pytest.mark.parametrize("rows", [3, [3], [{"y": 1}], [{"coefficients": {"0": 1}, "rhs": 1}]])
def test_a_malformed_certificate_is_unreadable(rows):
    assert imported({"inequalities": rows}, load("mcgee")).report.verdict == "unreadable"


@pytest.mark.parametrize("algorithm", ["nine", "unweighted"])
def test_a_series_passes_unharmed_and_is_scaled_down_in_floats(algorithm, monkeypatch):
    monkeypatch.setattr(series, "_MOST_IN_FULL", 0)
    monkeypatch.setattr(series, "_MOST_GROWTH", 0)
    instance = load("sparsity-collision")
    instance = unit_costs(instance) if algorithm == "unweighted" else instance
    document = exported(trace_of(instance, algorithm))
    assert any("changes" in row for row in document["inequalities"])
    result = imported(document, instance)
    assert (result.report.verdict, json.loads(result.output)) == ("verified", document)

    del document["lower_bound"]
    for excess, verdict in ((1e-7, "verified"), (1e-3, "violated")):
        rows = [
            row | {"y": float(Fraction(row["y"])) * (1 + excess * math.pi)}
            for row in document["inequalities"]
        ]
        assert imported(document | {"inequalities": rows}, instance).report.verdict == verdict


def test_toll_hints_pass_unharmed():
    trace = (TRACES / "petersen-tolls.jsonl").read_bytes()
    costs, edges = parsed(trace)[1]["costs"], parsed(trace)[2]["edges"]
    document = exported(trace)
    assert '"tolls"' in json.dumps(document)
    result = imported(document, instance_of(edges, costs))
    assert result.report.verdict == "verified"
    assert result.report.lower_bound == Fraction(document["lower_bound"])
    assert json.loads(result.output) == json.loads(json.dumps(document), parse_int=str)
