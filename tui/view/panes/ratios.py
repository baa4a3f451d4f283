"""The pane that compares the ratio of each inequality with its bound.

The ratio is the left-hand side at the hitting set X, divided by the right-hand side. The paper's
approximation guarantees follow from bounds on it (Lemmas 5.6, 6.4 and 6.5).
"""

from typing import Literal, assert_never

from core.events import Exact
from tracer.log.numbers import decimal
from tracer.replay.queries.ratios import RatioRow, Ratios
from tui.view.panes.base import GoToEvent, ListPane, PaneContent
from tui.view.styled_text import StyledLine, bar_length, fit_number, wrap

SortOrder = Literal["in order", "worst first", "best first"]
_SORT_ORDERS: tuple[SortOrder, ...] = ("in order", "worst first", "best first")


class RatiosPane(ListPane):
    """Lists the inequalities. While they are in order, the cursor follows the current iteration."""

    order: SortOrder = "in order"
    _cursor_key: object = None
    """The iteration, ratios and order at the last redraw. The cursor follows when they change."""
    _ratios: Ratios

    def next_order(self) -> None:
        """Switch to the next sort order."""
        self.order = _SORT_ORDERS[(_SORT_ORDERS.index(self.order) + 1) % len(_SORT_ORDERS)]
        self.cursor = 0

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        ratios, iteration = self.session.trace.ratios, self.session.moment.iteration
        if not ratios:
            text = "Ratios follow once the trace is read." if ratios is None else "No inequality."
            return PaneContent(wrap([(text, "dim")], width), "6 Ratios"), 0
        self._ratios = ratios
        key = iteration, ratios, self.order
        if self.order == "in order" and self._cursor_key != key:
            self.cursor = (iteration or 1) - 1
        self._cursor_key = key
        self._digits = len(str(len(ratios)))
        worst = ratios[ratios.worst_first[0]]
        summary: StyledLine = [
            (" worst ", "dim"),
            (_ratio_text(worst), "strong"),
            (f" > {worst.bound}", "bad") if worst.exceeded else (f" ≤ {worst.bound}", "dim"),
            (f" in #{worst.iteration}", "dim"),
        ]
        columns = f" {'#':>{self._digits}} kind          y  ratio"
        title = "6 Ratios at the final X" if ratios.final else "6 Ratios at X so far"
        subtitle = f"s: {self.order} · W: worst"
        return PaneContent([summary, [(columns, "dim")]], title, subtitle), len(ratios)

    def _ratio_at(self, position: int) -> RatioRow:
        ratios = self._ratios
        match self.order:
            case "in order":
                return ratios[position]
            case "worst first":
                return ratios[ratios.worst_first[position]]
            case "best first":
                return ratios[ratios.worst_first[-1 - position]]
            case _:
                assert_never(self.order)

    def row(self, position: int, width: int) -> StyledLine:
        row = self._ratio_at(position)
        # Only a bound with a logarithmic term has a fractional part.
        bound = decimal(row.bound.rounded_down(1), 1) if row.bound.factor else str(row.bound)
        bar_width = max(width - self._digits - 28 - len(bound), 1)
        filled = bar_length(row.ratio or Exact(0), Exact(float(row.bound)), bar_width)
        current = row.iteration == self.session.moment.iteration
        name = f"{row.iteration:>{self._digits}} {row.event.kind:<9}"
        return [
            *self.cursor_mark(position),
            (name, "support" if current else "dim"),
            (
                f"{fit_number(row.y, 6, 'down')} {_ratio_text(row):>6} ",
                "strong" if current else "text",
            ),
            ("▆" * filled, "bad" if row.exceeded else "good"),
            ("·" * (bar_width - filled), "faint"),
            (f" > {bound}", "bad") if row.exceeded else (f" ≤ {bound}", "dim"),
        ]

    def activate(self, position: int) -> None:
        self.post_message(GoToEvent(self._ratio_at(position).seq))


def _ratio_text(row: RatioRow) -> str:
    return "none" if row.ratio is None else decimal(row.ratio, rounding="up")
