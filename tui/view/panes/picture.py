"""The pane that draws the picture of a document, or of a step of the tour."""

from typing import NamedTuple

from tracer.render.drawing.scene import Scene
from tracer.render.drawing.scene_builder import SceneLimits
from tracer.replay.documents.topics import Picture
from tui.view.background import Background
from tui.view.panes.base import PaneContent
from tui.view.panes.drawing import DrawingPane
from tui.view.projection import Camera
from tui.view.scene_painter import paint_key
from tui.view.session import WITNESS_BUDGET, Session
from tui.view.styled_text import truncate

_USUAL_KEY_ROWS = 2
"""The rows below the drawing that a scene is laid out for, before its legend is known."""


class _Request(NamedTuple):
    picture: Picture
    limits: SceneLimits
    read: bool
    """Whether the trace has been read. Until then, the answer in a picture may change."""


class PicturePane(DrawingPane):
    """Builds its scene in the background, and meanwhile shows the last one and its caption."""

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self._picture: Picture | None = None
        self._builder = Background(self, self._build, self._built)

    def show(self, picture: Picture | None) -> None:
        """Show a picture, or none."""
        self._picture = picture
        self.redraw()

    def _build(self, request: _Request) -> Scene | None:
        """Build a scene, and lay it out. This runs in a thread."""
        try:
            scene = self.scene_builder.picture(request.picture, request.limits, WITNESS_BUDGET)
        except (LookupError, RuntimeError):
            # Events that arrive meanwhile change what is being read.
            if request.read:
                raise
            return None
        _ = scene.layout.bounding_box
        return scene

    def _built(self, scene: Scene | None) -> None:
        if scene is None or self.scene is None or scene.layout is not self.scene.layout:
            self.camera = Camera()
        self.scene = scene
        self.redraw()

    def draw(self, width: int, height: int) -> PaneContent:
        if self._picture is None:
            return PaneContent([])
        limits = self.limits(width, max(height - _USUAL_KEY_ROWS, 1))
        self._builder.request(_Request(self._picture, limits, self.session.trace.read.is_set()))
        if (scene := self.scene) is None:
            return PaneContent([[(" Drawing…", "dim")]])
        # The legend explains initials, and whether the drawing has any depends on the rows left.
        most = max(height // 4, 1)
        rows = len(paint_key(scene, width, most, ()))
        lines = self.drawing(scene, (width, max(height - rows, 1)), ())
        if (needed := len(paint_key(scene, width, most, self.shortened))) > rows:
            rows = needed
            lines = self.drawing(scene, (width, max(height - rows, 1)), ())
        self.legend = paint_key(scene, width, rows, self.shortened)
        lines += self.legend
        hints = [self.hovered_text(), "drawing…" if self._builder.is_busy else ""]
        if self.camera.zoom > 1:
            hints.append(f"zoom {self.camera.zoom:.1f}")
        title = truncate(scene.caption, max(width - 4, 1))
        return PaneContent(lines, title, " · ".join(filter(None, hints)))
