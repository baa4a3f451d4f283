"""The pane that plots the cost of X and the lower bound over the run."""

from textual import events

from core.events import Exact
from tracer.log.numbers import brief
from tui.view.canvas import Canvas, Dot
from tui.view.panes.base import GoToEvent, Pane, PaneContent
from tui.view.styled_text import StyledLine, fit_number

_AXIS_WIDTH = 7
"""The columns of the vertical axis and its numbers."""


class PlotPane(Pane, can_focus=True):
    """Plots both curves, faint after the current event. A click goes to the event under it."""

    _sample_key: object = None
    """The size of the plot and the length of the trace for which the curves were sampled."""
    _max_value = Exact(0)
    _cost_dots: list[Dot]
    _bound_dots: list[Dot]
    _chart: list[StyledLine]
    _chart_x: int | None = None
    """The column of dots that `_chart` marks as the current event."""

    def draw(self, width: int, height: int) -> PaneContent:
        session, state = self.session, self.session.moment.state
        last = session.last
        columns, rows = max(width - _AXIS_WIDTH - 1, 1), max(height - 1, 1)
        if self._sample_key != (columns, rows, last):
            self._sample_key = columns, rows, last
            self._chart_x = None
            self._sample(2 * columns, 4 * rows, last)
        current_x = session.seq * (2 * columns - 1) // max(last, 1)
        if self._chart_x != current_x:
            self._chart_x = current_x
            self._chart = self._paint(Canvas(columns, rows), current_x)
        legend: StyledLine = [
            (" ⠒⠒⠒ cost ", "bad"),
            (brief(state.cost, rounding="up"), "strong"),
            ("  ⠒ ⠒ lower bound ", "good"),
            (brief(state.lower_bound, rounding="down"), "strong"),
        ]
        return PaneContent(
            [legend, *self._chart], "7 Cost and lower bound", f"events 0 to {last:,}"
        )

    def _sample(self, dots_across: int, dots_down: int, last: int) -> None:
        """Compute the dots of both curves from one event for each column of dots."""
        intervals = max(dots_across - 1, 1)
        seqs = ((x * last + intervals - 1) // intervals for x in range(dots_across))
        states = [self.session.replay.state_at(seq) for seq in seqs]
        costs = [Exact(state.cost) for state in states]
        bounds = [Exact(state.lower_bound) for state in states]
        self._max_value = max(*costs, *bounds, Exact(0))
        self._cost_dots = _curve_dots(costs, self._max_value, dots_down)
        self._bound_dots = _curve_dots(bounds, self._max_value, dots_down)

    def _paint(self, canvas: Canvas, current_x: int) -> list[StyledLine]:
        """Return the lines of the chart and its axis, with a dotted line at the current event."""
        canvas.plot(((current_x, y) for y in range(0, 4 * canvas.height, 2)), "tight")
        all_dots = self._cost_dots + self._bound_dots
        canvas.plot(((x, y) for x, y in all_dots if x > current_x), "faint")
        canvas.plot(((x, y) for x, y in self._cost_dots if x <= current_x), "bad")
        # The bound is dashed, two dots on and two off, but always reaches the current event.
        past_bound = ((x, y) for x, y in self._bound_dots if x <= current_x)
        canvas.plot(((x, y) for x, y in past_bound if x % 4 >= 2 or x >= current_x - 1), "good")
        ticks = {canvas.height - 1: Exact(0), 0: self._max_value}
        lines: list[StyledLine] = []
        for row, line in enumerate(canvas.lines()):
            axis = fit_number(ticks[row], _AXIS_WIDTH - 1, "up") + "┤" if row in ticks else "│"
            lines.append([(axis.rjust(_AXIS_WIDTH), "dim"), *line])
        return lines

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is not None:
            share = (offset.x - _AXIS_WIDTH) / max(self.size.width - _AXIS_WIDTH - 2, 1)
            self.post_message(GoToEvent(round(max(0, min(share, 1)) * self.session.last)))


def _curve_dots(values: list[Exact], max_value: Exact, dots_down: int) -> list[Dot]:
    """Return the dots of a curve with one value for each column, joined by vertical lines."""
    bottom = dots_down - 1
    ys = [bottom - int(max(value, Exact(0)) * bottom / (max_value or 1)) for value in values]
    dots = []
    previous = ys[0]
    for x, y in enumerate(ys):
        step = 1 if y > previous else -1
        dots += [(x, between) for between in range(previous + step, y, step)]
        dots.append((x, y))
        previous = y
    return dots
