"""The mapping of a layout to the pixels of an SVG: its scale, its edges' paths and its labels."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from core.events import Label
from tracer.log.text import printable
from tracer.render.drawing.scene import Annotation, GraphLayout, Link, Scene
from tracer.render.exports.font_metrics import text_width
from tracer.render.layout.labels import Box, Cell, LabelMetrics, LabelPlacer

FONT_SIZE = 13
NOTE_FONT_SIZE = 11.5
LINE_HEIGHT = 16

_MAX_LABEL_LENGTH = 24
_LONG_LABEL, _SHORT_FORM_LENGTH = 14, 10
"""A label with more than the first number of characters is cut to the second if it has no room."""
_MAX_LABELS = 2000
_MAX_AVOIDED_LINKS = 10_000
"""With more links than this, labels do not try to avoid them."""
_MAX_PARALLEL_EDGES = 7
_LARGE_GRAPH = 400
"""A graph with more vertices is drawn with smaller markers and shorter edges."""
_NOTED_EDGE_LENGTH = 150
"""In pixels. It leaves room for notes in a graph that was not laid out to make room for them."""
_LABELLED_SHARE = 0.97
_SCALE_STEP = 1.15
"""The scale of a small graph grows by this factor until `_LABELLED_SHARE` of the labels fit."""


class PlacedLabel(NamedTuple):
    """The label of a vertex as it is drawn. The note is its second line, and may be empty."""

    box: Box
    name: str
    note: str


def shorten_label(v: Label, max_length: int = _MAX_LABEL_LENGTH) -> str:
    """Return a label in printable form, cut with an ellipsis if it is too long."""
    shown = printable(v[: max_length + 1])
    return shown if len(shown) <= max_length else f"{shown[: max_length - 1]}…"


class SvgProjection:
    """The size of a layout in pixels. All scenes with that layout can share one.

    The picture is as large as its labels need. It exceeds `max_width` only to stay legible.
    """

    width: float
    height: float

    def __init__(self, layout: GraphLayout, max_width: float, min_width: float) -> None:
        self.layout = layout
        self._min_width = min_width
        order = len(layout.graph)
        self.vertex_radius = 7.5 if order <= _LARGE_GRAPH else 5.0
        self._metrics = LabelMetrics(
            vertex_size=(2 + 2j) * (self.vertex_radius + 1.2),
            padding=2 + 0.5j,
            cell_size=8 + 8j,
            snap_to_grid=False,
        )
        widths = sorted(text_width(shorten_label(v), FONT_SIZE) for v in layout.graph) or [0]
        # Labels with notes have two lines, and need a taller margin.
        self._margin = complex(max(widths[-1] / 2 + 16, 60), 52 if layout.has_notes else 40)

        _, size = layout.bounding_box
        max_scale = min(
            (max_width - 2 * self._margin.real) / (size.real or 1),
            0.8 * max_width / (size.imag or 1),
        )
        min_scale, desired_scale = _scale_range(layout, label_width=widths[len(widths) * 3 // 4])
        scale = max(min(desired_scale, max_scale), min_scale)
        self._set_scale(scale)
        enough = _LABELLED_SHARE * order
        while len(self._preferred_boxes) < enough <= _LARGE_GRAPH and scale < max_scale:
            scale = min(_SCALE_STEP * scale, max_scale)
            self._set_scale(scale)

    def _set_scale(self, scale: float) -> None:
        """Set the pixels per unit of the layout, and find each label's preferred box."""
        layout = self.layout
        corner, size = layout.bounding_box
        self._scale = scale
        self.width = max(size.real * scale + 2 * self._margin.real, self._min_width)
        self.height = size.imag * scale + 2 * self._margin.imag
        top_left = complex((self.width - size.real * scale) / 2, self._margin.imag)
        self._origin = top_left - corner * scale

        links_in_cell: Counter[Cell] = Counter()
        if len(layout.links) <= _MAX_AVOIDED_LINKS:
            for link in layout.links:
                points = (layout.positions[link.u], *link.bends, layout.positions[link.v])
                links_in_cell.update(self._cells_along(list(map(self.to_pixels, points))))
        self._edge_penalties = {cell: min(links, 2) for cell, links in links_in_cell.items()}

        # Labels are placed once with every vertex drawn, so that they keep still between scenes.
        self._preferred_boxes: dict[Label, Box] = {}
        every_vertex = Scene("input", "", layout, {}, dict.fromkeys(layout.graph, "branch"))
        labels, _ = self.place_labels(every_vertex)
        self._preferred_boxes = {v: label.box for v, label in labels.items()}

    def to_pixels(self, point: complex) -> complex:
        """Convert a point of the layout."""
        return self._origin + point * self._scale

    def edge_curves(self, scene: Scene, link: Link) -> Iterator[list[complex]]:
        """Yield the ends of a single edge, or the ends and control point of each parallel edge."""
        start, end = self.to_pixels(scene.position(link.u)), self.to_pixels(scene.position(link.v))
        count = min(len(link.styles), _MAX_PARALLEL_EDGES)
        if count == 1:
            yield [start, end]
            return
        along = end - start
        spacing = 1j * along / (abs(along) or 1) * min(0.4 * abs(along), 0.55 * self._scale)
        for i in range(count):
            yield [start, (start + end) / 2 + spacing * (i - (count - 1) / 2), end]

    def place_labels(
        self, scene: Scene
    ) -> tuple[dict[Label, PlacedLabel], list[tuple[Box, Annotation]]]:
        """Return the labels and the annotations of a scene that have room, with their boxes.

        A label stays in its preferred box unless something more important has taken that.
        """
        points = {v: self.to_pixels(scene.position(v)) for v in scene.vertex_styles}
        page = Box(2, 2, self.width - 4, self.height - 4)
        placer = LabelPlacer(self._metrics, page, points.values(), self._edge_penalties)
        annotations = []
        for annotation in scene.annotations:
            size = complex(text_width(annotation.text, NOTE_FONT_SIZE, bold=True), LINE_HEIGHT - 1)
            place = placer.place_beside if annotation.beside else placer.place_on
            if (box := place(self.to_pixels(annotation.at), size)) is not None:
                annotations.append((box, annotation))
        labels = {}
        for v in scene.by_importance()[:_MAX_LABELS]:
            forms = _label_forms(v, scene.notes.get(v, ""))
            sizes = [_label_size(name, note) for name, note in forms]
            if found := placer.place_first_fitting(points[v], sizes, self._preferred_boxes.get(v)):
                index, box = found
                labels[v] = PlacedLabel(box, *forms[index])
        for (u, v), text in islice(scene.edge_notes.items(), _MAX_LABELS):
            size = complex(text_width(text, NOTE_FONT_SIZE, bold=True), LINE_HEIGHT - 1)
            if (box := placer.place_along(points[u], points[v], size)) is not None:
                annotations.append((box, Annotation(scene.position(u), text, on_edge=True)))
        return labels, annotations

    def _cells_along(self, points: list[complex]) -> set[Cell]:
        """Return the cells of the label grid that a polyline passes, sampled twice per cell."""
        cell_size = self._metrics.cell_size.real
        cells = set()
        for start, end in pairwise(points):
            steps = min(int(abs(end - start) / (cell_size / 2)) + 1, 400)
            for step in range(steps + 1):
                point = start + (end - start) * step / steps
                cells.add((int(point.real // cell_size), int(point.imag // cell_size)))
        return cells


def _scale_range(layout: GraphLayout, label_width: float) -> tuple[float, float]:
    """Return the least legible and the desired length of an edge, for a typical label's width."""
    if layout.routed_links:
        return 60, max(label_width + 14, 84)
    if layout.has_notes and len(layout.graph) <= _LARGE_GRAPH:
        return 60, _NOTED_EDGE_LENGTH
    order = len(layout.graph)
    least = 32 if order <= _LARGE_GRAPH else 16
    return least, 44 + 0.5 * label_width if order > 25 else 70


def _label_forms(v: Label, note: str) -> list[tuple[str, str]]:
    """Return the ways to write a label, fullest first, each as a name and a note."""
    name = shorten_label(v)
    if not name:
        return []
    forms = [(name, note)]
    if note:
        forms.append((name, ""))
    if len(name) > _LONG_LABEL:
        forms.append((shorten_label(v, _SHORT_FORM_LENGTH), ""))
    return forms


def _label_size(name: str, note: str) -> complex:
    # Any name may turn bold when its vertex is in focus.
    width = max(text_width(name, FONT_SIZE, bold=True), text_width(note, NOTE_FONT_SIZE))
    return complex(width, 2 * LINE_HEIGHT if note else LINE_HEIGHT)
