"""What all panes share: they draw only the lines in view, and repaint only those that change."""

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
from tui.view.lines import Line, fitted
from tui.view.palette import Palette
from tui.view.session import Session


class Seek(Message):
    def __init__(self, seq: int) -> None:
        super().__init__()
        self.seq = seq


class Inspect(Message):
    def __init__(self, vertex: Label) -> None:
        super().__init__()
        self.vertex = vertex


@frozen
class Sheet:
    """What a pane shows."""

    lines: list[Line]
    title: str = ""
    note: str = ""
    lit: int | None = None
    """The line under the cursor."""


class Pane(Widget):
    ALLOW_SELECT = False
    palette: Palette

    def __init__(self, session: Session, id: str) -> None:
        super().__init__(id=id)
        self.session = session
        self.sheet = Sheet([])

    def draw(self, width: int, height: int) -> Sheet:
        raise NotImplementedError

    def redraw(self) -> None:
        width, height = self.size
        if not (self.display and width and height):
            return
        old, new = self.sheet, self.draw(width, height)
        self.sheet = new
        if new.title != old.title:
            self.border_title = Content(new.title)
        if new.note != old.note:
            self.border_subtitle = Content(new.note)
        changed = [
            y
            for y in range(height)
            if old.lines[y : y + 1] != new.lines[y : y + 1] or (y == old.lit) != (y == new.lit)
        ]
        if changed:
            self.refresh(Region(0, changed[0], width, changed[-1] - changed[0] + 1))

    def on_resize(self) -> None:
        self.redraw()

    def on_show(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        styles = self.palette.lit if y == self.sheet.lit else self.palette.plain
        line = self.sheet.lines[y] if y < len(self.sheet.lines) else []
        return Strip([Segment(text, styles[ink]) for text, ink in fitted(line, self.size.width)])


class Rows(Pane, can_focus=True):
    """A list of any length under some fixed lines, with a cursor and a scroll bar."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("enter", "choose", show=False),
    ]
    cursor = 0
    _top = _count = _heading = 0
    _room = 1
    _revealed: int | None = None

    def prepare(self, width: int) -> tuple[Sheet, int]:
        """The fixed part, and the number of rows."""
        raise NotImplementedError

    def row(self, position: int, width: int) -> Line:
        raise NotImplementedError

    def choose(self, position: int) -> None:
        """Enter, or a click."""

    def has_cursor(self) -> bool:
        return self.has_focus

    def draw(self, width: int, height: int) -> Sheet:
        head, count = self.prepare(width - 1)
        lines = head.lines[: height - 1 if count else height]
        self._count, self._heading = count, len(lines)
        self._room = room = height - len(lines)
        self.cursor = max(0, min(self.cursor, count - 1))
        if self.cursor != self._revealed:
            self._revealed, margin = self.cursor, min(3, (room - 1) // 2)
            self._top = max(min(self._top, self.cursor - margin), self.cursor + margin + 1 - room)
        self._top = top = max(0, min(self._top, count - room))
        thumb = max(1, room * room // max(count, 1))
        thumb_top = (room - thumb) * top // max(count - room, 1)
        for y, position in enumerate(range(top, min(count, top + room))):
            bar = "▐" if count > room and 0 <= y - thumb_top < thumb else " "
            lines.append([*fitted(self.row(position, width - 1), width - 1), (bar, "faint")])
        in_view = count and self.has_cursor() and 0 <= self.cursor - top < room
        lit = self._heading + self.cursor - top if in_view else None
        return Sheet(lines, head.title, head.note, lit)

    def marker(self, position: int) -> Line:
        """Shows the cursor where there is no colour."""
        return [("▸" if position == self.cursor and self.has_cursor() else " ", "tight")]

    def action_move(self, rows: int) -> None:
        self.cursor += rows
        self.redraw()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._room)

    def action_choose(self) -> None:
        if self._count:
            self.choose(self.cursor)

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None or offset.y < self._heading:
            return
        if (position := self._top + offset.y - self._heading) < self._count:
            self.cursor = self._revealed = position
            self.redraw()
            self.choose(position)

    def scroll_rows(self, rows: int) -> None:
        self._top += rows
        self.redraw()

    def on_mouse_scroll_down(self) -> None:
        self.scroll_rows(2)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_rows(-2)

    def watch_has_focus(self, _has_focus: bool) -> None:
        super().watch_has_focus(_has_focus)
        self.redraw()
