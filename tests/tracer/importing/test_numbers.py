"""A float is replaced only by the number that it approximates, and a difference has a cause."""

import pytest

from tests.helpers.logs import events_in, instance_of, outside_log, printed, reprinted
from tests.helpers.traces import checked, load
from tracer.importing.importer import import_log

TRIPLE_EDGE = [("a", "b")] * 3


def one_step(y, costs, tight="a"):
    log = (
        '{"type": "inequality_added", "coefficients": {"a": 1, "b": 1}}\n'
        f'{{"type": "y_raised", "y": {y}}}\n'
    ) + "".join(f'{{"type": "vertex_tight", "vertex": "{v}"}}\n' for v in tight)
    return import_log(log.encode(), instance_of(TRIPLE_EDGE, dict(zip("ab", costs, strict=True))))


@pytest.mark.parametrize(
    ("y", "cost"),
    [
        ("0.3333333333333333", "1/3"),
        ("0.333333", "1/3"),
        ("3.33333e-13", "1/3000000000000"),
        ("0.3333", "1/3"),
        ('"0.1"', "1/10"),
        ('"3602879701896397/36028797018963968"', "1/10"),
        ("1.23457e+06", "1234567"),
    ],
)
def test_a_printed_float_agrees_with_its_exact_value(y, cost):
    assert one_step(y, [cost, 10**9]).is_papers_run


@pytest.mark.parametrize(
    ("y", "cost"),
    [
        ("2", "12/5"),
        ("2.0", "49/24"),
        ("0.3", "1/3"),
        ("0.002", "3/2000"),
        ("0.333334", "1/3"),
        ("0.3333333323333333", "1/3"),
        ("1e-12", "3/2000000000000"),
        ("1000000", "2000001/2"),
        ("0", "1/1000000000"),
        ('"333333/1000000"', "1/3"),
    ],
)
def test_a_wrong_y_is_not_taken_for_a_rounded_one(y, cost):
    (found,) = one_step(y, [cost, 10**9]).report.violations
    assert found.line == 2


def test_a_wrong_formula_is_not_called_rounding():
    diagnosis = one_step("1.5", [3, 4]).diagnosis
    assert diagnosis.cause == "formula"
    assert "y = 1.5, and the exact value is 3" in diagnosis.message


def test_a_false_tie_is_called_rounding():
    result = one_step("0.3", ["0.3", "0.30000000000000004"], tight="ab")
    assert (result.report.violations[0].rule, result.diagnosis.cause) == ("tight", "rounding")
    assert "still prove the lower bound 3/10" in result.notes[-1]


def test_a_tie_that_floats_get_right_is_not_missed_by_rounding():
    result = one_step(
        '0.5}\n{"type": "vertex_tight", "vertex": "a"}\n{"type": "run_finished"', ["1/2"] * 2, ""
    )
    assert (result.report.violations[0].rule, result.diagnosis.cause) == ("tight", "formula")


def test_a_missed_tie_is_called_rounding():
    edges = [("a", "b")] * 3 + [("b", "c")] * 3
    instance = instance_of(edges, {"a": "0.1", "b": "0.3", "c": "0.2"})
    assert import_log(outside_log(instance, floats=True, log="partial"), instance).is_papers_run
    result = import_log(outside_log(instance, floats=True, log="partial", tolerance=0), instance)
    assert (result.report.verdict, result.diagnosis.cause) == ("violated", "rounding")
    assert "missed tie: 'c'" in result.diagnosis.message


def test_too_few_digits_are_reported():
    instance = instance_of(TRIPLE_EDGE, {"a": "0.0000001", "b": "0.0000003"})
    log = reprinted(outside_log(instance, floats=True, log="partial"), "%.6f")
    assert "too few digits" in import_log(log, instance).unchecked[-1]


@pytest.mark.parametrize("with_order", [True, False])
@pytest.mark.parametrize("field", ["y", "rhs", "cost", "lower_bound"])
def test_no_wrong_number_is_hidden_by_a_trace_or_by_a_certificate(field, with_order):
    instance = load("collision")
    events = events_in(outside_log(instance, floats=True, log="partial"))
    events = [event for event in events if with_order or event["type"] != "vertex_tight"]
    result = import_log(printed(events), instance)
    assert (result.report.verdict, result.is_papers_run) == ("verified", with_order)
    assert result.report.ratios["blended"].worst is not None
    next(event for event in events if field in event)[field] *= 0.99999
    assert import_log(printed(events), instance).report.verdict == "violated"


@pytest.mark.parametrize(("y", "tight"), [("1000000", "ab"), ("1000001", "a")])
def test_rounding_is_not_blamed_where_all_numbers_are_exact(y, tight):
    assert one_step(y, [1000000, 1000001], tight).diagnosis.cause == "formula"


def test_a_false_tie_of_large_rounded_costs_is_called_rounding():
    assert one_step("1000.1", ["1000.1", "1000.1001"], "ab").diagnosis.cause == "rounding"


@pytest.mark.parametrize(
    ("first", "version"),
    [("", 2), ('{"type": "run_started", "options": {"reduction": "kept"}}', 1)],
)
def test_a_trace_has_the_lowest_version_that_holds_it(first, version):
    instance = instance_of(TRIPLE_EDGE, {"a": 1, "b": 2})
    result = import_log(first.encode() + b"\n" + outside_log(instance, log="partial"), instance)
    assert (result.is_papers_run, result.events[0].format_version) == (True, version)
    assert checked(result.output).verdict == "verified"
