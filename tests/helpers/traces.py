"""Helpers that make instances, record their traces, and check a trace that a test has edited."""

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
from tracer.generate.mixed import random_instance
from tracer.graphs.read import read_graph
from tracer.run.recording import record

ROOT = Path(__file__).parents[2]
TRACES = ROOT / "traces"
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def _restore_default_signals():
    for each in (signal.SIGINT, signal.SIGHUP):
        signal.signal(each, signal.SIG_DFL)


IN_THE_FOREGROUND = {"start_new_session": True, "preexec_fn": _restore_default_signals}
"""Options for Popen with which the child obeys SIGINT and SIGHUP. It would ignore them if the
tests were started in the background."""


def load(name):
    """Return the instance with this name from tests/data/cases, or else from traces/."""
    folder = DATA / "cases" if (DATA / "cases" / f"{name}.edges").exists() else TRACES
    weights = folder / f"{name}.weights"
    edges = str(folder / f"{name}.edges")
    return read_graph(edges, str(weights) if weights.exists() else None, "keep").instance


def from_edges(edges, **costs):
    """Return the instance with edges such as "ab bc" or "v1-v2". Costs not given are 1."""
    pairs = [word.split("-") if "-" in word else word for word in edges.split()]
    labels = list(dict.fromkeys(v for pair in pairs for v in pair))
    numbered = [(labels.index(u), labels.index(v)) for u, v in pairs]
    return Instance(labels, [Exact(costs.get(v, 1)) for v in labels], numbered)


def unit_costs(instance):
    """Return a copy of the instance in which every vertex costs 1."""
    return evolve(instance, costs=[Exact(1)] * len(instance.labels))


def labelled_edges(instance):
    """Return the edges as pairs of labels."""
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges]


def random_instances(count, most):
    """Yield `count` random instances with at most `most` vertices, the same on every call."""
    return (random_instance(Random(seed), most) for seed in range(count))


def trace_of(instance, algorithm="nine", shaving=None):
    """Run the solver, and return its trace as bytes."""
    stream = io.BytesIO()
    record(instance, stream, algorithm, shaving)
    return stream.getvalue()


def parsed(data):
    """Return the events of a trace as a list of dicts."""
    return [json.loads(line) for line in data.splitlines()]


def events_of(instance, algorithm="nine", shaving=None):
    """Run the solver, and return its events as a list of dicts."""
    return parsed(trace_of(instance, algorithm, shaving))


def dumped(events):
    """Return a list of dicts as the bytes of a trace, with `seq` renumbered."""
    return b"".join(_line({**event, "seq": seq}) for seq, event in enumerate(events))


def _line(event):
    """Encode with orjson, for speed, unless it refuses or changes a value such as NaN."""
    with suppress(TypeError):
        if orjson.loads(line := orjson.dumps(event)) == event:
            return line + b"\n"
    return json.dumps(event).encode() + b"\n"


def checked(trace, **options):
    """Return the checker's report on a trace, given as bytes or as a list of dicts."""
    return tracer.check(io.BytesIO(trace if isinstance(trace, bytes) else dumped(trace)), **options)


def replayed(trace):
    """Return the Replay of a trace, given as bytes or as a list of dicts."""
    return tracer.replay(io.BytesIO(trace if isinstance(trace, bytes) else dumped(trace)))


def of_type(events, name):
    """Return the events whose "type" is `name`."""
    return [event for event in events if event["type"] == name]
