"""The moves of the annealing against brute force, and its handling of costs far apart."""

from random import Random

import pytest

from core.events import Exact
from core.improve.heuristics.annealing import integer_costs
from core.improve.heuristics.moves import Walk
from tests.helpers import brute_force
from tests.helpers.traces import random_instances
from tracer.hunt import exhaustive


def walk_on(instance, rng):
    order = len(instance.labels)
    costs = [rng.randint(1, 9) for _ in range(order)]
    walk = Walk(instance.neighbours(), costs)
    walk.start(sorted(brute_force.pruned(instance.edges, rng.sample(range(order), order))), costs)
    return walk, costs


@pytest.mark.slow
def test_every_state_is_a_hitting_set_and_a_node_that_fits_evicts_none():
    rng, changes = Random(0), 0
    for instance in random_instances(60, 30):
        walk, _ = walk_on(instance, rng)
        for _ in range(80):
            before = set(walk.removed)
            walk.move(1, 6.0)
            after = set(walk.removed)
            assert len(after) == len(walk.removed)
            assert brute_force.hits(instance.edges, after)
            if after - before:
                assert not brute_force.hits(instance.edges, before & after)
            changes += before != after
    assert changes > 1500


@pytest.mark.slow
def test_the_best_state_of_a_small_graph_is_its_optimum():
    rng = Random(1)
    for instance in random_instances(25, 11):
        walk, costs = walk_on(instance, rng)
        walk.move(500, 3.0)
        assert brute_force.hits(instance.edges, walk.best)
        assert walk.best_cost == sum(costs[v] for v in walk.best)
        recosted = type(instance)(instance.labels, list(map(Exact, costs)), instance.edges)
        assert walk.best_cost == exhaustive.optimum(recosted)


def test_small_costs_keep_their_proportions_beside_huge_ones():
    ten = Exact(10)
    zero, one, three, huge, twice = integer_costs(
        [0 * ten, ten**-30, 3 * ten**-30, ten**30, 2 * ten**30]
    )
    assert (zero, round(three / one, 6), twice / huge) == (0, 3, 2)
    assert huge > 1000 * three
