from random import Random

import networkx as nx
import pytest

from tests.helpers.pictures import crossings, run, scene_of, when
from tests.helpers.traces import SHARED, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered
from tracer.render.drawing.scene import VIEWS
from tracer.render.drawing.scene_builder import Room, Stage
from tracer.render.exports.svg import svg
from tracer.replay.queries.moment import Moment


def test_a_necklace_has_its_numbers_its_ties_and_top_handles_above():
    trace = run("collision")
    before, after = (scene_of(trace, "support", seq) for seq in (5, 7))
    assert [tag.text for tag in before.tags] == ["special"]
    assert sorted(tag.text for tag in after.tags) == ["special", "tied", "tied"]
    assert (before.notes["b1"], after.notes["b1"]) == ("×1 (12)", "×1 (10)")
    assert (after.notes["t1"], after.notes["t3"]) == ("×0 (10)", "×1 (8)")
    assert all(after.at(f"t{i}").imag < after.at(f"b{i}").imag for i in "123")


def test_a_long_diamond_is_three_abridged_paths_with_its_tight_vertex():
    order = shapes.order_of(edges := shapes.theta(90, 3, Random(1)))
    trace = trace_of(instance := numbered(edges, [9] * 20 + [1] + [9] * (order - 21)))
    scene = scene_of(trace, "support", when(trace, type="y_raised")[0], Room(across=5))
    drawn = nx.MultiGraph(link[:2] for link in scene.links)
    assert sorted(d for _, d in drawn.degree if d != 2) == [3, 3]
    assert scene.looks[instance.labels[20]] == "tight"
    hidden = sum(int(tag.text) for tag in scene.tags if tag.beside)
    assert (hidden > 0, hidden + len(drawn)) == (True, order)
    assert not crossings(scene.ground.places, list(drawn.edges()))


def test_all_of_a_large_h_is_shown_around_the_event():
    trace = run("sparsity-collision")
    scene = scene_of(trace, "support", when(trace, type="collision")[0])
    assert "all of H, here at 30 branch vertices" in scene.caption
    assert "tied" in [tag.text for tag in scene.tags]


def test_a_schematic_does_not_grow_with_its_support():
    trace = trace_of(
        numbered(edges := shapes.necklace(3000, Random(1)), [1] * (max(map(max, edges)) + 1))
    )
    assert len(scene_of(trace, "support", when(trace, type="y_raised")[0]).looks) < 60


@pytest.mark.skipif(not SHARED.exists(), reason="no shared data")
def test_every_view_of_other_peoples_traces_has_only_what_it_can_place():
    for path in sorted((SHARED / "literal").glob("*.jsonl"))[::8]:
        replay = replayed(path.read_bytes())
        stage = Stage(replay)
        for seq in when(path.read_bytes(), type="y_raised")[:2]:
            for view in VIEWS:
                scene = stage.scene(view, Moment(replay, seq), Room(40, excerpt=20))
                assert all(link.u in scene.looks and link.v in scene.looks for link in scene.links)
                assert scene.looks or view == "cacti"
                assert "nan" not in "".join(svg(scene))
