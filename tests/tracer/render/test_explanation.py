"""`tracer.explain`, as text and as the HTML of a notebook."""

import pickle

import networkx as nx
import pytest

import tracer
from tests.helpers.traces import TRACES

IMPROVED = TRACES / "improved.jsonl"


@pytest.mark.parametrize(
    ("subject", "title", "pictures"),
    [
        ({}, "optimal: no answer costs less than 15", 0),
        ({"inequality": 2}, "Inequality 2 has the ratio 4", 1),
        ({"part": 1}, "Part 1: its leaves", 1),
        ({"leaf": 3}, "Part 1, leaf 3", 1),
    ],
)
def test_each_subject_is_text_and_html(subject, title, pictures):
    explanation = tracer.explain(IMPROVED, **subject)
    html = explanation._repr_html_()
    assert title in str(explanation)
    assert title in html
    assert "\0" not in html + str(explanation)
    assert html.count("<figure>") == pictures
    assert "href" not in html
    assert repr(pickle.loads(pickle.dumps(explanation))) == repr(explanation)


def test_a_solution_needs_no_file():
    assert repr(tracer.explain(tracer.solve(nx.petersen_graph()))).endswith("is verified.")


def test_nothing_is_verified_without_the_checker():
    unchecked = tracer.explain(IMPROVED, check=False)
    faulty = tracer.explain(TRACES / "faulty-wrong-load.jsonl")
    for explanation, verdict in ((unchecked, "unchecked"), (faulty, "violated")):
        assert repr(explanation).endswith(f"The trace is {verdict}.")
        assert f" {verdict}</b>" in explanation._repr_html_()
        assert "verified" not in explanation._repr_html_().partition("</style>")[2]


@pytest.mark.parametrize(
    ("trace", "subject", "message"),
    [
        (IMPROVED, {"inequality": 0}, "no inequality 0: the trace has 4"),
        (IMPROVED, {"part": 2}, "no part 2"),
        (IMPROVED, {"leaf": "1"}, "no leaf '1': part 1 has 3 leaves"),
        (IMPROVED, {"inequality": 1, "leaf": 1}, "belongs to no part"),
        (TRACES / "k4.jsonl", {"part": 1}, "no parts or leaves"),
    ],
)
def test_a_subject_that_the_trace_lacks_is_an_error(trace, subject, message):
    with pytest.raises(ValueError, match=message):
        tracer.explain(trace, **subject)
