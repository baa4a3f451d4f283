"""The picture for Graphviz."""

from collections.abc import Iterator

from tracer.drawing.picture import COLOURS, Picture
from tracer.text import printable

_STYLES = {
    "cycle": "penwidth=2.5",
    "bridge": "penwidth=1",
    "diamond": "penwidth=1.5",
    "cut": "style=dashed",
}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
"""Graphviz reads escapes such as \\N, and HTML's entities, inside a label."""


def _quoted(text: str) -> str:
    return f'"{printable(text).translate(_ESCAPES)}"'


def dot(picture: Picture) -> Iterator[str]:
    number = {v: i for i, v in enumerate(picture.costs)}
    yield "graph diamonds {"
    yield f"  graph [label={_quoted(picture.caption)}, layout=neato, overlap=false];"
    for v, cost in picture.costs.items():
        look = (
            f', removed=true, style=filled, fillcolor="{COLOURS["removed"]}", '
            "fontcolor=white, shape=box"
        )
        yield f'  v{number[v]} [label={_quoted(v)}, cost="{cost}"{look * (v in picture.removed)}];'
    for u, v, count, kind in picture.edges:
        yield from [
            f'  v{number[u]} -- v{number[v]} [color="{COLOURS[kind]}", {_STYLES[kind]}];'
        ] * count
    yield "}"
