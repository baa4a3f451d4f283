"""The list of events."""

from bisect import bisect_right
from functools import lru_cache

from tracer.log.text import printable
from tracer.replay.explanations.summary import summary
from tui.view.lines import Line, inked
from tui.view.palette import Ink
from tui.view.panes.base import Rows, Seek, Sheet
from tui.view.session import Session

_INKS: dict[str, Ink] = {
    "support_chosen": "support",
    "inequality_added": "accent",
    "y_raised": "good",
    "collision": "tight",
    "answer_improved": "good",
    "bound_improved": "good",
    "run_finished": "strong",
    "reduction_applied": "dim",
    "list_updated": "dim",
}


class Events(Rows):
    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self._described = lru_cache(512)(self._describe)

    def prepare(self, width: int) -> tuple[Sheet, int]:
        session = self.session
        self._listed = listed = session.listed
        self.cursor = bisect_right(listed, session.seq) - 1
        self._faults = {found.seq for found in session.violations}
        if session.filter is None:
            return Sheet([], "1 Events"), len(listed)
        empty: list[Line] = (
            [] if listed else [[(" No event matches. f changes the filter.", "dim")]]
        )
        note = f"{len(listed):,} match {printable(session.filter_text)}"
        return Sheet(empty, "1 Events, filtered", note), len(listed)

    def has_cursor(self) -> bool:
        return bool(self._listed) and self._listed[self.cursor] == self.session.seq

    def row(self, position: int, width: int) -> Line:
        session, seq = self.session, self._listed[position]
        kind, words = self._described(seq)
        flag: Line = [("●" if kind in session.breakpoints else " ", "bad")]
        if seq in self._faults:
            flag = [("!", "mark")]
        iteration = session.replay.history.iteration_at(seq)
        rail = " "
        if iteration:
            span = session.replay.history.span(iteration)
            rail = "┌" if seq == span[0] else "└" if seq == span[-1] else "│"
        number = str(seq).rjust(len(str(session.last)))
        return [*self.marker(position), (number, "dim"), *flag, (rail, "faint"), *words]

    def _describe(self, seq: int) -> tuple[str, Line]:
        event = self.session.replay.recorded(seq)
        return event.type, inked(summary(event), _INKS.get(event.type, "text"))

    def action_move(self, rows: int) -> None:
        if self._listed:
            behind = self._listed[self.cursor] < self.session.seq and rows < 0
            ahead = self._listed[self.cursor] > self.session.seq and rows > 0
            self.cursor = max(0, min(self.cursor + rows + behind - ahead, len(self._listed) - 1))
            self.session.go(self._listed[self.cursor])
            self.choose(self.cursor)

    def choose(self, position: int) -> None:
        self.post_message(Seek(self._listed[position]))
