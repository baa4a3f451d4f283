"""Themes, and the inks and glyphs that the panes draw with."""

from collections.abc import Mapping
from typing import Literal

from rich.style import Style
from textual.color import Color
from textual.theme import Theme

from tracer.render.drawing.scene import Look, Stroke

Ink = Literal[
    "text", "strong", "dim", "faint", "accent", "support", "tight", "good", "bad", "label", "mark"
]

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

GLYPHS: Mapping[Look, tuple[str, Ink]] = {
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
PENS: Mapping[Stroke, tuple[Ink, int]] = {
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
"""An ink, and how many dots apart it is put down."""


class Palette:
    """Works with any of Textual's themes."""

    def __init__(self, theme: Theme) -> None:
        variables = theme.to_color_system().generate()
        ink, paper = (Color.parse(variables[name]) for name in ("foreground", "background"))

        def style(name: str, *, bold: bool = False) -> Style:
            return Style(color=Color.parse(variables[name]).rich_color, bold=bold or None)

        def between(share: float) -> Style:
            if ink.ansi is not None:
                return Style(dim=True)
            return Style(color=paper.blend(ink, share).rich_color)

        self._styles: dict[Ink, Style] = {
            "text": style("foreground"),
            "strong": style("foreground", bold=True),
            "dim": between(0.6),
            "faint": between(0.3),
            "accent": style("primary"),
            "support": style("accent", bold=True),
            "tight": style("warning", bold=True),
            "good": style("success"),
            "bad": style("error", bold=True),
            "label": style("secondary", bold=True),
            "mark": style("warning", bold=True) + Style(reverse=True),
        }
        plain, lit = (Style(bgcolor=paper.rich_color), Color.parse(variables["panel"]).rich_color)
        self.plain = {name: plain + each for name, each in self._styles.items()}
        self.lit = {name: Style(bgcolor=lit) + each for name, each in self._styles.items()}
