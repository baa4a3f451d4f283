"""The layout of any graph by stress majorization."""

from itertools import combinations

import networkx as nx
import pytest

from tracer.render.layout.stress import stress_layout


@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(9), nx.grid_2d_graph(5, 6), nx.disjoint_union_all([nx.star_graph(3)] * 7)],
)
def test_vertices_keep_apart_and_edges_stay_short(graph):
    graph.add_node("alone")
    points = stress_layout({v: dict.fromkeys(graph[v], 1) for v in graph})
    assert min(abs(points[u] - points[v]) for u, v in combinations(graph, 2)) > 0.7
    assert max(abs(points[u] - points[v]) for u, v in graph.edges) < 1.5


def test_a_large_grid_unfolds():
    graph = nx.grid_2d_graph(30, 30)
    points = stress_layout({v: dict.fromkeys(graph[v], 1) for v in graph})
    assert min(abs(points[0, 0] - points[corner]) for corner in [(0, 29), (29, 0)]) > 20
    assert max(abs(points[u] - points[v]) for u, v in graph.edges) < 3
