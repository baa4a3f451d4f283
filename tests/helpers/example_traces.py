"""The traces in traces/ and their schema. `make traces` runs this module."""

import json

from tests.helpers import planted_bugs
from tests.helpers.deterministic_improvement import branched_trace
from tests.helpers.traces import ROOT, TRACES, load, trace_of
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


def examples():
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
