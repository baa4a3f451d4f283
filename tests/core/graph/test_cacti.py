"""The growing forest of cacti, against brute force."""

from random import Random

from core.graph.cacti import CactusForest
from tests.helpers import brute_force
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance


def test_the_forest_of_cacti_refuses_exactly_the_vertices_that_make_a_diamond():
    rng = Random(4)
    for size in [*range(2, 60)] * 3:
        edges = shapes.multigraph(size, rng.randint(size, 2 * size), rng)
        forest = CactusForest(numbered_instance(edges, [1] * size).neighbours())
        outside = set(range(size))
        for v in rng.sample(range(size), size):
            fits = brute_force.hits(edges, outside - {v})
            assert forest.try_add(v) == fits
            if fits:
                outside.remove(v)
