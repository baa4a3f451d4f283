"""Every action, with its keys. The bindings, the help and the command palette come from here."""

from typing import NamedTuple

from textual.binding import Binding, BindingType

from tui.view.panes.bars import TABS


class Action(NamedTuple):
    """Something that the user can do with a key."""

    call: str
    """A Textual action: "step(1)" calls `action_step(1)` on the screen."""
    keys: str
    """Textual's names of the keys, separated by commas."""
    key_name: str
    """The key as the help spells it."""
    title: str
    footer: str = ""
    """The word for it in the footer, if it is shown there."""


class KeyMap(NamedTuple):
    """The actions of one screen, in groups, with the texts above and below them in its help."""

    introduction: str
    groups: dict[str, list[Action]]
    footnote: str

    @property
    def actions(self) -> list[Action]:
        """All actions, group by group."""
        return [action for group in self.groups.values() for action in group]

    def bindings(self) -> list[BindingType]:
        """Return the key bindings.

        They have priority, which makes an action end before the next key is read. So the user can
        type ahead.
        """
        return [
            Binding(
                action.keys,
                action.call,
                action.footer or action.title,
                show=bool(action.footer),
                priority=True,
                key_display=_FOOTER_KEYS.get(action.call)
                or (action.key_name if len(action.key_name) == 1 else action.key_name.lower()),
            )
            for action in self.actions
        ]


_FOOTER_KEYS = {"step(1)": "← →", "move(1)": "↑ ↓"}
"""In the footer, these actions also stand for their opposites."""
_GLOSSARY = Action("glossary", "e", "e", "Explain the terms on screen", "terms")
_CAMERA = [
    Action("zoom(1)", "plus,equals_sign", "+", "Zoom in"),
    Action("zoom(-1)", "minus", "-", "Zoom out"),
    Action("fit", "0", "0", "Fit the graph"),
    Action("pan(-1, 0)", "h,shift+left", "h", "Pan left"),
    Action("pan(0, 1)", "j,shift+down", "j", "Pan down"),
    Action("pan(0, -1)", "k,shift+up", "k", "Pan up"),
    Action("pan(1, 0)", "l,shift+right", "l", "Pan right"),
]
_CLOSING = [
    Action("toggle_theme", "t", "t", "Light or dark theme"),
    Action("help", "question_mark", "?", "Help", "help"),
    Action("app.quit", "q", "q", "Quit", "quit"),
]

_MAIN_GROUPS = {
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
    "Understand": [
        Action("proof", "p", "p", "Show the proof at this event", "proof"),
        Action("whole_proof", "P", "P", "Show the proof for the run"),
        _GLOSSARY,
        Action("tour", "T", "T", "Take the guided tour", "tour"),
    ],
    "Debug": [
        Action("next_violation", "exclamation_mark", "!", "Go to the next violation"),
        Action("worst_ratio", "W", "W", "Go to the worst ratio"),
        Action("select_vertex", "v", "v", "Select a vertex to explain", "vertex"),
        Action("breakpoints", "b", "b", "Set breakpoints"),
        Action("watchpoint", "w", "w", "Watch or unwatch a vertex"),
        Action("resume(1)", "c", "c", "Continue to the next stop"),
        Action("resume(-1)", "C", "C", "Reverse-continue"),
        Action("search", "slash", "/", "Search"),
        Action("next_match(1)", "n", "n", "Next match"),
        Action("next_match(-1)", "N", "N", "Previous match"),
        Action("filter", "f", "f", "Filter the event list"),
        Action("clear", "escape", "Esc", "Clear the vertex or filter"),
    ],
    "Look": [
        Action("next_view", "m", "m", "Next view of the graph"),
        *_CAMERA,
        Action("toggle_json", "r", "r", "Switch between JSON and words"),
        Action("sort_ratios", "s", "s", "Sort the ratios"),
        Action("full_screen", "z", "z", "Full screen for this pane"),
    ],
    "Panes": [
        *(
            Action(f"show_pane('{pane_id}')", str(key), str(key), f"Show the pane {name}")
            for key, (pane_id, name) in enumerate(TABS.items(), 1)
        ),
        Action("show_pane('explanation')", "9", "9", "Scroll the explanation"),
        Action("show_pane('graph')", "G", "G", "Focus the graph"),
        *_CLOSING,
    ],
}
_INTRODUCTION = """\
A diamond is two cycles that share an edge. The algorithm finds one, and makes its vertices pay \
off their costs together until one is tight. That vertex is removed. The payments add up to a \
lower bound on any answer. At the end, reverse delete puts back those that were not needed."""
_FOOTNOTE = """\
Up, Down, Page Up and Page Down move in the pane in focus, Tab moves the focus, and Enter or a \
click follows a row. Click or drag the timeline to seek. In the graph, click a vertex, drag to \
pan and scroll to zoom. Ctrl+P lists every action."""
MAIN_KEYS = KeyMap(_INTRODUCTION, _MAIN_GROUPS, _FOOTNOTE)

PROOF_KEYS = KeyMap(
    "Every figure here comes from the trace, and the sums can be added up by hand. A line with » "
    "leads to more detail, and selecting it may change the picture.",
    {
        "Read": [
            Action("move(1)", "down", "↓", "Next line or link", "move"),
            Action("move(-1)", "up", "↑", "Previous line or link"),
            Action("page(1)", "pagedown,space", "PgDn", "Next page"),
            Action("page(-1)", "pageup", "PgUp", "Previous page"),
            Action("page(-1000000)", "home", "Home", "Go to the top"),
            Action("page(1000000)", "end", "End", "Go to the bottom"),
            Action("next_link(1)", "tab", "Tab", "Next link"),
            Action("next_link(-1)", "shift+tab", "⇧Tab", "Previous link"),
            Action("follow", "enter,right", "Enter", "Open the link (also →)", "open"),
            Action("back", "escape,left,backspace", "Esc", "Go back (also ←)", "back"),
            Action("sibling(1)", "right_square_bracket", "]", "Next inequality or leaf"),
            Action("sibling(-1)", "left_square_bracket", "[", "Previous inequality or leaf"),
            Action("whole_proof", "P", "P", "Whole run, then improved bound", "whole run"),
            Action("more_rows", "a", "a", "More rows of a long table"),
            Action("go_to_event", "g", "g", "Go to this event in the replay"),
            Action("dismiss", "p", "p", "Close the proof"),
        ],
        "Look": [
            Action("next_share", "z", "z", "Text only, picture only, both", "size"),
            _GLOSSARY,
            *_CAMERA,
            *_CLOSING,
        ],
    },
    "With a mouse, click a line with ». In the picture, drag to pan and scroll to zoom.",
)

TOUR_KEYS = KeyMap(
    "The tour follows one run, from what a diamond is to why the answer is close to the optimum.",
    {
        "Tour": [
            Action("step(1)", "right,space", "→", "Next step", "step"),
            Action("step(-1)", "left,backspace", "←", "Previous step"),
            Action("jump(0)", "home", "Home", "First step"),
            Action("jump(-1)", "end", "End", "Last step"),
            _GLOSSARY,
            Action("move(1)", "down", "↓", "Next row of a table"),
            Action("move(-1)", "up", "↑", "Previous row of a table"),
            Action("follow", "enter", "Enter", "Read this step or row in full"),
            Action("leave", "escape,T", "Esc", "Leave for the replay", "leave the tour"),
        ],
        "Look": [Action("next_share", "z", "z", "The tables or the picture"), *_CAMERA, *_CLOSING],
    },
    "In the replay, T starts the tour again.",
)
