"""A scene in the DOT language of Graphviz, with each label inside its vertex."""

from collections.abc import Iterator

from core.events import Label
from tracer.log.text import printable
from tracer.render.drawing.scene import EdgeStyle, Scene, VertexStyle
from tracer.render.exports.svg_styles import COLOURS, EDGE_STROKES

_EDGE_ATTRIBUTES: dict[EdgeStyle, str] = {
    "cut": "style=dashed",
    "cactus": "penwidth=1",
    "bridge": "penwidth=1",
    "live": "penwidth=1.5",
    "diamond": "penwidth=1.5",
    "cycle": "penwidth=2.5",
    "bond": "style=dashed, penwidth=2.5",
    "gap": "style=dotted, penwidth=2.5",
    "support": "penwidth=3.5",
    "witness": "penwidth=4.5",
}
_VERTEX_ATTRIBUTES: dict[VertexStyle, str] = {
    "removed": f', removed=true, fillcolor="{COLOURS["red"]}", fontcolor=white, shape=box',
    "tight": ", shape=doubleoctagon",
}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
"""Graphviz would interpret escapes such as \\N, and HTML entities, inside a label."""
_INCHES_PER_UNIT = 1.1
_COLUMN_WIDTH = 1.5
"""The distance between the removed vertices in the rows below the drawing."""


def dot(scene: Scene) -> Iterator[str]:
    """Yield the lines of the file.

    The cacti and the support keep our layout, which Graphviz only scales. It lays out the other
    views itself.
    """
    fixed_layout = scene.view in ("cacti", "support")
    removed = [
        v
        for vertex_list in scene.vertex_lists
        for v, style in vertex_list.styles.items()
        if style == "removed" and v not in scene.vertex_styles
    ]
    number = {v: i for i, v in enumerate([*scene.vertex_styles, *removed])}

    def node(v: Label, style: VertexStyle, at: complex | None) -> str:
        label = _quoted(v, scene.notes.get(v, ""))
        attributes = _VERTEX_ATTRIBUTES.get(style, "")
        if at is not None:
            attributes += f", {_position(at)}"
        return f'  v{number[v]} [label={label}, cost="{scene.costs[v]}"{attributes}];'

    yield "graph diamonds {"
    overlap = "overlap=scale" if fixed_layout else "overlap=false"
    yield f"  graph [label={_quoted(scene.caption, scene.remark)}, layout=neato, {overlap}];"
    yield "  graph [outputorder=edgesfirst];"
    yield "  node [style=filled, fillcolor=white];"
    for v, style in scene.vertex_styles.items():
        yield node(v, style, scene.position(v) if fixed_layout else None)
    if removed:
        corner, size = scene.layout.bounding_box
        columns = max(int(size.real / _COLUMN_WIDTH), 4)
        for i, v in enumerate(removed):
            row, column = divmod(i, columns)
            yield node(v, "removed", corner + complex(_COLUMN_WIDTH * column, size.imag + 2 + row))
    for i, (at, text, *_) in enumerate(scene.annotations):
        yield f"  tag{i} [label={_quoted(text)}, shape=plain, {_position(at)}];"
    for u, v, edge_styles, _ in scene.links:
        for edge_style in edge_styles:
            colour = COLOURS[EDGE_STROKES[edge_style].colour]
            attributes = _EDGE_ATTRIBUTES[edge_style]
            if (u, v) in scene.edge_notes and edge_style != "cut":
                attributes += f", label={_quoted(scene.edge_notes[u, v])}"
            yield f'  v{number[u]} -- v{number[v]} [color="{colour}", {attributes}];'
    yield "}"


def _quoted(*lines: str) -> str:
    return '"' + "\\n".join(printable(line).translate(_ESCAPES) for line in lines if line) + '"'


def _position(point: complex) -> str:
    # In Graphviz y grows upwards. Adding 0 turns -0.0 into 0.0.
    return f'pos="{point.real * _INCHES_PER_UNIT:.3f},{-point.imag * _INCHES_PER_UNIT + 0:.3f}!"'
