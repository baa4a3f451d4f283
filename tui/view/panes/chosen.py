"""X in insertion order, with the outcome of reverse delete."""

from bisect import bisect_left
from collections.abc import Collection

from core.events import Label, ReverseDelete, VertexTight
from tracer.log.numbers import brief
from tracer.log.text import label
from tui.view.lines import Line, cell, figure, wrapped
from tui.view.panes.base import Inspect, Rows, Sheet

_EMPTY = "Empty. A vertex joins X when it has paid off its cost."


class Chosen(Rows):
    _followed = -1
    _improved: Collection[Label] | None = None

    def _vertex(self, position: int) -> Label:
        return (self.session.replay.history.x if self._improved is None else self._answer)[position]

    def prepare(self, width: int) -> tuple[Sheet, int]:
        now, index = self.session.now, self.session.replay.history
        count = now.state.insertions
        if (improved := now.state.improved) is not self._improved:
            self._improved, self._answer = improved, list(improved or ())
        if improved is not None:
            return Sheet([], "4 The improved answer", f"cost {brief(now.state.cost)}"), len(
                improved
            )
        if self._followed != now.seq:
            self._followed, self.cursor = now.seq, count - 1
            if isinstance(now.event, VertexTight | ReverseDelete):
                joined = index.joined.get(now.event.vertex, 0)
                self.cursor = bisect_left(index.x, joined, key=index.joined.__getitem__)
        lines = [] if count else wrapped([(_EMPTY, "dim")], width)
        return Sheet(lines, "4 X, in insertion order", f"cost {brief(now.state.cost)}"), count

    def row(self, position: int, width: int) -> Line:
        state, index = self.session.now.state, self.session.replay.history
        v = self._vertex(position)
        outcomes: dict[bool | None, Line] = {
            None: [],
            True: [("✕ kept", "bad")],
            False: [("↺ dropped", "good")],
        }
        if self._improved is not None:
            outcomes[None] = outcomes[False] = [("+ new", "tight")]
        number = f"{position + 1:>{len(str(state.insertions))}} "
        return [
            *self.marker(position),
            (number, "dim"),
            (cell(label(v), max(width - len(number) - 24, 4)), "label"),
            (" cost", "dim"),
            (f"{figure(index.state.costs[v], 6)}  ", "text"),
            *outcomes[state.kept(v)],
        ]

    def choose(self, position: int) -> None:
        self.post_message(Inspect(self._vertex(position)))
