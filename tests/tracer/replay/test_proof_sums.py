"""The sums of both proofs, recomputed from the events of many runs."""

from collections import Counter
from fractions import Fraction

import pytest

import tracer
from tests.helpers.deterministic_improvement import branched_trace
from tests.helpers.traces import (
    DATA,
    TRACES,
    load,
    random_instances,
    replayed,
    trace_of,
    unit_costs,
)
from tracer.replay.queries.count import Count
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.higher_bound import BoundSum, LeafSum
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.queries.trees import Tree


def counts_of(replay):
    """Assert that the paper's argument holds for a run, and return the count of each inequality."""
    run = Guarantee(replay)
    answer = replay.state_at(-1).chosen
    assert run.adds_up
    assert (run.paid, run.lower_bound) == (replay[-1].cost, replay[-1].lower_bound)
    counts = [Count(InequalityBreakdown(replay, term.iteration)) for term in run.terms]
    for term, counted in zip(run.terms, counts, strict=True):
        coefficients = replay.state_at(term.seq).coefficients
        left_side = sum(coefficients.get(v, 0) for v in answer)
        assert sum(each.value for each in counted.contributions) == left_side == term.left_side
        numbers = [left_side, *(step.value for step in counted.steps)]
        assert counted.holds
        assert numbers == sorted(numbers)
    return counts


@pytest.mark.slow
def test_the_count_holds_on_random_runs_and_meets_every_case():
    names = ["k4", "four-parallel", "zero-costs", "sparsity-collision", "long-chain", "loaded"]
    met = Counter()
    for number, instance in enumerate([*map(load, names), *random_instances(120, 70)]):
        shaving = ("exact", "lazy")[number % 2]
        for algorithm in ("nine", "log", "unweighted"):
            graph = unit_costs(instance) if algorithm == "unweighted" else instance
            for counted in counts_of(replayed(trace_of(graph, algorithm, shaving))):
                support = counted.inequality.support
                met[counted.argument, support and support.support_type] += 1
                met.update((counted.argument, each.case) for each in counted.contributions)
    assert {("marks", key) for key in (1, 2, *"abcd")} <= set(met)
    assert {("vertices", 3), ("vertices", 4), ("branch vertices", 1)} <= set(met)
    assert {("surplus", case) for case in "abc"} <= set(met)


@pytest.mark.slow
def test_the_count_holds_on_runs_that_reduce_afresh():
    paths = sorted((DATA / "literal").glob("*.jsonl"))
    assert sum(len(counts_of(tracer.replay(path))) for path in paths) > len(paths)


def test_the_surplus_of_a_graph_with_triangles():
    first, *_ = counts_of(tracer.replay(TRACES / "worst-sparsity.jsonl"))
    graph = first.inequality.reduced_graph
    triangles = graph.cycle_counts[3]
    assert triangles > 0
    surplus = 2 * (graph.edge_count - len(graph.degrees)) - Fraction(3, 5) * triangles
    assert first.steps[0][:2] == ("surplus", surplus)


@pytest.mark.slow
def test_every_leaf_and_every_bound_that_the_checker_verifies_adds_up():
    frozen = ["v1/improved.jsonl", "v2/local-rows.jsonl.gz", "v2/minors.jsonl.gz"]
    replays = [tracer.replay(DATA / "frozen" / name) for name in frozen]
    replays += [replayed(branched_trace(instance)) for instance in random_instances(25, 24)]
    met = Counter()
    for replay in replays:
        if (proof := replay.history.proofs.best) is None:
            continue
        bound = BoundSum(replay, proof)
        assert (bound.adds_up, bound.claimed) == (True, replay[-1].lower_bound)
        met.update(outside=bool(bound.reused or bound.cuts))
        for part, least in zip(proof.parts, bound.part_bounds, strict=True):
            assert Tree(part).bound == least
            for number in range(1, len(part.leaf_times) + 1):
                leaf = LeafSum(replay, proof, part, number)
                assert leaf.adds_up
                met.update(rounded=leaf.is_rounded, decided=bool(leaf.in_answer))
    assert all(met[key] for key in ("outside", "rounded", "decided"))
