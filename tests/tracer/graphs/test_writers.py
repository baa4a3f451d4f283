"""A file is read as the graph that was saved, or refused with the option that then reads it."""

import re
from collections import Counter
from random import Random

import pytest

import tracer
from tests.helpers.graph_files import pairs
from tests.helpers.graph_writers import WRITERS

ANSWERS = {"yes": True, "no": False}


def options_in(message):
    """Yield each set of flags that an error suggests, as keywords of `read_graph`."""
    for offer in re.findall(r"(?:[Pp]ass|or) ((?:--[a-z-]+ [^ .]+ ?)+)", message):
        words = [word.strip("'") for word in offer.split()]
        flags = zip(words[::2], words[1::2], strict=True)
        yield {flag[2:].replace("-", "_"): ANSWERS.get(value, value) for flag, value in flags}


def outcome(path, graph, options):
    """Return "read", "asked" (a suggested option reads it), "misread" or "refused: CAUSE"."""
    try:
        found = tracer.read_graph(path, **options)
    except tracer.InputError as error:
        offers = [each for each in options_in(error.cause) if each.keys() - options.keys()]
        helped = any(outcome(path, graph, options | each) in ("read", "asked") for each in offers)
        return "asked" if helped else f"refused: {error.cause}"
    expected = set(map(str, graph)), pairs(map(str, edge) for edge in graph.edges())
    return "read" if (set(found), pairs(found.edges())) == expected else "misread"


def write_and_read(writer, seed, folder):
    rng = Random(seed)
    path = folder / f"graph{rng.choice(['', '.txt'])}"
    return path, outcome(path, writer(rng, path), {})


@pytest.mark.slow
@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.__name__)
def test_what_a_real_writer_saves(writer, tmp_path):
    results = Counter()
    for seed in range(30 if writer.__name__ in ("workbook", "archive") else 100):
        path, result = write_and_read(writer, seed, tmp_path)
        assert result in ("read", "asked"), (seed, path.read_bytes()[:400])
        results[result] += 1
    assert results["read"] >= 4 * results["asked"]
