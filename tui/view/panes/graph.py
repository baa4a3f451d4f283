"""The pane that draws the graph in one of its four views, with zooming, panning and the mouse."""

from collections.abc import Sequence
from typing import ClassVar

from attrs import evolve
from textual import events
from textual.binding import Binding, BindingType

from core.events import Label, RunFinished
from tracer.log.text import label
from tracer.render.drawing.scene import VIEWS, GraphLayout, Scene, View
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.layout.labels import Cell
from tui.view.canvas import Canvas
from tui.view.panes.base import Pane, PaneContent, SelectVertex
from tui.view.projection import Camera, TerminalProjection
from tui.view.scene_painter import (
    pad_lines,
    paint_drawing,
    paint_legend,
    paint_remark,
    paint_vertex_list,
)
from tui.view.session import Session
from tui.view.styled_text import StyledLine

_ZOOMED_OUT_LIMITS = SceneLimits(vertices=400, edges=2000)
"""Zooming out shows a graph of up to this size whole, however crowded that is."""
_MAX_ZOOM = 30.0
_MIN_ZOOM = 1.01
"""Up to this the picture counts as not zoomed, since zooming in and out leaves rounding errors."""
_WHEEL_ZOOM = 1.25
_FOCUS_PULL = 0.6
"""The first zoom moves the camera this share of the way to the event's vertices."""
_MAX_PAN = 0.6
"""How far the camera may be from the middle, in widths and heights of the picture."""
_MAX_HOVER_LENGTH = 200


class GraphPane(Pane, can_focus=True):
    """Shows the scene of the current event: the drawing, the removed vertices and a legend."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.pan(0, -1)", show=False),
        Binding("down", "screen.pan(0, 1)", show=False),
    ]

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self.view: View = "input"
        self.camera = Camera()
        self.scene: Scene | None = None
        self.projection: TerminalProjection | None = None
        self._projection_key: object = None
        """All that the projection depends on."""
        self._scene_builder = SceneBuilder(session.replay)
        self._zoomed_out = False
        """Whether the user has asked for the whole graph in place of an excerpt."""
        self._listed_at: dict[Cell, Label] = {}
        """The vertex in each cell of the list below the drawing."""
        self._last_selected: Label | None = None
        self._selected_at_seq = -1
        """The event at which the selected vertex was selected."""
        self._hovered: Label | None = None
        self._dragged = False

    def next_view(self) -> None:
        """Switch to the next view. The reduced graph keeps the camera of the input."""
        self.view = VIEWS[(VIEWS.index(self.view) + 1) % len(VIEWS)]
        if self.view != "reduced":
            self.camera = Camera()

    def fit(self) -> None:
        """Undo all zooming and panning."""
        self.camera = Camera()
        self._zoomed_out = False
        self.redraw()

    def zoom_by(self, factor: float) -> None:
        """Zoom in on the event's vertices, or out. Zooming out of an excerpt shows the graph."""
        zoom = min(self.camera.zoom * factor, _MAX_ZOOM)
        centre = self.camera.centre
        if self.camera == Camera() and self.scene is not None:
            if factor > 1:
                centre = _FOCUS_PULL * _focus_offset(self.scene)
            elif not self.scene.layout.whole:
                self._zoomed_out = True
        self.camera = Camera(zoom, centre) if zoom > _MIN_ZOOM else Camera()
        self.redraw()

    def pan(self, columns: float, rows: float) -> None:
        """Move the camera right and down by a number of cells."""
        if self.projection is not None:
            extent, centre = self.projection.extent, self.camera.centre
            moved = centre.real + columns / extent.real, centre.imag + rows / extent.imag
            centre = complex(*(max(-_MAX_PAN, min(share, _MAX_PAN)) for share in moved))
            self.camera = evolve(self.camera, centre=centre)
            self.redraw()

    def draw(self, width: int, height: int) -> PaneContent:
        session = self.session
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
        lines = self._drawing(scene, (width, drawing_rows), marked)
        self._listed_at = {}
        for vertex_list in scene.vertex_lists:
            if "removed" in vertex_list.styles.values():
                listed, cells = paint_vertex_list(
                    vertex_list, width, list_rows, scene.focus, marked
                )
                self._listed_at = {(x, y + drawing_rows): v for (x, y), v in cells.items()}
                lines += listed
        lines = pad_lines(lines, drawing_rows + list_rows) + paint_legend(scene, width, legend_rows)
        return PaneContent(lines, title, self._subtitle(scene, width))

    def _drawing(
        self, scene: Scene, size: tuple[int, int], marked: Sequence[Label]
    ) -> list[StyledLine]:
        """Return the lines of the drawing. An empty one says why it is empty."""
        key = scene.layout, size, self.camera
        if self.projection is None or self._projection_key != key:
            self.projection = TerminalProjection(scene.layout, size, self.camera)
            self._projection_key = key
        lines = paint_drawing(scene, self.projection, Canvas(*size), marked)
        if not scene.vertex_styles:
            hint = " ] goes to the next." if self.view == "support" else ""
            remark = paint_remark(scene.remark + hint, width=size[0])
            lines[: len(remark)] = remark
        return lines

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
        limits = self._limits(width, height)
        return self._scene_builder.scene(self.view, moment, limits, focus, witness)

    def _limits(self, width: int, height: int) -> SceneLimits:
        """Return how much a drawing of this size can show."""
        area = width * height

        def is_legible(layout: GraphLayout) -> bool:
            return TerminalProjection(layout, (width, height), Camera()).is_legible()

        excerpt = max(10, min(area // 50, 36))
        chain_width = max(3, width / 11)
        # A cell is twice as tall as it is wide.
        aspect = round(width / (2 * height), 1) or 0.1
        if self._zoomed_out and self._can_zoom_out():
            return evolve(
                _ZOOMED_OUT_LIMITS, excerpt=excerpt, chain_width=2 * chain_width, aspect=aspect
            )
        # The limits on vertices and edges only save laying out what cannot be legible.
        return SceneLimits(
            vertices=area // 10,
            edges=area // 6,
            excerpt=excerpt,
            chain_width=chain_width,
            aspect=aspect,
            fits=is_legible,
            fits_key=(width, height),
        )

    def _can_zoom_out(self) -> bool:
        return len(self.session.replay.history.labels) <= _ZOOMED_OUT_LIMITS.vertices

    def _subtitle(self, scene: Scene, width: int) -> str:
        """Return the whole label of the vertex under the mouse, or else a summary and a hint."""
        v = self._hovered
        if v is not None and (v in scene.vertex_styles or self._listed_at):
            return f"{label(v[:_MAX_HOVER_LENGTH])} {scene.notes.get(v, '')}".strip()
        parts = []
        if not scene.layout.whole:
            order = len(self.session.replay.history.labels)
            parts.append(f"{len(scene.vertex_styles)} of {order:,} vertices")
            if self._can_zoom_out() and not self._zoomed_out and width > 50:
                parts.append("-: all")
        if self.camera.zoom > 1:
            parts.append(f"zoom {self.camera.zoom:.1f}")
        return " · ".join([*parts, "m: next view"])

    def _vertex_under(self, event: events.MouseEvent) -> Label | None:
        offset = event.get_content_offset(self)
        if offset is None or self.projection is None or self.scene is None:
            return None
        return self._listed_at.get(offset) or self.projection.vertex_at(*offset, self.scene)

    def _hover(self, v: Label | None) -> None:
        if v != self._hovered:
            self._hovered = v
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        if not self._dragged and (v := self._vertex_under(event)) is not None:
            self.post_message(SelectVertex(v))

    def on_leave(self) -> None:
        self._hover(None)

    def on_mouse_down(self) -> None:
        self._dragged = False

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and (event.delta_x or event.delta_y):
            self._dragged = True
            self.pan(-event.delta_x, -event.delta_y)
        else:
            self._hover(self._vertex_under(event))

    def on_mouse_scroll_up(self) -> None:
        self.zoom_by(_WHEEL_ZOOM)

    def on_mouse_scroll_down(self) -> None:
        self.zoom_by(1 / _WHEEL_ZOOM)


def _focus_offset(scene: Scene) -> complex:
    """Return the middle of the focus, in widths and heights of the picture from its middle."""
    points = [scene.position(v) for v in scene.focus if v in scene.vertex_styles]
    if not points:
        return 0
    corner, size = scene.layout.bounding_box
    offset = sum(points) / len(points) - corner - size / 2
    return complex(offset.real / (size.real or 1), offset.imag / (size.imag or 1))
