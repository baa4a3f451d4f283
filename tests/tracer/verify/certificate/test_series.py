"""Inequalities that are given as changes: our exports, forgeries, and brute force."""

import copy
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import tracer
from core.events import Exact
from tests.helpers import brute_force
from tests.helpers.certificates import by_both, by_large, by_small, exported
from tests.helpers.traces import from_edges, load, parsed, random_instances, trace_of, unit_costs
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.render.exports import series as export
from tracer.standalone import check_certificate as small
from tracer.verify.certificate.bonds import Bonds
from tracer.verify.certificate.findings import neighbours_of
from tracer.verify.certificate.reader import ClaimedChanges
from tracer.verify.certificate.series import Series
from tracer.verify.certificate.skeleton import Skeleton
from tracer.verify.lemmas.catalogue import apply_lemma
from tracer.verify.lemmas.lemma import Hint, PremiseError

K4 = from_edges("ab ac ad bc bd cd")
CASES = ["sparsity-collision", "long-chain", "long-theta", "loaded", "worst-blended", "mcgee"]


@pytest.fixture
def _always_as_changes(monkeypatch):
    monkeypatch.setattr(export, "_MOST_IN_FULL", 0)
    monkeypatch.setattr(export, "_MOST_GROWTH", 0)


def cubic(order):
    rng = Random(order)
    edges = shapes.regular(order, 3, rng)
    return numbered_instance(edges, [rng.randint(1, 100) for _ in range(order)])


def in_full(proof):
    """Return the coefficients, rhs and y of each inequality."""
    latest, rows = {}, []
    for row in proof["inequalities"]:
        a = row.get("coefficients")
        if a is None:
            a = latest[row["series"]] = latest.get(row["series"], {}) | row["changes"]
        rows.append(({v: each for v, each in a.items() if each != "0"}, row["rhs"], row["y"]))
    return rows


@pytest.mark.slow
def test_a_series_has_the_inequalities_of_the_run_and_proves_its_bound(request):
    instances = [*map(load, CASES), cubic(200), *random_instances(40, 70)]
    runs = [(each, trace_of(each)) for each in instances]
    runs += [(each, trace_of(each, "log")) for each in instances[:20]]
    runs += [(each, trace_of(each, "unweighted")) for each in map(unit_costs, instances[:20])]
    written_out = [in_full(exported(trace)) for _, trace in runs]
    request.getfixturevalue("_always_as_changes")
    for (instance, trace), rows in zip(runs, written_out, strict=True):
        proof, trimmed = exported(trace), exported(trace, trim=True)
        assert all("changes" in row for row in proof["inequalities"])
        assert in_full(proof) == rows
        assert in_full(trimmed) == [row for row in rows if row[2] != "0"]
        report = by_both(instance, proof)
        assert report.verdict == "verified"
        assert report.lower_bound == Fraction(parsed(trace)[-1]["lower_bound"])


@pytest.mark.slow
def test_a_large_cubic_graph_has_a_certificate_smaller_than_its_trace():
    proof = exported(trace := trace_of(instance := cubic(1000)))
    assert {row["kind"] for row in proof["inequalities"] if "changes" in row} == {"sparsity"}
    assert len(str(proof)) < len(trace)
    assert by_both(instance, proof).verdict == "verified"


def is_proved(graph, rows):
    """Return whether both checkers prove all rows of a series. They must agree."""
    large = Series(graph)
    little, proved = small.Series({v: Counter(near) for v, near in graph.items()}), True
    for number, (name, changes, rhs, splices, ends) in enumerate(rows):
        exact = {v: Exact(a) for v, a in changes.items()}
        large.add(ClaimedChanges(number, 1, name, exact, Exact(rhs), Exact(0), splices, ends))
        try:
            little.prove(small.Row(small.Inequality(changes, rhs), 0, [], name, splices, ends))
        except small.PremiseError:
            proved = False
            break
    assert proved == (large.first_unproved is None)
    return proved


def random_splices(rng, near):
    """Yield a few splices, mostly along bonds, and take their vertices out of `near`."""
    for _ in range(rng.randint(0, 3)):
        v = rng.choice(sorted(near))
        if len(others := sorted(near[v] if rng.random() < 0.95 else set(near) - {v})) >= 2:
            u, w = rng.sample(others, 2)
            near.remove_node(v)
            near.add_edge(u, w)
            yield [u, v, w]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sparsity", "diamond"])
def test_whatever_a_series_proves_holds_for_every_hitting_set(name):
    """Each inequality is made as strong as the checkers allow, one coefficient at a time."""
    rng, tight = Random(name), Counter()
    values = [Fraction(tenths, 10) for tenths in (0, 5, 8, 10, 12, 15, 16, 17, 18, 20, 28)]
    for _ in range(120):
        vertices = list("abcdefgh"[: rng.randint(4, 8)])
        edges = [rng.sample(vertices, 2) for _ in range(len(vertices) + rng.randint(1, 5))]
        graph, rows, a = neighbours_of(vertices, edges), [], dict.fromkeys(vertices, 0)
        near = nx.Graph({v: list(graph[v]) for v in graph})
        subsets = (s for size in range(len(vertices) + 1) for s in combinations(vertices, size))
        answers = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        for step in range(3):
            splices = list(random_splices(rng, near))
            ends = [list(pair) for pair in near.edges]
            changes = {v: Fraction(rng.choice([0, *[5] * 8])) for v in vertices}
            if step:
                changes = {v: changes[v] for v in rng.sample(vertices, 4)}

            def proves(changes, rhs, rows=rows, splices=splices, ends=ends, graph=graph):
                return is_proved(graph, [*rows, (name, changes, rhs, splices, ends)])

            candidates = (Fraction(fifths, 5) for fifths in range(10, -6, -1))
            if not proves(changes, -1):
                break
            rhs = next(each for each in candidates if proves(changes, each))
            for v in changes:
                lower = (each for each in values if proves(changes | {v: each}, rhs))
                changes[v] = next(lower, changes[v])
            rows.append((name, changes, rhs, splices, ends))
            a |= changes
            least = min(sum(a[v] for v in chosen) for chosen in answers)
            assert least >= rhs, (edges, rows)
            tight[step] += least == rhs
    assert len(+tight) >= 2, tight


def width(edges, kept, u, w):
    """Return the width up to 3 of a bond's kept vertices, by the definition of a diamond."""
    inside = [edge for edge in edges if set(edge) <= {u, w, *kept}]
    return next((3 - n for n in range(3) if not brute_force.hits(inside + [(u, w)] * n, ())), 0)


@pytest.mark.slow
def test_a_bond_keeps_its_width_unless_its_cost_is_paid():
    rng, exact = Random(1), Counter()
    for _ in range(60):
        vertices = list("abcdefg")
        edges = [tuple(rng.sample(vertices, 2)) for _ in range(rng.randint(8, 14))]
        graph = neighbours_of(vertices, edges)
        bonds, near = Bonds(graph), nx.Graph({v: list(graph[v]) for v in graph})
        little = small.Series({v: Counter(graph[v]) for v in graph})
        for _ in range(4):
            splices = list(random_splices(rng, near))
            changes = {
                v: Fraction(rng.choice([0, 1, 1, 2, 2, 4]), 2) for v in rng.sample(vertices, 5)
            }
            with suppress(small.PremiseError):
                little.prove(small.Row(small.Inequality(changes, 1), 0, [], "diamond", splices, []))
            for v, a in changes.items():
                bonds.set_coefficient(v, int(10 * a))
            for splice in splices:
                bonds.splice(*splice)
        internal = [v for v in vertices if v not in near]
        for u, w in near.edges:
            costs = bonds.costs(u, w)
            assert costs == little.bond(u, w).costs
            for size in range(len(internal) + 1):
                for kept in combinations(internal, size):
                    paid = sum(bonds.tenths[v] // 5 for v in internal if v not in kept)
                    if (left := width(edges, kept, u, w)) < 3:
                        assert paid >= costs[left]
                        exact[left] += paid == costs[left] > 0
    assert len(+exact) == 3


@pytest.mark.slow
def test_a_skeleton_that_changes_has_the_inequality_of_the_sparsity_lemma():
    rng, lengths, vertices = Random(2), set(), list("abcdefghij")
    for _ in range(100):
        large, little, edges = Skeleton(vertices), small.Skeleton(vertices), {}
        for _ in range(30):
            u, v = pair = tuple(sorted(rng.sample(vertices, 2)))
            if edges and rng.random() < 0.3:
                u, v = pair = rng.choice(sorted(edges))
            edges[pair] = count = rng.choice([0, 0, 1, 1, 1, 1, 1, 2])
            graph = neighbours_of(vertices, Counter(edges).elements())
            large.disconnect(u, v)
            try:
                a, rhs, _ = apply_lemma(graph, None, Hint("sparsity", vertices=vertices, q=5))
            except PremiseError:
                with pytest.raises(PremiseError):
                    large.connect(u, v, count)
                with pytest.raises(small.PremiseError):
                    little.set_edges(u, v, count)
                break
            if count:
                large.connect(u, v, count)
            little.set_edges(u, v, count)
            assert large.tenths == little.a == {w: 10 * a[w] for w in vertices}
            assert 10 * large.rhs() == 10 * little.edges - 12 * 9 - little.shares
            assert large.edges < 2 or large.rhs() == rhs
            lengths.update(map(len, little.cycle_on.values()))
    assert lengths >= {2, 3, 4, 5}


def forged(proof, labels, rng):
    proof = copy.deepcopy(proof)
    row = rng.choice(proof["inequalities"])
    match rng.randrange(6):
        case 0:
            row["rhs"] = Fraction(row["rhs"]) + rng.choice([Fraction(1, 10**9), 9])
        case 1:
            row["changes"][rng.choice(labels)] = rng.choice([0, -1, "1/2", 7])
        case 2:
            row.pop("splices", None)
        case 3:
            row.setdefault("splices", []).append(rng.choices(labels, k=3))
        case 4:
            row["y"] = Fraction(row["y"]) + rng.choice([Fraction(1, 10**30), -1000])
        case 5:
            proof["inequalities"].remove(row)
    return proof


@pytest.mark.slow
@pytest.mark.usefixtures("_always_as_changes")
def test_the_checkers_agree_on_forged_series():
    rng, verdicts = Random(0), Counter()
    for instance in [*random_instances(30, 12), *[load("sparsity-collision"), cubic(60)] * 4]:
        proof = exported(trace_of(instance))
        for _ in range(6 if proof["inequalities"] else 0):
            forgery = forged(proof, instance.labels, rng)
            report, (verdict, _) = by_large(instance, forgery), by_small(instance, forgery)
            assert verdict in (report.verdict, "incomplete")
            assert report.lower_bound <= Fraction(proof["cost"])
            verdicts[report.verdict] += 1
    assert verdicts.keys() == {"verified", "violated", "incomplete"}


def diamond(y, changes="", **more):
    ends = [list(pair) for pair in combinations("abcd", 2)]
    row = {"series": "diamond", "changes": dict.fromkeys(changes, 1), "ends": ends}
    return row | {"rhs": 1, "y": y} | more


def test_the_first_failure_is_judged_in_full_and_the_rest_is_left_out():
    instance = from_edges("ab ac ad bc bd cd", a=9, b=9, c=9, d=9)
    rows = [diamond(1, "abcd"), diamond(2, ends=[]), diamond(4)]
    report = by_both(instance, {"inequalities": rows})
    assert (report.verdict, report.lower_bound) == ("incomplete", 3)
    assert [each.row for each in report.undecided] == [3]
    rows[1]["rhs"] = 2
    (violation,) = by_both(instance, {"inequalities": rows}).violations
    assert (violation.rule, violation.seq) == ("row", 2)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"series": "clique"}, '"sparsity" or "diamond"'),
        ({"changes": None}, '"changes" must be an object'),
        ({"splices": [["a", "b"]]}, "three vertices"),
        ({"splices": [["a", "b", "z"]]}, "no vertex 'z'"),
        ({"ends": [["a", "a"]]}, "two different vertices"),
    ],
)
def test_a_malformed_series_is_unreadable(fields, cause):
    assert cause in by_both(K4, {"inequalities": [diamond(1, "abcd") | fields]}).error


def test_a_series_may_name_the_nodes_of_a_networkx_graph():
    a, b, c, d = nodes = [(v, "x") for v in range(4)]
    row = diamond(1, nodes, splices=[[a, c, b], [a, d, b]], ends=[[a, b]])
    report = tracer.check_certificate({"inequalities": [row]}, graph=nx.complete_graph(nodes))
    assert (report.verdict, report.lower_bound) == ("verified", 1)
