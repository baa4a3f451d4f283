"""The solver, against the definitions computed by brute force."""

from collections import Counter
from itertools import combinations, cycle
from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers import brute_force
from tests.helpers.traces import (
    checked,
    events_of,
    labelled_edges,
    load,
    of_type,
    random_instances,
    replayed,
    unit_costs,
)


def inequalities(events):
    """Yield the kind, all coefficients and the right-hand side of each inequality."""
    replay = replayed(events)
    for event in of_type(events, "inequality_added"):
        state = replay.state_at(event["seq"])
        yield event["kind"], state.coefficients, state.inequality.rhs


def test_the_two_brute_force_tests_for_a_diamond_agree():
    verdicts = Counter()
    for instance in random_instances(150, 12):
        hit = brute_force.hits(instance.edges, {0})
        verdicts[hit] += 1
        assert hit == (not brute_force.in_diamonds(instance.edges, {0}))
    assert min(verdicts[True], verdicts[False]) > 20


@pytest.mark.slow
@pytest.mark.parametrize("shaving", ["exact", "lazy"])
def test_answers_bounds_and_inequalities_on_small_multigraphs(shaving):
    for weighted in random_instances(250, 12):
        edges = labelled_edges(weighted)
        minimal = brute_force.minimal_hitting_sets(weighted.labels, edges)
        for algorithm in ("nine", "log", "unweighted"):
            instance = unit_costs(weighted) if algorithm == "unweighted" else weighted
            cost = dict(zip(instance.labels, instance.costs, strict=True))
            events = events_of(instance, algorithm, shaving)
            answer, bound = set(events[-1]["hitting_set"]), Exact(events[-1]["lower_bound"])
            assert brute_force.hits(edges, answer)
            assert algorithm == "unweighted" or answer in minimal
            assert bound <= min(sum(cost[v] for v in chosen) for chosen in minimal)
            for _, coefficients, rhs in inequalities(events):
                assert all(sum(coefficients.get(v, 0) for v in chosen) >= rhs for chosen in minimal)


def test_no_set_too_light_for_the_mcgee_inequality_hits_every_diamond():
    instance = load("mcgee")
    _, coefficients, rhs = next(inequalities(events_of(instance)))
    assert 4 * max(coefficients.values()) < rhs <= 5 * min(coefficients.values())
    assert not any(brute_force.hits(instance.edges, four) for four in combinations(range(24), 4))


@pytest.mark.slow
def test_sparsity_inequalities_hold_for_hitting_sets_that_try_to_avoid_them():
    rng = Random(1)
    tested = 0
    for instance in random_instances(150, 110):
        for kind, coefficients, rhs in inequalities(events_of(instance)):
            if kind == "sparsity":
                tested += 1
                order = sorted(
                    instance.labels, key=lambda v: -coefficients.get(v, 0) - rng.random()
                )
                chosen = brute_force.pruned(labelled_edges(instance), order)
                assert sum(coefficients.get(v, 0) for v in chosen) >= rhs
    assert tested >= 15


@pytest.mark.slow
def test_every_rare_branch_is_reached_and_passes_the_audit():
    rng, reached = Random(2), Counter()
    modified = load("modified")
    with_other_costs = [
        evolve(modified, costs=[Exact(rng.randint(1, 9)) for _ in modified.labels])
        for _ in range(150)
    ]
    algorithms, shavings = cycle(["nine", "nine", "log"]), cycle(["exact", "lazy"])
    for instance in [*random_instances(400, 400), *with_other_costs, *[load("bridged")] * 2]:
        events = events_of(instance, next(algorithms), next(shavings))
        assert checked(events, audit=True).violations == ()
        reached.update(branches(events))
    rare = {
        *(f"type {support_type}" for support_type in (1, 2, 3, 4)),
        *("modified", "half", "shave", "block_shave", "bond", "pass 1", "pass 2", "dropped"),
        *(f"{kind} {what}" for kind in ("blended", "sparsity") for what in ("as changes", "both")),
        *(f"{kind} collision" for kind in ("blended", "sparsity")),
    }
    assert rare - reached.keys() == set()


def branches(events):
    """Yield a name for each branch of the solver that the events show to have been taken."""
    kind = None
    for event in events:
        match event:
            case {"support_type": support_type, "modified": modified}:
                yield from (f"type {support_type}", "modified" if modified else "as found")
            case {
                "type": "inequality_added",
                "kind": kind,
                "base": base,
                "coefficients": coefficients,
            }:
                yield f"{kind} {'in full' if base is None else 'as changes'}"
                yield "half" if "1/2" in coefficients.values() else "whole"
            case {"stopped_by": cause}:
                yield f"{kind} {cause}"
            case {"type": "reduction_applied"}:
                yield event["kind"]
            case {"pass_number": number}:
                yield f"pass {number}"
            case {"kept": False}:
                yield "dropped"


@pytest.mark.slow
def test_exact_shaving_leaves_the_vertices_that_lie_in_diamonds():
    for instance in random_instances(120, 60):
        events = events_of(instance, shaving="exact")
        replay = replayed(events)
        for event in [*of_type(events, "inequality_added"), events[-1]]:
            state = replay.state_at(event["seq"])
            in_h = {v for v in instance.labels if state.role(v) in ("branch", "internal")}
            assert in_h == brute_force.in_diamonds(labelled_edges(instance), state.inserted)
