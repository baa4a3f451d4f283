"""Both checkers get the same honest and forged certificates."""

import copy
import json
from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from attrs import evolve

import tracer
from core.events import Exact
from tests.helpers import brute_force
from tests.helpers.certificates import by_both, by_large, by_small, exported, without_hints
from tests.helpers.deterministic_improvement import improved_trace
from tests.helpers.traces import (
    DATA,
    TRACES,
    from_edges,
    labelled_edges,
    load,
    parsed,
    random_instances,
    trace_of,
)
from tracer.graphs.networkx_graphs import instance_from_networkx

NAMES = sorted(path.stem for path in [*TRACES.glob("*.edges"), *DATA.glob("cases/*.edges")])
K4 = from_edges("ab ac ad bc bd cd")


def row(vertices, rhs=1, y=1, a=1, **more):
    return {
        "kind": "diamond",
        "coefficients": dict.fromkeys(vertices, a),
        "rhs": rhs,
        "y": y,
    } | more


def breaks(instance, report, proof):
    """Whether the first violation shows a hitting set that breaks its row."""
    found = next(each for each in report.violations if each.rule == "row")
    forged = proof["inequalities"][found.seq - 1]
    value = sum(Fraction(forged["coefficients"].get(v, 0)) for v in found.vertices)
    return brute_force.hits(labelled_edges(instance), found.vertices) and value < Fraction(
        forged["rhs"]
    )


@pytest.mark.slow
def test_our_own_exports_verify_with_their_hints_trimmed_and_without_hints():
    runs = [(each, trace_of(each)) for each in [*map(load, NAMES), *random_instances(40, 70)]]
    runs += [(each, trace_of(each, "log")) for each in random_instances(15, 60)]
    runs += [(each, improved_trace(each, steps=30)) for each in random_instances(25, 40)]
    frozen, plain = (DATA / "frozen" / "v1" / "improved.jsonl").read_bytes(), load("improved")
    costs = parsed(frozen)[1]["costs"]
    runs += [(evolve(plain, costs=[Exact(costs[v]) for v in plain.labels]), frozen)]
    cubic = instance_from_networkx(nx.random_regular_graph(3, 60, 1), None)
    runs += [(cubic, improved_trace(cubic, steps=3))]
    kinds = set()
    for instance, trace in runs:
        proof, trimmed = exported(trace), exported(trace, trim=True)
        kinds |= {
            r["kind"] for each in (proof, *proof.get("parts", ())) for r in each["inequalities"]
        }
        bound = Fraction(parsed(trace)[-1]["lower_bound"])
        for report in (by_both(instance, proof), by_both(instance, trimmed)):
            assert (report.verdict, report.lower_bound) == ("verified", bound)
        assert trimmed["inequalities"] == [r for r in proof["inequalities"] if r["y"] != "0"]
        bare = by_large(instance, without_hints(proof))
        assert bare.verdict == "verified"
        assert "parts" in proof or bound <= bare.lower_bound < bound + 1
    assert kinds == {"diamond", "blended", "sparsity", "clique", "density", "local"}


@pytest.mark.parametrize("kind", ["diamond", "sparsity", "cut", None])
def test_a_row_is_proved_whatever_it_is_called_and_however_it_is_scaled(kind):
    for name in ("sparsity-collision", "worst-blended", "mcgee"):
        proof = without_hints(exported(trace_of(instance := load(name))))
        for each in proof["inequalities"]:
            each["coefficients"] = {v: Fraction(a) * 10 for v, a in each["coefficients"].items()}
            each.update(kind=kind, rhs=Fraction(each["rhs"]) * 10, y=Fraction(each["y"]) / 10)
        assert by_large(instance, proof).verdict == "verified"


@pytest.mark.slow
def test_random_rows_are_decided_as_brute_force_decides_them():
    rng, verdicts = Random(5), set()
    for instance in random_instances(60, 9):
        sets = brute_force.minimal_hitting_sets(instance.labels, labelled_edges(instance))
        a = {v: rng.choice([-1, 0, 1, 1, 2, 3]) for v in instance.labels}
        free = {v for v in a if a[v] <= 0}
        least = min(sum(a[v] for v in chosen | free) for chosen in sets)
        for rhs in (least, least + Fraction(1, 7)):
            proof = {"inequalities": [{"coefficients": a, "rhs": rhs, "y": 0}]}
            report = by_both(instance, proof)
            verdicts.add(report.verdict)
            assert report.verdict == "verified" if rhs == least else breaks(instance, report, proof)
    assert verdicts == {"verified", "violated"}


def forgeries(proof, labels, rng):
    """Each changes one thing. Some are harmless."""
    for _ in range(12):
        forged = copy.deepcopy(proof)
        each = rng.choice(forged["inequalities"])
        v = rng.choice(list(each["coefficients"]))
        match rng.randrange(8):
            case 0:
                each["rhs"] = Fraction(each["rhs"]) + rng.choice([Fraction(1, 10), 1, 9])
            case 1:
                each["coefficients"][v] = Fraction(each["coefficients"][v]) - Fraction(1, 2)
            case 2:
                del each["coefficients"][v]
            case 3:
                each["y"] = Fraction(each["y"]) + rng.choice([Fraction(1, 10**30), -1000])
            case 4:
                forged["hitting_set"].remove(rng.choice(forged["hitting_set"]))
                del forged["cost"]
            case 5:
                forged["cost"] = Fraction(forged["cost"]) - 1
            case 6:
                forged["lower_bound"] = Fraction(forged["lower_bound"]) + 1
            case 7:
                each["coefficients"][rng.choice(labels)] = -1
        yield forged


@pytest.mark.slow
def test_the_checkers_agree_on_forgeries_and_prove_no_false_bound():
    rng, verdicts = Random(1), []
    for instance in random_instances(50, 11):
        proof = exported(trace_of(instance))
        costs = dict(zip(instance.labels, instance.costs, strict=True))
        sets = brute_force.minimal_hitting_sets(instance.labels, labelled_edges(instance))
        best = min(sum(costs[v] for v in chosen) for chosen in sets)
        for forged in forgeries(proof, instance.labels, rng) if proof["inequalities"] else ():
            verdicts.append((report := by_both(instance, forged)).verdict)
            assert report.lower_bound <= best
            assert report.rules["row"] != "violated" or breaks(instance, report, forged)
    assert verdicts.count("violated") > 300


@pytest.mark.slow
def test_on_large_forged_rows_the_small_checker_at_most_leaves_open_what_the_large_decides():
    rng, pairs = Random(2), set()
    for instance in map(load, ["sparsity-collision", "mcgee", "loaded", "worst-blended"] * 3):
        for forged in forgeries(exported(trace_of(instance)), instance.labels, rng):
            report, (verdict, _) = by_large(instance, forged), by_small(instance, forged)
            pairs.add((verdict, report.verdict))
            assert verdict in (report.verdict, "incomplete")
            assert report.rules["row"] != "violated" or breaks(instance, report, forged)
    assert {("violated", "violated"), ("incomplete", "incomplete")} <= pairs


def test_an_undecided_row_is_named_and_left_out_of_the_bound():
    proof = exported(trace_of(instance := load("mcgee")))
    doubtful = row(instance.labels, rhs="51/10", y=Fraction(1, 2))
    proof = {"inequalities": [proof["inequalities"][0] | {"y": "1/4"}, doubtful]}
    report = by_both(instance, proof)
    assert (report.verdict, [each.row for each in report.undecided]) == ("incomplete", [2])
    assert (report.rules["row"], report.lower_bound) == ("unfinished", 3)


def test_what_an_undecided_row_gave_back_to_a_vertex_is_taken_off_the_bound():
    graph = nx.disjoint_union(nx.complete_graph(4), nx.LCF_graph(24, [12, 7, -7], 8))
    gift = row(map(str, range(4, 28)), rhs=-35, y=1)
    gift["coefficients"] |= dict.fromkeys("0123", -10)
    report = by_both(
        instance_from_networkx(graph, None), {"inequalities": [gift, row("0123", y=11)]}
    )
    assert (report.verdict, report.lower_bound) == ("incomplete", 0)


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (
            '{"inequalities":[\n{"coefficients":{},"rhs":0,"y":"999","y":"2"}]}',
            "line 2: the key 'y'",
        ),
        ('{"inequalities":[],\n"cost":1,"cost":1}', "line 2: the key 'cost' is repeated"),
        ('{"inequalities":[{"coefficients":{"a":1,"a":2},"rhs":0,"y":0}]}', "the key 'a'"),
        ({"inequalities": [row("abcz")]}, "inequality 1: the graph has no vertex 'z'"),
        ({"inequalities": [row("abcd", y=float("nan"))]}, "'NaN', and not a number"),
        ({"inequalities": [row("abcd", y="1/0")]}, "not a number"),
        ({"inequalities": [row("abcd", y="1e99999999")]}, "not a number"),
        ({"inequalities": [row("abcd", y=True)]}, "not a number"),
        ({"inequalities": [row("abcd", rhs=None)]}, '"rhs" is missing'),
        ({"inequalities": [row("abcd", hints=[{"lemma": "trust"}])]}, '"lemma" is one of'),
        ({"inequalities": [row("abcd", hints=[{"lemma": "sparsity", "q": 0}])]}, '"q" is'),
        ({"inequalities": [], "hitting_set": ["a", "a"]}, "listed twice"),
        ({"inequalities": [], "cost": 0}, 'no "hitting_set"'),
        ({"inequalities": {}}, "expected a list of inequalities"),
        ('{"inequalities":[]} {}', "expected the end of the file"),
        ('{"inequalities":[\n\n{"y":', "line 3: this is not JSON"),
        ('{"inequalities":[' + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_certificate_is_unreadable(proof, cause):
    report = by_both(K4, proof.encode() if isinstance(proof, str) else proof)
    assert (report.verdict, cause in report.error) == ("unreadable", True)


def test_a_row_may_be_a_bound_of_one():
    rows = [row("abcd", y=2), *(row(v, rhs=-1, a=-1) for v in "abcd")]
    assert by_both(K4, {"inequalities": rows}).verdict == "verified"


def test_decimals_are_read_exactly():
    rows = [row("abcd", y=0.1), row("abcd", y=0.2), row("abcd", y="7e-1")]
    assert by_both(K4, {"hitting_set": ["a"], "inequalities": rows}).lower_bound == 1
    rows[0]["y"] = 0.10000000000000002
    assert by_both(K4, {"inequalities": rows}).violations[0].rule == "dual-feasible"


def test_python_objects_and_files(tmp_path):
    graph = nx.relabel_nodes(nx.complete_graph(5), lambda v: (v, "x"))
    hint = {"lemma": "clique", "vertices": set(graph)}
    proof = {
        "hitting_set": {(0, "x"), (1, "x")},
        "inequalities": [row(graph, rhs=2, y=Fraction(1), hints=[hint])],
    }
    report = tracer.check_certificate(proof, graph=graph)
    assert (report.verdict, report.cost, report.lower_bound) == ("verified", 2, 2)
    path = tmp_path / "proof.json"
    path.write_text(json.dumps(exported(trace_of(instance_from_networkx(graph, None))), indent=2))
    assert tracer.check(path, graph=graph) == tracer.check_certificate(path, graph=graph)
    assert tracer.check(path, graph=graph).verdict == "verified"
    assert "does not hold its graph" in tracer.check(path).error
