"""A step plot of the cost of X and of the lower bound over a run.

Only the curves stretch with the page. The text keeps its size, so it is legible on a phone.
"""

from collections.abc import Iterator

from core.events import Exact
from tracer.render.exports.svg_styles import paint
from tracer.replay.figures import up
from tracer.replay.replay import Replay

_STEPS = 500
_BOTTOM, _HEIGHT = 250, 200
"""In pixels."""


def plot(replay: Replay) -> Iterator[str]:
    """Yield the SVG of the plot, which is sampled at evenly spaced events."""
    last = len(replay) - 1
    seqs = sorted({last * step // _STEPS for step in range(_STEPS + 1)})
    states = [replay.state_at(seq) for seq in seqs]
    costs = [Exact(state.cost) for state in states]
    bounds = [Exact(state.lower_bound) for state in states]
    top = max(*costs, *bounds) or Exact(1)
    height = _BOTTOM + 24

    def y_of(value: Exact) -> float:
        return _BOTTOM - _HEIGHT * float(min(max(value / top, Exact(0)), Exact(1)))

    def curve(values: list[Exact], name: str, colour: str, dashes: str, legend_x: int) -> str:
        steps = "".join(
            f"H{_STEPS * seq / max(last, 1):.1f}V{y_of(value):.1f}"
            for seq, value in zip(seqs, values, strict=True)
        )
        stroke = f'{paint(None, colour, 2)} stroke-dasharray="{dashes}"'
        return (
            f'<svg viewBox="0 0 {_STEPS} {height}" preserveAspectRatio="none" overflow="visible">'
            f'<path {stroke} vector-effect="non-scaling-stroke" d="M0 {_BOTTOM}{steps}"/></svg>'
            f'<path {stroke} d="M{legend_x} 10h28"/><text x="{legend_x + 34}" y="14">{name}</text>'
        )

    yield f'<svg class="plot" width="100%" height="{height}" font-size="13" role="img">'
    yield f"<g {paint('grey')}>"
    for tick in (Exact(0), top / 2, top):
        y = y_of(tick)
        yield f'<line x2="100%" y1="{y}" y2="{y}" {paint(None, "grey", 0.3)}/>'
        yield f'<text y="{y - 5}">{up(tick)}</text>'
    yield curve(costs, "cost of X", "red", "none", 0)
    yield curve(bounds, "lower bound", "green", "7 4", 120)
    yield f'<text y="{height - 4}">event 0</text>'
    yield f'<text x="100%" y="{height - 4}" text-anchor="end">{last:,}</text></g></svg>'
