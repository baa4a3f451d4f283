from random import Random

import pytest

from tracer.generate import shapes, skeletons


@pytest.mark.parametrize(
    ("edges", "size"),
    [([(0, 1)] * 3, 3), (shapes.cage(3), 5), (shapes.cage(5), 8), (shapes.cage(6), 9)],
)
def test_the_smallest_diamond_of_known_graphs(edges, size):
    assert skeletons.smallest_diamond(edges) == size


def test_a_double_edge_makes_a_small_diamond_on_a_cycle_of_eight_but_not_of_ten():
    for edges, size in (
        (skeletons.truncated_bipartite(3, Random(0)), 9),
        (skeletons.truncated_petersen(Random(0)), 10),
    ):
        assert skeletons.smallest_diamond(edges) == 10
        assert skeletons.smallest_diamond([*edges, edges[0]]) == size
