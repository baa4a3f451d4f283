from itertools import combinations
from random import Random

import networkx as nx
import pytest

from tests.helpers import brute_force
from tests.helpers.pictures import REAL, crossings, run, scene_of, when
from tests.helpers.traces import parsed, replayed, seeded, trace_of
from tracer.render.drawing.outerplanar import cactus_layout
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.replay.queries.moment import Moment


def random_cacti(rng):
    graph = nx.empty_graph(rng.randint(1, 3))
    for _ in range(rng.randint(1, 25)):
        at = rng.choice([0, len(graph) - 1, rng.randrange(len(graph))])
        nx.add_cycle(graph, [at, *range(len(graph), len(graph) + rng.choice([1, 1, 2, 3, 9]))])
    return graph


def test_cacti_are_drawn_without_crossings_and_with_room_between_vertices():
    for seed in range(60):
        graph = random_cacti(Random(seed))
        places = cactus_layout({v: dict.fromkeys(graph[v], 1) for v in graph})
        assert not crossings(places, graph.edges)
        assert min(abs(a - b) for a, b in combinations(places.values(), 2)) > 0.7


def test_the_test_of_crossings_finds_one():
    assert crossings({1: 0, 2: 1 + 1j, 3: 1j, 4: 1}, [(1, 2), (3, 4)])


@pytest.mark.parametrize("name", REAL)
def test_the_answer_is_set_apart_and_each_cycle_is_a_face(name):
    scene, answer = scene_of(run(name), "cacti"), parsed(run(name))[-1]["hitting_set"]
    rest = nx.relabel_nodes(REAL[name](), str)
    rest.remove_nodes_from(answer)
    assert (set(scene.looks), set(scene.shelves[0].looks)) == (set(rest), set(answer))
    assert sorted(len(f.outline) for f in scene.faces) == sorted(map(len, nx.cycle_basis(rest)))
    bridges = {frozenset(link[:2]) for link in scene.links if link.strokes == ("bridge",)}
    assert bridges == set(map(frozenset, nx.bridges(rest)))
    assert not crossings(scene.ground.places, rest.edges)


def test_the_cacti_grow_in_place_and_a_kept_vertex_shows_its_diamond():
    for trace in (run("karate"), *map(trace_of, seeded(15, 30))):
        replay, before = replayed(trace), {}
        stage, events = Stage(replay), parsed(trace)
        for seq in when(trace, type="reverse_delete"):
            scene, v = stage.scene("cacti", Moment(replay, seq), Room()), events[seq]["vertex"]
            now = {w: scene.at(w) for w in scene.looks if w not in scene.visitors}
            assert before.items() <= now.items()
            assert (v in now) != events[seq]["kept"]
            edges = [link[:2] for link in scene.links for s in link.strokes if s == "witness"]
            if events[seq]["kept"]:
                diamond = brute_force.multigraph({w for edge in edges for w in edge}, edges)
                assert (v in diamond, nx.is_biconnected(diamond)) == (True, True)
                assert diamond.size() == len(diamond) + 1
            else:
                assert not edges
            before = now


def test_an_excerpt_prefers_cycles_and_says_that_it_is_one():
    scene = scene_of(run("les-miserables"), "cacti", room=Room(12, excerpt=12))
    assert (len(scene.looks) <= 12, len(scene.faces) > 0) == (True, True)
    assert "of 77 vertices" in scene.caption
    assert not scene.ground.whole
