"""The search for small diamonds is exact, by the checker's audit and by brute force."""

from collections import Counter
from random import Random

import pytest

from core.events import Exact
from core.graph.reduced import ReducedGraph
from core.graph.search import arrays, hubs, paths, small_diamonds
from core.graph.search.arrays import ArrayMirror
from core.graph.search.small_diamonds import SmallDiamondSearch
from core.graph.shaving import shave_and_reduce
from tests.helpers import brute_force
from tests.helpers.traces import checked, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance


def sparse_graphs(count):
    """Yield graphs so sparse that many diamonds become small only through bond reductions."""
    rng = Random(0)
    for _ in range(count):
        edges = rng.choice((shapes.regular, shapes.regular, shapes.attachment))(200, 3, rng)
        edges = shapes.with_chains(shapes.with_hub(edges, rng), 0.03, 1, rng)
        yield numbered_instance(edges, [rng.randint(1, 30) for _ in range(shapes.order_of(edges))])


def violated_rules(instance):
    trace = trace_of(instance, shaving="lazy")
    return {found.rule for found in checked(trace, audit=True).violations}


@pytest.mark.slow
@pytest.mark.parametrize("threshold", [2, 4, hubs.SEARCH_HUB_THRESHOLD])
def test_no_small_diamond_is_missed(monkeypatch, threshold):
    monkeypatch.setattr(paths, "SEARCH_HUB_THRESHOLD", threshold)
    monkeypatch.setattr(arrays, "storage_hub_threshold", lambda _: threshold + 1)
    assert not any(map(violated_rules, sparse_graphs(15)))


def test_these_graphs_need_the_long_cycles_through_new_edges(monkeypatch):
    def short_only(graph, work, u, v, max_cycle_edges, *rest):
        return paths.find_diamond(graph, work, u, v, min(max_cycle_edges, 6), *rest)

    monkeypatch.setattr(small_diamonds, "find_diamond", short_only)
    assert any("no-small-diamond" in violated_rules(each) for each in sparse_graphs(15))


def near_the_limit(rng):
    """Return a graph whose smallest diamond has about nine edges.

    It is a cubic graph of girth 7 or 8, with an edge doubled, added or contracted, or with a vertex
    removed.
    """
    edges = shapes.cage(rng.choice((7, 8)))
    u, v = edges[rng.randrange(len(edges))]
    match rng.randrange(4):
        case 0:
            return [*edges, (u, v)]
        case 1:
            return [*edges, tuple(rng.sample(range(24), 2))]
        case 2:
            return [(a, b) for a, b in edges if u not in (a, b)]
    merged = [tuple(u if w == v else w for w in edge) for edge in edges]
    return [(a, b) for a, b in merged if a != b]


def edges_of(adjacency):
    pairs = [(u, v) for u in adjacency for v in adjacency[u] if u < v]
    return [(u, v) for u, v in pairs for _ in range(adjacency[u][v])]


@pytest.mark.slow
def test_the_search_for_small_diamonds_is_exact_as_the_graph_shrinks():
    rng, sizes = Random(3), Counter()
    for _ in range(24):
        edges = near_the_limit(rng)
        graph = ReducedGraph(shapes.order_of(edges), edges, lambda v: Exact(1))
        search = SmallDiamondSearch(graph, ArrayMirror(graph), lambda v: Exact(1))
        for _ in range(2):
            list(shave_and_reduce(graph, "lazy"))
            left = edges_of(graph.adjacency)
            size = brute_force.smallest_diamond(left)
            sizes[size] += 1
            found = search.find()
            assert (found is None) == (size is None)
            if found is not None:
                assert brute_force.smallest_diamond(
                    [edge for edge in left if found.issuperset(edge)]
                )
            graph.remove(rng.choice(list(graph.adjacency)))
    assert min(sizes[None], sizes[9]) >= 5
