"""The colours, strokes, vertex markers and text elements of SVG pictures.

No two things that must be told apart differ by colour alone.
"""

from cmath import rect
from collections.abc import Mapping
from html import escape
from math import pi
from typing import NamedTuple, assert_never

from tracer.log.text import printable
from tracer.render.drawing.scene import EdgeStyle, FaceKind, VertexStyle
from tracer.render.exports.font_metrics import text_width

_LIGHT_AND_DARK = {
    "background": ("#fff", "#141925"),
    "text": ("#222833", "#dde3ee"),
    "grey": ("#5b6472", "#9aa5b8"),
    "red": ("#c62338", "#ff7a85"),
    "faint red": ("#d9a0a7", "#7d4a55"),
    "green": ("#1d7a35", "#6fd080"),
    "pale green": ("#d9efd5", "#1d3a29"),
    "blue": ("#1760c2", "#6cb6ff"),
    "teal": ("#007d79", "#4fe0d0"),
    "pale teal": ("#e6f3f2", "#16303a"),
    "violet": ("#7a3fc4", "#c79bff"),
    "pale violet": ("#ebe0fa", "#33274d"),
    "amber": ("#b45f00", "#ffcb5c"),
    "pale amber": ("#ffe9b8", "#4a3b17"),
}
COLOURS = {name: light for name, (light, _) in _LIGHT_AND_DARK.items()}
"""The light colours. They are written as attributes, for programs that ignore style sheets."""
DARK_MODE_CSS = "".join(
    f'.diamonds [{attribute}="{light}"]{{{attribute}:{dark}}}'
    for light, dark in _LIGHT_AND_DARK.values()
    for attribute in ("fill", "stroke")
)
"""Rules that replace each light colour by its dark counterpart."""
INHERITED_SCHEME_CSS = "".join(
    f'.tracer svg [{attribute}="{light}"]{{{attribute}:light-dark({light},{dark})}}'
    for light, dark in _LIGHT_AND_DARK.values()
    for attribute in ("fill", "stroke")
)
"""Rules for a picture inside HTML, which follows the colour scheme of the element around it."""


class Stroke(NamedTuple):
    """How a line is drawn: a key of `COLOURS`, a width in pixels, and an SVG dash pattern."""

    colour: str
    width: float
    dashes: str = ""


EDGE_STROKES: Mapping[EdgeStyle, Stroke] = {
    "cut": Stroke("faint red", 1, "3 4"),
    "cactus": Stroke("grey", 1.2),
    "bridge": Stroke("grey", 1.2),
    "live": Stroke("blue", 1.9),
    "diamond": Stroke("blue", 1.9),
    "cycle": Stroke("green", 3),
    "bond": Stroke("violet", 2.4, "9 3 2 3"),
    "gap": Stroke("teal", 3, "0.1 7"),
    "support": Stroke("teal", 3.8),
    "witness": Stroke("amber", 4.6),
}
FACE_FILLS: Mapping[FaceKind, str] = {
    "cycle": "pale green",
    "tied": "pale violet",
    "special": "pale amber",
}


def escape_text(text: str) -> str:
    """Return any text in a form that is printable and safe inside HTML or SVG."""
    return escape(printable(text))


def coordinates(point: complex) -> str:
    """Return a point as it is written in a path."""
    return f"{point.real:.1f} {point.imag:.1f}"


def paint(fill: str | None, stroke: str | None = None, width: float = 1.5) -> str:
    """Return the attributes that fill and outline a shape, given the names of the colours."""
    outline = f' stroke="{COLOURS[stroke]}" stroke-width="{width}"' if stroke else ""
    return f'fill="{COLOURS[fill] if fill else "none"}"{outline}'


def edge_attributes(style: EdgeStyle) -> str:
    """Return the attributes of a path of edges in the given style."""
    colour, width, dashes = EDGE_STROKES[style]
    return paint(None, colour, width) + (f' stroke-dasharray="{dashes}"' if dashes else "")


def text_element(
    text: str, at: complex, size: float, colour: str = "text", *, bold: bool = False
) -> str:
    """Return a text whose baseline starts at a point, with a halo that keeps edges off it."""
    width = text_width(printable(text), size, bold=bold)
    length = f' textLength="{width}" lengthAdjust="spacingAndGlyphs"' if width else ""
    weight = ' font-weight="bold"' if bold else ""
    return (
        f'<text x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{size}"{weight}{length} '
        f'{paint(colour, "background", 3)} paint-order="stroke">{escape_text(text)}</text>'
    )


def vertex_marker(style: VertexStyle, at: complex, radius: float) -> str:
    """Return the shape that stands for a vertex in the given style."""

    def circle(scale: float, colours: str) -> str:
        return f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{radius * scale:.1f}" {colours}/>'

    def polygon(scales: list[float], first_angle: float, colours: str) -> str:
        step = 2 * pi / len(scales)
        corners = (at + rect(radius * r, first_angle + i * step) for i, r in enumerate(scales))
        return f'<polygon points="{" ".join(map(coordinates, corners))}" {colours}/>'

    match style:
        case "branch":
            return circle(0.85, paint("text"))
        case "internal" | "remaining":
            return circle(0.72, paint("background", "text"))
        case "removed":
            arm = 0.42 * radius
            diagonals = (arm + arm * 1j, arm - arm * 1j)
            cross = "".join(f"M{coordinates(at - d)}L{coordinates(at + d)}" for d in diagonals)
            return f'{circle(1, paint("red"))}<path d="{cross}" {paint(None, "background", 1.7)}/>'
        case "tight":  # A star.
            return polygon([1.1, 0.5] * 5, -pi / 2, paint("amber"))
        case "dropped":
            return circle(0.9, paint("background", "green")) + circle(0.45, paint("green"))
        case "support":
            return polygon([1.1] * 4, 0, paint("teal"))
        case "support-internal":
            return polygon([0.95] * 4, 0, paint("background", "teal", 1.8))
        case "shaved":
            return polygon([0.75] * 4, pi / 4, paint("background", "grey", 1.2))
        case _:
            assert_never(style)
