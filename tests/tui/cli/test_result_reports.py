"""`check` on answers and certificates."""

import json
from collections import Counter
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import tracer
from tests.helpers import brute_force
from tests.helpers.traces import TRACES, labelled_edges, random_instances

K5 = "".join(f"{u} {v}\n" for u, v in nx.complete_graph(5).edges)


@pytest.fixture
def check(diamonds):
    Path("k5.edges").write_text(K5)
    return lambda text, *args: diamonds("check", *args, "--graph", "k5.edges", stdin=text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "0\n1\n",
        '# mine\r\n "0"\r\n\r\n1 ',
        "[0, 1]",
        "0,\n1;\n",
        "[0.0, 1.0]",
        "0E+00\n1.0E+00\n",
        "0.000000000000000000e+00\n1.000000000000000000e+00\n",
        '\ufeff{"n": {}, "hitting_set": ["0", 1]}',
    ],
)
def test_the_forms_of_an_answer(text, check):
    status, out, _ = check(text, "--answer", "-", "--json")
    assert (status, json.loads(out)["hitting_set"]) == (0, ["0", "1"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n9\n", "line 2: the graph has no vertex '9'"),
        ("0\n1.5\n", "line 2: the graph has no vertex '1.5'"),
        ("0\n01\n", "line 2: the graph has no vertex '01'"),
        ("1\n1.0\n", "line 2: the vertex '1' is listed twice"),
        ("0 1\n", "list one vertex a line"),
        ("1\n1\n0\n0\n0\n", "line 2: the vertex '1' is listed twice"),
        ("[0,\n[1]]", "line 2: a vertex is a text or a number"),
        ('{"answer": [0, 1]}', '"hitting_set"'),
        ('{"hitting_set": [], "hitting_set": [0, 1]}', "repeated"),
        ("[0, 1", "found the end"),
    ],
)
def test_a_bad_answer_file(text, cause, check):
    status, out, _ = check(text, "--answer", "-")
    assert (status, cause in out) == (2, True)


@pytest.mark.slow
def test_needless_vertices_and_the_distance_from_the_optimum(check):
    status, out, _ = check("0\n1\n2\n", "--answer", "-", "--improve", 10**6)
    assert status == 0
    assert "Needless     0, 1, 2" in out
    assert "at most 1 above the optimum, and at most 1.50 times it" in out


def test_a_diamond_that_is_left_is_printed(check):
    status, out, _ = check("0\n", "--answer", "-", "--junit", "j.xml")
    assert (status, out.count(" - ")) == (1, 5)
    assert ElementTree.parse("j.xml").find(".//failure").get("type") == "hitting-set"


def test_answers_against_brute_force():
    verdicts = Counter()
    for instance in random_instances(60, 10):
        graph = brute_force.multigraph(instance.labels, edges := labelled_edges(instance))
        costs = {v: Fraction(str(c)) for v, c in zip(instance.labels, instance.costs, strict=True)}
        nx.set_node_attributes(graph, costs, "weight")
        chosen = set(instance.labels[::5])
        report = tracer.check_answer(chosen, graph=graph)
        verdicts[report.verdict] += 1
        if brute_force.hits(edges, chosen):
            sets = brute_force.minimal_hitting_sets(instance.labels, edges)
            best = min(sum(map(costs.get, each)) for each in sets)
            assert best / 9 <= report.lower_bound <= best or not chosen
            assert report.cost == sum(map(costs.get, chosen))
            assert set(report.needless) == {
                v for v in chosen if brute_force.hits(edges, chosen - {v})
            }
        else:
            steps = [step for path in report.diamond for step in pairwise(path)]
            assert not Counter(map(frozenset, steps)) - Counter(map(frozenset, edges))
            assert (report.cost, brute_force.hits(steps, chosen)) == (None, False)
    assert min(verdicts["verified"], verdicts["violated"]) > 10


def test_an_invalid_inequality_is_shown_with_a_hitting_set(check):
    inequality = {"kind": "clique", "coefficients": dict.fromkeys("01234", 1), "rhs": 3, "y": 1}
    text = json.dumps({"inequalities": [inequality]}, indent=1)
    status, out, _ = check(text, "-")
    assert status == 1
    assert "inequality 1, line 3, rule row: the hitting set '3', '4' breaks" in out
    assert json.loads(check(text, "-", "--json").out)["violations"][0]["vertices"] == ["3", "4"]


def test_an_undecided_inequality_has_the_status_3(diamonds):
    inequality = {"coefficients": dict.fromkeys(map(str, range(24)), 1), "rhs": "51/10", "y": 1}
    Path("c.json").write_text(json.dumps({"inequalities": [inequality]}))
    status, out, _ = diamonds("check", "c.json", "--graph", TRACES / "mcgee.edges", "--junit", "j")
    assert (status, "inequality 1 cannot be decided; without it, lower bound 0" in out) == (3, True)
    assert "inequality 1, line 1" in ElementTree.parse("j").find(".//error").text


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([], "name a trace or a certificate"),
        (["--answer", "a"], "needs --graph"),
        (["t", "--improve", "1"], "only with --answer"),
        (["--answer", "-", "--graph", "-"], "only once"),
    ],
)
def test_wrong_usage(args, message, diamonds):
    status, _, err = diamonds("check", *args)
    assert (status, message in err) == (2, True)


def test_an_accent_may_be_composed_or_not():
    graph, answer = nx.MultiGraph([("\u00e9", "a")] * 3), ["e\u0301"]
    assert tracer.check_answer(answer, graph=graph).hitting_set == ("\u00e9",)
