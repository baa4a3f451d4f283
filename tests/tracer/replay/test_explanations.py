"""Every event gets a sentence."""

import pytest
from attrs import evolve

import tracer
from tests.helpers.traces import DATA, TRACES
from tracer.replay.explanations.improvement import improvement_story
from tracer.replay.explanations.marks import plain
from tracer.replay.explanations.story import story
from tracer.replay.explanations.summary import summary

FROZEN = DATA / "frozen"


@pytest.mark.parametrize("name", ["v1/improved", "v1/collision", "v2/tree", "v2/afresh-gap"])
def test_every_event_has_a_summary_and_a_story(name):
    replay = tracer.replay(FROZEN / f"{name}.jsonl")
    for seq in range(len(replay)):
        assert summary(replay.recorded(seq))
        assert story(replay, seq).endswith(".")


def test_a_cut_of_an_unknown_kind_is_explained():
    replay = tracer.replay(FROZEN / "v1" / "improved.jsonl")
    seq = next(event.seq for event in replay if event.type == "cut_added")
    cut = evolve(replay.recorded(seq), kind="wheel", k=None)
    assert plain(summary(cut)).startswith("wheel cut on ")
    told = plain(improvement_story(replay, seq, cut))
    assert "meet the conditions of the wheel inequality, so the coefficients" in told
    assert f"sum to at least {cut.rhs}." in told


def test_the_stories_of_a_tree_give_sums_that_add_up():
    replay = tracer.replay(TRACES / "improved.jsonl")
    told = {seq: plain(story(replay, seq)) for seq in range(len(replay))}
    assert "with 9 in the answer costs at least 15" in told[38]
    assert "4 + 5 + 2 + 2 = 13. In the answer: node 9, with cost 6 - paid 4 = 2." in told[38]
    assert "That makes 15 + 3 - 2 = 16." in told[40]
    assert "= 29/2. Every cost here is a multiple of 1, so that is rounded up to 15." in told[44]
    assert not [text for text in told.values() if "kept" in text]


def test_the_story_of_a_necklace_says_what_special_means():
    replay = tracer.replay(TRACES / "collision.jsonl")
    assert "One cycle, called special, counts on both sides" in story(replay, 5)
