"""The pane of the hitting set X, in insertion order and with the outcome of reverse delete."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from core.events import Label, ReverseDelete, VertexTight
from tracer.log.numbers import brief
from tracer.log.text import label
from tui.view.panes.base import ListPane, PaneContent, SelectVertex
from tui.view.styled_text import StyledLine, fit_number, fit_text, wrap

_EMPTY = "Empty. A vertex joins X when it has paid off its cost."


class HittingSetPane(ListPane):
    """Lists X as it is at the current event, or the improved answer once there is one."""

    _cursor_seq = -1
    """The event for which the cursor was last moved to the vertex in question."""
    _improved: Collection[Label] | None = None
    _improved_list: Sequence[Label] = ()

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        moment, history = self.session.moment, self.session.replay.history
        subtitle = f"cost {brief(moment.state.cost, rounding='up')}"
        improved = moment.state.improved
        if improved is not self._improved:
            self._improved = improved
            self._improved_list = list(improved or ())
        if improved is not None:
            return PaneContent([], "4 The improved answer", subtitle), len(improved)
        count = moment.state.insertion_count
        if self._cursor_seq != moment.seq:
            self._cursor_seq = moment.seq
            self.cursor = count - 1
            if isinstance(moment.event, VertexTight | ReverseDelete):
                joined = history.joined.get(moment.event.vertex, 0)
                self.cursor = bisect_left(history.x, joined, key=history.joined.__getitem__)
        lines = [] if count else wrap([(_EMPTY, "dim")], width)
        return PaneContent(lines, "4 X, in insertion order", subtitle), count

    def row(self, position: int, width: int) -> StyledLine:
        state, history = self.session.moment.state, self.session.replay.history
        v = self._vertex(position)
        number = f"{position + 1:>{len(str(state.insertion_count))}} "
        line: StyledLine = [
            *self.cursor_mark(position),
            (number, "dim"),
            (fit_text(label(v), max(width - len(number) - 24, 4)), "label"),
            (" cost", "dim"),
            (f"{fit_number(history.state.costs[v], 6, 'up')}  ", "text"),
        ]
        kept = state.kept(v)
        if kept:
            line.append(("✕ needed", "bad"))
        elif self._improved is not None:
            line.append(("+ new", "tight"))
        elif kept is not None:
            line.append(("↺ put back", "good"))
        return line

    def activate(self, position: int) -> None:
        self.post_message(SelectVertex(self._vertex(position)))

    def _vertex(self, position: int) -> Label:
        if self._improved is None:
            return self.session.replay.history.x[position]
        return self._improved_list[position]
