"""Traces for tests: recorded, edited as JSON, and checked."""

import io
import json
import os
import signal
from contextlib import suppress
from pathlib import Path
from random import Random

import orjson
import pytest
from attrs import evolve

import tracer
from core.events import Exact
from core.problem import Instance
from tracer.generate.mixed import mixed
from tracer.graphs.read import read_graph
from tracer.run.recording import record

ROOT = Path(__file__).parents[2]
TRACES = ROOT / "traces"
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def _listen_to_signals():
    for each in (signal.SIGINT, signal.SIGHUP):
        signal.signal(each, signal.SIG_DFL)


IN_THE_FOREGROUND = {"start_new_session": True, "preexec_fn": _listen_to_signals}
"""For Popen. If the tests run in the background, their children would ignore these signals."""


def load(name):
    """A graph of tests/data/cases or of traces/."""
    folder = DATA / "cases" if (DATA / "cases" / f"{name}.edges").exists() else TRACES
    weights = folder / f"{name}.weights"
    edges = str(folder / f"{name}.edges")
    return read_graph(edges, str(weights) if weights.exists() else None, "keep").instance


def spelled(edges, **costs):
    """An instance from a text such as "ab bc ca". Costs are 1 unless they are given."""
    pairs = [word.split("-") if "-" in word else word for word in edges.split()]
    labels = list(dict.fromkeys(v for pair in pairs for v in pair))
    numbered = [(labels.index(u), labels.index(v)) for u, v in pairs]
    return Instance(labels, [Exact(costs.get(v, 1)) for v in labels], numbered)


def unit_costs(instance):
    return evolve(instance, costs=[Exact(1)] * len(instance.labels))


def labelled_edges(instance):
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges]


def seeded(count, most):
    return (mixed(Random(seed), most) for seed in range(count))


def trace_of(instance, algorithm="nine", shaving=None):
    stream = io.BytesIO()
    record(instance, stream, algorithm, shaving)
    return stream.getvalue()


def parsed(data):
    return [json.loads(line) for line in data.splitlines()]


def events_of(instance, algorithm="nine", shaving=None):
    return parsed(trace_of(instance, algorithm, shaving))


def dumped(events):
    """The events as a trace, with `seq` renumbered."""
    return b"".join(_line({**event, "seq": seq}) for seq, event in enumerate(events))


def _line(event):
    """orjson is quicker, but refuses some values, and writes null for a float that is none."""
    with suppress(TypeError):
        if orjson.loads(line := orjson.dumps(event)) == event:
            return line + b"\n"
    return json.dumps(event).encode() + b"\n"


def checked(trace, **options):
    return tracer.check(io.BytesIO(trace if isinstance(trace, bytes) else dumped(trace)), **options)


def replayed(trace):
    return tracer.replay(io.BytesIO(trace if isinstance(trace, bytes) else dumped(trace)))


def of_type(events, name):
    return [event for event in events if event["type"] == name]
