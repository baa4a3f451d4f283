"""Moving through a trace with real keys and clicks."""

import io
from random import Random

import pytest

from tests.helpers.app_driver import DEMO, SMALL, TIMEOUT_SECONDS, asynchronous, viewing
from tests.helpers.traces import parsed, replayed
from tracer.run.live_trace import LiveTrace
from tui.view.keys import MAIN_KEYS

EVENTS = parsed(DEMO)
LAST = len(EVENTS) - 1
LINES = DEMO.splitlines(keepends=True)


def seqs_of(kind):
    return [event["seq"] for event in EVENTS if event["type"] == kind]


@pytest.mark.slow
@asynchronous
async def test_steps_ends_iterations_and_seq():
    async with viewing(DEMO, SMALL) as user:
        assert await user.press("left") == 0
        assert await user.press("right", "right", "down", "left") == 2
        assert await user.press("end", "right") == LAST
        assert await user.press("home") == 0
        starts = seqs_of("support_chosen")
        assert [await user.press("]") for _ in starts] == starts
        assert await user.press("]") == seqs_of("reverse_delete")[0]
        assert await user.press("[", "[") == starts[-2]
        assert await user.press("g", "1", "2", "enter") == 12
        assert await user.fill_prompt("g", "999") == 12
        assert f"is not a seq from 0 to {LAST}" in user.screen
        await user.press("escape", "r")
        assert '{"seq":12,"type":"reduction_applied"' in user.screen
        await user.pilot.press("q")
        assert user.app.return_code == 0


@pytest.mark.slow
@asynchronous
async def test_any_seek_shows_what_a_straight_replay_shows():
    """The state is compared with that of a replay which has read no later event."""
    panes = ("graph", "costs", "triples", "hitting-set", "explanation")

    def summary(state):
        of_vertices = [(state.role(v), state.residual(v)) for v in state.vertices]
        return state.inserted, state.hitting_set, state.triples, state.y, of_vertices

    async with viewing(DEMO) as user:
        await user.press("G")
        straight = [[user.pane(name) for name in panes]]
        for _ in range(LAST):
            user.debugger.action_step(1)
            straight.append([user.pane(name) for name in panes])
        rng = Random(0)
        for _ in range(25):
            key = rng.choice(["left", "left", "right", "[", "]", "end", "g", "g", "g"])
            if key == "g":
                seq = await user.fill_prompt(key, str(rng.randint(0, LAST)))
            else:
                seq = await user.press(key)
            assert summary(user.session.moment.state) == summary(
                replayed(EVENTS[: seq + 1]).state_at(-1)
            )
            assert [user.pane(name) for name in panes] == straight[seq]


@pytest.mark.slow
@asynchronous
async def test_breakpoints_and_watchpoints():
    async with viewing(DEMO, SMALL) as user:
        await user.press("b", *["down"] * 7, "space", "enter")
        assert user.session.breakpoints == {"collision"}
        collisions = seqs_of("collision")
        assert [await user.press("c") for _ in range(4)] == [*collisions, LAST]
        assert await user.press("C") == collisions[-1]
        await user.press("b", *["down"] * 7, "space", "escape", "home")
        await user.fill_prompt("w", "t")
        # t is declared, has edges, is spliced, and then leaves with its bond, unnamed.
        assert [await user.press("c") for _ in range(5)] == [1, 2, 4, 5, LAST]


@pytest.mark.slow
@asynchronous
async def test_play_stops_at_a_breakpoint_and_at_the_end():
    async with viewing(DEMO, SMALL) as user:
        user.session.breakpoints = {"collision"}
        await user.press(*">" * 6, "space")
        assert user.session.speed == 1000
        await user.until(lambda: not user.session.playing)
        assert user.session.seq == seqs_of("collision")[0]
        user.session.breakpoints = set()
        await user.press("space")
        await user.until(lambda: user.session.seq == LAST and not user.session.playing)
        await user.press(*"<" * 9, "space")
        assert user.session.seq < LAST
        assert user.session.playing
        await user.press("space")
        assert not user.session.playing


@pytest.mark.slow
@asynchronous
async def test_search_and_filter():
    async with viewing(DEMO, SMALL) as user:
        raises = seqs_of("y_raised")
        assert await user.fill_prompt("/", "y_raised") == raises[0]
        assert await user.press("n") == raises[1]
        assert await user.press("N", "N") == raises[-1]
        assert await user.fill_prompt("/", "1/2") == 29
        await user.fill_prompt("f", "type:vertex_tight iteration:1..2")
        assert user.words("events") == "10 │k joins X 16 │m joins X"
        assert [await user.press(key) for key in ("up", "up", "down")] == [16, 10, 16]
        await user.press("escape")
        assert "splice" in user.pane("events")


@pytest.mark.slow
@asynchronous
async def test_a_vertex_explains_itself_and_each_line_jumps():
    async with viewing(DEMO) as user:
        x, y = user.debugger.graph_pane.projection.cells["e"]
        await user.pilot.click("#graph", offset=(x + 1, y + 1))
        await user.until(lambda: "e is in the answer" in user.pane("vertex"))
        assert "paid 4 of its cost of 4, to 3 inequalities" in user.words("vertex")
        assert "30 pays 2 to blended #5: 1/2 times y = 4" in user.words("vertex")
        assert [await user.press("down", "enter") for _ in range(5)] == [20, 25, 30, 32, 43]
        await user.fill_prompt("v", "k")
        assert "reverse delete found it needless" in user.words("vertex")


@pytest.mark.slow
@asynchronous
async def test_ratios_sort_and_lead_to_the_worst():
    async with viewing(DEMO, SMALL) as user:
        assert await user.press("W") == seqs_of("inequality_added")[3]
        await user.press("home", "s")
        assert user.pane("ratios").splitlines()[2].split()[:4] == ["▸4", "blended", "1", "2.00"]
        assert await user.press("enter") == seqs_of("inequality_added")[3]


@pytest.mark.slow
@asynchronous
async def test_the_timeline_takes_clicks():
    async with viewing(DEMO, SMALL) as user:
        await user.pilot.click("#timeline", offset=(72, 0))
        assert await user.press() == LAST
        await user.pilot.click("#timeline", offset=(41, 0))
        assert await user.press() in (23, 24)


@pytest.mark.slow
@asynchronous
async def test_help_and_the_palette_list_every_action():
    async with viewing(DEMO) as user:
        await user.press("?")
        assert all(action.title in user.screen for action in MAIN_KEYS.actions)
        await user.press("escape")
        titles = {command.title for command in user.app.get_system_commands(user.debugger)}
        assert titles > {action.title for action in MAIN_KEYS.actions}
        await user.press("ctrl+p", *"last event")
        await user.until(lambda: "key: End" in user.screen and "key: →" not in user.screen)
        await user.press("enter")
        await user.until(lambda: user.session.seq == LAST)


@pytest.mark.slow
@asynchronous
async def test_following_a_growing_file(tmp_path):
    path = tmp_path / "growing.jsonl"
    with path.open("wb", buffering=0) as file:
        file.write(b"".join(LINES[:10]) + LINES[10][:9])
        trace = LiveTrace(io.FileIO(path), path.name, follow=True)
        assert trace.begun.wait(TIMEOUT_SECONDS)
        async with viewing(trace) as user:
            await user.until(lambda: user.session.seq == 9)
            assert "following" in user.pane("status")
            await user.press("left")
            file.write(LINES[10][9:] + b"".join(LINES[11:20]))
            await user.until(lambda: "8/19" in user.screen and "X so far" in user.screen)
            await user.press("end")
            file.write(b"".join(LINES[20:]))
            await user.until(lambda: user.session.seq == LAST and "✓ verified" in user.screen)
