"""Every action, with its keys. The bindings, the help and the command palette come from here."""

from typing import NamedTuple

from textual.binding import Binding, BindingType

from tui.view.panes.bars import TABS


class Action(NamedTuple):
    """Something that the user can do with a key."""

    call: str
    """A Textual action: "step(1)" calls `action_step(1)` on the main screen."""
    keys: str
    """Textual's names of the keys, separated by commas."""
    key_name: str
    """The key as the help spells it."""
    title: str
    footer: str = ""
    """The word for it in the footer, if it is shown there."""


ACTION_GROUPS: dict[str, list[Action]] = {
    "Move": [
        Action("step(1)", "right", "→", "Step forward", "step"),
        Action("step(-1)", "left", "←", "Step back"),
        Action("first", "home", "Home", "Go to the first event"),
        Action("last", "end", "End", "Go to the last event"),
        Action("iteration(1)", "right_square_bracket", "]", "Next iteration"),
        Action("iteration(-1)", "left_square_bracket", "[", "Previous iteration"),
        Action("go_to", "g", "g", "Go to a seq"),
        Action("play", "space", "Space", "Play or pause", "play"),
        Action("speed(1)", "greater_than_sign,full_stop", ">", "Play faster"),
        Action("speed(-1)", "less_than_sign,comma", "<", "Play slower"),
    ],
    "Debug": [
        Action("next_violation", "exclamation_mark", "!", "Go to the next violation"),
        Action("worst_ratio", "W", "W", "Go to the worst ratio"),
        Action("select_vertex", "v", "v", "Select a vertex to explain", "vertex"),
        Action("breakpoints", "b", "b", "Set breakpoints", "break"),
        Action("watchpoint", "w", "w", "Watch or unwatch a vertex"),
        Action("resume(1)", "c", "c", "Continue to the next stop", "run"),
        Action("resume(-1)", "C", "C", "Reverse-continue"),
        Action("search", "slash", "/", "Search", "search"),
        Action("next_match(1)", "n", "n", "Next match"),
        Action("next_match(-1)", "N", "N", "Previous match"),
        Action("filter", "f", "f", "Filter the event list"),
        Action("clear", "escape", "Esc", "Clear the vertex or filter"),
    ],
    "Look": [
        Action("next_view", "m", "m", "Next view of the graph"),
        Action("zoom(1)", "plus,equals_sign", "+", "Zoom in"),
        Action("zoom(-1)", "minus", "-", "Zoom out"),
        Action("fit", "0", "0", "Fit the graph"),
        Action("pan(-1, 0)", "h,shift+left", "h", "Pan left"),
        Action("pan(0, 1)", "j,shift+down", "j", "Pan down"),
        Action("pan(0, -1)", "k,shift+up", "k", "Pan up"),
        Action("pan(1, 0)", "l,shift+right", "l", "Pan right"),
        Action("toggle_json", "r", "r", "Switch between JSON and words"),
        Action("sort_ratios", "s", "s", "Sort the ratios"),
        Action("full_screen", "z", "z", "Full screen for this pane"),
        Action("toggle_theme", "t", "t", "Light or dark theme"),
    ],
    "Panes": [
        *(
            Action(f"show_pane('{pane_id}')", str(key), str(key), f"Show the pane {name}")
            for key, (pane_id, name) in enumerate(TABS.items(), 1)
        ),
        Action("show_pane('explanation')", "9", "9", "Scroll the explanation"),
        Action("show_pane('graph')", "G", "G", "Focus the graph"),
        Action("help", "question_mark", "?", "Help", "help"),
        Action("app.quit", "q", "q", "Quit", "quit"),
    ],
}
ACTIONS = [action for group in ACTION_GROUPS.values() for action in group]


def bindings() -> list[BindingType]:
    """Return the key bindings of the main screen.

    They have priority, which makes an action end before the next key is read. So the user can type
    ahead.
    """
    return [
        Binding(
            action.keys,
            action.call,
            action.footer or action.title,
            show=bool(action.footer),
            priority=True,
            key_display="← →" if action.footer == "step" else action.key_name.lower(),
        )
        for action in ACTIONS
    ]
