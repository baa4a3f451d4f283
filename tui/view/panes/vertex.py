"""The pane that explains why the selected vertex is in the answer or not."""

from bisect import bisect_left

from tracer.log.numbers import brief
from tracer.log.text import label
from tracer.replay.explanations.vertex import milestones, outcome_paragraph
from tracer.replay.queries.vertex import VertexHistory, payment_of, raise_time
from tui.view.panes.base import GoToEvent, ListPane, PaneContent
from tui.view.styled_text import StyledLine, fit_text, style_sentence, wrap

_EMPTY = "Press v, or click a vertex, to see why it is in or out of the answer."
_MAX_TITLE_LABEL_WIDTH = 24


class VertexPane(ListPane):
    """Lists, in order of time, what the vertex pays to each inequality and its milestones.

    A milestone is any other thing that happens to it, such as being shaved or joining X. There are
    few of those. There may be very many payments, so each is computed only when it is in view.
    """

    _account: VertexHistory | None = None
    _milestones: dict[int, tuple[int, str]]
    """The event and the text of each milestone, by its position in the list."""

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        account, replay = self.session.account, self.session.replay
        if account is None:
            return PaneContent(wrap([(_EMPTY, "dim")], width), "8 Vertex"), 0
        if self._account is None or account.vertex != self._account.vertex:
            self.cursor = 0
        self._account = account
        self._milestones = {}
        for earlier_milestones, (seq, text) in enumerate(milestones(account)):
            payments = bisect_left(
                account.paid_iterations, seq, key=lambda i: raise_time(replay, i)
            )
            self._milestones[payments + earlier_milestones] = seq, text
        title = f"8 Vertex {fit_text(label(account.vertex), _MAX_TITLE_LABEL_WIDTH).rstrip()}"
        if account.vertex in self.session.watched:
            title += ", watched"
        lines = wrap(style_sentence(outcome_paragraph(account)), width)
        header = PaneContent(lines, title, "enter: go · w: watch · esc")
        return header, len(account.paid_iterations) + len(self._milestones)

    def _entry(self, position: int) -> tuple[int, str]:
        """Return the event and the text of a row."""
        if self._account is None or position in self._milestones:
            return self._milestones[position]
        earlier_milestones = sum(each < position for each in self._milestones)
        iteration = self._account.paid_iterations[position - earlier_milestones]
        charge = payment_of(self.session.replay, self._account.vertex, iteration)
        paid, y = brief(charge.paid, rounding="up"), brief(charge.y, rounding="down")
        text = f"pays {paid} to {charge.kind} #{iteration}"
        return charge.seq, f"{text}: {brief(charge.coefficient)} times y = {y}"

    def row(self, position: int, width: int) -> StyledLine:
        seq, text = self._entry(position)
        number = f"{seq:>{len(str(self.session.last))}} "
        return [
            *self.cursor_mark(position),
            (number, "tight" if seq == self.session.seq else "dim"),
            *style_sentence(text, "text" if seq <= self.session.seq else "dim"),
        ]

    def activate(self, position: int) -> None:
        seq, _ = self._entry(position)
        self.post_message(GoToEvent(seq))
