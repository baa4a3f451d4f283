"""The screen that holds the panes: their arrangement, and the actions that change the display."""

from textual import events
from textual.app import ComposeResult
from textual.containers import Container
from textual.widgets import Footer

from tui.view.base_screen import LARGE_WIDTH, BaseScreen
from tui.view.panes.bars import TABS, StatusBar, TabBar, TimelineBar
from tui.view.panes.base import Pane
from tui.view.panes.costs import CostsPane
from tui.view.panes.events import EventsPane
from tui.view.panes.explanation import ExplanationPane
from tui.view.panes.graph import GraphPane
from tui.view.panes.hitting_set import HittingSetPane
from tui.view.panes.plot import PlotPane
from tui.view.panes.ratios import RatiosPane
from tui.view.panes.rules import RulesPane
from tui.view.panes.triples import TriplesPane
from tui.view.panes.vertex import VertexPane
from tui.view.session import Session

_LARGE_HEIGHT = 38
"""A terminal of at least this height and `LARGE_WIDTH` shows all panes at once."""


class PaneScreen(BaseScreen):
    """Shows every pane on a large terminal. A small one gets the graph and one tab beside it."""

    AUTO_FOCUS = "#events"
    graph_pane: GraphPane

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.graph_pane = GraphPane(session, "graph")
        self.explanation_pane = ExplanationPane(session, "explanation")
        self.ratios_pane = RatiosPane(session, "ratios")
        self.tab_bar = TabBar(session, "tabs")
        self._status_bar = StatusBar(session, "status")
        self._timeline = TimelineBar(session, "timeline")
        # In the order in which they fill the grid of a large terminal.
        self._body: list[Pane] = [
            EventsPane(session, "events"),
            self.graph_pane,
            CostsPane(session, "costs"),
            HittingSetPane(session, "hitting-set"),
            TriplesPane(session, "triples"),
            RulesPane(session, "rules"),
            PlotPane(session, "plot"),
            VertexPane(session, "vertex"),
            self.ratios_pane,
        ]
        self.panes = [
            self.explanation_pane,
            *self._body,
            self._status_bar,
            self.tab_bar,
            self._timeline,
        ]
        self.full_screen_pane: Pane | None = None

    def compose(self) -> ComposeResult:
        self.apply_theme(self.app.current_theme)
        self._arrange_panes()
        yield self._status_bar
        yield self.tab_bar
        yield Container(*self._body, id="body")
        yield self.explanation_pane
        yield self._timeline
        yield Footer(show_command_palette=False)

    def on_resize(self, event: events.Resize) -> None:
        # On a terminal that becomes small, the pane in focus must not vanish behind another tab.
        if self.focused is not None and self.focused.id in TABS:
            self.tab_bar.current = self.focused.id
        self._arrange_panes()

    def _arrange_panes(self) -> None:
        """Choose the panes to display, and set the classes by which view.tcss places them."""
        width, height = self.app.size
        large = width >= LARGE_WIDTH and height >= _LARGE_HEIGHT
        tab, full_screen = self.tab_bar.current, self.full_screen_pane
        if full_screen is not None:
            shown = {str(full_screen.id)}
        elif large:
            # The plot and the vertex pane share one place in the grid.
            show_vertex = tab == "vertex" or (self.session.account is not None and tab != "plot")
            shown = {"graph", *TABS} - {"plot" if show_vertex else "vertex"}
        else:
            shown = {"graph", tab}
        self.set_class(large and full_screen is None, "-all")
        self.set_class(not large and full_screen is None, "-tabbed")
        self.set_class(full_screen is self.explanation_pane, "-explanation-only")
        self.tab_bar.display = not large
        for pane in self._body:
            pane.display = pane.id in shown

    def on_tab_bar_selected(self, message: TabBar.Selected) -> None:
        self.action_show_pane(message.pane_id)

    def action_show_pane(self, pane_id: str) -> None:
        """Bring a pane into view, and give it the focus."""
        pane = self.query_one(f"#{pane_id}", Pane)
        if pane_id in TABS:
            self.tab_bar.current = pane_id
        if self.full_screen_pane is not None:
            self.full_screen_pane = pane
        self._arrange_panes()
        self.set_focus(pane)
        self.redraw()

    def action_full_screen(self) -> None:
        """Give the focused pane the whole screen, or go back to the usual arrangement."""
        if self.full_screen_pane is not None:
            self.full_screen_pane = None
        elif isinstance(self.focused, Pane):
            self.full_screen_pane = self.focused
        else:
            self.full_screen_pane = self.graph_pane
        self._arrange_panes()

    def action_next_view(self) -> None:
        """Show the next of the four views of the graph."""
        self.graph_pane.next_view()
        self.redraw()

    def action_toggle_json(self) -> None:
        """Switch between the event's explanation and its JSON."""
        self.explanation_pane.show_json = not self.explanation_pane.show_json
        self.redraw()

    def action_sort_ratios(self) -> None:
        """Show the ratios in their next order."""
        self.ratios_pane.next_order()
        self.action_show_pane("ratios")
