"""The block search, against networkx."""

from random import Random

import networkx as nx

from core.graph.blocks import blocks
from tests.helpers.brute_force import multigraph
from tracer.generate import shapes


def adjacency_of(graph):
    return {u: {v: len(edges) for v, edges in graph[u].items()} for u in graph}


def random_multigraphs():
    """Yield graphs whose vertices are not consecutive numbers, as in a reduced graph."""
    rng = Random(0)
    for size in [*range(2, 40)] * 5:
        edges = shapes.multigraph(size, rng.randint(1, 2 * size), rng)
        yield multigraph(range(0, 3 * size, 3), [(3 * u, 3 * v) for u, v in edges])


def test_the_blocks_and_their_diamonds_are_those_that_networkx_finds():
    for graph in random_multigraphs():
        found = [(sorted(each.vertices), each.has_diamond) for each in blocks(adjacency_of(graph))]
        expected = [
            (sorted(block), graph.subgraph(block).size() > len(block))
            for block in nx.biconnected_components(nx.Graph(graph))
        ]
        assert sorted(found) == sorted(expected)


def test_the_vertices_of_a_cycle_are_in_their_order_around_it():
    longest = 0
    for graph in random_multigraphs():
        for vertices, has_diamond in blocks(adjacency_of(graph)):
            if not has_diamond:
                assert all(graph.has_edge(vertices[i - 1], v) for i, v in enumerate(vertices))
                longest = max(longest, len(vertices))
    assert longest > 4


def test_the_search_can_be_stopped_in_the_middle_of_a_block():
    ring = adjacency_of(nx.cycle_graph(10_000, nx.MultiGraph))
    assert list(blocks(ring, stop=lambda: True)) == []
    (whole,) = blocks(ring, stop=lambda: False)
    assert len(whole.vertices) == 10_000
