"""The schematic of a support graph."""

from random import Random

import networkx as nx
import pytest

from tests.helpers.pictures import crossings, named_trace, scene_of, seqs_where
from tests.helpers.traces import SHARED, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.render.drawing.scene import VIEWS
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.svg import svg
from tracer.replay.queries.moment import Moment


def test_a_necklace_has_its_numbers_its_ties_and_top_handles_above():
    trace = named_trace("collision")
    before, after = (scene_of(trace, "support", seq) for seq in (5, 7))
    assert [each.text for each in before.annotations] == ["special"]
    assert sorted(each.text for each in after.annotations) == ["special", "tied", "tied"]
    assert (before.notes["b1"], after.notes["b1"]) == ("×1 (12)", "×1 (10)")
    assert (after.notes["t1"], after.notes["t3"]) == ("×0 (10)", "×1 (8)")
    assert all(after.position(f"t{i}").imag < after.position(f"b{i}").imag for i in "123")


def test_a_long_diamond_is_three_abridged_paths_with_its_tight_vertex():
    edges = shapes.theta(90, 3, Random(1))
    order = shapes.order_of(edges)
    instance = numbered_instance(edges, [9] * 20 + [1] + [9] * (order - 21))
    trace = trace_of(instance)
    scene = scene_of(
        trace, "support", seqs_where(trace, type="y_raised")[0], SceneLimits(chain_width=5)
    )
    drawn = nx.MultiGraph(link[:2] for link in scene.links)
    assert sorted(d for _, d in drawn.degree if d != 2) == [3, 3]
    assert scene.vertex_styles[instance.labels[20]] == "tight"
    hidden = sum(int(each.text) for each in scene.annotations if each.beside)
    assert hidden > 0
    assert hidden + len(drawn) == order
    assert not crossings(scene.layout.positions, list(drawn.edges()))


def test_all_of_a_large_h_is_shown_around_the_event():
    trace = named_trace("sparsity-collision")
    scene = scene_of(trace, "support", seqs_where(trace, type="collision")[0])
    assert "all that is left, here at 30 branch vertices" in scene.caption
    assert "tied" in [each.text for each in scene.annotations]


def test_a_schematic_does_not_grow_with_its_support():
    edges = shapes.necklace(3000, Random(1))
    trace = trace_of(numbered_instance(edges, [1] * (max(map(max, edges)) + 1)))
    assert len(scene_of(trace, "support", seqs_where(trace, type="y_raised")[0]).vertex_styles) < 60


@pytest.mark.slow
@pytest.mark.skipif(not SHARED.exists(), reason="no shared data")
def test_every_view_of_other_peoples_traces_draws_only_edges_between_drawn_vertices():
    for path in sorted((SHARED / "literal").glob("*.jsonl"))[::8]:
        replay = replayed(path.read_bytes())
        builder = SceneBuilder(replay)
        for seq in seqs_where(path.read_bytes(), type="y_raised")[:2]:
            for view in VIEWS:
                scene = builder.scene(view, Moment(replay, seq), SceneLimits(40, excerpt=20))
                assert all(
                    link.u in scene.vertex_styles and link.v in scene.vertex_styles
                    for link in scene.links
                )
                assert scene.vertex_styles or view == "cacti"
                assert "nan" not in "".join(svg(scene))
