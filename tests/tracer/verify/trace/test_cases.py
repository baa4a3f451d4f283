"""How much each rule has had to judge, and what that costs."""

from unittest.mock import patch

import pytest

import tracer
from tests.helpers.traces import TRACES, checked, events_of, load, of_type, spelled
from tracer.verify.report import standing
from tracer.verify.trace import reductions


def test_a_rule_with_nothing_to_judge_has_passed_but_is_shown_as_unused():
    report = tracer.check(TRACES / "k4.jsonl")
    for rule in ("sparsity-premise", "cut", "collision"):
        assert (report.rules[rule], report.cases[rule]) == ("passed", 0)
        assert standing(report, rule) == "unused"
    assert (standing(report, "support"), report.cases.keys()) == ("passed", report.rules.keys())


def test_the_cases_are_those_of_the_trace():
    events = events_of(load("sparsity-collision"))
    cases = checked(events, audit=True).cases
    rows, lists = of_type(events, "inequality_added"), of_type(events, "list_updated")
    expected = {
        "event-order": len(events),
        "inequality": len(rows),
        "ratio": len(rows),
        "sparsity-premise": sum(row["kind"] == "sparsity" for row in rows),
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
    assert standing(checked(events[:4]), "cut") == "unfinished"
    of_type(events, "support_chosen")[0]["modified"] = True
    assert standing(checked(events), "consistency") == "violated"


def one_vertex_an_event():
    """Two diamonds are joined by a path. Vertex a joins X first, and takes its diamond along."""
    path = [f"p{i}" for i in range(30)]
    words = [f"{u}-{v}" for u, v in zip(["b", *path], [*path, "c"], strict=True)]
    events = events_of(spelled(" ".join([*words, "ab ab ab cd cd cd"]), b=5, c=5, d=5))
    shaved = [{"type": "reduction_applied", "kind": "block_shave", "vertices": [v]} for v in path]
    rest = events[of_type(events, "support_chosen")[0]["seq"] :]
    for event in of_type(rest, "reduction_applied"):
        event["kind"] = "block_shave"
    return [*events[:3], *shaved, *rest]


def test_block_shaving_takes_one_pass_an_iteration_however_it_is_split():
    events = one_vertex_an_event()
    with patch.object(reductions, "in_diamonds", wraps=reductions.in_diamonds) as passes:
        assert checked(events).verdict == "verified"
    assert 1 <= passes.call_count <= 1 + len(of_type(events, "inequality_added"))


@pytest.mark.parametrize("index", [1, 30])
def test_an_earlier_pass_lets_no_vertex_of_a_diamond_be_shaved(index):
    events = one_vertex_an_event()
    event = of_type(events, "reduction_applied")[index]
    event["vertices"].append("c")
    (found,) = checked(events).violations
    assert (found.seq, "lies in a diamond" in found.message) == (events.index(event), True)
