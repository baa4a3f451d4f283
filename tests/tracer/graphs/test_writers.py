"""A file is read as the graph that was saved, or refused with the option that then reads it."""

from collections import Counter
from random import Random

import pytest

import tracer
from tests.helpers.graph_files import keywords, pairs
from tests.helpers.graph_writers import WRITERS
from tracer.graphs.questions import QuestionError


def is_read(found, graph):
    costs = {str(v): cost for v, cost in graph.nodes(data="weight", default=1)}
    expected = costs, pairs(map(str, edge) for edge in graph.edges())
    return (dict(found.nodes(data="weight")), pairs(found.edges())) == expected


def outcome(path, graph):
    """Return "read", "asked" (an offer reads it, and none fails), "misread" or "refused"."""
    try:
        return "read" if is_read(tracer.read_graph(path), graph) else "misread"
    except QuestionError as error:
        graphs = [tracer.read_graph(path, **keywords(offer)) for offer in error.offers]
        return "asked" if any(is_read(found, graph) for found in graphs) else "refused"


def write_and_read(writer, seed, folder):
    rng = Random(seed)
    path = folder / f"graph{rng.choice(['', '.txt'])}"
    return path, outcome(path, writer(rng, path))


@pytest.mark.slow
@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.__name__)
def test_what_a_real_writer_saves(writer, tmp_path):
    results = Counter()
    for seed in range(30 if writer.__name__.endswith(("workbook", "archive")) else 100):
        path, result = write_and_read(writer, seed, tmp_path)
        assert result in ("read", "asked"), (seed, path.read_bytes()[:400])
        results[result] += 1
    assert results["read"] >= 4 * results["asked"]
