"""Every event gets a sentence."""

import pytest
from attrs import evolve

import tracer
from tests.helpers.traces import DATA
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
