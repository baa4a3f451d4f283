"""The pictures of the two proofs: a support with the answer on it, and a leaf with its cuts."""

from fractions import Fraction

import pytest

from tests.helpers.pictures import named_trace
from tests.helpers.traces import replayed
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.replay.documents.topics import AnswerPicture, ProofPicture
from tracer.replay.documents.tour import tour_of


def drawn(name, picture, limits=None):
    return SceneBuilder(replayed(named_trace(name))).picture(picture, limits or SceneLimits())


def styled(scene, style):
    return {v for v in scene.vertex_styles if scene.vertex_styles[v] == style}


def test_the_final_answer_is_on_the_first_support():
    scene = drawn("worst-blended", AnswerPicture(1))
    assert styled(scene, "removed") == {f"x{i}" for i in range(9)}
    assert scene.vertex_legend()["removed"] == "in the answer"


@pytest.mark.parametrize(
    ("name", "left_side"), [("worst-blended", 9), ("sparsity-collision", Fraction(163, 5))]
)
def test_what_a_small_picture_leaves_out_is_listed_and_still_adds_up(name, left_side):
    scene = drawn(name, AnswerPicture(1), SceneLimits(excerpt=8, chain_width=3))
    (hidden,) = scene.vertex_lists
    shown = sum(map(Fraction, scene.notes.values()))
    assert shown + Fraction(hidden.title.split()[-1]) == left_side


def test_a_leaf_shows_its_decisions_and_its_cuts():
    scene = drawn("improved", ProofPicture(40))
    assert (styled(scene, "removed"), styled(scene, "dropped")) == ({"0"}, {"9"})
    assert (scene.notes["5"], scene.notes["10"]) == ("[2,3]", "[1]")
    one = drawn("improved", ProofPicture(40, cut=1))
    marked = [sorted(link[:2]) for link in one.links for style in link.styles if style == "support"]
    assert sorted(marked) == [["10", "8"], ["10", "9"], ["8", "9"], ["8", "9"]]


def test_a_large_part_is_drawn_around_its_cut():
    scene = drawn("improved", ProofPicture(34), SceneLimits(6, excerpt=6))
    assert {"8", "9", "10"} <= set(scene.vertex_styles)
    assert "6 of 10 nodes" in scene.caption


def test_every_step_of_a_tour_has_something_to_show():
    replay = replayed(named_trace("collision"))
    builder = SceneBuilder(replay)
    scenes = [builder.picture(step.picture, SceneLimits()) for step in tour_of(replay)]
    assert all(scene.vertex_styles for scene in scenes)
    assert scenes[0].edge_legend() == {"witness": "a diamond"}
