"""Local search and cutting planes, against brute force."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from attrs import evolve

from core.events import Exact
from core.improve import rows
from core.improve.forest import LivingForest
from tests import oracle
from tests.improving import improved_trace
from tests.runs import checked, of_type, parsed, seeded, trace_of, unit_costs
from tracer.generate import shapes
from tracer.generate.mixed import numbered
from tracer.hunt import brute


def test_the_forest_takes_a_vertex_exactly_if_that_closes_no_diamond():
    rng, outcomes = Random(0), Counter()
    for instance in seeded(80, 40):
        order = len(instance.labels)
        removed = oracle.pruned(instance.edges, rng.sample(range(order), order))
        forest = LivingForest(instance.neighbours(), removed)
        for _ in range(150):
            if removed and rng.random() < 0.7:
                v = rng.choice(sorted(removed))
                fits = not forest.conflicts(components := forest.survey(v))
                assert fits == oracle.hits(instance.edges, removed - {v})
                outcomes[fits] += 1
                if fits:
                    forest.add(v, components)
                    removed.remove(v)
            elif (v := rng.randrange(order)) not in removed:
                forest.remove(v)
                removed.add(v)
    assert min(outcomes.values()) > 1000


def small_graphs():
    """Every simple graph of up to six vertices, and some multigraphs."""
    yield from ((len(g), list(g.edges)) for g in nx.graph_atlas_g() if len(g) <= 6)
    yield from ((5, shapes.multigraph(5, seed % 9, Random(seed))) for seed in range(150))
    yield 7, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (4, 5), (5, 6), (6, 0), (1, 4)]


def test_density_and_clique_rows_hold_for_every_hitting_set():
    tight = Counter()
    for order, edges in small_graphs():
        graph = oracle.multigraph(range(order), edges)
        adjacency = {v: {w: len(graph[v][w]) for w in graph[v]} for v in graph}
        cuts = [rows.density(adjacency, set(graph)), *map(rows.clique, nx.find_cliques(graph))]
        assert (cuts[0] is None) == (len(edges) < 2)
        subsets = (s for size in range(order + 1) for s in combinations(graph, size))
        answers = [chosen for chosen in subsets if oracle.hits(edges, chosen)]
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
        yield numbered(edges, [rng.randint(0, 9) for _ in range(10)])


def test_the_optimum_lies_between_the_improved_bound_and_the_improved_cost():
    gains, optimal = Counter(), 0
    for number, instance in enumerate([*dense(45), *seeded(30, 12)]):
        scale = (1, Exact(1, 7), Exact(10) ** 400)[number % 3]
        instance = evolve(instance, costs=[cost * scale for cost in instance.costs])
        algorithm = ("nine", "nine", "nine", "log", "unweighted")[number % 5]
        instance = unit_costs(instance) if algorithm == "unweighted" else instance
        trace, plain = improved_trace(instance, algorithm, 600), trace_of(instance, algorithm)
        assert trace.startswith(plain[: plain.rindex(b'{"seq"')])
        report, best = checked(trace, audit=True), brute.optimum(instance)
        assert (report.verdict, report.lower_bound <= best <= report.cost) == ("verified", True)
        optimal += report.cost == best
        gains.update(
            kind for kind in ("answer_improved", "bound_improved") if of_type(parsed(trace), kind)
        )
    assert (optimal >= 72, gains["answer_improved"] >= 15, gains["bound_improved"] >= 35) == (
        True,
    ) * 3


@pytest.mark.parametrize(
    "edges", [shapes.regular(700, 3, Random(0)), shapes.necklace(600, Random(0))]
)
def test_inequalities_that_are_logged_as_changes_are_reused_rightly(edges):
    costs = Random(0).choices(range(50, 99), k=shapes.order_of(edges))
    assert checked(improved_trace(numbered(edges, costs), rounds=1)).verdict == "verified"
