"""Every inequality's ratio against its bound."""

from typing import Literal

from core.events import Exact
from tracer.log.numbers import decimal
from tracer.replay.queries.ratios import RatioRow, Ratios
from tui.view.lines import Line, cells_of, figure, wrapped
from tui.view.panes.base import Rows, Seek, Sheet

Order = Literal["in order", "worst first", "best first"]
_ORDERS: tuple[Order, ...] = ("in order", "worst first", "best first")


class RatioTable(Rows):
    order: Order = "in order"
    _followed: object = None
    _ratios: Ratios

    def next_order(self) -> None:
        self.order = _ORDERS[(_ORDERS.index(self.order) + 1) % len(_ORDERS)]
        self.cursor = 0

    def prepare(self, width: int) -> tuple[Sheet, int]:
        ratios, now = self.session.trace.ratios, self.session.now
        if not ratios:
            text = "Ratios follow once the trace is read." if ratios is None else "No inequality."
            return Sheet(wrapped([(text, "dim")], width), "6 Ratios"), 0
        self._ratios = ratios
        if self.order == "in order" and self._followed != (now.iteration, ratios, self.order):
            self.cursor = (now.iteration or 1) - 1
        self._followed = now.iteration, ratios, self.order
        self._digits = len(str(len(ratios)))
        worst = ratios[ratios.worst_first[0]]
        head: Line = [(" worst ", "dim"), (_rounded(worst), "strong"), (f" ≤ {worst.bound}", "dim")]
        if worst.exceeded:
            head[2] = f" > {worst.bound}", "bad"
        head.append((f" in #{worst.iteration}", "dim"))
        columns = f" {'#':>{self._digits}} kind          y  ratio"
        title = "6 Ratios at the final X" if ratios.final else "6 Ratios at X so far"
        note = f"s: {self.order} · W: worst"
        return Sheet([head, [(columns, "dim")]], title, note), len(ratios)

    def _at(self, position: int) -> RatioRow:
        if self.order == "in order":
            return self._ratios[position]
        ranks = self._ratios.worst_first
        return self._ratios[ranks[position if self.order == "worst first" else ~position]]

    def row(self, position: int, width: int) -> Line:
        row = self._at(position)
        limit = f"{float(row.bound):.{1 if row.bound.factor else 0}f}"
        room = max(width - self._digits - 28 - len(limit), 1)
        filled = cells_of(row.ratio or Exact(0), Exact(float(row.bound)), room)
        current = row.iteration == self.session.now.iteration
        return [
            *self.marker(position),
            (
                f"{row.iteration:>{self._digits}} {row.event.kind:<9}",
                "support" if current else "dim",
            ),
            (f"{figure(row.y, 6)} {_rounded(row):>6} ", "strong" if current else "text"),
            ("▆" * filled, "bad" if row.exceeded else "good"),
            ("·" * (room - filled), "faint"),
            (f" {'>' if row.exceeded else '≤'} {limit}", "bad" if row.exceeded else "dim"),
        ]

    def choose(self, position: int) -> None:
        self.post_message(Seek(self._at(position).seq))


def _rounded(row: RatioRow) -> str:
    return "none" if row.ratio is None else decimal(row.ratio)
