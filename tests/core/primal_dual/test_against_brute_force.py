from collections import Counter
from itertools import combinations
from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from core.graph.cacti import CactusForest
from core.graph.reduced import ReducedGraph
from core.graph.search.arrays import Mirror
from core.graph.search.small_diamonds import SmallDiamondSearch
from core.graph.shaving import reduce
from tests.helpers import brute_force
from tests.helpers.traces import (
    checked,
    events_of,
    labelled_edges,
    load,
    of_type,
    replayed,
    seeded,
    unit_costs,
)
from tracer.generate import shapes
from tracer.generate.mixed import numbered


def inequalities(events):
    replay = replayed(events)
    for event in of_type(events, "inequality_added"):
        state = replay.state_at(event["seq"])
        yield event["kind"], state.coefficients, state.inequality.rhs


def test_the_two_oracles_agree():
    verdicts = Counter()
    for instance in seeded(150, 12):
        verdicts[hit := brute_force.hits(instance.edges, {0})] += 1
        assert hit == (not brute_force.in_diamonds(instance.edges, {0}))
    assert min(verdicts[True], verdicts[False]) > 20


@pytest.mark.parametrize("shaving", ["exact", "lazy"])
def test_answers_bounds_and_inequalities_on_small_multigraphs(shaving):
    for weighted in seeded(250, 12):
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
            for _, row, rhs in inequalities(events):
                assert all(sum(row.get(v, 0) for v in chosen) >= rhs for chosen in minimal)


def test_no_set_too_light_for_the_mcgee_inequality_hits_every_diamond():
    instance = load("mcgee")
    _, row, rhs = next(inequalities(events_of(instance)))
    assert 4 * max(row.values()) < rhs <= 5 * min(row.values())
    assert not any(brute_force.hits(instance.edges, four) for four in combinations(range(24), 4))


def test_sparsity_inequalities_hold_for_hitting_sets_that_try_to_avoid_them():
    rng, rows = Random(1), 0
    for instance in seeded(150, 110):
        for kind, row, rhs in inequalities(events_of(instance)):
            if kind == "sparsity":
                rows += 1
                order = sorted(instance.labels, key=lambda v: -row.get(v, 0) - rng.random())
                chosen = brute_force.pruned(labelled_edges(instance), order)
                assert sum(row.get(v, 0) for v in chosen) >= rhs
    assert rows >= 15


def test_every_rare_branch_is_reached_and_passes_the_audit():
    rng, reached = Random(2), Counter()
    modified = load("modified")
    repriced = [
        evolve(modified, costs=[Exact(rng.randint(1, 9)) for _ in modified.labels])
        for _ in range(150)
    ]
    for number, instance in enumerate([*seeded(400, 400), *repriced, *[load("bridged")] * 2]):
        events = events_of(
            instance, ("nine", "nine", "log")[number % 3], ("exact", "lazy")[number % 2]
        )
        assert checked(events, audit=True).violations == ()
        reached.update(branches(events))
    rare = {
        *(f"type {support_type}" for support_type in (1, 2, 3, 4)),
        *("modified", "half", "shave", "block_shave", "bond", "pass 1", "pass 2", "dropped"),
        *(f"{kind} {what}" for kind in ("blended", "sparsity") for what in ("revised", "both")),
        *(f"{kind} collision" for kind in ("blended", "sparsity")),
    }
    assert rare - reached.keys() == set()


def branches(events):
    kind = None
    for event in events:
        match event:
            case {"support_type": support_type, "modified": modified}:
                yield from (f"type {support_type}", "modified" if modified else "as found")
            case {"type": "inequality_added", "kind": kind, "base": base, "coefficients": row}:
                yield f"{kind} {'in full' if base is None else 'revised'}"
                yield "half" if "1/2" in row.values() else "whole"
            case {"stopped_by": cause}:
                yield f"{kind} {cause}"
            case {"type": "reduction_applied"}:
                yield event["kind"]
            case {"pass_number": number}:
                yield f"pass {number}"
            case {"kept": False}:
                yield "dropped"


def test_exact_shaving_leaves_the_vertices_that_lie_in_diamonds():
    for instance in seeded(120, 60):
        events = events_of(instance, shaving="exact")
        replay = replayed(events)
        for event in [*of_type(events, "inequality_added"), events[-1]]:
            state = replay.state_at(event["seq"])
            in_h = {v for v in instance.labels if state.role(v) in ("branch", "internal")}
            assert in_h == brute_force.in_diamonds(labelled_edges(instance), state.inserted)


def near_the_limit(rng):
    """A cubic graph of girth 7 or 8 with an edge doubled or contracted, or a chord added."""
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


def test_the_search_for_small_diamonds_is_exact_as_the_graph_shrinks():
    rng, sizes = Random(3), Counter()
    for _ in range(24):
        edges = near_the_limit(rng)
        graph = ReducedGraph(shapes.order_of(edges), edges, lambda v: Exact(1))
        search = SmallDiamondSearch(graph, Mirror(graph), lambda v: Exact(1))
        for _ in range(2):
            list(reduce(graph, "lazy"))
            near = graph.adjacency
            left = [(u, v) for u in near for v in near[u] if u < v for _ in range(near[u][v])]
            sizes[size := brute_force.smallest_diamond(left)] += 1
            found = search.find()
            assert (found is None) == (size is None)
            if found is not None:
                assert brute_force.smallest_diamond(
                    [edge for edge in left if found.issuperset(edge)]
                )
            graph.remove(rng.choice(list(near)))
    assert min(sizes[None], sizes[9]) >= 5


def test_the_forest_of_cacti_refuses_exactly_the_vertices_that_make_a_diamond():
    rng = Random(4)
    for size in [*range(2, 60)] * 3:
        edges = shapes.multigraph(size, rng.randint(size, 2 * size), rng)
        forest, outside = CactusForest(numbered(edges, [1] * size).neighbours()), set(range(size))
        for v in rng.sample(range(size), size):
            fits = brute_force.hits(edges, outside - {v})
            assert forest.try_add(v) == fits
            outside -= {v} if fits else set()
