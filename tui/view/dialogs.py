"""The modal dialogs: a prompt for one line of text, the breakpoints, the glossary and the help."""

from collections.abc import Callable, Sequence, Set
from typing import ClassVar, Generic, TypeVar

from rich.table import Table
from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, SelectionList, Static

from core.events import EVENT_TYPES
from tracer.log.text import printable
from tracer.replay.explanations.glossary import GLOSSARY, Entry, terms_in
from tui.view.keys import Action, KeyMap

T = TypeVar("T")

_MAX_TERM_WIDTH = 14


class _LineInput(Input):
    """A line of input that applies its keys in the order in which they were pressed.

    Textual inserts a letter at once, but sends a key such as Backspace up to the app and back. So
    in a burst of keys, the letters would overtake it.
    """

    _ACTIONS: ClassVar[dict[str, str]] = {
        binding.key: binding.action for binding in Binding.make_bindings(Input.BINDINGS)
    }

    async def on_key(self, event: events.Key) -> None:
        action = self._ACTIONS.get(event.key)
        if action is not None and await self.app.run_action(action, self):
            event.stop()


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
            yield _LineInput(self._initial_text, compact=True, select_on_focus=False)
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


class GlossaryDialog(ModalScreen[None]):
    """Explains the terms that occur in a text, or any others that the user looks up."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,enter", "dismiss", priority=True),
        Binding("down", "scroll_entries(1)", priority=True),
        Binding("up", "scroll_entries(-1)", priority=True),
        Binding("pagedown", "scroll_entries(10)", priority=True),
        Binding("pageup", "scroll_entries(-10)", priority=True),
    ]

    def __init__(self, text: str) -> None:
        super().__init__()
        self._on_screen = terms_in(text)
        self._entries = Static(_definitions(self._on_screen or GLOSSARY))
        self._scroller = VerticalScroll(self._entries, can_focus=False)

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Terms on screen", "↑ ↓ scroll · esc closes"
            yield _LineInput(placeholder="Type to look up any term", compact=True)
            yield self._scroller

    def on_mount(self) -> None:
        self.set_focus(self.query_one(Input))

    def on_input_changed(self, event: Input.Changed) -> None:
        wanted = event.value.strip()
        found: Sequence[Entry] = self._on_screen or GLOSSARY
        if wanted:
            by_name = [entry for entry in GLOSSARY if wanted.lower() in entry.term.lower()]
            by_name.sort(
                key=lambda entry: (entry.term.lower().find(wanted.lower()), len(entry.term))
            )
            found = list(dict.fromkeys([*terms_in(wanted), *by_name]))
        self._entries.update(_definitions(found) if found else "The glossary has no such term.")
        self._scroller.scroll_home(animate=False)

    def action_scroll_entries(self, rows: int) -> None:
        self._scroller.scroll_relative(y=rows, animate=False, immediate=True)


def _definitions(entries: Sequence[Entry]) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", max_width=_MAX_TERM_WIDTH)
    for entry in entries:
        table.add_row(Text(entry.term), Text(entry.meaning))
    return table


class HelpDialog(ModalScreen[None]):
    """Shows every key of a screen, with an introduction."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,question_mark,q", "dismiss")]

    def __init__(self, keys: KeyMap) -> None:
        super().__init__()
        self._keys = keys

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Help", "↑ ↓ scroll · esc closes"
            yield Static(self._keys.introduction, markup=False)
            groups = list(map(_key_list, self._keys.groups.items()))
            with Horizontal():
                yield Static(Text("\n\n").join(groups[: (len(groups) + 1) // 2]))
                yield Static(Text("\n\n").join(groups[(len(groups) + 1) // 2 :]))
            yield Static(self._keys.footnote, markup=False)


def _key_list(group: tuple[str, list[Action]]) -> Text:
    name, actions = group
    text = Text.assemble((name, "bold underline"))
    for action in actions:
        text.append(f"\n{action.key_name:>5} ", "bold").append(action.title)
    return text
