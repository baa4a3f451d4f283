"""The screen of the guided tour: one step at a time, with the picture or the tables that it needs.

The session follows the tour, so the user who leaves it finds the same event and the same view.
"""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container
from textual.widgets import Footer

from tracer.replay.documents.model import Document, Paragraph
from tracer.replay.documents.standing import is_verified
from tracer.replay.documents.topics import AnswerPicture, Topic, View, ViewPicture, topic_name
from tracer.replay.documents.tour import tour_of
from tracer.replay.documents.tour_step import TourStep
from tui.view import keys
from tui.view.background import Background
from tui.view.panes.document import DocumentPane
from tui.view.proof_screen import ProofScreen
from tui.view.reading_screen import Edition, LeaveForEvent, ReadingScreen
from tui.view.session import Session

_BORDER_ROWS = 2
_MIN_TEXT_ROWS = 6
"""The text has this height at least, so that the picture stays still from step to step."""
_WAITING = "Looking for examples… A large run takes a while. Esc leaves the tour."
_NO_TOUR = "The trace has no inequality, so there is nothing to tour. Esc leads to its events."


class TourScreen(ReadingScreen):
    """Shows the steps of `tour_of`. After the last one, it leaves for the main screen."""

    KEYS = keys.TOUR_KEYS
    BINDINGS: ClassVar[list[BindingType]] = KEYS.bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.text_pane = DocumentPane(session, "step")
        self.exhibit_pane = DocumentPane(session, "document")
        self.panes = [self.text_pane, self.exhibit_pane, self.graph_pane, self.status_bar]
        self._steps: list[TourStep] | None = None
        """The steps, or None until they are written."""
        self._verified = False
        """Whether the checker had verified the trace when they were written."""
        self._position = 0
        self._writer = Background(self, self._write, self._written)

    @property
    def step(self) -> TourStep | None:
        """The step in view, if there is one."""
        return self._steps[self._position] if self._steps else None

    def compose(self) -> ComposeResult:
        self.apply_theme(self.app.current_theme)
        self._show_step()
        yield self.status_bar
        yield Container(self.graph_pane, self.exhibit_pane, id="body")
        yield self.text_pane
        yield Footer(show_command_palette=False)

    async def settle(self) -> None:
        self.update_text()
        await self._writer.wait_briefly()

    def update_text(self) -> None:
        if self.is_due(self._writer) and (edition := self.edition()) is not None:
            self._writer.request(edition)

    def _write(self, _: Edition) -> tuple[list[TourStep] | None, bool]:
        """Write the tour. This runs in a thread."""
        replay, report = self.session.replay, self.session.trace.findings.report
        return self.unless_overtaken(lambda: tour_of(replay, report)), is_verified(report)

    def _written(self, result: tuple[list[TourStep] | None, bool]) -> None:
        steps, verified = result
        if steps is None:
            return
        # A trace that has grown may have examples for more steps.
        titles = [step.title for step in steps]
        if self.step is not None and self.step.title in titles:
            self._position = titles.index(self.step.title)
        self._position = max(min(self._position, len(steps) - 1), 0)
        self._steps, self._verified = steps, verified
        self._show_step()

    def _show_step(self) -> None:
        step, pane = self.step, self.text_pane
        if step is None or self._steps is None:
            pane.heading = "Tour"
            text = _WAITING if self._steps is None else _NO_TOUR
            pane.show(Document("", [Paragraph(text)]))
        else:
            self.session.go(step.seq)
            pane.heading = f"{self._position + 1}/{len(self._steps)}  {step.title}"
            hints = [] if self._verified else ["not verified: only what the trace claims"]
            if step.topic is not None and self._verified:
                hints.append(f"enter: {topic_name(step.topic)} in full")
            hints.append("→ next" if step is not self._steps[-1] else "→ explore the run")
            pane.hint = " · ".join(hints)
            pane.show(Document("", [Paragraph(step.text)]))
            self.exhibit_pane.heading = step.exhibit_title
            self.exhibit_pane.show(step.exhibit or Document("", []))
            self.graph_pane.show(step.picture)
        self.status_bar.redraw()
        self.arrange_panes()

    def arrange_panes(self) -> None:
        step, (width, height) = self.step, self.app.size
        has_exhibit = step is not None and step.exhibit is not None
        has_picture = step is None or step.is_about_the_run
        self.exhibit_pane.display = has_exhibit and (self.share != "picture" or not has_picture)
        has_room = not self.exhibit_pane.display or self.has_class("-wide")
        self.graph_pane.display = has_picture and has_room
        self.set_class(self.graph_pane.display and self.exhibit_pane.display, "-both")
        rows = max(self.text_pane.height_at(width), _MIN_TEXT_ROWS)
        self.text_pane.styles.height = min(rows + _BORDER_ROWS, height // 2)

    def action_next_share(self) -> None:
        """Switch between the tables and the picture, in a step that has both."""
        self.share = "both" if self.share == "picture" else "picture"
        self.arrange_panes()

    def action_step(self, direction: int) -> None:
        """Go to the next or the previous step. After the last one, leave the tour."""
        if self._steps is None:
            return
        if self._position + direction >= len(self._steps):
            self.action_leave()
        else:
            self.action_jump(max(self._position + direction, 0))

    def action_jump(self, position: int) -> None:
        """Go to the step at a position, which is -1 for the last."""
        if self._steps:
            self._position = position % len(self._steps)
            self.share = "both"
            self._show_step()

    def action_move(self, rows: int) -> None:
        """Move down or up in the tables, and in a text that is too long for its pane."""
        self.text_pane.action_move(rows)
        if self.exhibit_pane.display:
            self.exhibit_pane.action_move(rows)

    async def action_follow(self) -> None:
        """Open the selected row of the tables, or else the document that tells the step in full."""
        link = self.exhibit_pane.link if self.exhibit_pane.display else None
        if topic := link or (self.step and self.step.topic):
            await self._open(topic)
        else:
            self.tell("→ goes to the next step.")

    async def on_document_pane_chosen(self, message: DocumentPane.Chosen) -> None:
        await self._open(message.topic)

    async def _open(self, topic: Topic) -> None:
        await ProofScreen(self.session, topic).open_in(self.app)

    def action_leave(self) -> None:
        """Leave for the main screen, at the step's event and with its view of the graph."""
        if self.step is None:
            self.dismiss()
            return
        picture = self.step.picture
        view: View = picture.view if isinstance(picture, ViewPicture) else "input"
        seq = self.session.seq
        if isinstance(picture, AnswerPicture):
            seq = self.session.replay.history.inequality_times[picture.iteration - 1]
            view = "support"
        self.app.post_message(LeaveForEvent(seq, view))
