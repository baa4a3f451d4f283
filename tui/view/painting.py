"""A scene as lines of the terminal: the drawing, the shelf under it, and the legend."""

from collections.abc import Collection, Sequence

from rich.cells import cell_len

from core.events import Label
from tracer.log.text import label
from tracer.render.drawing.scene import LOOKS, STROKES, Scene, Shelf
from tui.view.canvas import Canvas
from tui.view.lines import Line, cell, flowed, width_of, wrapped
from tui.view.palette import GLYPHS, PENS, Ink
from tui.view.projection import Projection

_RANKS = {stroke: rank for rank, stroke in enumerate(STROKES)}


def painted(
    scene: Scene, projection: Projection, canvas: Canvas, marked: Sequence[Label]
) -> list[Line]:
    cells = {v: projection.cell_of(scene, v) for v in scene.looks}
    strands = [
        strand
        for link in scene.links
        for strand in zip(
            link.strokes, projection.strands(link, cells[link.u], cells[link.v]), strict=False
        )
    ]
    for stroke, dots in sorted(strands, key=lambda strand: _RANKS[strand[0]]):
        ink, spacing = PENS[stroke]
        canvas.plot(dots[::spacing], ink)
    for tag in projection.letter(scene, marked):
        canvas.write(*tag, "tight")
    focus = set(scene.focus)
    for v, look in scene.looks.items():
        glyph, ink = GLYPHS[look]
        canvas.write(*cells[v], glyph, "mark" if v in marked else ink)
        quiet: Ink = "dim" if look in ("shaved", "removed") else "text"
        for row, words in enumerate(projection.captions.get(v, ())):
            canvas.write(*words, "dim" if row else "label" if v in focus else quiet)
    return canvas.lines()


def legend(scene: Scene, width: int, rows: int) -> list[Line]:
    """Of what the scene has, as much as fits."""
    looks = set(scene.looks.values())
    items: list[Line] = [
        [GLYPHS[look], (f" {name}", "dim")] for look, name in LOOKS.items() if look in looks
    ]
    strokes = {stroke for link in scene.links for stroke in link.strokes}
    for stroke in reversed(list(STROKES)):
        if stroke in strokes:
            ink, spacing = PENS[stroke]
            sample = Canvas(3, 1)
            sample.plot([(x, 1) for x in range(0, 6, spacing)], ink)
            items.append([*sample.lines()[0], (f" {STROKES[stroke]}", "dim")])
    marks = dict.fromkeys(tag.text for tag in scene.tags if not tag.beside)
    words = dict.fromkeys(word for mark in marks for word in mark.split(", "))
    items[:0] = [[(word[0].upper(), "tight"), (f" {word}", "dim")] for word in words]
    if scene.remark and scene.looks:
        items[:0] = [[(part, "dim")] for part in scene.remark.split("; ")]
    return _padded(flowed(items, width)[:rows], rows)


def shelved(
    shelf: Shelf, width: int, rows: int, focus: Collection[Label], marked: Collection[Label]
) -> tuple[list[Line], dict[tuple[int, int], Label]]:
    """The lines, and the vertex at each cell. What does not fit is counted."""
    order = list(shelf.looks)
    lines: list[Line] = [[]]
    cells: dict[tuple[int, int], Label] = {}
    if len(focus) == 1 and sum(min(len(v), 16) + 3 for v in order) > 0.8 * width * rows:
        order.sort(key=lambda v: v not in focus)
    for count, v in enumerate(order):
        name = cell(name := label(v[:64]), min(cell_len(name), 16))
        left = len(order) - count + shelf.more
        reserve = len(f" +{left:,}") * (len(lines) == rows and left > 1)
        if width_of(lines[-1]) + cell_len(name) + 3 + reserve > width:
            if len(lines) == rows:
                lines[-1].append((f" +{left:,}", "dim"))
                break
            lines.append([])
        column, (glyph, ink) = width_of(lines[-1]), GLYPHS[shelf.looks[v]]
        cells.update({(column + 1 + i, len(lines) - 1): v for i in range(cell_len(name) + 2)})
        words: Ink = "label" if v in focus else "text"
        lines[-1] += [(" ", "text"), (glyph, "mark" if v in marked else ink), (f" {name}", words)]
    return _padded(lines, rows), cells


def remarked(words: str, width: int) -> list[Line]:
    return [[(" ", "text"), *line] for line in wrapped([(words, "dim")], width - 2)]


def _padded(lines: list[Line], rows: int) -> list[Line]:
    return lines + [[] for _ in range(rows - len(lines))]
