"""The graph pane on real graphs."""

import pytest
from rich.cells import cell_len

from tests.helpers.app_driver import LARGE, SMALL, asynchronous, viewing
from tests.helpers.pictures import REAL_GRAPHS, named_trace, seqs_where
from tracer.render.drawing.scene import VIEWS


def written_cells(graph):
    """Return the cell of each vertex, and of each character of a label."""
    cells = [graph.projection.cell_of(graph.scene, v) for v in graph.scene.vertex_styles]
    lines = (line for label in graph.projection.labels.values() for line in label)
    return cells + [(x + i, y) for x, y, text in lines for i in range(cell_len(text))]


@pytest.mark.slow
@pytest.mark.parametrize("size", [SMALL, LARGE])
@pytest.mark.parametrize("name", [*REAL_GRAPHS, "collision"])
@asynchronous
async def test_no_label_overlaps_and_the_events_vertex_has_one(name, size):
    trace = named_trace(name)
    async with viewing(trace, size) as user:
        graph = user.debugger.graph_pane
        for seq in [
            *seqs_where(trace, type="vertex_tight")[::7],
            *seqs_where(trace, kept=True)[::5],
        ]:
            user.session.go(seq)
            for _ in VIEWS:
                user.debugger.redraw()
                cells = written_cells(graph)
                assert len(cells) == len(set(cells))
                (v,) = user.session.moment.subjects
                if v in graph.scene.vertex_styles or graph.view == "input":
                    assert v in graph.projection.labels
                graph.next_view()


@pytest.mark.slow
@asynchronous
async def test_a_crowded_graph_is_an_excerpt_until_one_zooms_out_and_hovering_names_the_rest():
    async with viewing(named_trace("les-miserables"), at=21) as user:
        graph = user.debugger.graph_pane
        assert set(user.session.moment.upcoming_vertices(5)) <= graph.scene.vertex_styles.keys()
        assert "of 77 vertices" in user.screen
        await user.press("minus")
        assert len(graph.scene.vertex_styles) == 77
        v = next(v for v in graph.scene.vertex_styles if v not in graph.projection.labels)
        x, y = graph.projection.cells[v]
        await user.pilot.hover(graph, (x + 1, y + 1))
        assert graph.content.subtitle == v
        await user.press("0")
        assert len(graph.scene.vertex_styles) < 77


@pytest.mark.slow
@asynchronous
async def test_a_graph_is_whole_where_the_pane_has_room():
    for size, whole in ((SMALL, False), (LARGE, True)):
        async with viewing(named_trace("karate"), size) as user:
            await user.press("end", "m", "m", "m")
            assert (user.debugger.graph_pane.view, user.debugger.graph_pane.scene.layout.whole) == (
                "cacti",
                whole,
            )
