"""The graphs of tests/data/cases do what expected.json says of them."""

import json
from fractions import Fraction

import pytest

from tests.helpers import brute_force
from tests.helpers.traces import (
    DATA,
    checked,
    events_of,
    labelled_edges,
    load,
    of_type,
    replayed,
    unit_costs,
)

EXPECTED = json.loads((DATA / "cases" / "expected.json").read_text())


@pytest.mark.parametrize("shaving", ["exact", "lazy"])
@pytest.mark.parametrize("algorithm", ["nine", "log", "unweighted"])
@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_is_solved_and_passes_the_audit(name, algorithm, shaving):
    instance, expected = load(name), EXPECTED[name]
    assert (len(instance.labels), len(instance.edges)) == (expected["vertices"], expected["edges"])
    weighted = algorithm != "unweighted"
    events = events_of(instance if weighted else unit_costs(instance), algorithm, shaving)
    report = checked(events, audit=True)
    assert (report.verdict, report.violations) == ("verified", ())
    assert brute_force.hits(labelled_edges(instance), report.hitting_set)
    if weighted and expected["optimum"] is not None:
        assert report.lower_bound <= expected["optimum"] <= report.cost


def first(name, kind):
    """Return the first event of this type in the run on the named graph."""
    return of_type(events_of(load(name)), kind)[0]


def test_a_cactus_needs_no_inequality():
    events = events_of(load("cactus"))
    assert not of_type(events, "inequality_added")
    assert events[-1]["hitting_set"] == []


@pytest.mark.parametrize(
    ("name", "support_type"),
    [("triple-edge", 1), ("collision", 2), ("four-parallel", 3), ("k4", 4), ("k4-subdivided", 1)],
)
def test_support_types(name, support_type):
    assert first(name, "support_chosen")["support_type"] == support_type


def test_the_long_edge_of_a_k4_is_left_out():
    pieces = first("k4-subdivided", "support_chosen")["pieces"]
    assert [piece["via"] for piece in pieces] == [[]] * 5


def test_vertices_of_cost_0_are_tight_before_any_inequality():
    events = events_of(load("zero-costs"))
    assert events[3]["type"] == "vertex_tight"
    assert events[-1]["cost"] == "0"


def test_two_cycles_collide_at_once():
    events = events_of(load("collision"))
    raised = of_type(events, "y_raised")[0]
    assert (raised["y"], raised["stopped_by"]) == ("2", "collision")
    assert [event["type"] for event in events[raised["seq"] + 1 :][:3]] == [
        "collision",
        "collision",
        "list_updated",
    ]


@pytest.mark.parametrize(("shaving", "shaved"), [("exact", True), ("lazy", False)])
def test_only_exact_shaving_removes_what_lies_between_blocks(shaving, shaved):
    events = events_of(load("bridged"), shaving=shaving)
    state = replayed(events).state_at(of_type(events, "support_chosen")[0]["seq"])
    assert all(state.role(v) == "shaved" for v in ("p", "q", "r", "hub")) == shaved


def test_a_diamond_of_nine_edges_comes_before_sparsity():
    assert first("heawood", "inequality_added")["kind"] == "blended"


def test_the_first_sparsity_inequality_of_the_mcgee_graph():
    expected = EXPECTED["mcgee"]["first_inequality"]
    inequality = first("mcgee", "inequality_added")
    assert (inequality["kind"], inequality["rhs"]) == ("sparsity", expected["rhs"])
    assert list(inequality["coefficients"].values()) == [expected["every_coefficient"]] * 24
    assert first("mcgee", "y_raised")["y"] == expected["y"]


def test_handles_collide_under_a_sparsity_inequality():
    events = events_of(load("sparsity-collision"))
    before = events[: of_type(events, "collision")[0]["seq"]]
    assert of_type(before, "inequality_added")[-1]["kind"] == "sparsity"


def test_the_insertion_order_keeps_the_long_chain_within_its_bound():
    assert 1 <= checked(events_of(load("long-chain"))).ratios["sparsity"].worst <= Fraction(8)
