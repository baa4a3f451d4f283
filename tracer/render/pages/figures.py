"""A scene as an HTML figure, and a store for the many figures of one page.

Only the graph is SVG. The caption, the legend and the lists are text, which wraps on a narrow
screen. The drawing never shrinks so far that its labels are illegible: it scrolls instead.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from tracer.render.drawing.scene import Scene, View
from tracer.render.exports.font_metrics import FONT_FAMILY
from tracer.render.exports.svg import LegendEntry, drawing, legend_entries, tooltip, vertex_entry
from tracer.render.exports.svg_projection import SvgProjection, shorten_label
from tracer.render.exports.svg_styles import escape_text

_T = TypeVar("_T", bound=Hashable)

# In pixels: about the room in a report on a desktop, and on a phone.
_MAX_WIDTH = 1080
_MIN_WIDTH = 320
_ROUNDED = 'stroke-linejoin="round" stroke-linecap="round"'


class Figures:
    """Turns scenes into figures. It projects a layout once for all the scenes that share it."""

    def __init__(self) -> None:
        self._projections: dict[View, SvgProjection] = {}

    def pieces(self, scene: Scene) -> Iterator[str]:
        """Yield the HTML of a figure, in pieces of which similar figures have most in common."""
        reusable = (each for each in self._projections.values() if each.layout is scene.layout)
        projection = next(reusable, None) or SvgProjection(scene.layout, _MAX_WIDTH, _MIN_WIDTH)
        self._projections[scene.view] = projection
        width, height = f"{projection.width:.0f}", f"{projection.height:.0f}"
        caption = escape_text(scene.caption)
        yield f'<figure><figcaption><b>{caption}</b></figcaption><div class="legend">'
        yield from map(_entry, legend_entries(scene))
        if scene.remark:
            yield f"<span>{escape_text(scene.remark)}</span>"
        yield '<label class="fit"><input type="checkbox"> shrink to fit</label></div>'
        yield (
            f'<div class="drawing"><svg viewBox="0 0 {width} {height}" role="img" '
            f'style="--width:{width}px;--height:{height}px" aria-label="{caption}" '
            f'font-family="{FONT_FAMILY}" {_ROUNDED}>'
        )
        yield from drawing(scene, projection)
        yield "</svg></div>"
        for title, styles, omitted in scene.vertex_lists:
            yield f'<div class="legend listed"><b>{escape_text(title)}:</b>'
            for v, style in styles.items():
                entry = _entry(vertex_entry(style, shorten_label(v)))
                tag = "b" if list(scene.focus) == [v] else "span"
                yield f'<{tag} title="{tooltip(scene, v)}">{entry}</{tag}>'
            yield f"<span>and {omitted:,} more</span></div>" if omitted else "</div>"
        yield "</figure>"

    def html(self, scene: Scene) -> str:
        """Return the HTML of a figure."""
        return "".join(self.pieces(scene))


def _entry(entry: LegendEntry) -> str:
    sample = f'<svg width="{entry.width}" height="16" {_ROUNDED}>{entry.sample(1 + 12.5j)}</svg>'
    return f"<span>{sample}<bdi>{escape_text(entry.text)}</bdi></span>"


class Store:
    """The HTML that a page's script inserts on demand. Each distinct piece is stored once."""

    def __init__(self) -> None:
        self._pieces: dict[str, int] = {}
        self._fragments: dict[tuple[int, ...], int] = {}

    def add(self, pieces: Iterable[str]) -> int:
        """Store a fragment of HTML, and return the number by which the script finds it."""
        return _intern(self._fragments, tuple(_intern(self._pieces, p) for p in pieces if p))

    def as_json(self) -> dict[str, object]:
        """Return the pieces, and for each fragment the indices of its pieces."""
        return {"pieces": list(self._pieces), "fragments": list(self._fragments)}


def _intern(indices: dict[_T, int], value: _T) -> int:
    """Return the index of a value, giving it the next one if it is new."""
    return indices.setdefault(value, len(indices))
