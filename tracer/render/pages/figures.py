"""A scene as an HTML figure, and a store for the many figures of one page.

Only the graph is SVG. The caption, the legend and the lists are text, which wraps on a narrow
screen. The drawing never shrinks so far that its labels are illegible. A small graph has a second,
narrower drawing for a phone, and a drawing that is still too wide scrolls.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from tracer.render.drawing.scene import Scene, View
from tracer.render.exports.font_metrics import FONT_FAMILY
from tracer.render.exports.svg import LegendEntry, drawing, legend_entries, tooltip, vertex_entry
from tracer.render.exports.svg_projection import SvgProjection, shorten_label
from tracer.render.exports.svg_styles import escape_text

_T = TypeVar("_T", bound=Hashable)

# In pixels. A phone has a little less room than this, and shrinks the drawing by that much.
_DESKTOP_WIDTH, _PHONE_WIDTH = 1080, 390
_MIN_WIDTH = 320
_LARGE = 900
"""A drawing that is wider or higher than this may have to scroll on a desktop too."""
_MAX_DRAWN_TWICE = 30
"""A graph with up to this many vertices may get a second drawing, with shorter edges."""
_ROUNDED = 'stroke-linejoin="round" stroke-linecap="round"'


class Figures:
    """Turns scenes into figures. It projects a layout once for all the scenes that share it."""

    def __init__(self) -> None:
        self._projections: dict[tuple[View, int], SvgProjection] = {}

    def pieces(self, scene: Scene) -> Iterator[str]:
        """Yield the HTML of a figure, in pieces of which similar figures have most in common."""
        yield f"<figure><figcaption><b>{escape_text(scene.caption)}</b></figcaption>"
        yield '<div class="legend">'
        yield from map(_entry, legend_entries(scene))
        if scene.remark:
            yield f"<span>{escape_text(scene.remark)}</span>"
        wide = self._projection(scene, _DESKTOP_WIDTH)
        is_large = max(wide.width, wide.height) > _LARGE
        yield f'<label class="{"fit large" if is_large else "fit"}">scroll, or '
        yield '<input type="checkbox"> shrink to fit</label></div><div class="drawing">'
        if (narrow := self._for_a_phone(scene, wide)) is not None:
            yield from _svg(scene, narrow, "narrow")
        yield from _svg(scene, wide, "wide")
        yield "</div>"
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

    def _projection(self, scene: Scene, max_width: int) -> SvgProjection:
        reusable = (
            projection
            for (_, width), projection in self._projections.items()
            if width == max_width and projection.layout is scene.layout
        )
        projection = next(reusable, None) or SvgProjection(scene.layout, max_width, _MIN_WIDTH)
        self._projections[scene.view, max_width] = projection
        return projection

    def _for_a_phone(self, scene: Scene, wide: SvgProjection) -> SvgProjection | None:
        """Return a narrower projection of a small graph, if there is one that loses no text."""
        if wide.width <= _PHONE_WIDTH or len(scene.layout.graph) > _MAX_DRAWN_TWICE:
            return None
        narrow = self._projection(scene, _PHONE_WIDTH)
        is_better = narrow.width < wide.width and _texts(scene, narrow) >= _texts(scene, wide)
        return narrow if is_better else None


def _texts(scene: Scene, projection: SvgProjection) -> set[object]:
    """Return the labels, with their notes, and the annotations that have room."""
    labels, annotations = projection.place_labels(scene)
    names = ((v, label.name, label.note) for v, label in labels.items())
    return {*names, *(annotation for _, annotation in annotations)}


def _svg(scene: Scene, projection: SvgProjection, name: str) -> Iterator[str]:
    width, height = f"{projection.width:.0f}", f"{projection.height:.0f}"
    yield (
        f'<svg class="{name}" viewBox="0 0 {width} {height}" preserveAspectRatio="xMidYMin" '
        f'style="--width:{width}px;--height:{height}px" font-family="{FONT_FAMILY}" {_ROUNDED} '
    )
    yield f'role="img" aria-label="{escape_text(scene.caption)}">'
    yield from drawing(scene, projection)
    yield "</svg>"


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
