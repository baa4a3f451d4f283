"""A scene as SVG: a caption and a legend, the drawing, and the shelves below it."""

from collections.abc import Callable, Iterable, Iterator

from core.events import Label
from tracer.log.numbers import brief
from tracer.render.drawing.scene import LOOKS, STROKES, Look, Scene, Stroke
from tracer.render.exports.svg_geometry import LINE, NOTE_SIZE, SIZE, Caption, Plate, shortened
from tracer.render.exports.svg_styles import DARK, FILLS, as_text, glyph, paint, pen, text, xy
from tracer.render.exports.typeface import FAMILY, width_of

WIDEST = 1500
_LARGEST = 3000
"""A larger picture opens scaled down, and is there to be zoomed."""
_LEFT, _ROW = 16, 22
_STYLE = f".diamonds text{{white-space:pre}}@media (prefers-color-scheme:dark){{{DARK}}}"


def svg(scene: Scene, plate: Plate | None = None) -> Iterator[str]:
    """Each line is a whole element, but for the first and the last. A plate can serve again."""
    plate = plate or Plate(scene.ground, WIDEST)
    # The drawing starts at y = 0, so that it keeps its place whatever is above it.
    top = 36 + _ROW * _flowed(_legend(scene), plate.width, 0)[1]
    head = [text(scene.caption, complex(_LEFT, 26 - top), 15, bold=True)]
    legend, _ = _flowed(_legend(scene), plate.width, 50 - top)
    shelves, bottom = [], plate.height
    for shelf in scene.shelves:
        rule = f"M{_LEFT} {bottom:.0f}H{plate.width - _LEFT:.0f}"
        shelves.append(f'<path d="{rule}" {paint(None, "quiet", 0.5)}/>')
        items = [_word(f"{shelf.title}:", "quiet", bold=True)]
        items += [_shelved(scene, v, look) for v, look in shelf.looks.items()]
        items += [_word(f"and {shelf.more:,} more", "quiet")] * bool(shelf.more)
        lines, rows = _flowed(items, plate.width, bottom + _ROW)
        shelves += lines
        bottom += rows * _ROW + 14
    width, height = plate.width, top + bottom
    shrunk = min(1, _LARGEST / max(width, height))
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diamonds" viewBox="0 {-top} {width:.0f} '
        f'{height:.0f}" width="{width * shrunk:.0f}" height="{height * shrunk:.0f}" '
        f'font-family="{FAMILY}" stroke-linejoin="round" '
        'stroke-linecap="round" role="img">'
    )
    yield f"<title>{as_text(scene.caption)}</title>"
    yield f"<style>{_STYLE}</style>"
    yield f'<rect y="{-top}" width="{width:.0f}" height="{height:.0f}" {paint("paper")}/>'
    yield from (*head, *legend, *_drawing(scene, plate), *shelves)
    yield "</svg>"


def _drawing(scene: Scene, plate: Plate) -> Iterator[str]:
    for kind, fill in FILLS.items():
        outlines = (face.outline for face in scene.faces if face.kind == kind)
        if paths := "".join(f"M{'L'.join(xy(plate.at(p)) for p in each)}Z" for each in outlines):
            plain = kind == "cycle" and scene.view == "support"
            yield f'<path {paint("pale teal" if plain else fill)} d="{paths}"/>'
    strands: dict[Stroke, list[str]] = {stroke: [] for stroke in STROKES}
    for link in scene.links:
        for stroke, points in zip(link.strokes, plate.strands(scene, link), strict=False):
            start, *rest = map(xy, [points[0], *map(plate.at, link.route), *points[1:]])
            strands[stroke].append(f"M{start}{'L' if len(points) == 2 else 'Q'}{' '.join(rest)}")
    yield from (
        f'<path {pen(each)} d="{"".join(paths)}"/>' for each, paths in strands.items() if paths
    )
    captions, tags = plate.letter(scene)
    lit = set(scene.focus)
    for v, look in scene.looks.items():
        at = plate.at(scene.at(v))
        shape = glyph(look, at, plate.radius)
        words = _caption(captions[v], look, lit=v in lit) if v in captions else ""
        yield f"<g>{_title(scene, v)}{shape}{words}</g>"
    for box, tag in tags:
        yield text(tag.text, complex(box.x, box.y + 11), NOTE_SIZE, "quiet", bold=True)


def _caption(caption: Caption, look: Look, *, lit: bool) -> str:
    box, name, note = caption
    middle = box.x + box.width / 2
    at = complex(middle - width_of(name, SIZE, bold=lit) / 2, box.y + 12.3)
    colour = "red" if look == "removed" else "quiet" if look == "shaved" else "ink"
    words = text(name, at, SIZE, colour, bold=lit)
    if note:
        at = complex(middle - width_of(note, NOTE_SIZE) / 2, box.y + LINE + 11.3)
        words += text(note, at, NOTE_SIZE, "quiet")
    return words


def _title(scene: Scene, v: Label) -> str:
    """What hovering shows, with or without a label in the picture."""
    note = f" {scene.notes[v]}" if v in scene.notes else ""
    return f"<title>{as_text(v)}, cost {brief(scene.costs[v])}{note}</title>"


_Item = tuple[float, Callable[[complex], str]]
"""A width, and how to draw it from the left end of a baseline."""


def _word(words: str, colour: str, *, bold: bool = False) -> _Item:
    return width_of(words, SIZE, bold=bold), lambda at: text(words, at, SIZE, colour, bold=bold)


def _keyed(look: Look, words: str, colour: str, *, bold: bool = False) -> _Item:
    width, write = _word(words, colour, bold=bold)
    return width + 19, lambda at: glyph(look, at + 7 - 4.5j, 7) + write(at + 19)


def _shelved(scene: Scene, v: Label, look: Look) -> _Item:
    width, draw = _keyed(
        look, shortened(v), "ink", bold=v in scene.focus[:1] and len(scene.focus) == 1
    )
    return width, lambda at: f"<g>{_title(scene, v)}{draw(at)}</g>"


def _legend(scene: Scene) -> Iterator[_Item]:
    looks = set(scene.looks.values()) - {"remaining"}
    strokes = {stroke for link in scene.links for stroke in link.strokes}
    yield from (_keyed(look, LOOKS[look], "quiet") for look in LOOKS if look in looks)

    def sample(stroke: Stroke) -> _Item:
        width, write = _word(STROKES[stroke], "quiet")
        return (
            width + 32,
            lambda at: f'<path {pen(stroke)} d="M{xy(at + 2 - 4.5j)}h23"/>{write(at + 32)}',
        )

    yield from (sample(stroke) for stroke in reversed(list(STROKES)) if stroke in strokes)
    if scene.remark:
        yield _word(scene.remark, "quiet")


def _flowed(items: Iterable[_Item], width: float, y: float) -> tuple[list[str], int]:
    """Side by side, in as many rows as they need."""
    x, rows, drawn = float(_LEFT), 1, []
    for size, draw in items:
        if x > _LEFT and x + size > width - _LEFT:
            x, rows = _LEFT, rows + 1
        drawn.append(draw(complex(x, y + (rows - 1) * _ROW)))
        x += size + 16
    return drawn, rows
