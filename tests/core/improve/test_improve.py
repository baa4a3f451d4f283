"""Local search and cutting planes, against brute force."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from attrs import evolve

from core.events import Exact
from core.improve.cuts.clique import clique_cut
from core.improve.cuts.density import density_cut
from core.improve.cuts.local import solve_by_enumeration
from core.improve.cuts.subsets import maximal_cacti
from core.improve.parts import parts_of
from tests.helpers import brute_force
from tests.helpers.deterministic_improvement import branched_trace, improved_trace
from tests.helpers.traces import checked, of_type, parsed, random_instances, trace_of, unit_costs
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.hunt import exhaustive as brute
from tracer.standalone import check_certificate as small
from tracer.verify.lemmas.enumeration import cheapest_hitting_set


def small_graphs():
    """Every simple graph of up to six vertices, and some multigraphs."""
    yield from ((len(g), list(g.edges)) for g in nx.graph_atlas_g() if len(g) <= 6)
    yield from ((5, shapes.multigraph(5, seed % 9, Random(seed))) for seed in range(150))
    yield 7, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (4, 5), (5, 6), (6, 0), (1, 4)]


@pytest.mark.slow
def test_density_and_clique_cuts_hold_for_every_hitting_set():
    tight = Counter()
    for order, edges in small_graphs():
        graph = brute_force.multigraph(range(order), edges)
        adjacency = {v: {w: len(graph[v][w]) for w in graph[v]} for v in graph}
        cuts = [density_cut(adjacency, set(graph)), *map(clique_cut, nx.find_cliques(graph))]
        assert (cuts[0] is None) == (len(edges) < 2)
        subsets = (s for size in range(order + 1) for s in combinations(graph, size))
        answers = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        for cut in filter(None, cuts):
            least = min(sum(cut.coefficients.get(v, 0) for v in chosen) for chosen in answers)
            assert least >= cut.rhs
            tight[cut.kind, cut.k] += least == cut.rhs
    assert {k for _, k in +tight} >= {None, *(Exact(g, g - 1) for g in range(2, 7))}


def dense(count):
    for seed in range(count):
        rng = Random(seed)
        edges = list(nx.gnm_random_graph(10, rng.randint(14, 30), seed).edges)
        edges += rng.sample(edges, seed % 2 * 6)
        yield numbered_instance(edges, [rng.randint(0, 9) for _ in range(10)])


@pytest.mark.slow
@pytest.mark.parametrize("prove", [improved_trace, branched_trace])
def test_the_optimum_is_that_of_brute_force(prove):
    kinds = Counter()
    for number, instance in enumerate([*dense(45), *random_instances(40, 12)]):
        scale = (1, Exact(1, 7), Exact(10) ** 400)[number % 3]
        costs = [
            cost * scale + Exact(v, 10**20) * (number % 4 == 0)
            for v, cost in enumerate(instance.costs)
        ]
        instance, algorithm = (
            evolve(instance, costs=costs),
            ("nine", "log", "unweighted")[number % 7 % 3],
        )
        instance = unit_costs(instance) if algorithm == "unweighted" else instance
        trace = prove(instance, algorithm)
        report, best = checked(trace, audit=True), brute.optimum(instance)
        assert (report.verdict, report.lower_bound, report.cost) == ("verified", best, best)
        assert (run := parsed(trace_of(instance, algorithm)))[1:-1] == parsed(trace)[
            1 : len(run) - 1
        ]
        kinds.update({event["type"] for event in parsed(trace)})
    assert min(kinds["answer_improved"], kinds["part_opened"]) >= 15
    assert (kinds["branched"] >= 15) == (prove is branched_trace)


@pytest.mark.slow
def test_a_search_that_is_cut_short_proves_what_it_has_and_its_answer_is_minimal():
    instance, bounds = numbered_instance(shapes.regular(30, 4, Random(0)), [1] * 30), []
    for steps in (0, 1, 3, 9, 27, 81, 243):
        report = checked(branched_trace(instance, steps=steps))
        chosen = {int(v) for v in report.hitting_set}
        assert report.verdict == "verified"
        assert not any(brute_force.hits(instance.edges, chosen - {v}) for v in chosen)
        bounds.append(report.lower_bound)
    assert bounds[0] < bounds[-1]


@pytest.mark.parametrize("algorithm", ["nine", "log"])
def test_parts_that_the_search_has_not_reached_keep_the_runs_own_inequalities(algorithm):
    large = [shapes.regular(200, 3, Random(0)), shapes.necklace(150, Random(0))]
    graph = nx.disjoint_union_all(map(nx.MultiGraph, [*large, nx.complete_graph(7)]))
    instance = numbered_instance(
        list(graph.edges()), Random(0).choices(range(50, 99), k=len(graph))
    )
    events = parsed(improved_trace(instance, algorithm, steps=2))
    assert checked(events).verdict == "verified"
    assert (len(of_type(events, "part_opened")), bool(of_type(events, "inequalities_reused"))) == (
        1,
        True,
    )


def test_the_parts_have_the_optimum_of_the_graph():
    merged = 0
    for instance in random_instances(150, 12):
        parts = parts_of(instance, [], lambda: False)
        merged += any(node[1:] for part in parts for node in part.nodes)
        chosen = [part.nodes[v][0] for part in parts for v in solve_by_enumeration(part)[0]]
        assert brute_force.hits(instance.edges, chosen)
        assert sum(instance.costs[v] for v in chosen) == brute.optimum(instance)
    assert merged > 30


def test_each_table_of_subsets_has_the_maximal_forests_of_cacti():
    rng = Random(0)
    for order, edges in small_graphs():
        graph = brute_force.multigraph(range(order), edges)
        near = {v: {w: len(graph[v][w]) for w in graph[v]} for v in graph}
        expected = brute_force.minimal_hitting_sets(range(order), edges)
        found = [{v for v in graph if not row[v]} for row in maximal_cacti(list(near.values()))]
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
        costs = {v: Fraction(rng.randint(0, 9)) for v in graph}
        least = min(sum(costs[v] for v in chosen) for chosen in expected)
        counted = {v: Counter(each) for v, each in near.items()}
        assert cheapest_hitting_set(near, costs)[0] == least
        assert small.local_lemma(None, counted, None, small.Inequality(costs, 0)).rhs == least
