"""The Textual application: its themes, its screens and its command palette."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.screen import Screen

from tui.view.debugger import DebuggerScreen
from tui.view.idle_gc import IdleGarbageCollector
from tui.view.keys import MAIN_KEYS
from tui.view.palette import DARK, LIGHT, PLAIN, terminal_is_light
from tui.view.reading_screen import LeaveForEvent
from tui.view.session import Session
from tui.view.tour_screen import TourScreen

_INTERRUPT_POLL_SECONDS = 0.2


class ViewerApp(App[None]):
    """Shows a session until the user quits, or until `interrupted` reports a signal.

    If `light` is None, the theme is light where the terminal says that it is. With `tour`, the app
    starts with the guided tour.
    """

    TITLE = "Diamond Tracer"
    CSS_PATH = "view.tcss"

    def __init__(
        self,
        session: Session,
        *,
        light: bool | None = None,
        tour: bool = False,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        # Unlike Textual, the convention ignores a NO_COLOR that is empty.
        if os.environ.get("NO_COLOR") == "":
            del os.environ["NO_COLOR"]
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self._interrupted = interrupted
        self._starts_with_tour = tour
        self.session = session
        if light is None:
            light = terminal_is_light()
        for theme in (PLAIN,) if self.no_color else (DARK, LIGHT):
            self.register_theme(theme)
        self.theme = (PLAIN if self.no_color else LIGHT if light else DARK).name

    def get_default_screen(self) -> DebuggerScreen:
        """Create the main screen."""
        self.debugger = DebuggerScreen(self.session)
        return self.debugger

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Allow every action, except opening the command palette over a dialog."""
        return action != "command_palette" or self.screen is self.debugger

    async def on_mount(self) -> None:
        # Tests run the app headless, and must keep their own settings of the garbage collector.
        if not self.is_headless:
            self.set_interval(1, IdleGarbageCollector(self.session).tick)
            self.set_interval(_INTERRUPT_POLL_SECONDS, self._exit_if_interrupted)
        if self._starts_with_tour:
            await TourScreen(self.session).open_in(self)

    def on_leave_for_event(self, message: LeaveForEvent) -> None:
        """Close the tour and the proofs, and show an event on the main screen."""
        self.session.go(message.seq)
        self.debugger.graph_pane.set_view(message.view)
        while self.screen is not self.debugger:
            self.pop_screen()
        self.debugger.redraw()

    def _exit_if_interrupted(self) -> None:
        if self._interrupted():
            self.exit()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        """Yield the entries of the command palette."""
        for action in MAIN_KEYS.actions:
            run = partial(self.run_action, action.call, self.debugger)
            yield SystemCommand(action.title, f"key: {action.key_name}", run)
        if not self.no_color:
            yield SystemCommand("Choose another theme", "from all of Textual's", self.search_themes)
