"""The search for toll inequalities: its sweep, its bounds, and its place beside branch and cut."""

from itertools import pairwise
from random import Random

import networkx as nx
import numpy as np
import pytest

from core.events import Exact
from core.improve.settings import TollSettings
from core.improve.tolls.edges import edges_of
from core.improve.tolls.sweep import Sweep
from tests.helpers.deterministic_improvement import improved_trace
from tests.helpers.traces import checked, of_type, parsed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.verify.certificate.findings import neighbours_of

TOLLS_FIRST = {"even_start_nodes": 0, "slow_start_nodes": 1}


def test_a_sweep_lists_violated_cycles_and_leaves_none():
    rng, listed = Random(0), 0
    for _ in range(60):
        pairs = shapes.multigraph(7, rng.randint(8, 14), rng)
        edges = edges_of(neighbours_of(range(7), pairs))
        levels = np.array(rng.choices([0, 8, 12, 12, 15], k=7))
        edge_levels = np.minimum(levels[edges.tails], levels[edges.heads])
        before = np.array([max(level - rng.randint(0, 4), 0) for level in edge_levels])
        weights = before.copy()
        sweep = Sweep(edges, levels, weights)
        list(sweep.steps())
        assert (weights <= before).all()
        ends = list(zip(edges.tails.tolist(), edges.heads.tolist(), strict=True))
        toll = dict(zip(map(frozenset, ends), edge_levels - weights, strict=True))
        for cycle in nx.simple_cycles(nx.MultiGraph(pairs)):
            total = sum(toll[frozenset(pair)] for pair in pairwise([*cycle, cycle[0]]))
            assert total >= levels[cycle].min()
        starts, members, lowest_nodes = sweep.cycles
        for (start, end), lowest in zip(pairwise(starts), lowest_nodes, strict=True):
            ring = nx.Graph(ends[e] for e in members[start:end])
            assert {degree for _, degree in ring.degree} == {2}
            assert (edge_levels - before)[members[start:end]].sum() < levels[lowest]
            assert levels[lowest] == levels[list(ring)].min()
            listed += 1
    assert listed > 30


def cubic(order, scale=1):
    rng = Random(order)
    return shapes.regular(order, 3, rng), [scale * rng.randint(1, 100) for _ in range(order)]


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, Exact(1, 7 * 10**30)])
def test_tolls_lift_the_bound_of_a_cubic_graph_and_stopping_anywhere_is_safe(scale):
    instance = numbered_instance(*cubic(60, scale))
    papers_bound, bounds = checked(trace_of(instance)).lower_bound, []
    for steps in (20, 150, 400):
        trace = improved_trace(instance, steps=steps, **TOLLS_FIRST)
        report = checked(trace, audit=True)
        assert report.verdict == "verified"
        bounds.append(report.lower_bound)
    assert papers_bound == bounds[0] < bounds[1] < bounds[2]
    assert bounds[2] > 1.15 * papers_bound
    assert parsed(trace)[0]["format_version"] == 3
    assert "toll" in {cut["kind"] for cut in of_type(parsed(trace), "cut_added")}


@pytest.mark.slow
def test_a_dense_spot_and_a_sparse_stretch_share_one_proof():
    edges, costs = cubic(50)
    clique = [(u + 48, v + 48) for u, v in nx.complete_graph(7).edges]
    instance = numbered_instance([*edges, *clique, (0, 54)], [*costs, *[50] * 5])
    events = parsed(improved_trace(instance, steps=150, **TOLLS_FIRST))
    assert checked(events).verdict == "verified"
    assert len(of_type(events, "leaf_closed")) == 1
    kinds = {cut["kind"] for cut in of_type(events, "cut_added")}
    assert "toll" in kinds
    assert len(kinds) > 1


@pytest.mark.slow
def test_branch_and_cut_goes_on_from_the_toll_cut_to_the_optimum():
    instance = numbered_instance(*cubic(44))
    settings = {"tolls": TollSettings(iterations=(40, 40)), "handover_gain_share": 1e9}
    events = parsed(improved_trace(instance, **settings, even_start_nodes=0))
    report, alone = checked(events), checked(improved_trace(instance, toll_check_share=0))
    assert report.verdict == alone.verdict == "verified"
    assert report.lower_bound == report.cost == alone.lower_bound


def test_a_graph_too_small_for_tolls_keeps_format_version_2():
    instance = numbered_instance(*cubic(38))
    assert parsed(improved_trace(instance, steps=0))[0]["format_version"] == 2
