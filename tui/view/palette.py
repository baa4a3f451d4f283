"""The app's themes, its named text styles, and how vertices and edges look in a terminal."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from rich.style import Style
from textual.color import Color
from textual.theme import BUILTIN_THEMES, Theme

from tracer.render.drawing.scene import EdgeStyle, VertexStyle

StyleName = Literal[
    "text", "strong", "dim", "faint", "accent", "support", "tight", "good", "bad", "label", "mark"
]
"""Panes name their styles, and a `Palette` gives each name a colour. `mark` is reverse video."""

DARK = Theme(
    "diamond-dark",
    primary="#6cb6ff",
    secondary="#c79bff",
    accent="#4fe0d0",
    warning="#ffcb5c",
    error="#ff7a85",
    success="#7fd98c",
    foreground="#d5dce8",
    background="#10141d",
    surface="#171d2a",
    panel="#222b3d",
)
LIGHT = Theme(
    "diamond-light",
    primary="#1760c2",
    secondary="#7a3fc4",
    accent="#007d79",
    warning="#a35f00",
    error="#c62338",
    success="#1d7a35",
    foreground="#222833",
    background="#fcfbf8",
    surface="#f1efe9",
    panel="#e2e4ea",
    dark=False,
)

PLAIN = replace(BUILTIN_THEMES["ansi-dark"], name="diamond-plain")
"""The theme for `NO_COLOR`. With a theme of the terminal's own colours, Textual sends none at all.
With any other, it would paint that theme in greys."""
_LIGHT_BACKGROUNDS = {"7", *map(str, range(9, 16))}
"""The ANSI colours that are light: white, and the bright ones but for bright black."""


def terminal_is_light() -> bool:
    """Return whether `COLORFGBG`, such as "0;15" or "0;default;15", ends in a light colour."""
    return os.environ.get("COLORFGBG", "").rpartition(";")[2].strip() in _LIGHT_BACKGROUNDS


VERTEX_GLYPHS: Mapping[VertexStyle, tuple[str, StyleName]] = {
    "branch": ("●", "text"),
    "internal": ("○", "text"),
    "support": ("◆", "support"),
    "support-internal": ("◇", "support"),
    "tight": ("★", "tight"),
    "removed": ("✕", "bad"),
    "dropped": ("↺", "good"),
    "shaved": ("▫", "dim"),
    "remaining": ("◉", "text"),
}
"""The character for each style of vertex, and its text style."""
EDGE_PATTERNS: Mapping[EdgeStyle, tuple[StyleName, int]] = {
    "cut": ("faint", 5),
    "cactus": ("text", 2),
    "bridge": ("text", 2),
    "live": ("accent", 1),
    "diamond": ("accent", 1),
    "cycle": ("good", 1),
    "bond": ("label", 1),
    "gap": ("support", 3),
    "support": ("support", 1),
    "witness": ("tight", 1),
}
"""The text style for each style of edge, and the spacing of its dots. A solid line has 1."""


class Palette:
    """The Rich style for each style name, derived from any of Textual's themes."""

    def __init__(self, theme: Theme) -> None:
        variables = theme.to_color_system().generate()
        foreground = Color.parse(variables["foreground"])
        background = Color.parse(variables["background"])

        def style(name: str, *, bold: bool = False) -> Style:
            return Style(color=Color.parse(variables[name]).rich_color, bold=bold or None)

        def faded(strength: float) -> Style:
            # The terminal chooses the ANSI colours, so we cannot blend them.
            if foreground.ansi is not None:
                return Style(dim=True)
            return Style(color=background.blend(foreground, strength).rich_color)

        styles: dict[StyleName, Style] = {
            "text": style("foreground"),
            "strong": style("foreground", bold=True),
            "dim": faded(0.6),
            "faint": faded(0.3),
            "accent": style("primary"),
            "support": style("accent", bold=True),
            "tight": style("warning", bold=True),
            "good": style("success"),
            "bad": style("error", bold=True),
            "label": style("secondary", bold=True),
            "mark": style("warning", bold=True) + Style(reverse=True),
        }
        normal = Style(bgcolor=background.rich_color)
        highlighted = Style(bgcolor=Color.parse(variables["panel"]).rich_color)
        self.normal = {name: normal + each for name, each in styles.items()}
        self.highlighted = {name: highlighted + each for name, each in styles.items()}
        """The styles for the line under a cursor."""
