"""The flat arrays follow the reduced graph."""

from itertools import product

import pytest

from core.graph.search import arrays, paths
from tests.helpers.traces import random_instances, trace_of


@pytest.mark.parametrize("threshold", [3, 200])
def test_the_arrays_equal_the_graph_and_no_vertex_outgrows_its_slots(monkeypatch, threshold):
    """Compiled code does not check its indices, and would overwrite the next vertex's slots."""
    current = arrays.ArrayMirror.current
    hub_counts = []

    def checked_current(mirror):
        graph, adjacency = current(mirror), mirror._graph.adjacency
        for u, neighbours in adjacency.items():
            slots = range(graph.start[u], graph.start[u] + graph.used[u])
            assert slots.stop <= graph.start[u + 1]
            assert len(slots) == len(neighbours)
            assert {graph.target[slot]: graph.width[slot] for slot in slots} == neighbours
        hubs = [v for v in mirror._hub_slots if v in adjacency]
        for u, v in product(hubs, repeat=2):
            assert paths._edges_between(graph, u, v) == adjacency[u].get(v, 0)
        hub_counts.append(len(hubs))
        return graph

    monkeypatch.setattr(arrays, "storage_hub_threshold", lambda _: threshold)
    monkeypatch.setattr(arrays.ArrayMirror, "current", checked_current)
    for instance in random_instances(60, 60):
        trace_of(instance, shaving="lazy")
    assert any(hub_counts) == (threshold == 3)
