"""From a ground to pixels: its scale, the paths of its edges, and the places of its labels."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.events import Label
from tracer.log.text import printable
from tracer.render.drawing.labels import Box, Cell, Lettering, Medium
from tracer.render.drawing.scene import Ground, Link, Scene, Tag
from tracer.render.exports.typeface import width_of

SIZE, NOTE_SIZE, LINE = 13, 11.5, 16
_LONGEST = 24
_MOST_LABELS = 2000
_MOST_STRANDS = 7
_LEAST_WIDTH = 760


class Caption(NamedTuple):
    box: Box
    name: str
    note: str


def shortened(v: Label, most: int = _LONGEST) -> str:
    shown = printable(v[: most + 1])
    return shown if len(shown) <= most else f"{shown[: most - 1]}…"


class Plate:
    """It is as large as its labels need, up to about `widest` pixels if that leaves it legible."""

    def __init__(self, ground: Ground, widest: float) -> None:
        self.ground = ground
        order, (_, size) = len(ground.graph), ground.box
        self.radius = 7.5 if order <= 400 else 5.0
        self._medium = Medium((2 + 2j) * (self.radius + 1.2), 2 + 0.5j, 8 + 8j, snaps=False)
        widths = sorted(width_of(shortened(v), SIZE) for v in ground.graph) or [0]
        self._margin = complex(max(widths[-1] / 2 + 16, 60), 52 if ground.routed else 40)
        usual = widths[len(widths) * 3 // 4]
        fitting = min(
            (widest - 2 * self._margin.real) / (size.real or 1), 0.8 * widest / (size.imag or 1)
        )
        wanted = max(usual + 14, 84) if ground.routed else 44 + 0.5 * usual if order > 25 else 70
        least = 60 if ground.routed else 32 if order <= 400 else 16
        scale = max(min(wanted, fitting), least)
        while self._lay_out(scale) < 0.97 * order <= 400 and scale < fitting:
            scale = min(1.15 * scale, fitting)

    def _lay_out(self, scale: float) -> int:
        """Returns how many labels have room, if all vertices are there."""
        ground, (corner, size) = self.ground, self.ground.box
        self._scale = scale
        self.width = max(size.real * scale + 2 * self._margin.real, _LEAST_WIDTH)
        self.height = size.imag * scale + 2 * self._margin.imag
        self._origin = (
            complex((self.width - size.real * scale) / 2, self._margin.imag) - corner * scale
        )
        ink: Counter[Cell] = Counter()
        for link in ground.links if len(ground.links) <= 5 * _MOST_LABELS else ():
            ends = ground.places[link.u], ground.places[link.v]
            ink.update(self._cells([*map(self.at, (ends[0], *link.route, ends[1]))]))
        self._ink = {cell: min(edges, 2) for cell, edges in ink.items()}
        self._usual: dict[Label, Box] = {}
        everything = Scene("input", "", ground, {}, dict.fromkeys(ground.graph, "branch"))
        self._usual = {v: caption.box for v, caption in self.letter(everything)[0].items()}
        return len(self._usual)

    def at(self, point: complex) -> complex:
        return self._origin + point * self._scale

    def strands(self, scene: Scene, link: Link) -> Iterator[list[complex]]:
        """For each of up to seven parallel edges: its ends, and a control point if it bends."""
        start, end = self.at(scene.at(link.u)), self.at(scene.at(link.v))
        count, along = min(len(link.strokes), _MOST_STRANDS), end - start
        aside = 1j * along / (abs(along) or 1) * min(0.4 * abs(along), 0.55 * self._scale)
        for strand in range(count):
            bend = (start + end) / 2 + aside * (strand - (count - 1) / 2)
            yield [start, end] if count == 1 else [start, bend, end]

    def letter(self, scene: Scene) -> tuple[dict[Label, Caption], list[tuple[Box, Tag]]]:
        """A label stays in its usual place unless a more important one needs that."""
        points = {v: self.at(scene.at(v)) for v in scene.looks}
        page = Box(2, 2, self.width - 4, self.height - 4)
        lettering = Lettering(self._medium, page, points.values(), self._ink)
        tags = []
        for tag in scene.tags:
            size = complex(width_of(tag.text, NOTE_SIZE, bold=True), LINE - 1)
            place = lettering.beside if tag.beside else lettering.upon
            if (box := place(self.at(tag.at), size)) is not None:
                tags.append((box, tag))
        captions = {}
        for v in scene.by_importance()[:_MOST_LABELS]:
            name, note = shortened(v), scene.notes.get(v, "")
            forms = [(name, note), (name, "")] if note else [(name, "")]
            forms += [(shortened(v, 10), "")] * (len(name) > 14)
            sizes = [
                complex(
                    max(width_of(a, SIZE, bold=True), width_of(b, NOTE_SIZE)),
                    LINE * (2 if b else 1),
                )
                for a, b in forms
            ]
            if name and (found := lettering.first_that_fits(points[v], sizes, self._usual.get(v))):
                captions[v] = Caption(found[1], *forms[found[0]])
        return captions, tags

    def _cells(self, points: list[complex]) -> set[Cell]:
        grain, cells = self._medium.grain.real, set()
        for start, end in pairwise(points):
            steps = min(int(abs(end - start) / 4) + 1, 400)
            for step in range(steps + 1):
                point = start + (end - start) * step / steps
                cells.add((int(point.real // grain), int(point.imag // grain)))
        return cells
