"""The layout of a forest of cacti."""

from itertools import combinations
from random import Random

import networkx as nx
import pytest

from tests.helpers.pictures import crossings
from tracer.render.layout.cactus import cactus_layout


def random_cacti(rng):
    graph = nx.empty_graph(rng.randint(1, 3))
    for _ in range(rng.randint(1, 25)):
        at = rng.choice([0, len(graph) - 1, rng.randrange(len(graph))])
        nx.add_cycle(graph, [at, *range(len(graph), len(graph) + rng.choice([1, 1, 2, 3, 9]))])
    return graph


@pytest.mark.slow
def test_cacti_are_drawn_without_crossings_and_with_room_between_vertices():
    for seed in range(60):
        graph = random_cacti(Random(seed))
        positions = cactus_layout({v: dict.fromkeys(graph[v], 1) for v in graph})
        assert not crossings(positions, graph.edges)
        assert min(abs(a - b) for a, b in combinations(positions.values(), 2)) > 0.7


def test_the_helper_finds_a_crossing():
    assert crossings({1: 0, 2: 1 + 1j, 3: 1j, 4: 1}, [(1, 2), (3, 4)])
