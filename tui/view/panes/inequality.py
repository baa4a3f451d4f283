"""The current inequality, its y, and the residual costs as bars."""

from collections.abc import Sequence

from core.events import CutAdded, Exact, Label, YRaised
from tracer.log.numbers import brief
from tracer.log.text import label
from tracer.render.drawing.graph import look_of
from tui.view.lines import Line, cell, cells_of, figure
from tui.view.palette import GLYPHS
from tui.view.panes.base import Inspect, Rows, Sheet

_MOST_EFFORT = 10_000
_MOST_SORTED = 200


class CostsPane(Rows):
    """Outside the main loop it lists every vertex."""

    _number = -1
    _vertices: Sequence[Label] = ()
    _accused: Sequence[Label] = ()
    _partial = False

    def prepare(self, width: int) -> tuple[Sheet, int]:
        now = self.session.now
        if isinstance(cut := now.event, CutAdded):
            self._number, self._vertices = -1, list(cut.coefficients)
            self._label_width = width // 2
            sum_line: Line = [
                (f" Σ coef·x ≥ {brief(cut.rhs)}", "strong"),
                (f"   y = {brief(cut.y)}", "good"),
            ]
            heading: Line = [(f"{'coef':>{width // 2 + 9}}", "dim")]
            return Sheet([sum_line, heading], f"2 A {cut.kind} row"), len(self._vertices)
        event = now.state.recorded_inequality
        current = now.iteration and event and now.state.inequalities >= now.iteration
        number = now.state.inequalities if current else 0
        if (number, accused := self.session.accused) != (self._number, self._accused):
            self._number, self._accused, self.cursor = number, accused, 0
            self._vertices = self._list(number)
            if accused and number:
                self._vertices = list(dict.fromkeys([*accused, *self._vertices]))
        sample = self._vertices[:_MOST_SORTED]
        self._label_width = min(max((len(label(v)) for v in sample), default=1), width // 4)
        costs = self.session.replay.history.state.costs
        self._dearest = max((costs[v] for v in sample), default=Exact(0))
        room = " " * (self._label_width + 3)
        columns = f"{room}{'coef' if number else '':>5} residual"
        if event is None or not number:
            return Sheet([[(columns, "dim")]], "2 Residual costs"), len(self._vertices)
        y = now.state.y
        head: Line = [(" Σ coef·x ≥ ", "text"), (brief(event.rhs), "strong"), ("   y ", "text")]
        head.append(("not yet raised", "dim") if y is None else (f"= {brief(y)}", "good"))
        size = self.session.replay.history.payments.sizes[number - 1]
        note = f"near this event, of {size:,} terms" if self._partial else "▆ left  ▂ just paid"
        title = f"2 Inequality {number}: {event.kind}"
        return Sheet([head, [(columns, "dim")]], title, note), len(self._vertices)

    def _list(self, number: int) -> Sequence[Label]:
        """Those that are nearest to being tight come first."""
        replay, index = self.session.replay, self.session.replay.history
        if not number:
            return index.labels
        self._partial = index.payments.effort(number) > _MOST_EFFORT
        before = replay.state_at(index.inequality_times[number - 1])
        tight = index.x[before.insertions : before.insertions + 10]
        if self._partial:
            named = tight + replay.named_in(index.span(number), _MOST_SORTED // 4)
            row = {v: a for v in named if (a := index.payments.coefficient(number, v))}
        else:
            row = index.payments.in_full(number)
        if len(row) > _MOST_SORTED:
            return list(dict.fromkeys([*(v for v in tight if v in row), *row]))
        return sorted(row, key=lambda v: Exact(before.residual(v)) / row[v])

    def row(self, position: int, width: int) -> Line:
        now, index, v = self.session.now, self.session.replay.history, self._vertices[position]
        glyph, ink = GLYPHS[look_of(now, v, now.support)]
        if isinstance(now.event, CutAdded):
            name: Line = [(f"{glyph} ", ink), (cell(label(v), self._label_width), "label")]
            return [*self.marker(position), *name, (figure(now.event.coefficients[v], 6), "text")]
        cost, left = index.state.costs[v], Exact(now.state.residual(v))
        coefficient = index.payments.coefficient(self._number, v) if self._number else Exact(0)
        just_paid = coefficient * now.event.y if isinstance(now.event, YRaised) else Exact(0)
        room = max(width - self._label_width - 23, 3)
        scale = max(self._dearest, cost)
        whole = cells_of(cost, scale, room)
        solid = min(cells_of(left, scale, room), whole)
        fresh = max(min(cells_of(left + just_paid, scale, room), whole) - solid, 0)
        return [
            *self.marker(position),
            (f"{glyph} ", ink),
            (cell(label(v), self._label_width), "mark" if v in self._accused else "label"),
            (figure(coefficient, 5) if self._number else " " * 5, "text"),
            (f" {'▆' * solid}", "accent"),
            ("▂" * fresh, "tight"),
            (("·" * (whole - solid - fresh)).ljust(room - solid - fresh), "dim"),
            (figure(left, 6), "bad" if left < 0 else "text" if left else "tight"),
            (f" of {figure(cost, 4).strip()}", "dim"),
        ]

    def choose(self, position: int) -> None:
        self.post_message(Inspect(self._vertices[position]))
