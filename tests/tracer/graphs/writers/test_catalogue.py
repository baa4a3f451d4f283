"""What is written reads back as the same graph, or a notice or a refusal says why not."""

import json
from collections import Counter
from random import Random

import networkx as nx
import pytest

from core.events import Exact
from core.problem import Instance
from tests.helpers.traces import from_edges
from tracer.graphs.read import read_graph
from tracer.graphs.writers.catalogue import OUTPUT_FORMATS

EXTENSIONS = list({id(each): name for name, each in reversed(OUTPUT_FORMATS.items())}.values())
WORDS = [
    *"source target p e 0 1 2 6 007 -1 --> a: a,b #a % [ 'a' \" \\ &amp; < =1+1 é 漢".split(),
    *("New York", "(0, 1)", "", " a", "a\nb", "a\tb", "\x1b", "\x85", "e\u0301", "\u0338"),
]
COSTS = [[1], [0, 7, 10**30], [2, 3], ["1.234", "0.5", 7], ["1/3", 2]]


def random_instance(rng):
    labels = rng.sample(WORDS[: rng.choice([8, len(WORDS)])], rng.randrange(6))
    costs = rng.choices(rng.choice(COSTS), k=len(labels))
    size = rng.randrange(7) if len(labels) > 1 else 0
    edges = [tuple(rng.sample(range(len(labels)), 2)) for _ in range(size)]
    return Instance(labels, list(map(Exact, costs)), edges)


def edges_of(labels, edges):
    return Counter(frozenset((labels[u], labels[v])) for u, v in edges)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_only_what_a_notice_names_is_lost(extension, tmp_path):
    output, path, read = OUTPUT_FORMATS[extension], tmp_path / f"graph{extension}", 0
    for seed in range(60):
        instance = random_instance(Random(seed))
        try:
            output.require_room_for(instance)
        except ValueError:
            assert extension != ".json"
            continue
        data, notices = output.write(instance, extension)
        path.write_bytes(data)
        found, said = read_graph(str(path)).instance, " ".join(notices)
        labels = found.labels if "no labels" in said else instance.labels
        costs = [1] * len(labels) if "costs" in said else instance.costs
        edges = edges_of(labels, instance.edges)
        if "parallel" in said:
            edges = Counter(set(edges))
        assert len(found.labels) == len(instance.labels)
        assert dict(zip(found.labels, found.costs, strict=True)) == dict(
            zip(labels, costs, strict=True)
        )
        assert edges_of(found.labels, found.edges) == edges
        read += 1
    assert read > 30


@pytest.mark.parametrize(
    ("extension", "read"),
    [
        (".graphml", nx.read_graphml),
        (".gexf", nx.read_gexf),
        (".gml", nx.read_gml),
        (".json", lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges")),
        (".cyjs", lambda path: nx.cytoscape_graph(json.loads(path.read_text()))),
    ],
)
@pytest.mark.parametrize("cost", [3, 0.25])
def test_networkx_reads_the_costs_as_numbers(extension, read, cost, tmp_path):
    path = tmp_path / f"graph{extension}"
    path.write_bytes(OUTPUT_FORMATS[extension].write(from_edges("ab ba bc", a=cost), extension)[0])
    graph = read(path)
    assert dict(graph.nodes(data="weight")) == {"a": cost, "b": 1, "c": 1}
    assert graph.number_of_edges("a", "b") == 2


def test_graph6_of_more_than_62_vertices_is_that_of_networkx():
    graph = nx.cycle_graph(70)
    instance = Instance(list(map(str, graph)), [Exact(1)] * 70, list(graph.edges))
    assert OUTPUT_FORMATS[".g6"].write(instance, ".g6")[0] == nx.to_graph6_bytes(graph)


def test_a_table_that_cannot_be_read_back_says_so_and_a_formula_stays_text():
    _, notices = OUTPUT_FORMATS[".csv"].write(from_edges("1-NA"), ".csv")
    assert "will not read back" in notices[0]
    data, notices = OUTPUT_FORMATS[".csv"].write(from_edges("=A1-@b"), ".csv")
    assert (data, notices) == (b'source,target\n" =A1"," @b"\n', [])
