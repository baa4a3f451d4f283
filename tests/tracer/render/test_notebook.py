"""The HTML that a notebook displays for each kind of result."""

import copy
import pickle
from random import Random

import networkx as nx
import pytest

import tracer
from tests.helpers.pictures import named_trace
from tests.helpers.traces import checked, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance


def test_a_solution_is_a_table_and_the_cacti():
    solution = tracer.solve(nx.karate_club_graph())
    page = solution._repr_html_()
    assert f"{len(solution.hitting_set)} of 34 vertices removed" in page
    assert "<svg" in page
    assert "lower bound" in page
    assert "optimal" not in page
    for other in (copy.deepcopy(solution), pickle.loads(pickle.dumps(solution))):
        assert other == solution
        assert "lower bound" in other._repr_html_()


def test_only_a_verified_report_says_optimal():
    good = named_trace("improved")
    assert "optimal, proved" in checked(good)._repr_html_()
    for trace in (good.replace(b'"kept":true', b'"kept":false', 1), good[:-5]):
        assert "optimal, proved" not in checked(trace)._repr_html_()
    assert "claimed 8/5" in checked(named_trace("faulty-wrong-load"))._repr_html_()


def test_a_snapshot_shows_its_event():
    replay = replayed(named_trace("collision"))
    assert "A collision" in replay.state_at(7)._repr_html_()
    assert "in the cacti" in replay.state_at(-1)._repr_html_()


@pytest.mark.slow
def test_a_large_graph_is_shown_as_an_excerpt():
    edges = shapes.regular(3000, 3, Random(1))
    state = replayed(trace_of(numbered_instance(edges, [1] * 3000))).state_at(500)
    for result in (tracer.solve(nx.Graph(edges)), state):
        page = result._repr_html_()
        assert "of 3,000 vertices" in page
        assert len(page) < 200_000
