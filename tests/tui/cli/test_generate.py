"""`diamonds generate`, and the expanders that it can write."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from tests.helpers.graph_files import pairs, read
from tracer.generate.expanders import lps
from tracer.generate.recipes import FAMILIES


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_seeded_and_reads_back_from_every_output(diamonds, family):
    command = ["generate", family, "--size", 60, "--p", 3, "--q", 5, "--costs", "2..9"]
    written = json.loads(diamonds(*command, "-o", "g.edges", "--json").out)
    files = read(Path("g.edges").read_text(), weights=Path("g.weights").read_text())
    assert (len(files.costs), files.edges.total()) == (written["vertices"], written["edges"])
    assert set(files.costs.values()) <= set(range(2, 10))
    assert read(diamonds(*command, "--json").out)[:2] == files[:2]
    piped = read(diamonds(*command).out)
    assert (
        pairs((str(int(u) - 1), str(int(v) - 1)) for u, v in piped.edges.elements()) == files.edges
    )
    assert diamonds(*command, "--seed", 1).out != diamonds(*command).out


@pytest.mark.parametrize(
    ("p", "q", "order", "girth"), [(3, 5, 120, 6), (3, 11, 660, 9), (5, 7, 336, 6)]
)
def test_the_expanders_are_ramanujan(p, q, order, girth):
    graph = nx.Graph(lps(p, q))
    assert (len(graph), {d for _, d in graph.degree}, nx.girth(graph)) == (order, {p + 1}, girth)
    spectrum = abs(np.linalg.eigvalsh(nx.to_numpy_array(graph)))
    assert spectrum[spectrum < p + 0.99].max() <= 2 * p**0.5


@pytest.mark.parametrize(
    "args",
    [
        ["lps", "--q", 15],
        ["cage", "--girth", 9],
        ["grid", "--size", 10**12],
        ["grid", "-o", "g.gml"],
        ["regular", "--degree", 0],
        ["grid", "--costs", "3.."],
    ],
)
def test_what_cannot_be_generated(diamonds, args):
    status, out, err = diamonds("generate", *args)
    assert (status, out, "error" in err) == (2, "", True)
