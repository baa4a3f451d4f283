"""The inner loops compute the same as plain Python and compiled."""

import sys
from itertools import count
from math import inf
from random import Random

import pytest

from core.graph.search import arrays, breadth_first, hubs, jit, paths
from core.jit import JitLoop
from tests.helpers.traces import random_instances, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance

LOOPS = [
    paths.find_diamond,
    paths.find_cycle,
    breadth_first._first_diamond,
    arrays._update_non_hubs,
]


def traces():
    rng = Random(0)
    edges = shapes.with_hub(shapes.regular(400, 3, rng), rng)
    with_hub = numbered_instance(edges, [*(rng.randint(1, 30) for _ in range(400)), 10**6])
    instances = [with_hub, *random_instances(40, 60)]
    return [trace_of(each, name, "lazy") for each in instances for name in ("nine", "log")]


@pytest.mark.slow
@pytest.mark.parametrize("threshold", [4, hubs.SEARCH_HUB_THRESHOLD])
def test_a_trace_does_not_depend_on_when_the_loops_are_compiled(monkeypatch, threshold):
    monkeypatch.setattr(paths, "SEARCH_HUB_THRESHOLD", threshold)
    monkeypatch.setattr(arrays, "storage_hub_threshold", lambda _: threshold)
    for loop in LOOPS:
        monkeypatch.setattr(loop, "_compiled", None)
    monkeypatch.setattr(JitLoop, "python_seconds_left", inf)
    plain = traces()
    # On this clock each call takes one second, so the switch comes in the middle of the first run.
    monkeypatch.setattr(jit, "perf_counter", count().__next__)
    monkeypatch.setattr(JitLoop, "python_seconds_left", 100)
    assert traces() == plain
    assert all(loop._compiled not in (None, loop._plain) for loop in LOOPS)


def test_without_numba_the_loops_stay_plain(monkeypatch):
    monkeypatch.setattr(JitLoop, "python_seconds_left", 0)
    monkeypatch.setitem(sys.modules, "numba.extending", None)
    assert JitLoop(lambda number: number + 1)(1) == 2
