"""The pane that draws the graph in one of its four views, at the current event."""

from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType

from core.events import Label, RunFinished
from tracer.render.drawing.scene import VIEWS, Scene, View
from tracer.replay.queries.higher_bound import part_at
from tracer.replay.queries.tolls import toll_cut_at
from tui.view.panes.base import PaneContent, SelectVertex
from tui.view.panes.drawing import DrawingPane
from tui.view.projection import Camera
from tui.view.scene_painter import pad_lines, paint_legend, paint_vertex_list
from tui.view.session import Session


class GraphPane(DrawingPane, can_focus=True):
    """Shows the scene of the current event: the drawing, the removed vertices and a legend."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.pan(0, -1)", show=False),
        Binding("down", "screen.pan(0, 1)", show=False),
    ]

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self.view: View = "input"
        self._last_selected: Label | None = None
        self._selected_at_seq = -1
        """The event at which the selected vertex was selected."""
        self._cycle: tuple[Label, ...] = ()
        """The violated cycle of the event that was last drawn, if it has one."""

    def set_view(self, view: View) -> None:
        """Switch to a view, without zoom."""
        self.view = view
        self.camera = Camera()

    def next_view(self) -> None:
        """Switch to the next view. The reduced graph keeps the camera of the input."""
        self.view = VIEWS[(VIEWS.index(self.view) + 1) % len(VIEWS)]
        if self.view != "reduced":
            self.camera = Camera()

    def draw(self, width: int, height: int) -> PaneContent:
        session = self.session
        cycle = self._violated_cycle()
        if cycle and cycle != self._cycle:
            self.set_view("support")  # Only this view has the levels and the tolls.
        self._cycle = cycle
        title = f"Graph: {self.view}"
        declaring = session.replay.history.declaration_end >= session.last
        if declaring and not session.trace.read.is_set():
            return PaneContent([[(" Reading the graph…", "dim")]], title)
        legend_rows = 2 if height > 16 else 1
        list_rows = 0
        if self.view == "cacti":
            legend_rows -= 1
            list_rows = min(1 + height // 12, 3)
        drawing_rows = max(height - legend_rows - list_rows, 1)

        self.scene = scene = self._build_scene(width, drawing_rows)
        marked = [
            v for v in (session.selected_vertex, *session.violation_vertices) if v is not None
        ]
        hint = " ] goes to the next." if self.view == "support" else ""
        lines = self.drawing(scene, (width, drawing_rows), marked, hint)
        self.listed_at = {}
        for vertex_list in scene.vertex_lists:
            if list_rows and "removed" in vertex_list.styles.values():
                listed, cells = paint_vertex_list(
                    vertex_list, width, list_rows, scene.focus, marked
                )
                self.listed_at = {(x, y + drawing_rows): v for (x, y), v in cells.items()}
                lines += listed
        legend = paint_legend(scene, width, self.shortened)
        self.legend = pad_lines(legend[:legend_rows], legend_rows)
        lines = pad_lines(lines, drawing_rows + list_rows) + self.legend
        return PaneContent(lines, title, self._subtitle(scene, width))

    def _violated_cycle(self) -> tuple[Label, ...]:
        """Return the cycle for which the checker refuses a toll cut at this event, if it does."""
        session = self.session
        for violation in session.violations:
            if violation.seq == session.seq and (tolls := toll_cut_at(session.replay, session.seq)):
                named = tuple(map(Label, violation.vertices))
                return named if tolls.violated_cycle(named) else ()
        return ()

    def _build_scene(self, width: int, height: int) -> Scene:
        """Return the scene. A newly selected vertex is in focus until the event changes."""
        session, moment = self.session, self.session.moment
        selected = session.selected_vertex
        if selected != self._last_selected:
            self._last_selected = selected
            self._selected_at_seq = moment.seq
        focus = session.violation_vertices or moment.subjects
        witness = None
        if session.account is not None and isinstance(moment.event, RunFinished):
            focus = [session.account.vertex]
            witness = session.account.witness
        elif selected is not None and self._selected_at_seq == moment.seq:
            focus = [selected, *focus]
        limits = self.limits(width, height)
        return self.scene_builder.scene(
            self.view, moment, limits, focus, witness, cycle=self._cycle
        )

    def _subtitle(self, scene: Scene, width: int) -> str:
        """Return the whole label of the vertex under the mouse, or else a summary and a hint."""
        if hovered := self.hovered_text():
            return hovered
        parts = []
        order, noun = len(self.session.replay.history.labels), "vertices"
        if self.view == "support" and (place := part_at(self.session.replay, self.session.seq)):
            order, noun = len(place[1].content.opened.nodes), "nodes"
        if not scene.layout.whole and len(scene.vertex_styles) < order:
            parts.append(f"{len(scene.vertex_styles)} of {order:,} {noun}")
            if self.can_zoom_out() and not self.zoomed_out and width > 50:
                parts.append("-: all")
        if self.camera.zoom > 1:
            parts.append(f"zoom {self.camera.zoom:.1f}")
        return " · ".join([*parts, "m: next view"])

    def on_click(self, event: events.Click) -> None:
        if not self.dragged and (v := self.vertex_under(event)) is not None:
            self.post_message(SelectVertex(v))
