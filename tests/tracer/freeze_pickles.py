"""Write the pickles in tests/data/frozen/pickles, and describe results for comparing them.

To freeze a release, run this file with that release's checkout as the current folder and as
PYTHONPATH. It uses only the public API:

    python path/to/freeze_pickles.py path/to/tests/data/frozen/pickles/VERSION

Each NAME.pickle holds one list of results, and expected.json.gz has the `described` values of each
as that release computed them. Never write a release's files again: they stand for what users kept.
"""

import gzip
import io
import json
import pickle
import sys
from fractions import Fraction
from pathlib import Path

import attrs
import networkx as nx

import tracer
from core.events import Exact

FROZEN = Path(__file__).parents[1] / "data" / "frozen"
SNAPSHOT_ATTRIBUTES = (
    "seq iteration inequality coefficients y inserted chosen hitting_set cost lower_bound triples "
    "vertices"
).split()
SNAPSHOT_METHODS = "role residual kept reduced_neighbours".split()


def described(value):
    """Return all that is documented about a result, as JSON values."""
    if isinstance(value, tracer.Snapshot):
        found = {name: getattr(value, name) for name in SNAPSHOT_ATTRIBUTES}
        for name in SNAPSHOT_METHODS:
            found[name] = [getattr(value, name)(v) for v in value.vertices]
        return described(found)
    if isinstance(value, tracer.Replay):
        return [[value.line_number(seq), described(event)] for seq, event in enumerate(value)]
    if isinstance(value, Exception):
        return {"class": type(value).__name__, "text": str(value), **vars(value)}
    if attrs.has(type(value)):
        return {"class": type(value).__name__, **described(attrs.asdict(value, recurse=False))}
    if isinstance(value, dict):
        return {str(key): described(each) for key, each in value.items()}
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, list | tuple):
        return [described(each) for each in value]
    if isinstance(value, Fraction | Exact):
        return str(Exact(value))
    return value


def opened(name):
    """Return a frozen trace as a stream, so that no result holds a path."""
    return io.BytesIO((FROZEN / name).read_bytes())


def reordered(name, *positions):
    """Return a faulty trace: the lines of a frozen one at these positions."""
    lines = opened(name).readlines()
    return io.BytesIO(b"".join(lines[i] for i in positions))


def raised(function, *args, **options):
    try:
        function(*args, **options)
    except ValueError as error:
        return error
    raise AssertionError("nothing was raised")


def results_of_every_release():
    huge, trace = nx.complete_graph(4), io.BytesIO()
    nx.set_node_attributes(huge, Fraction(10**5000, 3), "weight")
    solutions = [tracer.solve(nx.grid_2d_graph(3, 3)), tracer.solve(huge, trace=trace)]
    yield "solutions", solutions
    yield "huge-fractions", [tracer.replay(io.BytesIO(trace.getvalue()))[-1]]
    names = ["v1/mcgee-log.jsonl", "v1/faulty-wrong-load.jsonl", "v1/cut.jsonl.gz"]
    streams = [*map(opened, names), io.BytesIO(b"junk")]
    yield "reports", [tracer.check(stream, audit=True) for stream in streams]
    yield "input-error", [raised(tracer.replay, io.BytesIO(b"junk"))]
    yield "unsupported-error", [raised(tracer.solve, nx.complete_graph(4), algorithm="ten")]
    replays = [tracer.replay(opened(f"v1/{name}.jsonl")) for name in ("collision", "improved")]
    yield "events", [event for replay in replays for event in replay]
    # One trace ends in mid-run, with bonds in its graph. Another repeats and swaps events.
    replays.append(tracer.replay(reordered("v1/collision.jsonl", *range(9))))
    replays.append(tracer.replay(reordered("v1/collision.jsonl", *range(7), 6, 22, *range(7, 24))))
    snapshots = [replay.state_at(seq) for replay in replays for seq in range(len(replay))]
    sparsity = tracer.replay(opened("v1/sparsity-collision.jsonl"))
    yield "snapshots", snapshots + [sparsity.state_at(seq) for seq in range(5, len(sparsity), 12)]


def results_since_0_2():
    yield "gaps", [tracer.check(opened("v2/afresh-gap.jsonl"), audit=True)]
    replays = [tracer.replay(opened(f"v2/{name}.jsonl")) for name in ("tree", "afresh-gap")]
    yield "replays", replays
    yield "version-2-events", [*replays[0], *tracer.replay(opened("v2/minors.jsonl.gz"))]
    yield "version-2-snapshots", [replay.state_at(seq) for replay in replays for seq in (9, -1)]
    clique, large = nx.complete_graph(5), nx.grid_2d_graph(8, 8)
    undecided = {"coefficients": dict.fromkeys(large, 1), "rhs": 14, "y": 1}
    yield (
        "result-reports",
        [
            tracer.check_answer([0, 1, 2], graph=clique),
            tracer.check_answer([0], graph=clique),
            tracer.check_certificate({"inequalities": [undecided]}, graph=large),
        ],
    )


def freeze(folder):
    results = dict(results_of_every_release())
    if hasattr(tracer, "check_certificate"):
        results.update(results_since_0_2())
    folder.mkdir(parents=True)
    for name, values in results.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(values))
    expected = json.dumps(described(results)).encode()
    (folder / "expected.json.gz").write_bytes(gzip.compress(expected, mtime=0))


if __name__ == "__main__":
    freeze(Path(sys.argv[1]))
