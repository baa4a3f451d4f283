"""The graph, drawn."""

from typing import ClassVar

from attrs import evolve
from textual import events
from textual.binding import Binding, BindingType

from core.events import EdgesDeclared, Label, RunFinished, VerticesDeclared
from tracer.drawing.layout import layout
from tracer.drawing.scene import Mode, Scene, among, neighbourhood, scene_of
from tui.view.canvas import Canvas
from tui.view.lines import Line, flowed, wrapped
from tui.view.palette import LOOKS, STROKES, Ink
from tui.view.panes.base import Inspect, Pane, Sheet
from tui.view.projection import Camera, Projection
from tui.view.session import Session

WHOLE_UP_TO = 100
"""Vertices. Of a larger graph, the neighbourhood of the current event is drawn."""
_MOST_EDGES = 160
_MODES: dict[Mode, str] = {"input": "input", "reduced": "reduced", "support": "support alone"}
_LEGEND: list[Line] = [
    [("◆◇" if look == "support" else glyph, ink), (f" {name}", "dim")]
    for look, (glyph, ink, name) in LOOKS.items()
    if look != "support-internal"
]
_RANKS = {stroke: rank for rank, stroke in enumerate(STROKES)}


class Graph(Pane, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "screen.pan(0, -1)", show=False),
        Binding("down", "screen.pan(0, 1)", show=False),
    ]

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self.mode: Mode = "input"
        self.camera = Camera()
        self.positions: dict[Label, complex] = {}
        self.projection: Projection | None = None
        self.scene = Scene({}, [])
        self._edges: list[tuple[Label, Label, int]] = []
        self._whole = False
        self._declared = -1
        self._projected: object = None
        self._inspected: Label | None = None
        self._seen = -1
        self._dragged = False

    def next_mode(self) -> None:
        modes = list(_MODES)
        self.mode = modes[(modes.index(self.mode) + 1) % len(modes)]

    def zoom_by(self, factor: float) -> None:
        """Zooming in from the whole picture heads for the current event."""
        zoom = max(1.0, min(self.camera.zoom * factor, 30.0))
        subjects = [self.positions[v] for v in self._subjects() if v in self.positions]
        centre = self.camera.centre if zoom > 1.01 else 0
        if self.camera == Camera() and zoom > 1 and subjects:
            middle = sum(subjects) / len(subjects)
            xs, ys = zip(*((p.real, p.imag) for p in self.positions.values()), strict=True)
            shares = (
                (value - min(each)) / (max(each) - min(each) or 1) - 0.5
                for value, each in ((middle.real, xs), (middle.imag, ys))
            )
            centre = complex(*shares) * 0.6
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
        session, now = self.session, self.session.now
        title = f"Graph: {_MODES[self.mode]}"
        declaring = session.replay.history.declaration_end >= session.last
        if declaring and not session.trace.read.is_set():
            return Sheet([[(" Reading the graph…", "dim")]], title)
        legend = flowed(_LEGEND, width)
        size = width, max(height - len(legend), 1)
        self._choose_vertices(max(12, min(size[0] * size[1] // 50, 30)))
        if self.projection is None or self._projected != (size, self.camera):
            self.projection = Projection(self.positions, self._edges, size, self.camera)
            self._projected = size, self.camera
        diamond = now.witness
        if session.account and isinstance(now.event, RunFinished):
            diamond = session.account.witness
        self.scene = scene_of(
            session.replay, now.seq, self.positions, self.mode, now.support, diamond
        )
        lines = self._paint(self.projection, Canvas(*size))
        if not self.scene.looks:
            words = wrapped([(self._why_empty(), "dim")], width - 2)
            lines[: len(words)] = [[(" ", "text"), *line] for line in words]
        order = len(session.replay.history.labels)
        notes = [] if self._whole else [f"{len(self.positions)} of {order:,} vertices"]
        notes += [f"zoom {self.camera.zoom:.1f}"] if self.camera.zoom > 1 else []
        return Sheet(lines + legend, title, " · ".join([*notes, "m: next view"]))

    def _why_empty(self) -> str:
        if self.mode == "support":
            return "No support here: only an iteration has one. ] goes to the next."
        if self.mode == "reduced":
            return "The reduced graph is empty" + ("." if self._whole else " around here.")
        return "The graph has no vertex."

    def _subjects(self) -> list[Label]:
        now = self.session.now
        if isinstance(now.event, VerticesDeclared | EdgesDeclared) and self._whole:
            return []
        named = self.session.replay.named_in(range(now.seq, now.seq + 1), WHOLE_UP_TO)
        return self.session.accused or named

    def _choose_vertices(self, most: int) -> None:
        """Keeps the picture for as long as it has the vertices that events are about."""
        session, index = self.session, self.session.replay.history
        if self._declared != index.declaration_end:
            self._declared, self.positions = index.declaration_end, {}
            small = len(index.labels) <= WHOLE_UP_TO
            pairs = sum(len(index.neighbours[v]) for v in index.labels) // 2 if small else 0
            self._whole = small and pairs <= _MOST_EDGES
            self._lay_out(list(index.labels) if self._whole else [])
        if self._whole:
            return
        now = session.now
        span = index.span(now.iteration) if now.iteration else range(now.seq, now.seq + 1)
        ahead = session.replay.named_in(range(now.seq, max(span.stop, now.seq + 1)), most // 3)
        wanted = self._subjects()[:1] or ahead[:1]
        if session.selected is not None and session.selected != self._inspected:
            wanted = ahead = [session.selected]
        elif session.selected is not None and self._seen == now.seq:
            wanted = []
        self._inspected, self._seen = session.selected, now.seq
        if not self.positions or any(v not in self.positions for v in wanted):
            cycle = now.witness.vertices[: most // 2] if now.witness else []
            seeds = [*wanted, *cycle, *ahead] or index.labels[:1]
            self._lay_out(neighbourhood(session.replay, seeds, most))
            self.camera = evolve(self.camera, centre=0)

    def _lay_out(self, vertices: list[Label]) -> None:
        graph, window = self.session.replay.history.neighbours, dict.fromkeys(vertices)
        near = {v: dict(among(graph[v], window)) for v in vertices}
        self._edges = [(u, v, count) for u in near for v, count in near[u].items() if u < v]
        self.positions = layout({v: list(near[v]) for v in near}, careful=self._whole)
        self.projection = None

    def _paint(self, projection: Projection, canvas: Canvas) -> list[Line]:
        session = self.session
        strands = [
            (stroke, dots)
            for u, v, strokes in self.scene.links
            for stroke, dots in zip(strokes, projection.strands(u, v, len(strokes)), strict=False)
        ]
        for stroke, dots in sorted(strands, key=lambda strand: _RANKS[strand[0]]):
            ink, spacing = STROKES[stroke]
            canvas.plot(dots[::spacing], ink)
        subjects, marked = set(self._subjects()), {session.selected, *session.accused}
        for v, look in self.scene.looks.items():
            glyph, ink, _ = LOOKS[look]
            canvas.write(*projection.cells[v], glyph, "mark" if v in marked else ink)
            if v in projection.captions:
                quiet: Ink = "dim" if look in ("shaved", "removed", "dropped") else "text"
                canvas.write(*projection.captions[v], "label" if v in subjects else quiet)
        return canvas.lines()

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or self.projection is None or self._dragged:
            return
        if (v := self.projection.vertex_at(*offset, self.scene.looks)) is not None:
            self.post_message(Inspect(v))

    def on_mouse_down(self) -> None:
        self._dragged = False

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and (event.delta_x or event.delta_y):
            self._dragged = True
            self.pan(-event.delta_x, -event.delta_y)

    def on_mouse_scroll_up(self) -> None:
        self.zoom_by(1.25)

    def on_mouse_scroll_down(self) -> None:
        self.zoom_by(0.8)
