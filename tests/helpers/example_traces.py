"""The traces in traces/ and their schema. `make traces` runs this module."""

import io
import json
from fractions import Fraction

import networkx as nx

import tracer
from tests.helpers import planted_bugs
from tests.helpers.deterministic_improvement import branched_trace
from tests.helpers.traces import ROOT, TRACES, load, trace_of
from tracer.examples import nine
from tracer.log.schema import schema

SCHEMA = ROOT / "docs" / "trace.schema.json"
IMPROVED = TRACES / "improved.jsonl"
"""Its cuts depend on the release of HiGHS, so no test asks for the same bytes."""

SOUND = {
    "bridged": ("bridged", "nine"),
    "collision": ("collision", "nine"),
    "four-parallel": ("four-parallel", "nine"),
    "k4": ("k4", "nine"),
    "mcgee": ("mcgee", "nine"),
    "mcgee-log": ("mcgee", "log"),
    "mcgee-unweighted": ("mcgee", "unweighted"),
    "modified": ("modified", "nine"),
    "sparsity-collision": ("sparsity-collision", "nine"),
    "worst-blended": ("worst-blended", "nine"),
    "worst-sparsity": ("worst-sparsity", "nine"),
}
FAULTY = {
    "faulty-collisions-ignored": ("collision", planted_bugs.collisions_ignored),
    "faulty-wrong-load": ("loaded", planted_bugs.wrong_load),
}


class _PetersenWriter(tracer.Writer):
    """Ends a run on the Petersen graph with the toll cut of docs/tolls.md."""

    def start(self, graph, algorithm):
        self.graph = graph
        super().start(graph, algorithm, version=3)

    def run_finished(self, hitting_set, cost, _):
        self.part_opened([v] for v in self.graph)
        levels, tolls = dict.fromkeys(self.graph, 5), dict.fromkeys(self.graph.edges, 1)
        coefficients = dict.fromkeys(self.graph, 3 * 4 - 5)
        self.cut_added("toll", coefficients, 10, Fraction(1, 7), levels=levels, tolls=tolls)
        self.leaf_closed(2)
        self.bound_improved(2)
        super().run_finished(hitting_set, cost, 2)


def petersen_trace():
    """Our solver looks for toll cuts only in larger graphs, so this one is written by `Writer`."""
    stream = io.BytesIO()
    with _PetersenWriter(stream) as trace:
        nine.solve(nx.relabel_nodes(nx.petersen_graph(), dict(enumerate("abcdefghij"))), trace)
    return stream.getvalue()


def examples():
    yield TRACES / "petersen-tolls.jsonl", petersen_trace()
    for name, (graph, algorithm) in SOUND.items():
        yield TRACES / f"{name}.jsonl", trace_of(load(graph), algorithm)
    for name, (graph, fault) in FAULTY.items():
        with fault():
            data = trace_of(load(graph))
        yield TRACES / f"{name}.jsonl", data


def schema_text():
    return json.dumps(schema(), indent=2) + "\n"


if __name__ == "__main__":
    for path, data in examples():
        path.write_bytes(data)
    IMPROVED.write_bytes(branched_trace(load("improved")))
    SCHEMA.write_text(schema_text())
