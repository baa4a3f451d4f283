"""The guided tour and the glossary in the app, with real keys."""

import pytest
from textual.events import Key

from tests.helpers.app_driver import SMALL, TOUR, asynchronous, viewing
from tests.helpers.traces import TRACES, from_edges, replayed, trace_of
from tracer.replay.documents.tour import tour_of
from tracer.replay.explanations.marks import plain

pytestmark = pytest.mark.slow


@asynchronous
async def test_each_step_is_shown_whole_with_its_view_and_the_last_leads_to_the_replay():
    async with viewing(TOUR, SMALL) as user:
        await user.press("T", "left")
        views = []
        for step in tour_of(replayed(TOUR)):
            assert user.words("step") == plain(step.text)
            assert user.session.seq == step.seq
            if step.exhibit is None:
                views.append(user.app.screen.graph_pane.scene.view)
            elif not step.is_about_the_run:
                assert "100 triangles" in user.screen
                assert "↓ more" not in user.screen
            else:
                assert "3 (#1) + 5 (#2) + 2 (#3)" in user.screen
            await user.press("right")
        assert views == ["input", "reduced", *["support"] * 6, "input", *["support"] * 3]
        assert "run_finished" in user.screen


@asynchronous
async def test_a_step_leads_to_its_proof_and_leaving_keeps_its_event_and_view():
    async with viewing(TOUR, SMALL) as user:
        await user.press("T", "end", "down", "down", "enter")
        assert "Inequality 2 has the ratio" in user.screen
        await user.press("escape", "home", "right", "right", "escape")
        assert "Graph: support" in user.screen
        assert "inequality_added · seq 6" in user.screen


@asynchronous
async def test_one_key_explains_the_terms_on_screen_and_looks_up_others():
    async with viewing(TOUR) as user:
        await user.press("T", "e")
        assert "The least cost that any answer has" in user.screen
        assert "special cycle" not in user.screen
        await user.press(*"spec")
        assert "The one cycle of a necklace" in user.screen
        await user.press("q")
        assert "no such term" in user.screen
        await user.press("escape", "escape")
        await user.fill_prompt("/", "type:collision")
        await user.press("e")
        assert "The moment when the costlier handle" in user.screen


@pytest.mark.parametrize("key", ["e", "slash"])
@asynchronous
async def test_a_burst_of_keys_edits_a_line_in_order(key):
    async with viewing(TOUR, SMALL) as user:
        await user.press(key)
        for each in [*"cut", *["backspace"] * 3, *"lcal", *["left"] * 3, "o"]:
            user.app.post_message(Key(each, each if len(each) == 1 else None))
        await user.press()
        assert user.app.screen.query_one("Input").value == "local"


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        ((TRACES / "faulty-collisions-ignored.jsonl").read_bytes(), "is faulty"),
        (b"".join(TOUR.splitlines(keepends=True)[:12]), "is unfinished"),
        (trace_of(from_edges("ab bc")), "nothing to tour"),
    ],
    ids=["faulty", "unfinished", "no diamond"],
)
@asynchronous
async def test_a_tour_promises_only_what_the_trace_proves(trace, message):
    async with viewing(trace, SMALL) as user:
        await user.press("T", "end")
        assert message in user.words("step")
        assert ("not verified" in user.screen) == (message != "nothing to tour")
        await user.press("right")
        assert user.app.screen is user.debugger
