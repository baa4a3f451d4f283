"""The pane of the list L of triples (Section 5.2.2).

A triple is a cycle C, given by its top handle, its bottom handle and its two ends. t(C) and b(C)
are the least residual costs in the top and in the bottom handle. A correct run keeps t(C) <= b(C).
"""

from collections.abc import Iterator
from itertools import islice

from core.events import Exact
from tracer.log.text import label
from tracer.replay.index.history import ListEntry
from tui.view.palette import StyleName
from tui.view.panes.base import GoToEvent, ListPane, PaneContent
from tui.view.styled_text import StyledLine, fit_number, fit_text, wrap

_EMPTY = "Empty. L lists the cycles whose cheaper (top) and costlier (bottom) handle are fixed."
_RELATION_STYLES: dict[str, StyleName] = {"<": "dim", "=": "tight", ">": "bad"}


class TriplesPane(ListPane):
    """Lists the triples, newest first. It fetches only as many as have been scrolled to."""

    _fetched: list[ListEntry]
    _unfetched: Iterator[ListEntry]

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        state = self.session.moment.state
        self._fetched = []
        self._unfetched = state.list_entries()
        count = state.triple_count
        if not count:
            return PaneContent(wrap([(_EMPTY, "dim")], width), "3 List L"), 0
        self._handles_width = max((width - 17) * 3 // 5, 2)
        columns = f" {fit_text('top | bottom', self._handles_width)}  t(C)   b(C)   ends"
        return PaneContent([[(columns, "dim")]], "3 List L", f"{count:,}, newest first"), count

    def _listing(self, position: int) -> ListEntry:
        self._fetched += islice(self._unfetched, max(position + 1 - len(self._fetched), 0))
        return self._fetched[position]

    def row(self, position: int, width: int) -> StyledLine:
        state = self.session.moment.state
        listing = self._listing(position)
        triple = listing.triple
        top = Exact(state.residual(listing.top))
        # A bottom handle that is a single edge has no internal vertex, so b(C) is infinite.
        relation, bottom_text = "<", "∞"
        if listing.bottom is not None:
            bottom = Exact(state.residual(listing.bottom))
            bottom_text = fit_number(bottom, 6).strip()
            if top >= bottom:
                relation = "=" if top == bottom else ">"
        handles = [label(triple.top), "-" if triple.bottom is None else label(triple.bottom)]
        line: StyledLine = [
            *self.cursor_mark(position),
            (fit_text(" | ".join(handles), self._handles_width), "label"),
            (fit_number(top, 6), "text"),
            (f" {relation} ", _RELATION_STYLES[relation]),
            (f"{bottom_text:<7}", "text"),
            (" ".join(map(label, triple.ends)), "dim"),
        ]
        if relation == "=":
            line.append((" tied", "tight"))
        return line

    def activate(self, position: int) -> None:
        """Go to the event that added the triple."""
        self.post_message(GoToEvent(self._listing(position).added))
