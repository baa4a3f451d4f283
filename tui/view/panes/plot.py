"""The cost of X and the lower bound over the run."""

from textual import events

from core.events import Exact
from tracer.log.numbers import brief
from tui.view.canvas import Canvas, Dot
from tui.view.lines import Line, figure
from tui.view.panes.base import Pane, Seek, Sheet

_AXIS = 7


class Plot(Pane, can_focus=True):
    _sampled: object = None
    _top = Exact(0)
    _curves: tuple[list[Dot], list[Dot]]

    def draw(self, width: int, height: int) -> Sheet:
        session, state = self.session, self.session.now.state
        last, size = session.last, (max(width - _AXIS - 1, 1), max(height - 1, 1))
        here = session.seq * (2 * size[0] - 1) // max(last, 1)
        if self._sampled != (size, last):
            self._sampled, self._here = (size, last), -1
            self._sample(2 * size[0], 4 * size[1], last)
        if self._here != here:
            self._here, self._chart = here, self._paint(Canvas(*size), here)
        key: Line = [(" ⠒⠒⠒ cost ", "bad"), (brief(state.cost), "strong")]
        key += [("  ⠒ ⠒ lower bound ", "good"), (brief(state.lower_bound), "strong")]
        return Sheet([key, *self._chart], "7 Cost and lower bound", f"events 0 to {last:,}")

    def _paint(self, canvas: Canvas, here: int) -> list[Line]:
        canvas.plot(((here, y) for y in range(0, 4 * canvas.height, 2)), "tight")
        cost, bound = self._curves
        canvas.plot((dot for dot in cost + bound if dot[0] > here), "faint")
        canvas.plot((dot for dot in cost if dot[0] <= here), "bad")
        dashes = (
            dot for dot in bound if here - 1 <= dot[0] <= here or (dot[0] < here and dot[0] & 2)
        )
        canvas.plot(dashes, "good")
        ticks = {canvas.height - 1: Exact(0), 0: self._top}
        lines: list[Line] = []
        for y, line in enumerate(canvas.lines()):
            tick = figure(ticks[y], _AXIS - 1) + "┤" if y in ticks else "│".rjust(_AXIS)
            lines.append([(tick, "dim"), *line])
        return lines

    def _sample(self, across: int, down: int, last: int) -> None:
        times = (-(-x * last // max(across - 1, 1)) for x in range(across))
        states = [self.session.replay.state_at(seq) for seq in times]
        series = [Exact(s.cost) for s in states], [Exact(s.lower_bound) for s in states]
        self._top = top = max(*series[0], *series[1], Exact(0))
        self._curves = [], []
        for values, dots in zip(series, self._curves, strict=True):
            rows = [
                down - 1 - int(max(value, Exact(0)) * (down - 1) / (top or 1)) for value in values
            ]
            for x, (before, y) in enumerate(zip([rows[0], *rows], rows, strict=False)):
                step = 1 if y > before else -1
                dots += [(x, between) for between in range(before + step, y, step)] + [(x, y)]

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is not None:
            share = (offset.x - _AXIS) / max(self.size.width - _AXIS - 2, 1)
            self.post_message(Seek(round(max(0, min(share, 1)) * self.session.last)))
