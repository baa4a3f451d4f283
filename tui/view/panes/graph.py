"""The graph, drawn."""

from typing import ClassVar

from attrs import evolve
from textual import events
from textual.binding import Binding, BindingType

from core.events import Label, RunFinished
from tracer.log.text import label
from tracer.render.drawing.scene import VIEWS, Ground, Scene, View
from tracer.render.drawing.scene_builder import Room, Stage
from tui.view.canvas import Canvas
from tui.view.painting import legend, painted, remarked, shelved
from tui.view.panes.base import Inspect, Pane, Sheet
from tui.view.projection import Camera, Projection
from tui.view.session import Session

_EVERYTHING = Room(400, 2000)
"""What zooming out shows of a graph that is too crowded for the pane."""


class Graph(Pane, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.pan(0, -1)", show=False),
        Binding("down", "screen.pan(0, 1)", show=False),
    ]

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self.mode: View = "input"
        self.camera = Camera()
        self.everything = False
        self.projection: Projection | None = None
        self.scene: Scene | None = None
        self._stage = Stage(session.replay)
        self._projected: object = None
        self._shelved: dict[tuple[int, int], Label] = {}
        self._inspected: tuple[Label | None, int] = None, -1
        self._hovered: Label | None = None
        self._dragged = False

    def next_mode(self) -> None:
        self.mode = VIEWS[(VIEWS.index(self.mode) + 1) % len(VIEWS)]
        if self.mode != "reduced":
            self.camera = Camera()

    def fit(self) -> None:
        self.camera, self.everything = Camera(), False
        self.redraw()

    def zoom_by(self, factor: float) -> None:
        """Zooming in heads for the current event. Zooming out of an excerpt shows everything."""
        zoom, scene = max(1.0, min(self.camera.zoom * factor, 30.0)), self.scene
        centre = self.camera.centre if zoom > 1.01 else 0
        if self.camera == Camera() and scene is not None:
            self.everything |= factor < 1 and not scene.ground.whole
            if zoom > 1 and (points := [scene.at(v) for v in scene.focus if v in scene.looks]):
                corner, size = scene.ground.box
                middle = sum(points) / len(points) - corner - size / 2
                centre = 0.6 * complex(
                    middle.real / (size.real or 1), middle.imag / (size.imag or 1)
                )
        self.camera = Camera(zoom if zoom > 1.01 else 1, centre)
        self.redraw()

    def pan(self, columns: float, rows: float) -> None:
        if self.projection is not None:
            extent, centre = self.projection.extent, self.camera.centre
            moved = centre.real + columns / extent.real, centre.imag + rows / extent.imag
            centre = complex(*(max(-0.6, min(share, 0.6)) for share in moved))
            self.camera = evolve(self.camera, centre=centre)
            self.redraw()

    def draw(self, width: int, height: int) -> Sheet:
        session, title = self.session, f"Graph: {self.mode}"
        declaring = session.replay.history.declaration_end >= session.last
        if declaring and not session.trace.read.is_set():
            return Sheet([[(" Reading the graph…", "dim")]], title)
        legend_rows = (self.mode != "cacti") + (height > 16)
        shelf_rows = min(1 + height // 12, 3) if self.mode == "cacti" else 0
        size = width, max(height - legend_rows - shelf_rows, 1)
        marked = [v for v in (session.selected, *session.accused) if v is not None]
        self.scene = scene = self._scene(size)
        if self.projection is None or self._projected != (scene.ground, size, self.camera):
            self.projection = Projection(scene.ground, size, self.camera)
            self._projected = scene.ground, size, self.camera
        lines = painted(scene, self.projection, Canvas(*size), marked)
        if not scene.looks:
            words = remarked(
                scene.remark + " ] goes to the next." * (self.mode == "support"), width
            )
            lines[: len(words)] = words
        self._shelved = {}
        for shelf in [each for each in scene.shelves if "removed" in each.looks.values()]:
            below, cells = shelved(shelf, width, shelf_rows, scene.focus, marked)
            self._shelved = {(x, y + size[1]): v for (x, y), v in cells.items()}
            lines += below
        lines += [[] for _ in range(size[1] + shelf_rows - len(lines))]
        return Sheet(lines + legend(scene, width, legend_rows), title, self._note(scene, width))

    def _scene(self, size: tuple[int, int]) -> Scene:
        """A newly selected vertex comes into the picture, and stays until the event changes."""
        session, now = self.session, self.session.now
        focus, diamond = session.accused or now.subjects, None
        if session.selected != self._inspected[0]:
            self._inspected = session.selected, now.seq
        if session.account is not None and isinstance(now.event, RunFinished):
            focus, diamond = [session.account.vertex], session.account.witness
        elif session.selected is not None and self._inspected[1] == now.seq:
            focus = [session.selected, *focus]
        return self._stage.scene(self.mode, now, self._room(size), focus, diamond)

    def _room(self, size: tuple[int, int]) -> Room:
        (width, height), area = size, size[0] * size[1]

        def fits(ground: Ground) -> bool:
            return Projection(ground, size, Camera()).is_clear()

        excerpt, aspect = max(10, min(area // 50, 36)), round(width / (2 * height), 1) or 0.1
        room = Room(area // 10, area // 6, excerpt, max(3, width / 11), aspect, fits, size)
        if self.everything and len(self.session.replay.history.labels) <= _EVERYTHING.vertices:
            return evolve(_EVERYTHING, across=2 * room.across, aspect=aspect, excerpt=excerpt)
        return room

    def _note(self, scene: Scene, width: int) -> str:
        if (v := self._hovered) is not None and (v in scene.looks or self._shelved):
            return f"{label(v[:200])} {scene.notes.get(v, '')}".strip()
        order, notes = len(self.session.replay.history.labels), []
        if not scene.ground.whole:
            notes.append(f"{len(scene.looks)} of {order:,} vertices")
            notes += ["-: all"] * (
                order <= _EVERYTHING.vertices and not self.everything and width > 50
            )
        notes += [f"zoom {self.camera.zoom:.1f}"] if self.camera.zoom > 1 else []
        return " · ".join([*notes, "m: next view"])

    def _vertex_under(self, event: events.MouseEvent) -> Label | None:
        offset = event.get_content_offset(self)
        if offset is None or self.projection is None or self.scene is None:
            return None
        return self._shelved.get(offset) or self.projection.vertex_at(*offset, self.scene)

    def _hover(self, v: Label | None) -> None:
        if v != self._hovered:
            self._hovered = v
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        if not self._dragged and (v := self._vertex_under(event)) is not None:
            self.post_message(Inspect(v))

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
        self.zoom_by(1.25)

    def on_mouse_scroll_down(self) -> None:
        self.zoom_by(0.8)
