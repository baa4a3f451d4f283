"""The report counts the cases that each rule has had to check."""

import tracer
from tests.helpers.traces import TRACES, checked, events_of, load, of_type
from tracer.verify.report import displayed_result


def test_a_rule_with_nothing_to_check_has_passed_but_is_shown_as_unused():
    report = tracer.check(TRACES / "k4.jsonl")
    for rule in ("sparsity-premise", "cut", "collision"):
        assert (report.rules[rule], report.cases[rule]) == ("passed", 0)
        assert displayed_result(report, rule) == "unused"
    assert (displayed_result(report, "support"), report.cases.keys()) == (
        "passed",
        report.rules.keys(),
    )


def test_the_cases_are_those_of_the_trace():
    events = events_of(load("sparsity-collision"))
    cases = checked(events, audit=True).cases
    inequalities = of_type(events, "inequality_added")
    lists = of_type(events, "list_updated")
    expected = {
        "event-order": len(events),
        "inequality": len(inequalities),
        "ratio": len(inequalities),
        "sparsity-premise": sum(each["kind"] == "sparsity" for each in inequalities),
        "support": len(of_type(events, "support_chosen")),
        "tight": len(of_type(events, "vertex_tight")),
        "list": sum(len(event["added"] + event["removed"]) for event in lists),
        "minimal": len(events[-1]["hitting_set"]),
        "totals": 1,
    }
    assert {rule: cases[rule] for rule in expected} == expected
    assert cases["collision"] >= len(of_type(events, "collision")) > 0


def test_a_rule_that_is_violated_or_unfinished_is_never_unused():
    events = events_of(load("k4"))
    assert displayed_result(checked(events[:4]), "cut") == "unfinished"
    of_type(events, "support_chosen")[0]["modified"] = True
    assert displayed_result(checked(events), "consistency") == "violated"
