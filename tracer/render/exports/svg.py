"""A scene as SVG: a caption and a legend, the drawing, and the lists of vertices below it."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from core.events import Label
from tracer.render.drawing.scene import (
    EDGE_LEGEND,
    FACE_LEGEND,
    EdgeStyle,
    FaceKind,
    Scene,
    VertexStyle,
)
from tracer.render.exports.font_metrics import FONT_FAMILY, text_width
from tracer.render.exports.svg_projection import (
    FONT_SIZE,
    LINE_HEIGHT,
    NOTE_FONT_SIZE,
    PlacedLabel,
    SvgProjection,
    shorten_label,
)
from tracer.render.exports.svg_styles import (
    DARK_MODE_CSS,
    FACE_FILLS,
    coordinates,
    edge_attributes,
    escape_text,
    paint,
    text_element,
    vertex_marker,
)
from tracer.replay.figures import up

# All lengths are in pixels.
_MAX_WIDTH = 1500
_MIN_WIDTH = 760
"""This leaves room for the caption and the legend."""
_MAX_DISPLAY_SIZE = 3000
"""A larger picture opens scaled down, and is meant to be zoomed."""
_SIDE_MARGIN = 16
_ROW_HEIGHT = 22
_ITEM_GAP = 16
_CSS = f".diamonds text{{white-space:pre}}@media (prefers-color-scheme:dark){{{DARK_MODE_CSS}}}"
_LABEL_COLOURS: dict[VertexStyle, str] = {"removed": "red", "shaved": "grey"}


class _InlineItem(NamedTuple):
    """An entry of the legend or of a list of vertices."""

    width: float
    draw: Callable[[complex], str]
    """Returns the entry's SVG, given the left end of its baseline."""


class LegendEntry(NamedTuple):
    """A sample of a style, and what it means."""

    sample: Callable[[complex], str]
    """Returns the sample's SVG, given the left end of its baseline."""
    width: float
    """The width of the sample, with the gap after it."""
    text: str


def svg(scene: Scene) -> Iterator[str]:
    """Yield the lines of the picture."""
    projection = SvgProjection(scene.layout, _MAX_WIDTH, _MIN_WIDTH)
    width = projection.width
    # The drawing starts at y = 0, so that it keeps its place however many rows the legend takes.
    legend_items = [_entry_item(entry, "grey") for entry in legend_entries(scene)]
    if scene.remark:
        legend_items.append(_text_item(scene.remark, "grey"))
    _, legend_rows = _flow(legend_items, width, 0)
    header_height = 36 + _ROW_HEIGHT * legend_rows
    legend, _ = _flow(legend_items, width, 50 - header_height)
    vertex_lists, bottom = _vertex_lists(scene, width, projection.height)
    height = header_height + bottom
    shrink = min(1, _MAX_DISPLAY_SIZE / max(width, height))
    yield (
        '<svg xmlns="http://www.w3.org/2000/svg" class="diamonds" '
        f'viewBox="0 {-header_height} {width:.0f} {height:.0f}" '
        f'width="{width * shrink:.0f}" height="{height * shrink:.0f}" '
        f'font-family="{FONT_FAMILY}" stroke-linejoin="round" stroke-linecap="round" role="img">'
    )
    yield f"<title>{escape_text(scene.caption)}</title>"
    yield f"<style>{_CSS}</style>"
    background = paint("background")
    yield f'<rect y="{-header_height}" width="{width:.0f}" height="{height:.0f}" {background}/>'
    yield text_element(scene.caption, complex(_SIDE_MARGIN, 26 - header_height), 15, bold=True)
    yield from legend
    yield from drawing(scene, projection)
    yield from vertex_lists
    yield "</svg>"


def drawing(scene: Scene, projection: SvgProjection) -> Iterator[str]:
    """Yield the elements that draw the graph, without the caption, the legend and the lists."""
    yield from _faces(scene, projection)
    yield from _edges(scene, projection)
    yield from _vertices_and_annotations(scene, projection)


def _faces(scene: Scene, projection: SvgProjection) -> Iterator[str]:
    """Yield one path for all faces of each kind."""
    for kind, fill in FACE_FILLS.items():
        paths = []
        for face in scene.faces:
            if face.kind == kind:
                corners = (coordinates(projection.to_pixels(point)) for point in face.outline)
                paths.append(f"M{'L'.join(corners)}Z")
        if kind == "cycle" and scene.view == "support":
            fill = "pale teal"
        if paths:
            yield f'<path {paint(fill)} d="{"".join(paths)}"/>'


def _edges(scene: Scene, projection: SvgProjection) -> Iterator[str]:
    """Yield one path for all edges of each style."""
    paths: dict[EdgeStyle, list[str]] = {style: [] for style in EDGE_LEGEND}
    for link in scene.links:
        for style, curve in zip(link.styles, projection.edge_curves(scene, link), strict=False):
            points = [curve[0], *map(projection.to_pixels, link.bends), *curve[1:]]
            start, *rest = map(coordinates, points)
            command = "L" if len(curve) == 2 else "Q"
            paths[style].append(f"M{start}{command}{' '.join(rest)}")
    for style, of_style in paths.items():
        if of_style:
            yield f'<path {edge_attributes(style)} d="{"".join(of_style)}"/>'


def _vertices_and_annotations(scene: Scene, projection: SvgProjection) -> Iterator[str]:
    labels, annotations = projection.place_labels(scene)
    focus = set(scene.focus)
    for v, style in scene.vertex_styles.items():
        at = projection.to_pixels(scene.position(v))
        marker = vertex_marker(style, at, projection.vertex_radius)
        label = _label(labels[v], style, bold=v in focus) if v in labels else ""
        yield f"<g><title>{tooltip(scene, v)}</title>{marker}{label}</g>"
    for box, annotation in annotations:
        baseline = complex(box.x, box.y + 11)
        colour = "grey"
        if annotation.on_edge:
            colour, corner = "text", coordinates(complex(box.x - 2, box.y + 1))
            width = box.width + 4
            yield f'<path {paint("background")} d="M{corner}h{width:.0f}v12h-{width:.0f}Z"/>'
        yield text_element(annotation.text, baseline, NOTE_FONT_SIZE, colour, bold=True)


def _label(label: PlacedLabel, style: VertexStyle, *, bold: bool) -> str:
    box, name, note = label
    middle = box.x + box.width / 2
    baseline = complex(middle - text_width(name, FONT_SIZE, bold=bold) / 2, box.y + 12.3)
    elements = text_element(name, baseline, FONT_SIZE, _LABEL_COLOURS.get(style, "text"), bold=bold)
    if note:
        left = middle - text_width(note, NOTE_FONT_SIZE) / 2
        baseline = complex(left, box.y + LINE_HEIGHT + 11.3)
        elements += text_element(note, baseline, NOTE_FONT_SIZE, "grey")
    return elements


def tooltip(scene: Scene, v: Label) -> str:
    """Return, escaped, what hovering over a vertex shows, whether or not its label had room."""
    note = f" {scene.notes[v]}" if v in scene.notes else ""
    return escape_text(f"{v}, cost {up(scene.costs[v])}{note}")


def legend_entries(scene: Scene) -> Iterator[LegendEntry]:
    """Yield an entry for each style that the scene uses."""
    for vertex_style, meaning in scene.vertex_legend().items():
        if vertex_style != "remaining":
            yield vertex_entry(vertex_style, meaning)
    for edge_style, meaning in scene.edge_legend().items():
        yield _edge_entry(edge_style, meaning)
    face_kinds = {face.kind for face in scene.faces}
    for kind, meaning in FACE_LEGEND.items():
        if kind in face_kinds:
            yield _face_entry(kind, meaning)


def vertex_entry(style: VertexStyle, text: str) -> LegendEntry:
    """Return a vertex marker with a text."""
    return LegendEntry(lambda at: vertex_marker(style, at + 7 - 4.5j, 7), 19, text)


def _edge_entry(style: EdgeStyle, meaning: str) -> LegendEntry:
    def sample(at: complex) -> str:
        return f'<path {edge_attributes(style)} d="M{coordinates(at + 2 - 4.5j)}h23"/>'

    return LegendEntry(sample, 32, meaning)


def _face_entry(kind: FaceKind, meaning: str) -> LegendEntry:
    def sample(at: complex) -> str:
        square = f"M{coordinates(at - 11j)}h16v13h-16Z"
        return f'<path {paint(FACE_FILLS[kind], "grey", 0.5)} d="{square}"/>'

    return LegendEntry(sample, 22, meaning)


def _vertex_lists(scene: Scene, width: float, top: float) -> tuple[list[str], float]:
    """Return the elements of the lists below the drawing, and the y at which they end."""
    elements = []
    y = top
    for vertex_list in scene.vertex_lists:
        divider = f"M{_SIDE_MARGIN} {y:.0f}H{width - _SIDE_MARGIN:.0f}"
        elements.append(f'<path d="{divider}" {paint(None, "grey", 0.5)}/>')
        items = [_text_item(f"{vertex_list.title}:", "grey", bold=True)]
        items += [_vertex_item(scene, v, style) for v, style in vertex_list.styles.items()]
        if vertex_list.omitted:
            items.append(_text_item(f"and {vertex_list.omitted:,} more", "grey"))
        drawn, rows = _flow(items, width, y + _ROW_HEIGHT)
        elements += drawn
        y += rows * _ROW_HEIGHT + 14
    return elements, y


def _text_item(text: str, colour: str, *, bold: bool = False) -> _InlineItem:
    return _InlineItem(
        text_width(text, FONT_SIZE, bold=bold),
        lambda at: text_element(text, at, FONT_SIZE, colour, bold=bold),
    )


def _entry_item(entry: LegendEntry, colour: str, *, bold: bool = False) -> _InlineItem:
    width, draw_text = _text_item(entry.text, colour, bold=bold)
    return _InlineItem(
        width + entry.width, lambda at: entry.sample(at) + draw_text(at + entry.width)
    )


def _vertex_item(scene: Scene, v: Label, style: VertexStyle) -> _InlineItem:
    """Return a listed vertex, in bold if the event is about it alone."""
    bold = len(scene.focus) == 1 and scene.focus[0] == v
    width, draw = _entry_item(vertex_entry(style, shorten_label(v)), "text", bold=bold)
    return _InlineItem(width, lambda at: f"<g><title>{tooltip(scene, v)}</title>{draw(at)}</g>")


def _flow(items: Iterable[_InlineItem], width: float, y: float) -> tuple[list[str], int]:
    """Set items side by side, wrapping as needed. Return their SVG and the number of rows."""
    x = float(_SIDE_MARGIN)
    rows = 1
    drawn = []
    for item in items:
        if x > _SIDE_MARGIN and x + item.width > width - _SIDE_MARGIN:
            x = _SIDE_MARGIN
            rows += 1
        drawn.append(item.draw(complex(x, y + (rows - 1) * _ROW_HEIGHT)))
        x += item.width + _ITEM_GAP
    return drawn, rows
