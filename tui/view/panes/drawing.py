"""The base class of the panes that draw a scene, with zooming, panning and the mouse."""

from collections.abc import Sequence

from attrs import evolve
from textual import events

from core.events import Label
from tracer.log.text import label
from tracer.render.drawing.scene import Scene
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.layout.labels import Cell
from tui.view.canvas import Canvas
from tui.view.panes.base import Pane
from tui.view.projection import Camera, TerminalProjection
from tui.view.scene_painter import legible_limits, paint_drawing, paint_remark
from tui.view.session import Session
from tui.view.styled_text import StyledLine, prose_of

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


class DrawingPane(Pane):
    """A pane with a camera. A subclass's `draw` sets `scene` and `legend`, and calls `drawing`."""

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self.camera = Camera()
        self.scene: Scene | None = None
        self.legend: list[StyledLine] = []
        self.projection: TerminalProjection | None = None
        self._projection_key: object = None
        """All that the projection depends on."""
        self.scene_builder = SceneBuilder(session.replay)
        self.zoomed_out = False
        """Whether the user has asked for the whole graph in place of an excerpt."""
        self.listed_at: dict[Cell, Label] = {}
        """The vertex in each cell of the list below the drawing."""
        self._hovered: Label | None = None
        self.dragged = False
        """Whether the mouse has moved since its button was pressed."""

    def prose(self) -> str:
        """Return the words around the drawing. Those in it are labels, or are in the legend."""
        return f"{self.content.title} | {prose_of(self.legend)}"

    @property
    def shortened(self) -> list[str]:
        """The words of which the last drawing had room only for the initial."""
        return list(self.projection.shortened) if self.projection else []

    def fit(self) -> None:
        """Undo all zooming and panning."""
        self.camera = Camera()
        self.zoomed_out = False
        self.redraw()

    def zoom_by(self, factor: float) -> None:
        """Zoom in on the event's vertices, or out. Zooming out of an excerpt shows the graph."""
        zoom = min(self.camera.zoom * factor, _MAX_ZOOM)
        centre = self.camera.centre
        if self.camera == Camera() and self.scene is not None:
            if factor > 1:
                centre = _FOCUS_PULL * _focus_offset(self.scene)
            elif not self.scene.layout.whole:
                self.zoomed_out = True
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

    def drawing(
        self, scene: Scene, size: tuple[int, int], marked: Sequence[Label], hint: str = ""
    ) -> list[StyledLine]:
        """Return the lines of the drawing. An empty one says why, followed by `hint`."""
        key = scene.layout, size, self.camera
        if self.projection is None or self._projection_key != key:
            self.projection = TerminalProjection(scene.layout, size, self.camera)
            self._projection_key = key
        lines = paint_drawing(scene, self.projection, Canvas(*size), marked)
        if not scene.vertex_styles:
            remark = paint_remark(scene.remark + hint, width=size[0])
            lines[: len(remark)] = remark
        return lines

    def limits(self, width: int, height: int) -> SceneLimits:
        """Return how much a drawing of this size is to show."""
        limits = legible_limits(width, height)
        if self.zoomed_out and self.can_zoom_out():
            return evolve(
                _ZOOMED_OUT_LIMITS,
                excerpt=limits.excerpt,
                chain_width=2 * limits.chain_width,
                aspect=limits.aspect,
            )
        return limits

    def can_zoom_out(self) -> bool:
        """Return whether the graph is small enough to be shown whole on request."""
        return len(self.session.replay.history.labels) <= _ZOOMED_OUT_LIMITS.vertices

    def hovered_text(self) -> str:
        """Return the whole label and the note of the vertex under the mouse, if there is one."""
        v, scene = self._hovered, self.scene
        if v is None or scene is None or not (v in scene.vertex_styles or self.listed_at):
            return ""
        return f"{label(v[:_MAX_HOVER_LENGTH])} {scene.notes.get(v, '')}".strip()

    def vertex_under(self, event: events.MouseEvent) -> Label | None:
        """Return the vertex under the mouse, in the drawing or in the list below it."""
        offset = event.get_content_offset(self)
        if offset is None or self.projection is None or self.scene is None:
            return None
        return self.listed_at.get(offset) or self.projection.vertex_at(*offset, self.scene)

    def _hover(self, v: Label | None) -> None:
        if v != self._hovered:
            self._hovered = v
            self.redraw()

    def on_leave(self) -> None:
        self._hover(None)

    def on_mouse_down(self) -> None:
        self.dragged = False

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and (event.delta_x or event.delta_y):
            self.dragged = True
            self.pan(-event.delta_x, -event.delta_y)
        else:
            self._hover(self.vertex_under(event))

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
