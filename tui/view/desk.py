"""The panes on the screen: their arrangement, their themes, and keeping them up to date."""

from textual import events
from textual.app import ComposeResult
from textual.containers import Container
from textual.screen import Screen
from textual.theme import Theme
from textual.widgets import Footer

from tui.view.palette import DARK, LIGHT, Palette
from tui.view.panes.bars import PAGES, Status, Tabs, Timeline
from tui.view.panes.base import Pane
from tui.view.panes.chosen import Chosen
from tui.view.panes.events import Events
from tui.view.panes.graph import Graph
from tui.view.panes.inequality import CostsPane
from tui.view.panes.plot import Plot
from tui.view.panes.ratios import RatioTable
from tui.view.panes.rules import Rules
from tui.view.panes.story import Story
from tui.view.panes.triples import Triples
from tui.view.panes.vertex import Vertex
from tui.view.session import Session

_ROOM_FOR_ALL = 130, 38


class Desk(Screen[None]):
    """A large screen shows every pane. A small one shows the graph and one page beside it."""

    AUTO_FOCUS = "#events"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.graph, self.story = Graph(session, "graph"), Story(session, "story")
        self.ratios, self.tabs = RatioTable(session, "ratios"), Tabs(session, "tabs")
        self._body: list[Pane] = [
            Events(session, "events"),
            self.graph,
            CostsPane(session, "inequality"),
            Chosen(session, "chosen"),
            Triples(session, "triples"),
            Rules(session, "rules"),
            Plot(session, "plot"),
            Vertex(session, "vertex"),
            self.ratios,
        ]
        self._status, self._timeline = Status(session, "status"), Timeline(session, "timeline")
        self._panes = [self._status, self.tabs, *self._body, self.story, self._timeline]
        self.enlarged: Pane | None = None

    def compose(self) -> ComposeResult:
        self._repaint(self.app.current_theme)
        self.place_panes()
        yield self._status
        yield self.tabs
        yield Container(*self._body, id="body")
        yield self.story
        yield self._timeline
        yield Footer(show_command_palette=False)

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, self._repaint)

    def _repaint(self, theme: Theme) -> None:
        palette = Palette(theme)
        for pane in self._panes:
            pane.palette = palette
            pane.refresh()

    def on_resize(self, event: events.Resize) -> None:
        self.place_panes()

    def place_panes(self) -> None:
        width, height = self.app.size
        wide = width >= _ROOM_FOR_ALL[0] and height >= _ROOM_FOR_ALL[1]
        shown = {"graph", self.tabs.page}
        if self.enlarged is not None:
            shown = {str(self.enlarged.id)}
        elif wide:
            vertex = self.tabs.page == "vertex" or (
                self.session.account and self.tabs.page != "plot"
            )
            shown = {"graph", *PAGES} - {"plot" if vertex else "vertex"}
        self.set_class(wide and self.enlarged is None, "-all")
        self.set_class(not wide and self.enlarged is None, "-paged")
        self.set_class(self.enlarged is self.story, "-reading")
        self.tabs.display = not wide
        for pane in self._body:
            pane.display = pane.id in shown

    def redraw(self) -> None:
        for pane in self._panes:
            pane.redraw()

    def on_tabs_chosen(self, message: Tabs.Chosen) -> None:
        self.action_page(message.page)

    def action_page(self, page: str) -> None:
        pane = self.query_one(f"#{page}", Pane)
        self.tabs.page = page if page in PAGES else self.tabs.page
        self.enlarged = self.enlarged and pane
        self.place_panes()
        self.set_focus(pane)
        self.redraw()

    def action_enlarge(self) -> None:
        focused = self.focused if isinstance(self.focused, Pane) else self.graph
        self.enlarged = None if self.enlarged else focused
        self.place_panes()

    def action_mode(self) -> None:
        self.graph.next_mode()
        self.redraw()

    def action_zoom(self, steps: int) -> None:
        self.graph.zoom_by(1.5**steps)

    def action_pan(self, across: int, down: int) -> None:
        self.graph.pan(6 * across, 3 * down)

    def action_fit(self) -> None:
        self.graph.fit()

    def action_raw(self) -> None:
        self.story.raw = not self.story.raw
        self.redraw()

    def action_sort(self) -> None:
        self.ratios.next_order()
        self.action_page("ratios")

    def action_theme(self) -> None:
        self.app.theme = (LIGHT if self.app.current_theme.dark else DARK).name
