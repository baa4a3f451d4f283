"""The pane that shows any `Document`: its text scrolls, and its links and rows can be selected."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from textual.message import Message

from tracer.replay.documents.model import Document, Tone
from tracer.replay.documents.text import TextLine, text_lines
from tracer.replay.documents.topics import Picture, Topic, topic_name
from tracer.replay.explanations.marks import plain
from tui.view.palette import StyleName
from tui.view.panes.base import ListPane, PaneContent
from tui.view.session import Session
from tui.view.styled_text import StyledLine, fold, style_sentence

_STYLES: dict[Tone, StyleName] = {
    "plain": "text",
    "strong": "strong",
    "dim": "dim",
    "good": "good",
    "bad": "bad",
}
_MAX_TEXT_WIDTH = 100
"""Longer lines are hard to read."""
_FRAME_WIDTH = 4
"""The columns that are not for text: two borders, the mark of a link, and the scroll bar."""
_BAR = re.compile("([█░]+)")


class Place(NamedTuple):
    """How far a document is scrolled, and which of its stops is selected."""

    top_row: int = 0
    selected: int | None = None


class DocumentPane(ListPane, can_focus=False):
    """Shows a document. A *stop* is a row or a paragraph that has a link or a picture.

    Moving down selects the next stop if that is in view, and scrolls otherwise. So no line is
    skipped, and the selection is always in view.
    """

    class Moved(Message):
        """Tells the screen that another stop is selected, or none."""

    class Chosen(Message):
        """Tells the screen that a link was clicked."""

        def __init__(self, topic: Topic) -> None:
            super().__init__()
            self.topic = topic

    has_cursor = False
    heading = ""
    hint = ""
    """A text for the bottom border."""
    offers_first_link = False
    """Whether the first link in view stands in for the selection, as long as there is none."""

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(session, id)
        self._document = Document("", [])
        self._width = _MAX_TEXT_WIDTH
        self._lines: Sequence[TextLine] = ()
        self._stops: list[range] = []
        """The lines of each stop."""
        self._selected: int | None = None

    @property
    def place(self) -> Place:
        """Where the user is in the document."""
        return Place(self._top_row, self._selected)

    @property
    def link(self) -> Topic | None:
        """The topic that the selection leads to."""
        if self._selected is None and self.offers_first_link:
            in_view = self._lines[self._top_row : self._top_row + self._rows_in_view]
            return next((line.link for line in in_view if line.link), None)
        return self._selected_line().link

    @property
    def picture(self) -> Picture | None:
        """The picture of the selection, or else the document's, or else that of its first row."""
        of_rows = (line.picture for line in self._lines if line.picture)
        return self._selected_line().picture or self._document.picture or next(of_rows, None)

    def _selected_line(self) -> TextLine:
        return TextLine("") if self._selected is None else self._lines[self._selection[0]]

    @property
    def _selection(self) -> range:
        return range(0) if self._selected is None else self._stops[self._selected]

    def show(self, document: Document, place: Place | None = None) -> None:
        """Show a document, by default from its start."""
        self._document = document
        self._top_row, self._selected = place or Place()
        self._lay_out()
        self.redraw()

    def height_at(self, outer_width: int) -> int:
        """Return how many lines the document takes in a pane of this width, with its border."""
        return len(self._lines_at(min(outer_width - _FRAME_WIDTH, _MAX_TEXT_WIDTH)))

    def _lines_at(self, width: int) -> list[TextLine]:
        """Return the document's lines. One that cannot be wrapped is folded, and not cut off."""
        return [
            line._replace(text=text)
            for line in text_lines(self._document, max(width, 1), links=True)
            for text in fold(line.text, width)
        ]

    def _lay_out(self) -> None:
        self._lines = self._lines_at(self._width)
        self._stops = []
        start = 0
        for target, lines in groupby(self._lines, key=lambda line: (line.link, line.picture)):
            end = start + len(list(lines))
            if any(target):
                self._stops.append(range(start, end))
            start = end
        self._stop_starts = {stop.start for stop in self._stops}
        if self._selected is not None and self._selected >= len(self._stops):
            self._selected = None

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        if self._width != (text_width := min(width - 1, _MAX_TEXT_WIDTH)):
            self._width = text_width
            self._lay_out()
        height = self.size.height
        self._rows_in_view = height
        self._scroll_to_selection()
        hints = [f"enter: {plain(topic_name(self.link))}" if self.link else "", self.hint]
        if self._top_row + height < len(self._lines):
            hints.append("↓ more")
        return PaneContent([], self.heading, " · ".join(filter(None, hints))), len(self._lines)

    def _scroll_to_selection(self) -> None:
        """Scroll if no line of the selection is in view, as after a change of size."""
        if self._selection and not self._in_view(self._selection):
            self._reveal(self._selection)

    def row(self, position: int, width: int) -> StyledLine:
        line = self._lines[position]
        mark: tuple[str, StyleName] = " ", "text"
        if position in self._selection:
            mark = "▸" if position == self._selection.start else "│", "tight"
        elif position in self._stop_starts:
            mark = "»", "accent"
        styled = [mark]
        for text, style in style_sentence(line.text, _STYLES[line.tone]):
            parts = [text] if style == "label" else _BAR.split(text)
            styled += [(part, "accent" if i % 2 else style) for i, part in enumerate(parts)]
        return styled

    def highlighted_row(self) -> int | None:
        return self._selection.start if self._selection else None

    def _in_view(self, stop: range) -> bool:
        return stop.stop > self._top_row and stop.start < self._top_row + self._rows_in_view

    def _reveal(self, stop: range) -> None:
        self._top_row = min(max(self._top_row, stop.stop - self._rows_in_view), stop.start)

    def _neighbour(self, direction: int) -> int | None:
        """Return the stop after or before the selection, or else the first from an edge of view."""
        if self._selected is not None:
            number = self._selected + direction
            return number if 0 <= number < len(self._stops) else None
        top, bottom = self._top_row, self._top_row + self._rows_in_view
        numbered = list(enumerate(self._stops))
        if direction > 0:
            return next((number for number, stop in numbered if stop.stop > top), None)
        return next((number for number, stop in reversed(numbered) if stop.start < bottom), None)

    def _select(self, number: int | None) -> None:
        self._selected = number
        if number is not None:
            self._reveal(self._stops[number])
        self.redraw()
        self.post_message(self.Moved())

    def select_next(self, direction: int) -> None:
        """Select the next or the previous stop, however far away it is."""
        if (number := self._neighbour(direction)) is not None:
            self._select(number)

    def action_move(self, rows: int) -> None:
        """Select the next stop down or up if it is at most a line out of view, or else scroll."""
        number = self._neighbour(rows)
        if number is not None:
            stop = self._stops[number]
            if self._in_view(range(stop.start - 1, stop.stop + 1)):
                self._select(number)
                return
        if rows < 0 and self._top_row == 0:
            self._select(None)
        else:
            self.scroll_rows(rows)

    def action_page(self, pages: int) -> None:
        """Scroll by whole pages, but for one line."""
        self.scroll_rows(pages * max(self._rows_in_view - 1, 1))

    def scroll_rows(self, rows: int) -> None:
        """Scroll, and give up a selection that goes out of view."""
        self._top_row = max(0, min(self._top_row + rows, len(self._lines) - self._rows_in_view))
        if self._selection and not self._in_view(self._selection):
            self._select(None)
        self.redraw()

    def click_at(self, position: int, x: int) -> None:
        """Select a clicked stop. Follow its link, unless it first has a picture to show."""
        for number, stop in enumerate(self._stops):
            if position in stop:
                line = self._lines[position]
                follows = number == self._selected or line.picture is None
                self._select(number)
                if follows and line.link is not None:
                    self.post_message(self.Chosen(line.link))
