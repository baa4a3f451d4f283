"""Traces of well-known graphs, and the geometry that tests of pictures need.

`make screens` runs this module, which writes the pictures of the manual.
"""

import io
from functools import cache
from itertools import combinations

import networkx as nx

import tracer
from tests.helpers.traces import ROOT, TRACES, parsed, replayed
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.svg import svg
from tracer.replay.queries.moment import Moment

REAL_GRAPHS = {
    "les-miserables": nx.les_miserables_graph,
    "karate": nx.karate_club_graph,
    "southern-women": nx.davis_southern_women_graph,
}


@cache
def named_trace(name):
    """Return the trace of one of the real graphs, or an example from traces/."""
    if name not in REAL_GRAPHS:
        return (TRACES / f"{name}.jsonl").read_bytes()
    stream = io.BytesIO()
    tracer.solve(REAL_GRAPHS[name](), trace=stream)
    return stream.getvalue()


def seqs_where(trace, **fields):
    """Return the numbers of the events that have these values in these fields."""
    return [event["seq"] for event in parsed(trace) if fields.items() <= event.items()]


def scene_of(trace, view, seq=-1, limits=None):
    """Return the scene of one view at one event, by default of the whole graph at the end."""
    replay = replayed(trace)
    return SceneBuilder(replay).scene(view, Moment(replay, seq), limits or SceneLimits())


def crossings(positions, edges):
    """Return the pairs of straight edges that cross."""

    def side(a, b, c):
        return ((positions[c] - positions[a]) * (positions[b] - positions[a]).conjugate()).imag

    return [
        (one, other)
        for one, other in combinations(edges, 2)
        if all(side(*e, f[0]) * side(*e, f[1]) < -1e-9 for e, f in ((one, other), (other, one)))
    ]


if __name__ == "__main__":
    pictures = {
        "cacti": scene_of(named_trace("les-miserables"), "cacti", limits=SceneLimits(aspect=3.6)),
        "karate": scene_of(
            named_trace("karate"), "cacti", seqs_where(named_trace("karate"), kept=True)[1]
        ),
        "necklace": scene_of(named_trace("collision"), "support", 7),
    }
    for name, scene in pictures.items():
        (ROOT / "docs" / f"{name}.svg").write_text("\n".join(svg(scene)) + "\n", "utf-8")
