"""The app on runs that compute the reduced graph afresh in each iteration."""

import pytest

from tests.helpers.app_driver import asynchronous, viewing
from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.paper_gaps import split_handle
from tests.helpers.traces import from_edges, of_type, replayed
from tracer.replay.explanations.story import story


@pytest.mark.slow
@asynchronous
async def test_every_event_is_shown_and_the_papers_gap_is_noted_where_it_occurs():
    run, noted = split_handle(), []
    async with viewing(run.trace, at=3) as user:
        assert "Iteration 1 starts afresh" in user.words("explanation")
        assert "- sparsity-premise" in user.pane("rules")
        for seq in range(4, len(run.events)):
            assert await user.press("right") == seq
            if "falls into the paper's own gap" in user.words("explanation"):
                noted.append(seq)
        assert "✓ verified" in user.screen
    assert noted == [of_type(run.events, "support_chosen")[1]["seq"]]


def test_a_collision_is_explained_by_the_cheapest_vertex_whichever_vertex_names_the_handle():
    edges = "ua ab bv uc cv vw wx xy ye ez yf fz zu"
    instance = from_edges(edges, a=2, b=7, c=3, e=20, f=20, **dict.fromkeys("uvwxyz", 50))
    names = set()
    for seed in range(30):
        run = LiteralRun(instance, seed=seed)
        for event in of_type(run.events, "collision"):
            names.add(event["cycle"]["top"])
            assert "which has 2 left" in story(replayed(run.trace), event["seq"])
    assert names == {"a", "b"}
