"""The graph pane on real graphs."""

import pytest
from rich.cells import cell_len

from tests.helpers.app_driver import LARGE, SMALL, asynchronous, viewing
from tests.helpers.pictures import REAL, run, when
from tracer.render.drawing.scene import VIEWS


def written(graph):
    """A cell for each vertex, and for each character of a label."""
    cells = [graph.projection.cell_of(graph.scene, v) for v in graph.scene.looks]
    lines = (line for caption in graph.projection.captions.values() for line in caption)
    return cells + [(x + i, y) for x, y, text in lines for i in range(cell_len(text))]


@pytest.mark.parametrize("size", [SMALL, LARGE])
@pytest.mark.parametrize("name", [*REAL, "collision"])
@asynchronous
async def test_no_label_overlaps_and_the_events_vertex_has_one(name, size):
    trace = run(name)
    async with viewing(trace, size) as user:
        graph = user.desk.graph
        for seq in [*when(trace, type="vertex_tight")[::7], *when(trace, kept=True)[::5]]:
            user.session.go(seq)
            for _ in VIEWS:
                user.desk.redraw()
                assert len(cells := written(graph)) == len(set(cells))
                (v,) = user.session.now.subjects
                if v in graph.scene.looks or graph.mode == "input":
                    assert v in graph.projection.captions
                graph.next_mode()


@asynchronous
async def test_a_crowded_graph_is_an_excerpt_until_one_zooms_out_and_hovering_names_the_rest():
    async with viewing(run("les-miserables"), at=21) as user:
        graph = user.desk.graph
        assert set(user.session.now.ahead(5)) <= graph.scene.looks.keys()
        assert "of 77 vertices" in user.screen
        await user.press("minus")
        assert len(graph.scene.looks) == 77
        v = next(v for v in graph.scene.looks if v not in graph.projection.captions)
        x, y = graph.projection.cells[v]
        await user.pilot.hover(graph, (x + 1, y + 1))
        assert graph.sheet.note == v
        await user.press("0")
        assert len(graph.scene.looks) < 77


@asynchronous
async def test_a_graph_is_whole_where_the_pane_has_room():
    for size, whole in ((SMALL, False), (LARGE, True)):
        async with viewing(run("karate"), size) as user:
            await user.press("end", "m", "m", "m")
            assert (user.desk.graph.mode, user.desk.graph.scene.ground.whole) == ("cacti", whole)
