"""The screen for reading the proofs: one document at a time, with its picture and its links."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from attrs import define
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container
from textual.widgets import Footer

from tracer.replay.documents.explainer import MAX_ROWS, Explainer
from tracer.replay.documents.model import Document, Paragraph
from tracer.replay.documents.topics import (
    AboutGuarantee,
    AboutInequality,
    AboutLeaf,
    AboutTree,
    AboutVertex,
    Topic,
    topic_name,
)
from tracer.replay.explanations.marks import plain
from tracer.replay.queries.higher_bound import part_at
from tui.view import keys
from tui.view.background import Background
from tui.view.panes.document import DocumentPane, Place
from tui.view.reading_screen import Edition, LeaveForEvent, ReadingScreen
from tui.view.session import WITNESS_BUDGET, Session

_ROW_LIMITS = (MAX_ROWS, 10 * MAX_ROWS, 50 * MAX_ROWS)
"""The rows of a table at first, and each time that the user asks for more."""
_WAITING = Document("", [Paragraph("Adding up… A large run takes a while. Esc goes back.", "dim")])
_READING = Document("", [Paragraph("This follows once the whole trace is read.", "dim")])


class _Request(NamedTuple):
    topic: Topic
    max_rows: int
    edition: Edition


@define
class _Page:
    """A topic that the user has opened, and how they left it."""

    topic: Topic
    document: Document | None = None
    place: Place | None = None
    max_rows: int = MAX_ROWS


class ProofScreen(ReadingScreen):
    """Shows the document on a topic, and keeps those that led to it for going back."""

    KEYS = keys.PROOF_KEYS
    BINDINGS: ClassVar[list[BindingType]] = KEYS.bindings()

    def __init__(self, session: Session, topic: Topic) -> None:
        super().__init__(session)
        self.status_bar.shows_phase = False
        self.text_pane = DocumentPane(session, "document")
        self.text_pane.offers_first_link = True
        self.panes = [self.text_pane, self.graph_pane, self.status_bar]
        self._pages = [_Page(topic)]
        self._page_in_view: _Page | None = None
        self._writer = Background(self, self._write, self._written)

    @property
    def topic(self) -> Topic:
        """What the document in view is about."""
        return self._pages[-1].topic

    def compose(self) -> ComposeResult:
        self.apply_theme(self.app.current_theme)
        self._show_page()
        yield self.status_bar
        yield Container(self.graph_pane, self.text_pane, id="body")
        yield Footer(show_command_palette=False)

    async def settle(self) -> None:
        self._request()
        await self._writer.wait_briefly()
        self._show_page()

    def update_text(self) -> None:
        if self.is_due(self._writer):
            self._request()

    def _request(self) -> None:
        if (edition := self.edition()) is not None:
            self._writer.request(_Request(self.topic, self._pages[-1].max_rows, edition))

    def _write(self, request: _Request) -> tuple[Topic, Document | None]:
        """Write a document. This runs in a thread."""
        report = self.session.trace.findings.report
        explainer = Explainer(self.session.replay, report, request.max_rows, WITNESS_BUDGET)

        def write() -> Document:
            try:
                return explainer.document(request.topic)
            except LookupError:
                text = f"The trace has nothing on {topic_name(request.topic)}."
                return Document("", [Paragraph(text)])

        return request.topic, self.unless_overtaken(write)

    def _written(self, result: tuple[Topic, Document | None]) -> None:
        topic, document = result
        if topic == self.topic and document is not None:
            self._pages[-1].document = document
            self._show_page()

    def _show_page(self) -> None:
        page, pane = self._pages[-1], self.text_pane
        if self._page_in_view is page:
            page.place = pane.place
        self._page_in_view = page
        pane.heading = plain(" » ".join(topic_name(each.topic) for each in self._pages[-3:]))
        abridged = page.document is not None and page.document.is_abridged
        pane.hint = "a: more rows" if abridged and page.max_rows < _ROW_LIMITS[-1] else ""
        pane.show(page.document or (_WAITING if self.edition() else _READING), page.place)
        self.arrange_panes()

    def arrange_panes(self) -> None:
        picture = self.text_pane.picture
        self.graph_pane.display = picture is not None and self.share != "text"
        self.text_pane.display = picture is None or self.share != "picture"
        self.set_class(self.graph_pane.display and self.text_pane.display, "-both")
        self.graph_pane.show(picture)

    def on_document_pane_moved(self) -> None:
        self.arrange_panes()

    async def on_document_pane_chosen(self, message: DocumentPane.Chosen) -> None:
        await self._open(message.topic)

    async def _open(self, topic: Topic, *, replace: bool = False) -> None:
        if topic != self.topic:
            self._pages[-1].place = self.text_pane.place
            if replace:
                self._pages.pop()
            self._pages.append(_Page(topic))
            await self.settle()

    async def action_follow(self) -> None:
        """Open the selected link, or else the first in view, or else go to the next one."""
        if (link := self.text_pane.link) is None:
            self.text_pane.select_next(1)
            if self.text_pane.link is None:
                self.tell("No link follows. Esc goes back.")
        else:
            await self._open(link)

    async def action_back(self) -> None:
        """Return to the previous document, or from the first one to the screen before it."""
        if len(self._pages) == 1:
            self.dismiss()
        else:
            self._pages.pop()
            await self.settle()

    async def action_whole_proof(self) -> None:
        """Open the argument for the whole run or, from there, the proof of the improved bound."""
        proofs = Explainer(self.session.replay).proofs()
        await self._open(proofs[-1] if self.topic == proofs[0] else proofs[0])

    async def action_sibling(self, direction: int) -> None:
        """Open the next or the previous inequality, or leaf of the same part."""
        topic, replay = self.topic, self.session.replay
        if isinstance(topic, AboutInequality):
            if 1 <= topic.iteration + direction <= len(replay.history.inequality_times):
                await self._open(AboutInequality(topic.iteration + direction), replace=True)
                return
        elif isinstance(topic, AboutLeaf | AboutTree) and (place := part_at(replay, topic.seq)):
            leaves: Sequence[int] = place[1].leaf_times
            position = bisect_left(leaves, topic.seq + (direction > 0)) - (direction < 0)
            if 0 <= position < len(leaves):
                await self._open(AboutLeaf(leaves[position]), replace=isinstance(topic, AboutLeaf))
                return
        self.tell(f"There is no {'next' if direction > 0 else 'previous'} inequality or leaf.")

    async def action_more_rows(self) -> None:
        """Show more rows of the tables that are abridged."""
        page = self._pages[-1]
        if page.document is None or not page.document.is_abridged:
            self.tell("No row is left out.")
        elif page.max_rows == _ROW_LIMITS[-1]:
            self.tell("diamonds explain --all shows every row.")
        else:
            page.max_rows = _ROW_LIMITS[_ROW_LIMITS.index(page.max_rows) + 1]
            await self.settle()

    def action_go_to_event(self) -> None:
        """Leave for the event that the document is about."""
        topic, session = self.topic, self.session
        if isinstance(topic, AboutGuarantee | AboutVertex):
            self.app.post_message(LeaveForEvent(session.last, "input"))
        elif isinstance(topic, AboutInequality):
            times = session.replay.history.inequality_times
            self.app.post_message(
                LeaveForEvent(times[min(topic.iteration, len(times)) - 1], "support")
            )
        else:
            in_part = part_at(session.replay, topic.seq) is not None
            self.app.post_message(LeaveForEvent(topic.seq, "support" if in_part else "input"))

    def action_move(self, rows: int) -> None:
        """Move down or up in the text."""
        self.text_pane.action_move(rows)

    def action_page(self, pages: int) -> None:
        """Scroll the text by whole pages."""
        self.text_pane.action_page(pages)

    def action_next_link(self, direction: int) -> None:
        """Select the next or the previous link, however far away."""
        self.text_pane.select_next(direction)
