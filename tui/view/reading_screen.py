"""What the tour and the proofs have in common: a text on the whole trace, with a picture.

Such a text changes when the trace grows and when the checker gives its verdict. It is written in
the background, and written again whenever it is out of date.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

from textual.app import App
from textual.message import Message

from tracer.replay.documents.topics import View
from tui.view.background import Background
from tui.view.base_screen import LARGE_WIDTH, BaseScreen
from tui.view.panes.bars import StatusBar
from tui.view.panes.picture import PicturePane
from tui.view.session import Session

T = TypeVar("T")
Share = Literal["both", "text", "picture"]
_SHARES: tuple[Share, ...] = ("both", "text", "picture")
_POLL_SECONDS = 0.2


class Edition(NamedTuple):
    """How much was known of a trace when a text on it was written."""

    events: int
    read: bool
    checked: bool


class LeaveForEvent(Message):
    """Asks the app to return to the main screen, at an event and with a view of the graph."""

    def __init__(self, seq: int, view: View) -> None:
        super().__init__()
        self.seq = seq
        self.view = view


class ReadingScreen(BaseScreen):
    """A subclass implements `settle`, `update_text` and `arrange_panes`."""

    AUTO_FOCUS = ""
    graph_pane: PicturePane

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.status_bar = StatusBar(session, "status")
        self.graph_pane = PicturePane(session, "picture")
        self.share: Share = "both"
        """What the user has chosen to see, of a text that has a picture."""

    def on_mount(self) -> None:
        self.set_interval(_POLL_SECONDS, self._poll)

    def _poll(self) -> None:
        if self.is_current:
            self.status_bar.redraw()
            self.update_text()

    async def open_in(self, app: App[Any]) -> None:
        """Put this screen on top of the others."""
        app.clear_notifications()
        await app.push_screen(self)
        await self.settle()

    async def settle(self) -> None:
        """Have the text written, and wait for it unless that takes long."""
        raise NotImplementedError

    def update_text(self) -> None:
        """Have the text written again, if it is out of date and there is time."""
        raise NotImplementedError

    def arrange_panes(self) -> None:
        """Choose the panes to display."""
        raise NotImplementedError

    def edition(self) -> Edition | None:
        """Return what is known now, or None while a file is read: its run would seem unfinished."""
        trace = self.session.trace
        checked, read = trace.checked.is_set(), trace.read.is_set()
        return Edition(len(trace.replay), read, checked) if read or trace.is_live else None

    def is_due(self, writer: Background[Any, Any]) -> bool:
        """Return whether to write again unasked. Only a growing trace calls for rests between."""
        return writer.is_rested or self.session.trace.read.is_set()

    def unless_overtaken(self, write: Callable[[], T]) -> T | None:
        """Return what `write` does, or None if it trips over events that arrive meanwhile."""
        growing = not self.session.trace.read.is_set()
        try:
            return write()
        except (LookupError, RuntimeError):
            if growing:
                return None
            raise

    def on_resize(self) -> None:
        self.set_class(self.app.size.width >= LARGE_WIDTH, "-wide")
        self.arrange_panes()

    def action_next_share(self) -> None:
        """Show only the text, then only the picture, and then both again."""
        self.share = _SHARES[(_SHARES.index(self.share) + 1) % len(_SHARES)]
        self.arrange_panes()
