"""The modal dialogs: a prompt for one line of text, the choice of breakpoints, and the help."""

from collections.abc import Callable, Set
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, SelectionList, Static

from core.events import EVENT_TYPES
from tracer.log.text import printable
from tui.view.keys import ACTION_GROUPS

T = TypeVar("T")

_INTRODUCTION = """\
A diamond is two cycles that share an edge. The algorithm finds one, and makes its vertices pay \
off their costs together until one is tight. That vertex is removed. The payments add up to a \
lower bound on any answer. At the end, reverse delete puts back those that were not needed."""
_FOOTNOTE = """\
Up, Down, Page Up and Page Down move in the pane in focus, Tab moves the focus, and Enter or a \
click follows a row. Click or drag the timeline to seek. In the graph, click a vertex, drag to \
pan and scroll to zoom. Ctrl+P lists every action."""


class PromptDialog(ModalScreen[T], Generic[T]):
    """Asks for a line, and returns what `parse` makes of it. On a ValueError it asks again."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "app.pop_screen", "cancel")]

    def __init__(self, title: str, hint: str, parse: Callable[[str], T], text: str = "") -> None:
        super().__init__()
        self._title = title
        self._hint = hint
        self._parse = parse
        self._initial_text = text

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title, box.border_subtitle = self._title, "enter · esc"
            yield Input(self._initial_text, compact=True, select_on_focus=False)
            yield Static(self._hint, id="hint", markup=False)

    def on_mount(self) -> None:
        line = self.query_one(Input)
        line.select_all()
        self.set_focus(line)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            self.dismiss(self._parse(event.value))
        except ValueError as error:
            self.query_one("#hint", Static).add_class("-invalid").update(printable(str(error)))


class _EventTypeList(SelectionList[str]):
    """A list of check boxes in which Enter closes the dialog."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "screen.done")]


class BreakpointsDialog(ModalScreen[set[str]]):
    """Lets the user choose the event types to stop at, and returns them."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,b,q", "done")]

    def __init__(self, chosen: Set[str]) -> None:
        super().__init__()
        self._list = _EventTypeList(*((kind, kind, kind in chosen) for kind in EVENT_TYPES))

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = "Break on these events"
            box.border_subtitle = "space: set or clear · enter: done"
            yield self._list

    @on(SelectionList.SelectedChanged)
    @on(SelectionList.SelectionHighlighted)
    def _mark_rows(self) -> None:
        """Mark the cursor and the chosen types in text too, since Textual uses only colours."""
        for position, kind in enumerate(EVENT_TYPES):
            text = f"{kind}  ● stops here" if kind in self._list.selected else kind
            cursor = "▸" if position == self._list.highlighted else " "
            self._list.replace_option_prompt_at_index(position, cursor + text)

    def on_mount(self) -> None:
        self._mark_rows()
        self.set_focus(self._list)

    def action_done(self) -> None:
        self.dismiss(set(self._list.selected))


class HelpDialog(ModalScreen[None]):
    """Shows an introduction to the algorithm, and every key."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,question_mark,q", "dismiss")]

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Help", "↑ ↓ scroll · esc closes"
            yield Static(_INTRODUCTION, markup=False)
            with Grid():
                for name, actions in ACTION_GROUPS.items():
                    text = Text.assemble((name, "bold underline"))
                    for action in actions:
                        text.append(f"\n{action.key_name:>5} ", "bold").append(action.title)
                    yield Static(text)
            yield Static(_FOOTNOTE, markup=False)
