"""The picture as SVG."""

from collections.abc import Iterator
from html import escape

from core.events import Label
from tracer.drawing.layout import layout
from tracer.drawing.picture import COLOURS, MEANINGS, Picture
from tracer.numbers import brief
from tracer.text import printable

_MARGIN = 50
_LABELS_UP_TO = 300
_MOST_STRANDS = 7
_DASHES = {"cut": ' stroke-dasharray="3 4"'}
_WIDTHS = {"cycle": 3, "diamond": 2, "bridge": 1.4, "cut": 1.2}


def as_text(text: str) -> str:
    return escape(printable(text))


def svg(picture: Picture) -> Iterator[str]:
    near: dict[Label, list[Label]] = {v: [] for v in picture.costs}
    for u, v, _, _ in picture.edges:
        near[u].append(v)
        near[v].append(u)
    places, labelled = layout(near), len(near) <= _LABELS_UP_TO
    wide = max((point.real for point in places.values()), default=0)
    tall = max((point.imag for point in places.values()), default=0)
    scale = max(
        70.0 if labelled else 14.0,
        (len(near) * (4000 if labelled else 500) / ((wide + 1) * (tall + 1))) ** 0.5,
    )
    width, height = max(wide * scale + 2 * _MARGIN + 40, 760), tall * scale + 2 * _MARGIN + 60
    corner = complex((width - wide * scale) / 2, _MARGIN + 60)
    at = {v: corner + point * scale for v, point in places.items()}
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}" font-family="sans-serif" '
        'font-size="13" role="img">'
    )
    yield f'<title>{picture.caption}</title><rect width="100%" height="100%" fill="#fff"/>'
    yield f'<text x="16" y="24" font-weight="bold" fill="#222">{picture.caption}</text>'
    yield from _legend({kind for *_, kind in picture.edges})
    for kind in reversed(MEANINGS):
        paths = (
            _strands(at[u], at[v], count) for u, v, count, each in picture.edges if each == kind
        )
        yield f'<path {_pen(kind)} d="{"".join(paths)}"/>'
    for v, point in at.items():
        yield f"<g><title>{as_text(v)}, cost {brief(picture.costs[v])}</title>"
        yield _vertex(point, 7 if labelled else 4, removed=v in picture.removed)
        if labelled:
            shown = v if len(v) <= 24 else f"{v[:23]}…"
            yield (
                f'<text x="{point.real + 9:.1f}" y="{point.imag - 8:.1f}" '
                'fill="#222" stroke="#fff" '
                f'stroke-width="3" paint-order="stroke">{as_text(shown)}</text>'
            )
        yield "</g>"
    yield "</svg>"


def _pen(kind: str) -> str:
    return (
        f'fill="none" stroke="{COLOURS[kind]}" '
        f'stroke-width="{_WIDTHS[kind]}"{_DASHES.get(kind, "")}'
    )


def _vertex(point: complex, radius: int, *, removed: bool) -> str:
    x, y, arm = point.real, point.imag, radius / 2
    circle = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}"'
    if not removed:
        return f'{circle} fill="#fff" stroke="#222" stroke-width="1.3"/>'
    cross = f"M{x - arm:.1f} {y - arm:.1f}l{radius} {radius}m0 -{radius}l-{radius} {radius}"
    return (
        f'{circle} fill="{COLOURS["removed"]}"/><path d="{cross}" '
        'stroke="#fff" stroke-width="1.5"/>'
    )


def _strands(start: complex, end: complex, count: int) -> str:
    count, along, paths = min(count, _MOST_STRANDS), end - start, []
    for strand in range(count):
        bend = (start + end) / 2 + 1j * along * 0.3 * (strand - (count - 1) / 2)
        one, two, three = (f"{point.real:.1f} {point.imag:.1f}" for point in (start, bend, end))
        paths.append(f"M{one}Q{two} {three}" if count > 1 else f"M{one}L{three}")
    return "".join(paths)


def _legend(kinds: set[str]) -> Iterator[str]:
    yield _vertex(23 + 44j, 7, removed=True) + '<text x="36" y="48" fill="#444">removed</text>'
    x = 112
    for kind, meaning in MEANINGS.items():
        if kind in kinds:
            yield (
                f'<path {_pen(kind)} d="M{x} 44h24"/><text x="{x + 30}" '
                f'y="48" fill="#444">{meaning}</text>'
            )
            x += 48 + 7 * len(meaning)
