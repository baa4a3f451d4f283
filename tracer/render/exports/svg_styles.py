"""The colours, strokes and glyphs of SVG. No two things differ by colour alone."""

from cmath import rect
from collections.abc import Mapping
from html import escape
from math import pi

from tracer.log.text import printable
from tracer.render.drawing.scene import Look, Stroke
from tracer.render.exports.typeface import width_of

_THEMES = {
    "paper": ("#fff", "#141925"),
    "ink": ("#222833", "#dde3ee"),
    "quiet": ("#5b6472", "#9aa5b8"),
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
"""Light and dark. The light ones are attributes, for programs that know no style sheet."""
COLOURS = {name: light for name, (light, _) in _THEMES.items()}
DARK = "".join(
    f'.diamonds [{paint}="{light}"]{{{paint}:{dark}}}'
    for light, dark in _THEMES.values()
    for paint in ("fill", "stroke")
)

PENS: Mapping[Stroke, tuple[str, float, str]] = {
    "cut": ("faint red", 1, "3 4"),
    "cactus": ("quiet", 1.2, ""),
    "bridge": ("quiet", 1.2, ""),
    "live": ("blue", 1.9, ""),
    "diamond": ("blue", 1.9, ""),
    "cycle": ("green", 3, ""),
    "bond": ("violet", 2.4, "9 3 2 3"),
    "gap": ("teal", 3, "0.1 7"),
    "support": ("teal", 3.8, ""),
    "witness": ("amber", 4.6, ""),
}
"""A colour, a width and dashes."""
FILLS = {"cycle": "pale green", "tied": "pale violet", "special": "pale amber"}


def as_text(text: str) -> str:
    return escape(printable(text))


def xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def paint(fill: str | None, stroke: str | None = None, width: float = 1.5) -> str:
    outline = f' stroke="{COLOURS[stroke]}" stroke-width="{width}"' if stroke else ""
    return f'fill="{COLOURS[fill] if fill else "none"}"{outline}'


def pen(stroke: Stroke) -> str:
    colour, width, dashes = PENS[stroke]
    return paint(None, colour, width) + (f' stroke-dasharray="{dashes}"' if dashes else "")


def text(words: str, at: complex, size: float, colour: str = "ink", *, bold: bool = False) -> str:
    """From the left end of its baseline, with a rim that keeps edges off it."""
    width = width_of(printable(words), size, bold=bold)
    held = f' textLength="{width}" lengthAdjust="spacingAndGlyphs"' if width else ""
    weight = ' font-weight="bold"' * bold
    return (
        f'<text x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{size}"{weight}{held} '
        f'{paint(colour, "paper", 3)} paint-order="stroke">{as_text(words)}</text>'
    )


def glyph(look: Look, at: complex, radius: float) -> str:
    def circle(share: float, colours: str) -> str:
        return f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{radius * share:.1f}" {colours}/>'

    def polygon(radii: list[float], start: float, colours: str) -> str:
        step = 2 * pi / len(radii)
        corners = (at + rect(radius * r, start + i * step) for i, r in enumerate(radii))
        return f'<polygon points="{" ".join(map(xy, corners))}" {colours}/>'

    match look:
        case "removed":
            arm = 0.42 * radius
            cross = "".join(f"M{xy(at - d)}L{xy(at + d)}" for d in (arm + arm * 1j, arm - arm * 1j))
            return f'{circle(1, paint("red"))}<path d="{cross}" {paint(None, "paper", 1.7)}/>'
        case "tight":
            return polygon([1.1, 0.5] * 5, -pi / 2, paint("amber"))
        case "dropped":
            return circle(0.9, paint("paper", "green")) + circle(0.45, paint("green"))
        case "support":
            return polygon([1.1] * 4, 0, paint("teal"))
        case "support-internal":
            return polygon([0.95] * 4, 0, paint("paper", "teal", 1.8))
        case "branch":
            return circle(0.85, paint("ink"))
        case "shaved":
            return polygon([0.75] * 4, pi / 4, paint("paper", "quiet", 1.2))
    return circle(0.72, paint("paper", "ink"))
