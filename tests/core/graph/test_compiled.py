"""The loops do the same as plain Python and compiled."""

import sys
from itertools import product
from math import inf
from random import Random

import pytest

from core.graph.search import arrays, breadth_first, paths
from core.graph.search.compiling import Loop
from tests.helpers.traces import seeded, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered

LOOPS = [paths.diamond, paths.short_cycle, breadth_first._first_diamond, arrays._set_widths]


def traces():
    rng = Random(0)
    edges = shapes.with_hub(shapes.regular(400, 3, rng), rng)
    hub = numbered(edges, [*(rng.randint(1, 30) for _ in range(400)), 10**6])
    instances = [hub, *seeded(40, 60)]
    return [trace_of(each, name, "lazy") for each in instances for name in ("nine", "log")]


@pytest.mark.parametrize("hub", [4, paths.HUB])
def test_a_trace_does_not_depend_on_when_they_are_compiled(monkeypatch, hub):
    monkeypatch.setattr(paths, "HUB", hub)
    monkeypatch.setattr(arrays, "longest_row", lambda _: hub)
    monkeypatch.setattr(Loop, "patience", inf)
    plain = traces()
    monkeypatch.setattr(Loop, "patience", 0.01)
    assert traces() == plain
    assert all(loop._fast not in (None, loop._plain) for loop in LOOPS)


def test_without_numba_they_stay_plain(monkeypatch):
    monkeypatch.setattr(Loop, "patience", 0)
    monkeypatch.setitem(sys.modules, "numba.extending", None)
    assert Loop(lambda number: number + 1)(1) == 2


@pytest.mark.parametrize("longest", [3, 200])
def test_a_mirror_is_true_and_keeps_to_its_slots(monkeypatch, longest):
    """Compiled code would not notice if it did not."""
    current, compared = arrays.Mirror.current, []

    def watched(mirror):
        graph = current(mirror)
        for u, near in mirror._graph.adjacency.items():
            slots = range(graph.start[u], graph.start[u] + graph.valence[u])
            assert (slots.stop <= graph.start[u + 1], len(slots)) == (True, len(near))
            assert {graph.target[slot]: graph.width[slot] for slot in slots} == near
        hubs = [v for v in mirror._slots if v in mirror._graph.adjacency]
        for u, v in product(hubs, repeat=2):
            assert paths._width(graph, u, v) == mirror._graph.adjacency[u].get(v, 0)
        compared.append(len(hubs))
        return graph

    monkeypatch.setattr(arrays, "longest_row", lambda _: longest)
    monkeypatch.setattr(arrays.Mirror, "current", watched)
    for instance in seeded(60, 60):
        trace_of(instance, shaving="lazy")
    assert any(compared) == (longest == 3)
