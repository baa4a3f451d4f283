"""A scene as lines of the terminal: the drawing, a list of vertices under it, and the legend."""

from collections.abc import Collection, Sequence

from rich.cells import cell_len

from core.events import Label
from tracer.log.text import label
from tracer.render.drawing.scene import EDGE_LEGEND, GraphLayout, Scene, VertexList
from tracer.render.drawing.scene_builder import SceneLimits
from tracer.render.layout.labels import Cell
from tui.view.canvas import Canvas
from tui.view.palette import EDGE_PATTERNS, VERTEX_GLYPHS, StyleName
from tui.view.projection import Camera, TerminalProjection
from tui.view.styled_text import StyledLine, flow, line_width, truncate, wrap

_DRAWING_ORDER = {style: rank for rank, style in enumerate(EDGE_LEGEND)}
_MAX_LISTED_WIDTH = 16
"""The cells that a label may take in a list of vertices."""
_ENTRY_OVERHEAD = 3
"""The cells that an entry of such a list takes besides: a blank, the glyph and another blank."""


def legible_limits(width: int, height: int) -> SceneLimits:
    """Return how much a drawing of this many cells can show."""
    area = width * height

    def is_legible(layout: GraphLayout) -> bool:
        return TerminalProjection(layout, (width, height), Camera()).is_legible()

    # The limits on vertices and edges only save laying out what cannot be legible.
    return SceneLimits(
        vertices=area // 10,
        edges=area // 6,
        excerpt=max(10, min(area // 50, 36)),
        chain_width=max(3, width / 11),
        # A cell is twice as tall as it is wide.
        aspect=round(width / (2 * height), 1) or 0.1,
        fits=is_legible,
        fits_key=(width, height),
    )


def paint_drawing(
    scene: Scene, projection: TerminalProjection, canvas: Canvas, marked: Sequence[Label]
) -> list[StyledLine]:
    """Draw a scene on an empty canvas and return its lines. `marked` vertices are highlighted."""
    cells = {v: projection.cell_of(scene, v) for v in scene.vertex_styles}
    edges = [
        edge
        for link in scene.links
        for edge in zip(
            link.styles, projection.edge_dots(link, cells[link.u], cells[link.v]), strict=False
        )
    ]
    for edge_style, dots in sorted(edges, key=lambda edge: _DRAWING_ORDER[edge[0]]):
        style, spacing = EDGE_PATTERNS[edge_style]
        canvas.plot(dots[::spacing], style)
    projection.place_labels(scene, marked)
    for annotation in projection.annotations:
        canvas.write(*annotation, "tight")
    focus = set(scene.focus)
    for v, vertex_style in scene.vertex_styles.items():
        glyph, style = VERTEX_GLYPHS[vertex_style]
        canvas.write(*cells[v], glyph, "mark" if v in marked else style)
        if v in projection.labels:
            name, *notes = projection.labels[v]
            name_style: StyleName = "dim" if vertex_style in ("shaved", "removed") else "text"
            canvas.write(*name, "label" if v in focus else name_style)
            for note in notes:
                canvas.write(*note, "dim")
    return canvas.lines()


def paint_key(
    scene: Scene, width: int, max_rows: int, shortened: Collection[str]
) -> list[StyledLine]:
    """Return what goes below a picture: the vertices that it lists, and then the legend."""
    lines: list[StyledLine] = []
    for vertex_list in scene.vertex_lists:
        if vertex_list.styles:
            title = f" {vertex_list.title}:"
            listed, _ = paint_vertex_list(vertex_list, width - len(title), 1, scene.focus, ())
            lines.append([(title, "dim"), *listed[0]])
    return (lines + paint_legend(scene, width, shortened))[:max_rows]


def paint_legend(scene: Scene, width: int, shortened: Collection[str]) -> list[StyledLine]:
    """Return the lines that explain the scene's symbols, the most important first.

    `shortened` has the words of which the drawing has room only for the initial.
    """
    items: list[StyledLine] = []
    if scene.remark and scene.vertex_styles:
        items += [[(part, "dim")] for part in scene.remark.split("; ")]
    for word in shortened:
        items.append([(word[0].upper(), "tight"), (f" {word}", "dim")])
    for vertex_style, meaning in scene.vertex_legend().items():
        items.append([VERTEX_GLYPHS[vertex_style], (f" {meaning}", "dim")])
    for edge_style, meaning in scene.edge_legend().items():
        style, spacing = EDGE_PATTERNS[edge_style]
        sample = Canvas(3, 1)
        sample.plot([(x, 1) for x in range(0, 6, spacing)], style)
        items.append([*sample.lines()[0], (f" {meaning}", "dim")])
    return flow(items, width)


def paint_vertex_list(
    vertex_list: VertexList,
    width: int,
    rows: int,
    focus: Collection[Label],
    marked: Collection[Label],
) -> tuple[list[StyledLine], dict[Cell, Label]]:
    """Return `rows` lines that list the vertices and count the rest, and each cell's vertex."""
    vertices = list(vertex_list.styles)
    if len(focus) == 1:
        # If the list may be cut short, the event's vertex goes first.
        needed = sum(min(len(v), _MAX_LISTED_WIDTH) + _ENTRY_OVERHEAD for v in vertices)
        if needed > 0.8 * width * rows:
            vertices.sort(key=lambda v: v not in focus)
    lines: list[StyledLine] = [[]]
    vertex_at: dict[Cell, Label] = {}
    for position, v in enumerate(vertices):
        name = truncate(label(v[: 4 * _MAX_LISTED_WIDTH]), _MAX_LISTED_WIDTH)
        entry_width = cell_len(name) + _ENTRY_OVERHEAD
        remaining = len(vertices) - position + vertex_list.omitted
        counter = f" +{remaining:,}"
        on_last_row = len(lines) == rows
        reserved = len(counter) if on_last_row and remaining > 1 else 0
        if line_width(lines[-1]) + entry_width + reserved > width:
            if on_last_row:
                lines[-1].append((counter, "dim"))
                break
            lines.append([])
        start = line_width(lines[-1])
        for column in range(start + 1, start + entry_width):
            vertex_at[column, len(lines) - 1] = v
        glyph, style = VERTEX_GLYPHS[vertex_list.styles[v]]
        lines[-1] += [
            (" ", "text"),
            (glyph, "mark" if v in marked else style),
            (f" {name}", "label" if v in focus else "text"),
        ]
    return pad_lines(lines, rows), vertex_at


def paint_remark(text: str, width: int) -> list[StyledLine]:
    """Return a text as dim, wrapped lines with a margin."""
    return [[(" ", "text"), *line] for line in wrap([(text, "dim")], width - 2)]


def pad_lines(lines: list[StyledLine], rows: int) -> list[StyledLine]:
    """Return the lines, followed by enough empty ones to fill `rows`."""
    return lines + [[] for _ in range(rows - len(lines))]
