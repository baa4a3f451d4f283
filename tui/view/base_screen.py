"""What every full screen of the app has: panes in the theme's colours, a graph, and the help."""

from collections.abc import Sequence
from typing import ClassVar

from textual.screen import Screen
from textual.theme import Theme

from tui.view.dialogs import GlossaryDialog, HelpDialog
from tui.view.keys import KeyMap
from tui.view.palette import DARK, LIGHT, Palette
from tui.view.panes.base import Pane
from tui.view.panes.drawing import DrawingPane
from tui.view.session import Session

LARGE_WIDTH = 130
"""A terminal of at least this width has room for a picture beside a table."""
_NOTIFICATION_SECONDS = 3
_ZOOM_STEP = 1.5
_PAN_COLUMNS, _PAN_ROWS = 6, 3


class BaseScreen(Screen[None]):
    """A subclass sets `KEYS`, `panes` and `graph_pane`, and calls `apply_theme` as it composes."""

    KEYS: ClassVar[KeyMap]
    panes: Sequence[Pane]
    """Every pane. The glossary explains the terms of the first ones first."""
    graph_pane: DrawingPane

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, self.apply_theme)

    def apply_theme(self, theme: Theme) -> None:
        """Give every pane the colours of a theme."""
        palette = Palette(theme)
        for pane in self.panes:
            pane.palette = palette
            pane.refresh()

    def redraw(self) -> None:
        """Bring every pane up to date with the session."""
        for pane in self.panes:
            pane.redraw()

    def tell(self, text: str) -> None:
        """Show a notification in place of any earlier one."""
        self.app.clear_notifications()
        self.notify(text, markup=False, timeout=_NOTIFICATION_SECONDS)

    def action_zoom(self, steps: int) -> None:
        """Zoom the graph in, or out if `steps` is negative."""
        self.graph_pane.zoom_by(_ZOOM_STEP**steps)

    def action_pan(self, right: int, down: int) -> None:
        """Move the view of the graph by a number of steps."""
        self.graph_pane.pan(_PAN_COLUMNS * right, _PAN_ROWS * down)

    def action_fit(self) -> None:
        """Undo all zooming and panning."""
        self.graph_pane.fit()

    def action_toggle_theme(self) -> None:
        """Switch between the light and the dark theme."""
        if self.app.no_color:
            self.tell("NO_COLOR is set, so the terminal's own colours are used.")
        else:
            self.app.theme = (LIGHT if self.app.current_theme.dark else DARK).name

    async def action_glossary(self) -> None:
        """Explain the terms that are on the screen."""
        shown = (pane.prose() for pane in self.panes if pane.display and pane.size)
        await self.app.push_screen(GlossaryDialog(" | ".join(shown)))

    async def action_help(self) -> None:
        """List the keys of this screen."""
        await self.app.push_screen(HelpDialog(self.KEYS))
