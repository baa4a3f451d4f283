"""From a ground to the cells of a pane: where vertices, edges and labels go."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from attrs import frozen
from rich.cells import cell_len

from core.events import Label
from tracer.log.text import label
from tracer.render.drawing.labels import Box, Lettering, Medium
from tracer.render.drawing.scene import Ground, Link, Scene
from tui.view.canvas import Cell, Dot, curve
from tui.view.lines import cell

_CELLS = Medium(glyph=1 + 1j, space=1 + 0j, grain=1 + 1j, snaps=True, bearable=5)
_MOST_STRETCH = 1.7
_LONGEST_EDGE = 36
_MOST_STRANDS = 5
_CELLS_A_VERTEX = 16
_FILLED = 0.52
"""In a clear picture, edges and labels take no larger a share of the pane,"""
_TANGLED = 0.035
"""and edges meet away from any vertex in no larger a share."""
_STUBS = 0.1
"""No larger a share of its edges is too short to be seen."""

Words = list[tuple[int, int, str]]
"""Lines of text, each with its column and row."""


@frozen
class Camera:
    zoom: float = 1
    centre: complex = 0
    """In widths and heights of the picture, from its middle."""


class Projection:
    """Depends on the ground alone, so that nothing moves from one event to the next."""

    def __init__(self, ground: Ground, size: tuple[int, int], camera: Camera) -> None:
        self.ground, self._zoom = ground, camera.zoom
        self._width, self._height = size
        self._strands: dict[tuple[Cell, Cell, int, object], list[list[Dot]]] = {}
        self._usual: dict[Label, Box] = {}
        self.captions: dict[Label, Words] = {}
        """Those of the last scene that was lettered."""
        corner, extent = ground.box
        wide, tall = max(extent.real, 0.01), max(extent.imag, 0.01)
        margin = min(self._width // 6, 4 + max(map(len, ground.graph), default=0))
        rim = 2 * (self._height > 16) + 2 * bool(ground.routed and self._height > 9)
        across = min(2 * max(self._width - 1 - margin, 1) / wide, _LONGEST_EDGE)
        down = min(4 * max(self._height - 1 - rim, 1) / tall, _LONGEST_EDGE)
        across, down = min(across, down * _MOST_STRETCH), min(down, across * _MOST_STRETCH)
        self._scale = complex(across / 2, down / 4) * camera.zoom
        self._middle = corner + complex(
            wide * (0.5 + camera.centre.real), tall * (0.5 + camera.centre.imag)
        )
        self.extent = complex(wide * self._scale.real, tall * self._scale.imag)
        """The size of the picture in cells."""
        self.cells: dict[Label, Cell] = {}
        self._taken: set[Cell] = set()
        for v, point in ground.places.items():
            self.cells[v] = self._free_cell(point)
            self._taken.add(self.cells[v])

    def is_clear(self) -> bool:
        """Whether vertices can be told apart, and edges followed."""
        area, cells = self._width * self._height, self._taken
        touching = sum((x + 1, y) in cells for x, y in cells) + len(self.cells) - len(cells)
        if len(self.cells) * _CELLS_A_VERTEX > area or 12 * touching > len(self.cells):
            return False
        inked = Counter(place for path in self._paths for place in path)
        near = {(x + dx, y + dy) for x, y in cells for dx in (-1, 0, 1) for dy in (-1, 0, 1)}
        tangled = sum(count > 1 for place, count in inked.items() if place not in near)
        lettered = sum(min(len(v), 12) + 2 for v in self.cells)
        stubs = sum(len(path - cells) < 2 for path in self._paths)
        return (
            len(inked.keys() - cells) + lettered <= _FILLED * area
            and tangled <= _TANGLED * area
            and stubs <= _STUBS * len(self._paths)
        )

    def cell_of(self, scene: Scene, v: Label) -> Cell:
        return self._free_cell(scene.visitors[v]) if v in scene.visitors else self.cells[v]

    def strands(self, link: Link, start: Cell, end: Cell) -> list[list[Dot]]:
        """The dots of each of up to five parallel edges."""
        count = min(len(link.strokes), _MOST_STRANDS)
        if (found := self._strands.get(key := (start, end, count, link.route))) is None:
            first, last = (complex(2 * x + 0.5, 4 * y + 1.5) for x, y in (start, end))
            box = complex(2 * self._width, 4 * self._height)
            if link.route:
                bends = [self._exact(point) for point in link.route]
                dots = [complex(2 * bend.real + 0.5, 4 * bend.imag + 1.5) for bend in bends]
                # The ends were moved to the middles of their cells, and the rest follows them.
                shifts = first - 2 * dots[0] + dots[1], last - 2 * dots[-1] + dots[-2]
                shares = ((i + 1) / (len(dots) + 1) for i in range(len(dots)))
                moved = (
                    d + (1 - s) * shifts[0] + s * shifts[1]
                    for d, s in zip(dots, shares, strict=True)
                )
                legs = pairwise([first, *moved, last])
                found = [list(dict.fromkeys(dot for leg in legs for dot in curve(*leg, 0, box)))]
            else:
                gap = min(max(abs(last - first) / 4, 3.5), 6)
                bulges = ((i - (count - 1) / 2) * gap for i in range(count))
                found = [list(curve(first, last, bulge, box)) for bulge in bulges]
            self._strands[key] = found
        return found

    def letter(self, scene: Scene, first: Iterable[Label]) -> Words:
        """Sets `captions`, and returns the scene's tags."""
        cells = {v: self.cell_of(scene, v) for v in scene.looks}
        points = {v: complex(x + 0.5, y + 0.5) for v, (x, y) in cells.items()}
        lettering = Lettering(
            _CELLS, Box(0, 0, self._width, self._height), points.values(), self._ink
        )
        tags: Words = []
        for tag in scene.tags:
            at = self._exact(tag.at) + 0.5 + 0.5j
            initials = "".join(word[0] for word in tag.text.split()).upper()
            texts = [tag.text, tag.text.split()[0] if tag.beside else initials]
            for text in texts:
                if box := lettering.upon(
                    at, cell_len(text) + 1j, strictly=text != texts[-1] and not tag.beside
                ):
                    tags.append((int(box.x), int(box.y), text))
                    break
        self.captions, longest = {}, int(self._width // 12 + 6 + 6 * self._zoom)
        for v in scene.by_importance(first):
            if 0 <= cells[v][0] < self._width and 0 <= cells[v][1] < self._height:
                forms = _forms(label(v[: 4 * longest]), scene.notes.get(v, ""), longest)
                sizes = [complex(max(map(cell_len, form)), len(form)) for form in forms]
                noted = 2 * (v in scene.notes and v not in scene.focus[:2])
                if found := lettering.first_that_fits(points[v], sizes, self._usual.get(v), noted):
                    box = self._usual[v] = found[1]
                    lines = [
                        (int(box.x + (box.width - cell_len(text)) // 2), text)
                        for text in forms[found[0]]
                    ]
                    # Above a vertex, the name is the lower line, so that it is next to it.
                    rows = range(int(box.y), int(box.y + box.height))
                    rows = rows[::-1] if rows[-1] < cells[v][1] else rows
                    self.captions[v] = [(x, y, t) for (x, t), y in zip(lines, rows, strict=True)]
        return tags

    def vertex_at(self, x: int, y: int, scene: Scene) -> Label | None:
        def distance(v: Label) -> int:
            for column, row, text in self.captions.get(v, ()):
                if row == y and column <= x < column + cell_len(text):
                    return 1
            column, row = self.cell_of(scene, v)
            return abs(column - x) + 2 * abs(row - y)

        nearest = min(scene.looks, key=distance, default=None)
        return nearest if nearest is not None and distance(nearest) <= 3 else None

    @cached_property
    def _paths(self) -> list[set[Cell]]:
        """The cells of each link."""
        ends = ((link, self.cells[link.u], self.cells[link.v]) for link in self.ground.links)
        return [{(x >> 1, y >> 2) for dots in self.strands(*e) for x, y in dots} for e in ends]

    @cached_property
    def _ink(self) -> dict[Cell, float]:
        """The shorter an edge, the sooner a label hides all of it."""
        ink: dict[Cell, float] = {}
        for path in self._paths:
            for place in path:
                ink[place] = max(ink.get(place, 0), 1 + 12 / max(len(path) - 2, 1))
        return ink

    def _exact(self, point: complex) -> complex:
        point -= self._middle
        x, y = point.real * self._scale.real, point.imag * self._scale.imag
        return complex(x + (self._width - 1) / 2, y + (self._height - 1) / 2)

    def _free_cell(self, point: complex) -> Cell:
        exact = self._exact(point)
        x, y = round(exact.real), round(exact.imag)
        if self._zoom == 1:
            x, y = max(0, min(x, self._width - 1)), max(0, min(y, self._height - 1))
        nearby = [(x, y), (x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
        return next((place for place in nearby if place not in self._taken), (x, y))


def _forms(name: str, note: str, longest: int) -> list[list[str]]:
    """The ways to write a label, the fullest first. Each is a list of lines."""
    name = cell(name, min(cell_len(name), longest))
    forms = [[name, note], [f"{name} {note}"], [name]] if note else [[name]]
    return [*forms, [cell(name, 6)]] if cell_len(name) > 7 else forms
