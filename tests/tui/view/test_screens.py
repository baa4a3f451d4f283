"""What the app shows. `make screens` writes the expected screens again."""

import gzip
import io
import os
import re
from random import Random

import pytest
from attrs import evolve

from tests.helpers.app_driver import (
    DEMO,
    LARGE,
    SCREENS,
    SMALL,
    TIMEOUT_SECONDS,
    asynchronous,
    screenshot,
    viewing,
)
from tests.helpers.deterministic_improvement import trace_with_several_proofs
from tests.helpers.traces import DATA, TRACES, dumped, from_edges, load, of_type, parsed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.run.live_trace import LiveTrace
from tui.view.palette import VERTEX_GLYPHS

FAULTY = (TRACES / "faulty-collisions-ignored.jsonl").read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("name", SCREENS)
def test_snapshot(name):
    assert screenshot(name)[0] == (DATA / "screens" / f"{name}.txt").read_text(encoding="utf-8")


def test_every_vertex_style_has_a_glyph_of_its_own():
    assert len({glyph for glyph, _ in VERTEX_GLYPHS.values()}) == len(VERTEX_GLYPHS)


@pytest.mark.slow
@asynchronous
async def test_the_last_event_has_the_answer_its_cost_and_its_bound():
    async with viewing(gzip.compress(DEMO), SMALL) as user:
        await user.press("end")
        assert re.search(
            r"costs 11, .* lower bound 10, .* Remove d, e, m\.", user.words("explanation")
        )
        assert "✓ verified" in user.screen


@pytest.mark.slow
@asynchronous
async def test_a_faulty_trace_opens_at_its_violation():
    async with viewing(FAULTY) as user:
        assert user.session.seq == 6
        assert "collision: y rises past the collision" in user.screen
        assert "✗ collision" in user.pane("rules")
        await user.press("left")
        assert "! collision" in user.pane("rules")
        assert await user.press("!") == 6
        await user.press("right")
        assert "· dual-feasible" in user.pane("rules")
    async with viewing(FAULTY, at=2) as user:
        assert user.session.seq == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "last", "status", "message"),
    [
        (DEMO[: DEMO.index(b'"seq":20') + 5], 19, "incomplete", "breaks off here"),
        (DEMO.replace(b'"seq":20', b"oops"), 19, "unreadable", "line 21: not JSON"),
        (DEMO.partition(b"\n")[0], 0, "incomplete", "breaks off here"),
    ],
    ids=["cut", "damaged", "one line"],
)
@asynchronous
async def test_a_broken_trace_opens_as_far_as_it_can_be_read(data, last, status, message):
    async with viewing(data, SMALL) as user:
        assert await user.press("end") == last
        assert status in user.pane("status")
        assert message in user.words("explanation")


@pytest.mark.slow
@asynchronous
async def test_the_improvement_is_shown():
    async with viewing((DATA / "frozen" / "v1" / "improved.jsonl").read_bytes()) as user:
        await user.fill_prompt("/", "answer_improved")
        assert "Local search finds a cheaper answer" in user.words("explanation")
        assert "+ new" in user.pane("hitting-set")
        assert "improvement" in user.pane("status")
        await user.fill_prompt("/", "type:cut_added clique")
        assert "at most 3 of them can remain" in user.words("explanation")
        assert "✓ cut" in user.pane("rules")
        await user.press("end")
        assert "optimal, proved" in user.words("explanation")


@pytest.mark.slow
@asynchronous
async def test_a_violated_cycle_is_drawn_with_its_tolls():
    async with viewing((DATA / "frozen" / "v3" / "faulty-cycle.jsonl").read_bytes()) as user:
        await user.until(lambda: "VIOLATED: toll 4 < level 5" in user.words("graph"))
        assert "level coef" in user.words("costs")
        await user.press("m")
        assert "VIOLATED" not in user.words("graph")


@pytest.mark.slow
@asynchronous
async def test_labels_stay_text():
    names = ["[/b]", "[red]x", "漢字", "\x1b[31m\x00\n"]
    async with viewing(trace_of(evolve(load("k4"), labels=names)), at=4) as user:
        for name in names:
            await user.fill_prompt("v", name)
            await user.fill_prompt("w", name)
            assert user.session.selected_vertex == name
        await user.fill_prompt("f", "[/b]")
        await user.fill_prompt("v", "[/nobody]")
        assert "no vertex '[/nobody]'" in user.screen
        await user.press("escape")
        for shown in ("[/b]", "[red]x", "漢字", r"'\x1b[31m\x00\n'"):
            assert shown in user.words("explanation")
        assert "漢字" in user.pane("graph")
        assert not set(user.screen) & {"\x1b", "\x00"}


@pytest.mark.slow
@asynchronous
async def test_the_picture_stays_still_from_view_to_view():
    async with viewing(DEMO) as user:
        graph = user.debugger.graph_pane
        cells = dict(graph.projection.cells)
        (double,) = (link for link in graph.scene.links if link[:2] == ("m", "p"))
        one, other = graph.projection.edge_dots(double, cells["m"], cells["p"])
        assert len(set(one) - set(other)) > 2
        await user.press("]", "]", "]", "m")
        assert set(graph.scene.vertex_styles) == {"b", "c"}
        assert [len(link.styles) for link in graph.scene.links] == [4]
        await user.press("m")
        assert set(graph.scene.vertex_styles) == set("abcdefghi")
        await user.press("m", "m")
        assert graph.projection.cells == cells
        await user.press("plus")
        zoomed = dict(graph.projection.cells)
        await user.press("l")
        assert cells != zoomed
        assert graph.projection.cells["a"][0] < zoomed["a"][0]
        await user.press("0")
        assert graph.projection.cells == cells


@pytest.mark.slow
@asynchronous
async def test_a_large_graph_is_drawn_around_the_event():
    trace = trace_of(numbered_instance(shapes.regular(2000, 3, Random(1)), [1] * 2000))
    async with viewing(trace) as user:
        for event in [event for event in parsed(trace) if "vertex" in event][::300]:
            await user.fill_prompt("g", str(event["seq"]))
            assert event["vertex"] in user.debugger.graph_pane.projection.labels
            assert "of 2,000 vertices" in user.screen


@pytest.mark.slow
@asynchronous
async def test_themes_and_no_color():
    def colours(user):
        return set(re.findall(r'fill="#(..)(..)(..)"', user.app.export_screenshot()))

    async with viewing(DEMO, SMALL, at=20) as user:
        dark = colours(user)
        await user.press("t")
        assert ("10", "14", "1d") in dark - colours(user)
        assert ("fc", "fb", "f8") in colours(user) - dark
    for terminal, theme in {"0;15": "light", "0;default;7": "light", "15;0": "dark"}.items():
        async with viewing(DEMO, SMALL, colours=terminal) as user:
            assert user.app.theme == f"diamond-{theme}"
    async with viewing(DEMO, SMALL, at=20, no_color=True) as user:
        for keys in ([], ["t"], ["b", "down"]):
            await user.press(*keys)
            styles = [s.style for line in user.app.screen._compositor.render_strips() for s in line]
            used = {each for style in styles if style for each in (style.color, style.bgcolor)}
            assert {each.name for each in used if each} == {"default"}
        assert "▸vertices_declared" in user.screen


@pytest.mark.slow
@asynchronous
async def test_the_costs_pane_has_both_vertices_of_a_collision_before_it_happens():
    for trace in (FAULTY, (TRACES / "collision.jsonl").read_bytes()):
        async with viewing(trace, SMALL, at=5) as user:
            await user.press("2")
            rows = re.findall(r"[◆◇] (\w+) +(\d) .* (\d+) of", user.pane("costs"))
            assert sorted(rows[:2]) == [("b1", "1", "12"), ("t1", "0", "10")]
            assert ("t2", "0", "10") in rows


@pytest.mark.slow
@asynchronous
async def test_the_current_event_and_the_focus_stay_in_view_when_the_terminal_shrinks():
    async with viewing(DEMO, LARGE, at=30) as user:
        await user.pilot.resize_terminal(*SMALL)
        await user.until(lambda: user.pane("events").count("\n") < 13)
        assert "▸30" in user.pane("events")
        await user.pilot.resize_terminal(*LARGE)
        await user.until(lambda: "Ratios at" in user.screen)
        user.debugger.ratios_pane.focus()
        await user.press()
        await user.pilot.resize_terminal(*SMALL)
        await user.until(lambda: "1 Events ─" not in user.screen)
        assert "Ratios at" in user.screen


@pytest.mark.slow
@asynchronous
async def test_keys_and_clicks_reach_both_columns_of_rules():
    def selected(user):
        return re.search(r"▸. (\S+)", user.pane("rules"))[1]

    async with viewing(DEMO) as user:
        await user.press("5")
        listed, visited = re.findall(r"[✓·-] (\S+)", user.pane("rules")), []
        for _ in listed:
            visited.append(selected(user))
            await user.press("down")
        assert visited == listed[::2] + listed[1::2]
        await user.press("enter")
        assert [each.title for each in user.app._notifications] == [listed[-1]]
        await user.pilot.click("#rules", (25, 1))
        assert selected(user) == listed[1]


@pytest.mark.slow
@asynchronous
async def test_a_pipe_shows_the_latest_cost_and_bound_whatever_the_current_event():
    trace = trace_with_several_proofs()
    first = of_type(parsed(trace), "bound_improved")[0]
    lines = trace.splitlines(keepends=True)
    reader, writer = os.pipe()
    with open(writer, "wb", buffering=0) as pipe:
        pipe.write(b"".join(lines[: first["seq"] + 1]))
        live = LiveTrace(io.FileIO(reader), "pipe")
        assert live.begun.wait(TIMEOUT_SECONDS)
        async with viewing(live, SMALL) as user:
            await user.until(lambda: f"bound {first['lower_bound']} " in user.pane("status"))
            pipe.write(b"".join(lines[first["seq"] + 1 :]))
            pipe.close()
            await user.until(lambda: "✓ verified" in user.pane("status"))
            last = parsed(trace)[-1]
            assert f"cost {last['cost']}, bound {last['lower_bound']} " in user.pane("status")
            assert user.session.seq == 0


def damaged(trace, rng):
    """Return a trace with repeated events, a right-hand side of 0 and huge negative costs."""
    events = parsed(trace)
    for _ in range(4):
        events.insert(rng.randint(1, len(events)), rng.choice(events))
    events = [e | {"rhs": "0"} if e.get("iteration") == 2 else e for e in events]
    labels = list(events[[e["type"] for e in events].index("vertices_declared")]["costs"])
    costs = {"type": "vertices_declared", "costs": dict.fromkeys(labels, "-1" + "0" * 400)}
    return dumped([events[0], costs, *events[1:]])


@pytest.mark.slow
@pytest.mark.parametrize("size", [LARGE, (30, 10)])
@asynchronous
async def test_every_event_of_every_kind_of_trace_can_be_shown(size):
    names = ["four-parallel", "improved", "mcgee-unweighted", "modified", "sparsity-collision"]
    traces = [(TRACES / f"{name}.jsonl").read_bytes() for name in names]
    traces += [trace_of(from_edges("")), *(damaged(DEMO, Random(seed)) for seed in range(4))]
    for trace in traces:
        async with viewing(trace, size, at=0) as user:
            for seq in range(user.session.last + 1):
                user.debugger.graph_pane.next_view()
                user.session.go(seq)
                user.debugger.redraw()
                assert f"seq {seq} " in user.debugger.explanation_pane.content.title
                assert user.words("explanation")
