"""Forged minors, local rows, parts and trees: in traces, and in certificates for both checkers."""

import copy
from collections import Counter
from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from tests.helpers import brute_force
from tests.helpers.certificates import by_both, exported
from tests.helpers.deterministic_improvement import branched_trace
from tests.helpers.traces import (
    checked,
    events_of,
    from_edges,
    labelled_edges,
    of_type,
    parsed,
    replayed,
)
from tracer.generate.mixed import numbered_instance
from tracer.hunt import exhaustive as brute
from tracer.replay.explanations.story import story
from tracer.replay.queries.trees import decisions_at

K4 = "ab ac ad bc bd cd"
K5 = f"{K4} ae be ce de"


def cut(kind, vertices, rhs=1, y=0, a=1, k=None, **minor):
    row = {"rhs": str(rhs), "y": str(y), "coefficients": dict.fromkeys(vertices, str(a))}
    return {"type": "cut_added", "kind": kind, "k": k} | row | minor


def part(*nodes):
    return {"type": "part_opened", "nodes": [list(node) for node in nodes]}


def split(v):
    return {"type": "branched", "vertex": v}


def leaf(bound, *prices):
    cuts, ys = [n for n, _ in prices], [str(y) for _, y in prices]
    return {"type": "leaf_closed", "lower_bound": str(bound), "cuts": cuts, "ys": ys}


def bound(value, **upper):
    return {"type": "bound_improved", "lower_bound": str(value), "upper": upper}


def after_the_run(edges, *more, version=2, **costs):
    start, *run, _ = events_of(from_edges(edges, **costs))
    return checked([start | {"format_version": version}, *run, *more])


TREE = [part(*"abcde"), split("a"), cut("diamond", "bcde", y=1), leaf(2)]
TREE += [cut("clique", "abcde", 2, y=1), leaf(2), bound(2)]
RING = " ".join(f"{i}-{(i + 1) % 17}" for i in range(17))


def test_a_tree_by_hand():
    report = after_the_run(K5, *TREE)
    assert (report.verdict, report.lower_bound, report.cases["tree"]) == ("incomplete", 2, 3)
    assert 'needs "format_version": 2' in after_the_run(K5, *TREE, version=1).error
    assert 'needs "format_version": 2' in after_the_run(K5, cut("local", "abcd"), version=1).error


@pytest.mark.parametrize(
    ("edges", "lies", "rule", "message"),
    [
        (K4, [cut("local", "abcd", 2)], "cut", "asks for more than the hitting set"),
        (K4, [cut("local", "abcd", -9, a=-1)], "cut", "negative"),
        (RING, [cut("local", map(str, range(17)), 0)], "cut", "17 nodes, and may have 16"),
        ("ab bc cd da", [cut("diamond", "abcd", merged=[["a", "c"]])], "cut", "not connected"),
        (K4, [cut("diamond", "abc", merged=[["a", "d"]])], "cut", "not among the vertices"),
        (K4, [cut("diamond", "abcd", merged=[["a", "b"], ["b", "c"]])], "cut", "merged twice"),
        (K4, [cut("diamond", "abcd", merged=[[]])], "cut", "not connected"),
        ("ab ac ad bc bd", [cut("diamond", "abcd", merged=[["a", "b"]])], "cut", "no diamond"),
        (K4, [cut("diamond", "abcd", dropped=[["a", "b"], ["a", "c"]])], "cut", "no diamond"),
        (K4, [cut("clique", "abcd", dropped=[["a", "b"]] * 2)], "cut", "no edge to drop"),
        (
            "ab bc cd de",
            [cut("density", "abcde", -2, a=-1, k="2", merged=[["a", "b"]])],
            "cut",
            "merged, but",
        ),
        (K5, [part("ab", "c"), leaf(0), part("d", "b")], "part", "in an earlier part"),
        (K5, [part("ab", "bc")], "part", "merged twice"),
        ("ab bc", [part("ac", "b")], "part", "not connected"),
        (K5, [part("ab", "c", "d"), cut("diamond", "abcd")], "cut", "not a node of this part"),
        (K5, [part("ab", "c"), split("b")], "tree", "names no node"),
        (K5, [part("a", "b"), split("a"), split("a")], "tree", "decided already"),
        (K5, [split("a")], "tree", "needs a part_opened"),
        (K5, [part("a"), split("a"), leaf(1), leaf(1)], "tree", "not the one that its cuts prove"),
        (K5, [part("a"), leaf(0), leaf(0)], "tree", "cover the whole part"),
        (K5, [*TREE[:4], bound(2)], "tree", "no leaf covers the subproblem with 'a' out"),
        (K5, [*TREE[:4], part()], "tree", "no leaf covers"),
        (K5, [*TREE[:4], leaf(2, (2, 1))], "tree", "has no cut 2"),
        (K5, [*TREE[:4], leaf(-1, (1, -1))], "tree", "negative"),
        (K5, [*TREE[:4], leaf(0) | {"cuts": [1]}], "tree", "one y for each"),
        (K5, [*TREE[:4], leaf(1, (1, 1)), bound(2)], "improved-bound", "not the one"),
        (K5, [*TREE[:-1], bound(2, a="0")], "improved-bound", "no multipliers"),
        (K5, [cut("diamond", "abcd", y=1), *TREE], "tree", "not the one that its cuts prove"),
        (
            K5,
            [part("a"), {"type": "inequalities_reused", "prices": []}],
            "part",
            "before the first",
        ),
    ],
)
def test_consistent_lies(edges, lies, rule, message):
    found = after_the_run(edges, *lies).violations[0]
    assert (found.rule, message in found.message) == (rule, True), found.message


def test_a_part_that_no_bound_closes_is_refused():
    start, *run, finish = events_of(from_edges(K5))
    report = checked([start | {"format_version": 2}, *run, *TREE[:-1], finish])
    assert [found.rule for found in report.violations] == ["event-order"]


def test_a_node_costs_what_its_cheapest_vertex_does():
    lies = [part("ab", "c"), split("a"), leaf(5)]
    assert after_the_run(K5, *lies, a=5, b=5).verdict == "incomplete"
    assert after_the_run(K5, *lies, a=5, b=4).verdict == "violated"


def graphs(count):
    for seed in range(count):
        rng = Random(seed)
        edges = list(nx.gnm_random_graph(8, rng.randint(15, 22), seed).edges)
        edges += [
            (rng.randrange(4), 8),
            (8, 9),
            (9, rng.randrange(4, 8)),
            (rng.randrange(8), 10),
            (10, 9),
        ]
        yield numbered_instance(edges, [rng.randint(1, 5) for _ in range(11)])


def damaged(value, rng, labels):
    """One change somewhere in a JSON value."""
    value = copy.copy(value)
    if isinstance(value, dict | list) and value:
        key = rng.choice(
            [k for k in value if k not in ("type", "seq")]
            if isinstance(value, dict)
            else range(len(value))
        )
        if isinstance(value, list) and rng.random() < 0.3:
            value[key : key + 1] = rng.choice([[], [value[key]] * 2])
        elif isinstance(value, dict) and key in labels and rng.random() < 0.3:
            del value[key]
        else:
            value[key] = damaged(value[key], rng, labels)
        return value
    if isinstance(value, int):
        return value + rng.choice((-1, 1))
    if value in labels:
        return rng.choice(labels)
    try:
        return str(Fraction(value) + rng.choice((-1, 1, 3, Fraction(1, 3))))
    except (ValueError, TypeError):
        return value


@pytest.mark.slow
def test_no_damage_to_a_real_tree_proves_more_than_the_optimum():
    rng, outcomes, kinds = Random(0), Counter(), Counter()
    for instance in graphs(10):
        labels = [f"v{v}" for v in instance.labels]
        instance = type(instance)(labels, instance.costs, instance.edges)
        trace, best = branched_trace(instance), brute.optimum(instance)
        events, proof = parsed(trace), exported(trace)
        kinds.update(key for event in events for key in (event["type"], *event))
        assert by_both(instance, proof).lower_bound == best
        del proof["lower_bound"]
        first = next((e["seq"] for e in of_type(events, "part_opened")), len(events) - 2)
        for _ in range(40):
            report = checked([*events[:first], *damaged(events[first:-1], rng, labels)])
            other = by_both(
                instance, proof | {"parts": damaged(proof.get("parts", []), rng, labels)}
            )
            assert max(report.lower_bound, other.lower_bound) <= best
            outcomes.update([("trace", report.verdict), ("certificate", other.verdict)])
    assert min(outcomes["trace", "violated"], outcomes["certificate", "violated"]) > 60
    assert min(kinds["branched"], kinds["merged"]) > 3


@pytest.mark.slow
def test_any_row_on_a_minor_that_is_accepted_holds_for_every_hitting_set():
    rng, accepted = Random(1), Counter()
    for instance in graphs(12):
        edges, labels = labelled_edges(instance), instance.labels
        start, *run, _ = events_of(instance)
        sets = brute_force.minimal_hitting_sets(labels, edges)
        for _ in range(40):
            vertices = rng.sample(labels, rng.randint(5, 11))
            inside = [edge for edge in edges if set(edge) <= set(vertices)]
            minor = {
                "merged": rng.sample(inside, min(2, len(inside))),
                "dropped": inside[: rng.randint(0, 1)],
            }
            row = cut(
                kind := rng.choice(("local", "diamond")), vertices, rng.randint(1, 3), **minor
            )
            if not checked([start | {"format_version": 2}, *run, row]).violations:
                accepted[kind] += 1
                assert min(len(chosen & set(vertices)) for chosen in sets) >= int(row["rhs"])
    assert min(accepted.values()) > 10


def test_the_story_knows_the_subproblem():
    start, *run, _ = events_of(from_edges(K5))
    replay = replayed([start | {"format_version": 2}, *run, *TREE])
    assert [decisions_at(replay, len(replay) - back) for back in (6, 4, 2)] == [
        {},
        {"a": True},
        {"a": False},
    ]
    assert "the subproblem with a out of the answer costs at least 2" in story(
        replay, len(replay) - 2
    ).replace("\0", "")
