"""The Textual application: its themes, its one main screen and its command palette."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.screen import Screen

from tui.view.debugger import DebuggerScreen
from tui.view.idle_gc import IdleGarbageCollector
from tui.view.keys import ACTIONS
from tui.view.palette import DARK, LIGHT
from tui.view.session import Session

_INTERRUPT_POLL_SECONDS = 0.2


class ViewerApp(App[None]):
    """Shows a session until the user quits, or until `interrupted` reports a signal."""

    TITLE = "Diamond Tracer"
    CSS_PATH = "view.tcss"

    def __init__(
        self,
        session: Session,
        *,
        light: bool = False,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        super().__init__()
        self._interrupted = interrupted
        self.session = session
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = (LIGHT if light else DARK).name

    def get_default_screen(self) -> DebuggerScreen:
        """Create the main screen."""
        self.debugger = DebuggerScreen(self.session)
        return self.debugger

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Allow every action, except opening the command palette over a dialog."""
        return action != "command_palette" or self.screen is self.debugger

    def on_mount(self) -> None:
        # Tests run the app headless, and must keep their own settings of the garbage collector.
        if not self.is_headless:
            self.set_interval(1, IdleGarbageCollector(self.session).tick)
            self.set_interval(_INTERRUPT_POLL_SECONDS, self._exit_if_interrupted)

    def _exit_if_interrupted(self) -> None:
        if self._interrupted():
            self.exit()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        """Yield the entries of the command palette."""
        for action in ACTIONS:
            run = partial(self.run_action, action.call, self.debugger)
            yield SystemCommand(action.title, f"key: {action.key_name}", run)
        yield SystemCommand("Choose another theme", "from all of Textual's", self.search_themes)
