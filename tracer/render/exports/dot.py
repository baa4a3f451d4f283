"""A scene for Graphviz, which puts each label inside its vertex."""

from collections.abc import Iterator

from core.events import Label
from tracer.log.text import printable
from tracer.render.drawing.scene import Look, Scene, Stroke
from tracer.render.exports.svg_styles import COLOURS, PENS

_STYLES: dict[Stroke, str] = {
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
_SHAPES: dict[Look, str] = {
    "removed": f', removed=true, fillcolor="{COLOURS["red"]}", fontcolor=white, shape=box',
    "tight": ", shape=doubleoctagon",
}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
"""Graphviz reads escapes such as \\N, and HTML's entities, inside a label."""
_INCHES = 1.1


def _quoted(*lines: str) -> str:
    return '"' + "\\n".join(printable(line).translate(_ESCAPES) for line in lines if line) + '"'


def dot(scene: Scene) -> Iterator[str]:
    """The cacti and the support keep our layout, which Graphviz only scales up."""
    placed = scene.view in ("cacti", "support")
    shelved = {v: look for shelf in scene.shelves for v, look in shelf.looks.items()}
    apart = [v for v in shelved if v not in scene.looks and shelved[v] == "removed"]
    number = {v: i for i, v in enumerate([*scene.looks, *apart])}

    def position(point: complex) -> str:
        return f'pos="{point.real * _INCHES:.3f},{-point.imag * _INCHES + 0:.3f}!"'

    def node(v: Label, look: Look, at: complex | None) -> str:
        label, place = _quoted(v, scene.notes.get(v, "")), "" if at is None else f", {position(at)}"
        shape = _SHAPES.get(look, "")
        return f'  v{number[v]} [label={label}, cost="{scene.costs[v]}"{shape}{place}];'

    yield "graph diamonds {"
    overlap = "overlap=scale" if placed else "overlap=false"
    yield f"  graph [label={_quoted(scene.caption, scene.remark)}, layout=neato, {overlap}];"
    yield "  graph [outputorder=edgesfirst];"
    yield "  node [style=filled, fillcolor=white];"
    yield from (node(v, look, scene.at(v) if placed else None) for v, look in scene.looks.items())
    if apart:
        corner, size = scene.ground.box
        columns = max(int(size.real / 1.5), 4)
        for i, v in enumerate(apart):
            row, column = divmod(i, columns)
            yield node(v, "removed", corner + complex(1.5 * column, size.imag + 2 + row))
    for i, tag in enumerate(scene.tags):
        yield f"  tag{i} [label={_quoted(tag.text)}, shape=plain, {position(tag.at)}];"
    for u, v, strokes, _ in scene.links:
        for stroke in strokes:
            colour = COLOURS[PENS[stroke][0]]
            yield f'  v{number[u]} -- v{number[v]} [color="{colour}", {_STYLES[stroke]}];'
    yield "}"
