"""What the app shows. `make screens` writes the expected screens again."""

import gzip
import re
from random import Random

import pytest
from attrs import evolve

from tests.helpers.app_driver import DEMO, LARGE, SCREENS, SMALL, asynchronous, screenshot, viewing
from tests.helpers.traces import DATA, TRACES, dumped, from_edges, load, parsed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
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
        assert "at most 3 can remain" in user.words("explanation")
        assert "✓ cut" in user.pane("rules")
        await user.press("end")
        assert "optimal, proved" in user.words("explanation")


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
    async with viewing(DEMO, SMALL, at=20, no_color=True) as user:
        styles = {
            s.style
            for line in user.debugger.graph_pane.render_lines(user.debugger.region)
            for s in line
        }
        text_colours = [style.color.triplet for style in styles if style and style.color]
        assert text_colours
        assert all(len(set(rgb)) == 1 for rgb in text_colours)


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
