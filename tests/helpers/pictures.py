"""Runs on graphs that we did not make, and the geometry that tests of pictures need.

`make screens` runs this module, which writes the pictures of the manual.
"""

import io
from functools import cache
from itertools import combinations

import networkx as nx

import tracer
from tests.helpers.traces import ROOT, TRACES, parsed, replayed
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.render.exports.svg import svg
from tracer.replay.queries.moment import Moment

REAL = {
    "les-miserables": nx.les_miserables_graph,
    "karate": nx.karate_club_graph,
    "southern-women": nx.davis_southern_women_graph,
}


@cache
def run(name):
    if name not in REAL:
        return (TRACES / f"{name}.jsonl").read_bytes()
    stream = io.BytesIO()
    tracer.solve(REAL[name](), trace=stream)
    return stream.getvalue()


def when(trace, **fields):
    return [event["seq"] for event in parsed(trace) if fields.items() <= event.items()]


def scene_of(trace, view, seq=-1, room=None):
    replay = replayed(trace)
    return Stage(replay).scene(view, Moment(replay, seq), room or Room())


def crossings(places, edges):
    def side(a, b, c):
        return ((places[c] - places[a]) * (places[b] - places[a]).conjugate()).imag

    return [
        (one, other)
        for one, other in combinations(edges, 2)
        if all(side(*e, f[0]) * side(*e, f[1]) < -1e-9 for e, f in ((one, other), (other, one)))
    ]


if __name__ == "__main__":
    pictures = {
        "cacti": scene_of(run("les-miserables"), "cacti", room=Room(aspect=3.6)),
        "karate": scene_of(run("karate"), "cacti", when(run("karate"), kept=True)[1]),
        "necklace": scene_of(run("collision"), "support", 7),
    }
    for name, scene in pictures.items():
        (ROOT / "docs" / f"{name}.svg").write_text("\n".join(svg(scene)) + "\n", "utf-8")
