"""The pane that lists the events, one to a line."""

from bisect import bisect_right
from functools import lru_cache
from typing import assert_never

from core import events
from tracer.log.text import printable
from tracer.replay.explanations.summary import summary
from tui.view.palette import StyleName
from tui.view.panes.base import GoToEvent, ListPane, PaneContent
from tui.view.session import Session
from tui.view.styled_text import StyledLine, style_sentence

_CACHED_SUMMARIES = 512


class EventsPane(ListPane):
    """Lists the events that pass the filter. Its cursor follows the current event."""

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self._cached_summary = lru_cache(_CACHED_SUMMARIES)(self._summary)

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        session = self.session
        self._seqs = seqs = session.listed_events
        self.cursor = bisect_right(seqs, session.seq) - 1
        self._violation_seqs = {violation.seq for violation in session.violations}
        if session.filter is None:
            return PaneContent([], "1 Events"), len(seqs)
        lines: list[StyledLine] = []
        if not seqs:
            lines.append([(" No event matches. f changes the filter.", "dim")])
        subtitle = f"{len(seqs):,} match {printable(session.filter_text)}"
        return PaneContent(lines, "1 Events, filtered", subtitle), len(seqs)

    def shows_cursor(self) -> bool:
        """Return whether the current event is listed. The focus does not matter here."""
        return bool(self._seqs) and self._seqs[self.cursor] == self.session.seq

    def row(self, position: int, width: int) -> StyledLine:
        session, seq = self.session, self._seqs[position]
        event_type, text = self._cached_summary(seq)
        flag: tuple[str, StyleName] = ("●" if event_type in session.breakpoints else " ", "bad")
        if seq in self._violation_seqs:
            flag = ("!", "mark")
        number = str(seq).rjust(len(str(session.last)))
        bracket = self._bracket(seq)
        return [*self.cursor_mark(position), (number, "dim"), flag, (bracket, "faint"), *text]

    def _summary(self, seq: int) -> tuple[str, StyledLine]:
        """Return the type of an event, and its summary in one line."""
        event = self.session.replay.recorded(seq)
        return event.type, style_sentence(summary(event), _style_of(event))

    def _bracket(self, seq: int) -> str:
        """Return an event's piece of the bracket that joins the events of an iteration."""
        history = self.session.replay.history
        iteration = history.iteration_at(seq)
        if not iteration:
            return " "
        span = history.span(iteration)
        if seq == span[0]:
            return "┌"
        return "└" if seq == span[-1] else "│"

    def action_move(self, rows: int) -> None:
        """Go to the listed event that is some rows away."""
        if not self._seqs:
            return
        # If the filter hides the current event, the cursor's row is already the first step away.
        under_cursor = self._seqs[self.cursor]
        if rows < 0 and under_cursor < self.session.seq:
            rows += 1
        elif rows > 0 and under_cursor > self.session.seq:
            rows -= 1
        self.cursor = max(0, min(self.cursor + rows, len(self._seqs) - 1))
        # The message arrives later, and the next key must already start from the new event.
        self.session.go(self._seqs[self.cursor])
        self.activate(self.cursor)

    def activate(self, position: int) -> None:
        self.post_message(GoToEvent(self._seqs[position]))


def _style_of(event: events.Event) -> StyleName:
    match event:
        case events.ReductionApplied() | events.ListUpdated():
            return "dim"
        case events.SupportChosen():
            return "support"
        case events.InequalityAdded():
            return "accent"
        case events.YRaised() | events.AnswerImproved() | events.BoundImproved():
            return "good"
        case events.Collision():
            return "tight"
        case events.RunFinished():
            return "strong"
        case (
            events.VertexTight()
            | events.ReverseDelete()
            | events.RunStarted()
            | events.VerticesDeclared()
            | events.EdgesDeclared()
            | events.CutAdded()
            | events.InequalitiesReused()
            | events.PartOpened()
            | events.Branched()
            | events.LeafClosed()
        ):
            return "text"
        case _:
            assert_never(event)
