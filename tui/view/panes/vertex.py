"""Why the selected vertex is in or out of the answer."""

from bisect import bisect_left

from tracer.log.numbers import brief
from tracer.log.text import label
from tracer.replay.explanations.account import milestones, verdict
from tracer.replay.queries.vertex import Account, charge_of, raise_time
from tui.view.lines import Line, cell, inked, wrapped
from tui.view.panes.base import Rows, Seek, Sheet

_EMPTY = "Press v, or click a vertex, to see why it is in or out of the answer."


class Vertex(Rows):
    """Its payments, with the few other things that happen to it slotted in by time."""

    _account: Account | None = None

    def prepare(self, width: int) -> tuple[Sheet, int]:
        if (account := self.session.account) is None:
            return Sheet(wrapped([(_EMPTY, "dim")], width), "8 Vertex"), 0
        replay = self.session.replay
        if self._account is None or account.vertex != self._account.vertex:
            self.cursor = 0
        self._account, self._milestones = account, {}
        for earlier, (seq, text) in enumerate(milestones(account)):
            payments = bisect_left(account.charging, seq, key=lambda i: raise_time(replay, i))
            self._milestones[payments + earlier] = seq, text
        title = f"8 Vertex {cell(label(account.vertex), 24).rstrip()}"
        title += ", watched" if account.vertex in self.session.watched else ""
        head = Sheet(wrapped(inked(verdict(account)), width), title, "enter: go · w: watch · esc")
        return head, len(account.charging) + len(self._milestones)

    def _entry(self, position: int) -> tuple[int, str]:
        if self._account is None or position in self._milestones:
            return self._milestones[position]
        iteration = self._account.charging[position - sum(p < position for p in self._milestones)]
        charge = charge_of(self.session.replay, self._account.vertex, iteration)
        text = f"pays {brief(charge.paid)} to {charge.kind} #{iteration}"
        return charge.seq, f"{text}: {brief(charge.coefficient)} times y = {brief(charge.y)}"

    def row(self, position: int, width: int) -> Line:
        seq, text = self._entry(position)
        number = f"{seq:>{len(str(self.session.last))}} "
        words = inked(text, "text" if seq <= self.session.seq else "dim")
        return [
            *self.marker(position),
            (number, "tight" if seq == self.session.seq else "dim"),
            *words,
        ]

    def choose(self, position: int) -> None:
        self.post_message(Seek(self._entry(position)[0]))
