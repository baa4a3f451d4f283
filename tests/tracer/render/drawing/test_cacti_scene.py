"""The scene of the cacti."""

import networkx as nx
import pytest

from tests.helpers import brute_force
from tests.helpers.pictures import REAL_GRAPHS, crossings, named_trace, scene_of, seqs_where
from tests.helpers.traces import from_edges, parsed, random_instances, replayed, trace_of
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.replay.queries.moment import Moment


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_the_answer_is_listed_below_and_each_cycle_is_a_face(name):
    scene, answer = (
        scene_of(named_trace(name), "cacti"),
        parsed(named_trace(name))[-1]["hitting_set"],
    )
    rest = nx.relabel_nodes(REAL_GRAPHS[name](), str)
    rest.remove_nodes_from(answer)
    assert (set(scene.vertex_styles), set(scene.vertex_lists[0].styles)) == (set(rest), set(answer))
    assert sorted(len(f.outline) for f in scene.faces) == sorted(map(len, nx.cycle_basis(rest)))
    bridges = {frozenset(link[:2]) for link in scene.links if link.styles == ("bridge",)}
    assert bridges == set(map(frozenset, nx.bridges(rest)))
    assert not crossings(scene.layout.positions, rest.edges)


@pytest.mark.slow
def test_the_cacti_grow_in_place_and_a_kept_vertex_shows_its_diamond():
    for trace in (named_trace("karate"), *map(trace_of, random_instances(15, 30))):
        replay, before = replayed(trace), {}
        builder, events = SceneBuilder(replay), parsed(trace)
        for seq in seqs_where(trace, type="reverse_delete"):
            scene, v = (
                builder.scene("cacti", Moment(replay, seq), SceneLimits()),
                events[seq]["vertex"],
            )
            now = {
                w: scene.position(w) for w in scene.vertex_styles if w not in scene.extra_positions
            }
            assert before.items() <= now.items()
            assert (v in now) != events[seq]["kept"]
            edges = [link[:2] for link in scene.links for s in link.styles if s == "witness"]
            if events[seq]["kept"]:
                diamond = brute_force.multigraph({w for edge in edges for w in edge}, edges)
                assert v in diamond
                assert nx.is_biconnected(diamond)
                assert diamond.size() == len(diamond) + 1
            else:
                assert not edges
            before = now


def test_an_excerpt_prefers_cycles_and_says_that_it_is_one():
    scene = scene_of(named_trace("les-miserables"), "cacti", limits=SceneLimits(12, excerpt=12))
    assert len(scene.vertex_styles) <= 12
    assert len(scene.faces) > 0
    assert "of 77 vertices" in scene.caption
    assert not scene.layout.whole


def test_an_excerpt_finds_the_cycles_even_if_they_are_far_from_the_event():
    path = " ".join(f"v{i}-v{i + 1}" for i in range(600))
    trace = trace_of(from_edges(f"{path} v600-v598"))
    scene = scene_of(trace, "cacti", limits=SceneLimits(20, excerpt=20))
    assert len(scene.faces) == 1


def test_one_cycle_near_the_event_does_not_hide_the_others():
    path = " ".join(f"v{i}-v{i + 1}" for i in range(900))
    triangles = " ".join(f"v{i}-v{i + 2}" for i in range(300, 900, 100))
    replay = replayed(trace_of(from_edges(f"{path} v0-v60 {triangles}")))
    moment = Moment(replay, -1, budget=1000)
    scene = SceneBuilder(replay).scene("cacti", moment, SceneLimits(30, excerpt=30))
    assert [len(face.outline) for face in scene.faces] == [3] * 6
    assert len(scene.vertex_styles) <= 30
    assert scene.remark == "Drawn: 6 of 7 cycles."


@pytest.mark.parametrize(
    ("chord", "remark"),
    [("", "No cycle remains."), ("v0-v99", "1 cycle not drawn: the shortest has 100 vertices.")],
)
def test_an_excerpt_without_a_cycle_says_why(chord, remark):
    path = " ".join(f"v{i}-v{i + 1}" for i in range(99))
    trace = trace_of(from_edges(f"{path} {chord}"))
    assert scene_of(trace, "cacti", limits=SceneLimits(20, excerpt=20)).remark == remark
