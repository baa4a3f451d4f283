"""Each separator by itself: its cuts hold for every hitting set, and the checker accepts them."""

from itertools import combinations
from random import Random

import pytest

from core.events import CutAdded, Exact
from core.improve.cuts.cut import TOLERANCE, efficacy
from core.improve.cuts.portfolio import SEPARATORS
from tests.helpers import brute_force
from tracer.generate import shapes
from tracer.verify.trace.cuts import check_cut

ORDER = 7


def small_multigraphs():
    """Yield edge lists from sparse to dense, every other one with parallel edges."""
    for seed in range(24):
        rng = Random(seed)
        edges = rng.sample(list(combinations(range(ORDER), 2)), 9 + seed // 2)
        if seed % 2:
            edges += rng.choices(edges, k=6)
        yield edges
    yield shapes.regular(ORDER, 4, Random(0))


@pytest.mark.parametrize("separator_class", SEPARATORS)
def test_a_separator_finds_violated_cuts_that_are_valid(separator_class):
    rng, violated = Random(0), 0
    for edges in small_multigraphs():
        graph = brute_force.multigraph(range(ORDER), edges)
        adjacency = {v: {w: len(graph[v][w]) for w in graph[v]} for v in graph if graph[v]}
        subsets = (s for size in range(ORDER + 1) for s in combinations(range(ORDER), size))
        hitting_sets = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        separator = separator_class(adjacency, rng)
        x = [rng.random() / 4 for _ in range(ORDER)]
        cuts = [find(x, rng.choice(list(adjacency))) for find in separator.heuristics()]
        for cut in filter(None, cuts + separator.global_cuts(x, 0.0, 60.0)):
            for chosen in hitting_sets:
                assert sum(cut.coefficients.get(v, 0) for v in chosen) >= cut.rhs, (edges, cut)
            fields = cut.rhs, Exact(1), cut.coefficients, cut.merged, cut.dropped
            check_cut(adjacency, CutAdded(0, cut.kind, cut.k, *fields))
            violated += efficacy(cut, x) > TOLERANCE
    assert violated, "the separator found nothing: add a graph that suits it"
