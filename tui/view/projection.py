"""The mapping of a layout to the character cells of the graph pane.

Each vertex gets a cell, each edge a sequence of braille dots, and each label a place that is free.
A cell is 2 dots wide and 4 dots tall. The projection also tells whether the result is legible,
which decides whether the pane shows the whole graph or an excerpt.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from attrs import frozen
from rich.cells import cell_len

from core.events import Label
from tracer.log.text import label
from tracer.render.drawing.scene import Annotation, GraphLayout, Link, Polyline, Scene
from tracer.render.layout.labels import Box, Cell, LabelMetrics, LabelPlacer
from tui.view.canvas import Dot, arc_dots
from tui.view.styled_text import fit_text, truncate

_METRICS = LabelMetrics(
    vertex_size=1 + 1j, padding=1 + 0j, cell_size=1 + 1j, snap_to_grid=True, max_optional_penalty=5
)
_MAX_DISTORTION = 1.7
"""To fill the pane, one axis may be stretched by this factor more than the other."""
_MAX_SCHEMATIC_DISTORTION = 3.2
"""The same for the schematic of a support, whose long labels need all the width there is."""
_MAX_EDGE_DOTS = 36
"""The most dots that one unit of the layout takes without zooming."""
_MAX_PARALLEL_EDGES = 5
_SHORT_FORM_WIDTH = 6
"""The cells of a label that has no room in full."""
_MAX_CLICK_DISTANCE = 3
"""How far, in columns, the mouse may be from a vertex. A row counts as two columns."""

# A picture is legible if it keeps all of these limits.
_MIN_CELLS_PER_VERTEX = 16
_MIN_VERTICES_PER_CLASH = 12
"""A clash is a vertex in the same cell as another, or directly to its left."""
_MAX_FILLED_SHARE = 0.52
"""The share of the pane that edges and labels cover."""
_MAX_CROSSING_SHARE = 0.035
"""The share of the pane in which edges meet away from any vertex."""
_MAX_HIDDEN_SHARE = 0.1
"""The share of the links that are too short to be seen."""

PlacedText = tuple[int, int, str]
"""A column, a row, and the text that starts there."""


@frozen
class Camera:
    """How the user has zoomed and panned the picture."""

    zoom: float = 1
    centre: complex = 0
    """The point in the middle of the pane, in widths and heights of the picture from its middle."""


class TerminalProjection:
    """A layout in a pane of a given size.

    The cells of the vertices depend on the layout and not on a scene, so that nothing moves from
    one event to the next.
    """

    def __init__(self, layout: GraphLayout, size: tuple[int, int], camera: Camera) -> None:
        self.layout = layout
        self._zoom = camera.zoom
        self._width, self._height = size
        self._edge_dots: dict[tuple[Cell, Cell, int, Polyline], list[list[Dot]]] = {}
        self._last_boxes: dict[Label, Box] = {}
        """Where each label was last placed. It stays there if it can."""
        self.labels: dict[Label, list[PlacedText]] = {}
        """The lines of each label, name first, as `place_labels` last placed them."""
        self.annotations: list[PlacedText] = []
        self.shortened: dict[str, None] = {}
        """The words in cycles that it placed as initials."""

        corner, layout_size = layout.bounding_box
        wide, tall = max(layout_size.real, 0.01), max(layout_size.imag, 0.01)
        self._scale = self._fitting_scale(wide, tall) * camera.zoom
        self._centre = corner + complex(
            wide * (0.5 + camera.centre.real), tall * (0.5 + camera.centre.imag)
        )
        self.extent = complex(wide * self._scale.real, tall * self._scale.imag)
        """The size of the picture in cells."""
        self.cells: dict[Label, Cell] = {}
        self._occupied: set[Cell] = set()
        for v, point in layout.positions.items():
            self.cells[v] = self._free_cell(point)
            self._occupied.add(self.cells[v])

    def _fitting_scale(self, wide: float, tall: float) -> complex:
        """Return the columns and rows per unit at which a layout of this size fills the pane."""
        # Columns and rows are set aside for the labels at the rim, if the pane can spare them.
        margin_columns = min(self._width // 6, 4 + max(map(len, self.layout.graph), default=0))
        margin_rows = 2 if self._height > 16 else 0
        if self.layout.routed_links and self._height > 9:
            margin_rows += 2
        across = min(2 * max(self._width - 1 - margin_columns, 1) / wide, _MAX_EDGE_DOTS)
        down = min(4 * max(self._height - 1 - margin_rows, 1) / tall, _MAX_EDGE_DOTS)
        most = _MAX_SCHEMATIC_DISTORTION if self.layout.routed_links else _MAX_DISTORTION
        return complex(min(across, down * most) / 2, min(down, across * _MAX_DISTORTION) / 4)

    def is_legible(self) -> bool:
        """Return whether the vertices can be told apart, and the edges can be followed."""
        area = self._width * self._height
        order, occupied = len(self.cells), self._occupied
        clashes = sum((x + 1, y) in occupied for x, y in occupied) + order - len(occupied)
        if order * _MIN_CELLS_PER_VERTEX > area or clashes * _MIN_VERTICES_PER_CLASH > order:
            return False
        links_in = Counter(cell for cells in self._link_cells for cell in cells)
        at_vertex = {
            (x + dx, y + dy) for x, y in occupied for dx in (-1, 0, 1) for dy in (-1, 0, 1)
        }
        crossings = sum(links > 1 for cell, links in links_in.items() if cell not in at_vertex)
        label_cells = sum(min(len(v), 12) + 2 for v in self.cells)
        hidden = sum(len(cells - occupied) < 2 for cells in self._link_cells)
        return (
            len(links_in.keys() - occupied) + label_cells <= _MAX_FILLED_SHARE * area
            and crossings <= _MAX_CROSSING_SHARE * area
            and hidden <= _MAX_HIDDEN_SHARE * len(self._link_cells)
        )

    def cell_of(self, scene: Scene, v: Label) -> Cell:
        """Return the cell of a vertex, which may be one that only this scene has."""
        if v in scene.extra_positions:
            return self._free_cell(scene.extra_positions[v])
        return self.cells[v]

    def edge_dots(self, link: Link, start: Cell, end: Cell) -> list[list[Dot]]:
        """Return the dots of each parallel edge of a link, given the cells of its ends."""
        count = min(len(link.styles), _MAX_PARALLEL_EDGES)
        key = start, end, count, link.bends
        edges = self._edge_dots.get(key)
        if edges is None:
            first, last = _to_dots(*start), _to_dots(*end)
            size = complex(2 * self._width, 4 * self._height)
            if link.bends:
                legs = pairwise([first, *self._bends_in_dots(link.bends, first, last), last])
                dots = (dot for leg in legs for dot in arc_dots(*leg, 0, size))
                edges = [list(dict.fromkeys(dots))]
            else:
                spacing = min(max(abs(last - first) / 4, 3.5), 6)
                bulges = ((i - (count - 1) / 2) * spacing for i in range(count))
                edges = [list(arc_dots(first, last, bulge, size)) for bulge in bulges]
            self._edge_dots[key] = edges
        return edges

    def _bends_in_dots(self, bends: Polyline, first: complex, last: complex) -> list[complex]:
        """Convert the bends of a link, and shift them to follow its ends.

        The ends were moved to the middles of their cells. Where they were before is extrapolated
        from the two nearest bends.
        """
        points = [_to_dots(cell.real, cell.imag) for cell in map(self._to_cells, bends)]
        first_shift = first - 2 * points[0] + points[1]
        last_shift = last - 2 * points[-1] + points[-2]
        shifted = []
        for i, point in enumerate(points, 1):
            share = i / (len(points) + 1)
            shifted.append(point + (1 - share) * first_shift + share * last_shift)
        return shifted

    def place_labels(self, scene: Scene, first: Iterable[Label]) -> None:
        """Set `annotations` and `labels` for a scene. The vertices `first` have first choice."""
        cells = {v: self.cell_of(scene, v) for v in scene.vertex_styles}
        centres = {v: complex(x + 0.5, y + 0.5) for v, (x, y) in cells.items()}
        page = Box(0, 0, self._width, self._height)
        placer = LabelPlacer(_METRICS, page, centres.values(), self._edge_penalties)
        self.shortened = {}
        annotations = (self._place_annotation(placer, each) for each in scene.annotations)
        self.annotations = [each for each in annotations if each is not None]
        self.labels = {}
        max_width = int(self._width // 12 + 6 + 6 * self._zoom)
        for v in scene.by_importance(first):
            column, row = cells[v]
            if not (0 <= column < self._width and 0 <= row < self._height):
                continue
            forms = _label_forms(label(v[: 4 * max_width]), scene.notes.get(v, ""), max_width)
            sizes = [complex(max(map(cell_len, form)), len(form)) for form in forms]
            # The two forms with the note may give way to edges, except at the event's vertices.
            optional = 2 if v in scene.notes and v not in scene.focus[:2] else 0
            found = placer.place_first_fitting(centres[v], sizes, self._last_boxes.get(v), optional)
            if found:
                index, box = found
                self._last_boxes[v] = box
                self.labels[v] = _lines_in_box(forms[index], box, vertex_row=row)
        for (u, v), text in scene.edge_notes.items():
            if on_edge := placer.place_along(centres[u], centres[v], complex(cell_len(text), 1)):
                self.annotations.append((int(on_edge.x), int(on_edge.y), text))

    def _place_annotation(self, placer: LabelPlacer, annotation: Annotation) -> PlacedText | None:
        """Place an annotation in full, or else its first word or, inside a cycle, its initials."""
        at = self._to_cells(annotation.at) + 0.5 + 0.5j
        words = annotation.text.split()
        short = words[0] if annotation.beside else "".join(word[0] for word in words).upper()
        for text in (annotation.text, short):
            strict = text != short and not annotation.beside
            if box := placer.place_on(at, complex(cell_len(text), 1), strict=strict):
                if text != annotation.text and not annotation.beside:
                    self.shortened |= dict.fromkeys(annotation.text.split(", "))
                return int(box.x), int(box.y), text
        return None

    def vertex_at(self, x: int, y: int, scene: Scene) -> Label | None:
        """Return the vertex whose glyph or label is at or near a cell, if there is one."""

        def distance(v: Label) -> int:
            for column, row, text in self.labels.get(v, ()):
                if row == y and column <= x < column + cell_len(text):
                    return 1
            column, row = self.cell_of(scene, v)
            return abs(column - x) + 2 * abs(row - y)

        nearest = min(scene.vertex_styles, key=distance, default=None)
        return nearest if nearest is not None and distance(nearest) <= _MAX_CLICK_DISTANCE else None

    @cached_property
    def _link_cells(self) -> list[set[Cell]]:
        """The cells that each link of the layout passes."""
        link_cells = []
        for link in self.layout.links:
            edges = self.edge_dots(link, self.cells[link.u], self.cells[link.v])
            link_cells.append({(x >> 1, y >> 2) for dots in edges for x, y in dots})
        return link_cells

    @cached_property
    def _edge_penalties(self) -> dict[Cell, float]:
        """The penalty for a label on each cell. It is high on short, easily hidden edges."""
        penalties: dict[Cell, float] = {}
        for cells in self._link_cells:
            penalty = 1 + 12 / max(len(cells) - 2, 1)
            for cell in cells:
                penalties[cell] = max(penalties.get(cell, 0), penalty)
        return penalties

    def _to_cells(self, point: complex) -> complex:
        """Convert a point of the layout to a column and a row, without rounding."""
        point -= self._centre
        x, y = point.real * self._scale.real, point.imag * self._scale.imag
        return complex(x + (self._width - 1) / 2, y + (self._height - 1) / 2)

    def _free_cell(self, point: complex) -> Cell:
        """Return the cell of a point, or a free one next to it if a vertex is there already."""
        exact = self._to_cells(point)
        x, y = round(exact.real), round(exact.imag)
        if self._zoom == 1:
            x, y = max(0, min(x, self._width - 1)), max(0, min(y, self._height - 1))
        nearby = [(x, y), (x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
        return next((cell for cell in nearby if cell not in self._occupied), (x, y))


def _to_dots(column: float, row: float) -> complex:
    """Return the middle of a cell, in dots."""
    return complex(2 * column + 0.5, 4 * row + 1.5)


def _label_forms(name: str, note: str, max_width: int) -> list[list[str]]:
    """Return the ways to write a label, fullest first. Each is a list of lines."""
    name = truncate(name, max_width)
    # On a line of its own, a note can end up nearer to another vertex than to its name.
    forms = [[f"{name} {note}"], [name, note], [name]] if note else [[name]]
    if cell_len(name) > _SHORT_FORM_WIDTH + 1:
        forms.append([fit_text(name, _SHORT_FORM_WIDTH)])
    return forms


def _lines_in_box(lines: list[str], box: Box, vertex_row: int) -> list[PlacedText]:
    """Centre the lines of a label in its box, with the first line nearest to the vertex."""
    rows = list(range(int(box.y), int(box.y + box.height)))
    if rows[-1] < vertex_row:
        rows.reverse()
    return [
        (int(box.x + (box.width - cell_len(text)) // 2), row, text)
        for text, row in zip(lines, rows, strict=True)
    ]
