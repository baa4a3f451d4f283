"""The generated shapes have the structure that their names promise."""

from random import Random

import networkx as nx
import pytest

from tracer.generate import shapes


@pytest.mark.parametrize("girth", shapes.CAGE_GIRTHS)
def test_cages_and_their_lifts_are_cubic_and_have_their_girth(girth):
    cage = shapes.cage(girth)
    lift = nx.Graph(shapes.lift(cage, 3, Random(0)))
    assert nx.girth(nx.Graph(cage)) == girth <= nx.girth(lift)
    assert {degree for _, degree in lift.degree} == {3}


def test_a_necklace_is_one_block():
    assert nx.is_biconnected(nx.Graph(shapes.necklace(60, Random(0))))


def test_a_theta_has_its_size_and_its_paths():
    graph = nx.MultiGraph(shapes.theta(20, 4, Random(0)))
    assert sorted(degree for _, degree in graph.degree) == [2] * 18 + [4, 4]
