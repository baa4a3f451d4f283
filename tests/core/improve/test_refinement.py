"""Costs that lie far apart take branch and cut no more steps than ordinary ones."""

from random import Random

import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers.deterministic_improvement import improved_trace
from tests.helpers.traces import DATA, checked
from tracer.graphs.read import read_graph

TEN = Exact(10)
COSTS = {
    "two tiers": lambda dear, rng: TEN**30 if dear else TEN**-30,
    "unequal in each tier": lambda dear, rng: rng.randint(1, 9) * TEN ** (30 if dear else -30),
    "no tiers": lambda dear, rng: rng.randint(1, 9) * TEN ** rng.randint(-30, 30),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", COSTS)
def test_the_optimum_is_proved_within_a_few_hundred_steps(name):
    files = (str(DATA / f"dear-vertices.{extension}") for extension in ("edges", "weights"))
    instance, rng = read_graph(*files, "keep").instance, Random(0)
    costs = [COSTS[name](cost > 1, rng) for cost in instance.costs]
    report = checked(improved_trace(evolve(instance, costs=costs), steps=300))
    assert (report.verdict, report.lower_bound) == ("verified", report.cost)
