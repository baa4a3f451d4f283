"""The base classes of the panes, and the messages that they send to the screen.

A pane computes only the lines in view, and repaints only those that change. So a step takes the
same time however long its list is.
"""

from typing import ClassVar

from attrs import frozen
from rich.segment import Segment
from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from core.events import Label
from tui.view.palette import Palette
from tui.view.session import Session
from tui.view.styled_text import StyledLine, fit_line, prose_of

_CURSOR_MARGIN = 3
"""The rows that stay in view above and below a moving cursor."""
_WHEEL_ROWS = 2


class GoToEvent(Message):
    """Asks the screen to go to an event."""

    def __init__(self, seq: int) -> None:
        super().__init__()
        self.seq = seq


class SelectVertex(Message):
    """Asks the screen to select a vertex and explain it."""

    def __init__(self, vertex: Label) -> None:
        super().__init__()
        self.vertex = vertex


@frozen
class PaneContent:
    """What a pane shows: its lines, and the texts in its top and bottom border."""

    lines: list[StyledLine]
    title: str = ""
    subtitle: str = ""
    highlighted: int | None = None
    """The index of a line with another background, such as the one under the cursor."""


class Pane(Widget):
    """A widget that shows a part of the session. A subclass implements `draw`."""

    ALLOW_SELECT = False
    palette: Palette
    """Set by the screen, whenever the theme changes."""

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(id=id)
        self.session = session
        self.content = PaneContent([])

    def draw(self, width: int, height: int) -> PaneContent:
        """Return what the pane should show at this size."""
        raise NotImplementedError

    def prose(self) -> str:
        """Return the words that the pane shows, for the glossary to search."""
        content = self.content
        return f"{content.title} | {prose_of(content.lines)} | {content.subtitle}".replace("▐", "")

    def redraw(self) -> None:
        """Draw the pane if it is in view, and have Textual repaint what has changed."""
        width, height = self.size
        if not (self.display and width and height):
            return
        old = self.content
        new = self.content = self.draw(width, height)
        if new.title != old.title:
            self.border_title = Content(new.title)
        if new.subtitle != old.subtitle:
            self.border_subtitle = Content(new.subtitle)
        changed = [
            y
            for y in range(height)
            if old.lines[y : y + 1] != new.lines[y : y + 1]
            or (y == old.highlighted) != (y == new.highlighted)
        ]
        if changed:
            self.refresh(Region(0, changed[0], width, changed[-1] - changed[0] + 1))

    def on_resize(self) -> None:
        self.redraw()

    def on_show(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        """Return one line of the content to Textual, in the colours of the theme."""
        content = self.content
        styles = self.palette.highlighted if y == content.highlighted else self.palette.normal
        line = fit_line(content.lines[y] if y < len(content.lines) else [], self.size.width)
        return Strip([Segment(text, styles[style]) for text, style in line])


class ListPane(Pane, can_focus=True):
    """A list of any length under a fixed header, with a cursor and a scroll bar.

    A subclass implements `prepare` and `row`. A `position` is an index into the whole list.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("enter", "activate", show=False),
    ]
    has_cursor: ClassVar[bool] = True
    cursor = 0
    _top_row = 0
    """The position of the first row in view."""
    _row_count = 0
    _header_height = 0
    _rows_in_view = 1
    _scrolled_for: tuple[int, int] | None = None
    """The cursor and the number of rows in view, when the cursor was last scrolled into view. The
    user may since have scrolled away."""

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        """Return the header and the number of rows. Each redraw calls this before `row`."""
        raise NotImplementedError

    def row(self, position: int, width: int) -> StyledLine:
        """Return one row of the list."""
        raise NotImplementedError

    def activate(self, position: int) -> None:
        """Respond to Enter or a click on a row. By default nothing happens."""

    def shows_cursor(self) -> bool:
        """Return whether the row under the cursor is marked."""
        return self.has_cursor and self.has_focus

    def highlighted_row(self) -> int | None:
        """Return the position of the row that has another background, if one has."""
        return self.cursor if self.shows_cursor() else None

    def draw(self, width: int, height: int) -> PaneContent:
        row_width = width - 1  # The last column is for the scroll bar.
        header, count = self.prepare(row_width)
        max_header_height = height - 1 if count else height
        lines = header.lines[:max_header_height]
        self._row_count = count
        self._header_height = len(lines)
        self._rows_in_view = in_view = height - len(lines)
        self._update_scrolling()

        top = self._top_row
        thumb_size = max(1, in_view * in_view // max(count, 1))
        thumb_top = (in_view - thumb_size) * top // max(count - in_view, 1)
        for y, position in enumerate(range(top, min(count, top + in_view))):
            bar = "▐" if count > in_view and 0 <= y - thumb_top < thumb_size else " "
            lines.append([*fit_line(self.row(position, row_width), row_width), (bar, "faint")])
        highlighted = None
        if count and (row := self.highlighted_row()) is not None and 0 <= row - top < in_view:
            highlighted = self._header_height + row - top
        return PaneContent(lines, header.title, header.subtitle, highlighted)

    def _update_scrolling(self) -> None:
        """Keep the cursor and the view inside the list, and scroll to the cursor if need be."""
        self.cursor = max(0, min(self.cursor, self._row_count - 1))
        if self.has_cursor and self._scrolled_for != (self.cursor, self._rows_in_view):
            self._scrolled_for = self.cursor, self._rows_in_view
            margin = min(_CURSOR_MARGIN, (self._rows_in_view - 1) // 2)
            self._top_row = min(self._top_row, self.cursor - margin)
            self._top_row = max(self._top_row, self.cursor + margin + 1 - self._rows_in_view)
        self._top_row = max(0, min(self._top_row, self._row_count - self._rows_in_view))

    def cursor_mark(self, position: int) -> StyledLine:
        """Return the first cell of a row, which shows the cursor even without colours."""
        return [("▸" if position == self.cursor and self.shows_cursor() else " ", "tight")]

    def action_move(self, rows: int) -> None:
        """Move the cursor down, or up if `rows` is negative."""
        self.cursor += rows
        self.redraw()

    def action_page(self, pages: int) -> None:
        """Move the cursor by whole pages."""
        self.action_move(pages * self._rows_in_view)

    def action_activate(self) -> None:
        """Activate the row under the cursor."""
        if self._row_count:
            self.activate(self.cursor)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < self._header_height:
            return
        position = self._top_row + offset.y - self._header_height
        if position < self._row_count:
            self.click_at(position, offset.x)

    def click_at(self, position: int, x: int) -> None:
        """Put the cursor on a row that was clicked in the cell x, and activate it."""
        self.cursor = position
        self._scrolled_for = position, self._rows_in_view
        self.redraw()
        self.activate(position)

    def scroll_rows(self, rows: int) -> None:
        """Scroll without moving the cursor."""
        self._top_row += rows
        self.redraw()

    def on_mouse_scroll_down(self) -> None:
        self.scroll_rows(_WHEEL_ROWS)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_rows(-_WHEEL_ROWS)

    def watch_has_focus(self, _has_focus: bool) -> None:
        """Redraw when the focus comes or goes, since the cursor shows only with it."""
        super().watch_has_focus(_has_focus)
        self.redraw()
