"""Forged improvements are refused."""

from fractions import Fraction

import networkx as nx
import pytest

from core.improve.cuts.girth import girth
from tests.helpers.traces import DATA, checked, events_of, from_edges, parsed
from tracer.verify.lemmas.sparsity import _short_cycles

EVENTS = parsed((DATA / "frozen" / "v1" / "improved.jsonl").read_bytes())
START = next(event["seq"] for event in EVENTS if event["type"] == "answer_improved")
TINY = Fraction(1, 10**30)


def moved(text, by):
    return str(Fraction(text) + by)


def forgeries_of(event):
    for field in ("cost", "lower_bound", "rhs", "k"):
        if event.get(field) is not None:
            yield from (event | {field: moved(event[field], by)} for by in (TINY, -TINY, 1, -1))
    if "y" in event:
        yield from (event | {"y": y} for y in (moved(event["y"], 100), "-1"))
    for v, a in event.get("coefficients", {}).items():
        yield event | {"coefficients": event["coefficients"] | {v: moved(a, -TINY)}}
        yield event | {"coefficients": {w: b for w, b in event["coefficients"].items() if w != v}}
    for v in event.get("hitting_set", ()):
        yield event | {"hitting_set": [w for w in event["hitting_set"] if w != v]}
        yield event | {"hitting_set": [v, *event["hitting_set"]]}
    for price in event.get("prices", ()):
        for change in ({"y": "100"}, {"y": "-1"}, {"iteration": 0}, {"iteration": 99}):
            yield event | {"prices": [price | change]}
    if "upper" in event:
        yield from (event | {"upper": event["upper"] | {"0": z}} for z in ("-1", "100"))


def test_each_edit_of_the_improvement_is_refused():
    assert checked(EVENTS).verdict == "verified"
    count = 0
    for seq in range(START, len(EVENTS)):
        for forged in forgeries_of(EVENTS[seq]):
            report = checked([*EVENTS[:seq], forged, *EVENTS[seq + 1 :]])
            assert (report.verdict, report.violations[0].seq >= seq) == ("violated", True), forged
            count += 1
    assert count > 80


@pytest.mark.parametrize("kind", ["answer_improved", "bound_improved", "cut_added"])
def test_what_is_left_out_or_comes_too_early_is_refused(kind):
    assert checked([event for event in EVENTS if event["type"] != kind]).verdict == "violated"
    event = next(event for event in EVENTS if event["type"] == kind)
    assert checked([*EVENTS[: START - 1], event, *EVENTS[START - 1 :]]).verdict == "violated"


def cut(kind, coefficients, rhs, k=None, y="1"):
    return {
        "type": "cut_added",
        "kind": kind,
        "k": k,
        "rhs": rhs,
        "y": y,
        "coefficients": coefficients,
    }


def bound(value, **upper):
    return {"type": "bound_improved", "lower_bound": value, "upper": upper}


def answer(vertices, cost):
    return {"type": "answer_improved", "hitting_set": list(vertices), "cost": cost}


K4 = "ab ac ad bc bd cd"


@pytest.mark.parametrize(
    ("edges", "lies", "rule", "message"),
    [
        ("ab bc ca", [cut("diamond", dict.fromkeys("abc", "1"), "1")], "cut", "no diamond"),
        ("ab bc cd da", [cut("clique", dict.fromkeys("abcd", "1"), "1")], "cut", "not a clique"),
        (
            "ab bc ca",
            [cut("density", dict.fromkeys("abc", "2/3"), "1/3", "4/3")],
            "cut",
            "fewer than 4",
        ),
        (
            "ab ab",
            [cut("density", dict.fromkeys("ab", "1/2"), "1/2", "3/2")],
            "cut",
            "fewer than 3",
        ),
        ("ab bc ca", [cut("density", dict.fromkeys("abc", "1"), "1", "1")], "cut", "k is 1"),
        ("ab", [cut("density", {}, "2", "2")], "cut", "at least two edges"),
        ("ab bc ca", [cut("density", dict.fromkeys("abc", "1"), "1")], "cut", "has a k"),
        ("ab bc ca", [cut("clique", {"a": "1"}, "-2", y="-1")], "improved-bound", "negative"),
        ("ab bc ca", [bound("1", a="-1")], "improved-bound", "negative"),
        (
            K4,
            [cut("clique", dict.fromkeys("abcd", "1"), "1", y="2"), bound("2")],
            "improved-bound",
            "pays more",
        ),
        (
            K4,
            [cut("clique", dict.fromkeys("abcd", "1"), "1"), bound("1")],
            "improved-bound",
            "no higher",
        ),
        (K4, [answer("", "0")], "improved-answer", "leaves a diamond"),
        (K4, [answer("d", "1")], "improved-answer", "no less than"),
    ],
)
def test_consistent_lies(edges, lies, rule, message):
    found = checked([*events_of(from_edges(edges))[:-1], *lies]).violations[0]
    assert (found.rule, message in found.message) == (rule, True)


@pytest.mark.parametrize(("cost", "verdict"), [("1", "incomplete"), ("3/2", "violated")])
def test_a_bound_is_rounded_up_only_if_every_cost_is_whole(cost, verdict):
    k5 = from_edges(f"{K4} ae be ce de ef", f=cost)
    row = cut("clique", dict.fromkeys("abcde", "1"), "2", y="3/4")
    report = checked([*events_of(k5)[:-1], row, bound("2")])
    assert (report.verdict, report.lower_bound) == (verdict, 2 if cost == "1" else 1)


@pytest.mark.slow
def test_both_tests_of_the_girth_agree_with_networkx():
    met = set()
    for seed in range(400):
        graph = nx.gnm_random_graph(40, 30 + seed % 15, seed)
        near = {v: dict.fromkeys(graph[v], 1) for v in graph}
        met.add(true := min(nx.girth(graph), 16))
        assert girth(near, near) == true
        assert [g for g in range(2, 17) if not any(_short_cycles(near, g - 1))] == [
            *range(2, true + 1)
        ]
    assert met >= set(range(3, 10))
