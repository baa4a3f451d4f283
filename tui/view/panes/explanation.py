"""The pane that shows the current event in words or as JSON, with anything wrong with it."""

from collections.abc import Iterator

from tracer.log.text import printable
from tracer.replay.documents.standing import is_verified
from tracer.replay.explanations.story import story
from tui.view.panes.base import ListPane, PaneContent
from tui.view.styled_text import StyledLine, style_sentence, wrap

_MAX_JSON_LENGTH = 4000


class ExplanationPane(ListPane):
    """Shows wrapped text. It scrolls like a list, but has no cursor."""

    has_cursor = False
    show_json = False
    _text_key: object = None
    """The event and the form that were last shown. A change scrolls back to the top."""

    def prepare(self, width: int) -> tuple[PaneContent, int]:
        session, moment = self.session, self.session.moment
        if self._text_key != (moment.seq, self.show_json):
            self._text_key = moment.seq, self.show_json
            self._top_row = 0
        problems = list(self._problems())
        self.set_class(bool(problems), "-problem")
        if self.show_json:
            paragraphs = [self._json(), *problems, *self._gap_notes()]
        else:
            paragraphs = [*problems, *self._gap_notes(), self._explanation()]
        self._lines = [line for paragraph in paragraphs for line in wrap(paragraph, width)]

        line_number = session.replay.line_number(moment.seq)
        title = f"{moment.event.type} · seq {moment.seq} · line {line_number}"
        subtitle = "r: in words" if self.show_json else "r: raw JSON"
        if len(self._lines) > self.size.height:
            subtitle = f"9, then ↓: more · {subtitle}"
        return PaneContent([], title, subtitle), len(self._lines)

    def _explanation(self) -> StyledLine:
        moment = self.session.moment
        line = style_sentence(story(self.session.replay, moment.seq, moment.witness))
        if moment.seq == 0:
            line.append((f" {self._invitation()}", "tight"))
        return line

    def _invitation(self) -> str:
        """Return what to press first. An improved bound is mentioned once it is verified."""
        replay = self.session.replay
        if not is_verified(self.session.trace.findings.report) or not replay.history.proofs.best:
            return "Press → to step, and ? for help."
        last = replay.state_at(-1)
        if last.cost == last.lower_bound:
            return "The final answer is optimal: P shows the proof."
        return "A higher bound is proved too: P shows how."

    def _json(self) -> StyledLine:
        text = self.session.replay.text(self.session.seq)
        line: StyledLine = [(printable(text[:_MAX_JSON_LENGTH]), "text")]
        if len(text) > _MAX_JSON_LENGTH:
            line.append((f" … and {len(text) - _MAX_JSON_LENGTH:,} more characters", "dim"))
        return line

    def _problems(self) -> Iterator[StyledLine]:
        """Yield the violations at this event, and other reasons not to trust the trace here."""
        session, trace = self.session, self.session.trace
        for violation in session.violations:
            if violation.seq == session.seq:
                yield [(f"✗ {violation.rule}: ", "bad"), (printable(violation.message), "strong")]
        if session.violations and (first := session.violations[0].seq) < session.seq:
            yield [(f"After the violation at seq {first}, this is only a claim:", "tight")]
        if session.seq == session.last and trace.read.is_set():
            if trace.error is not None:
                yield [("✗ Unreadable from here: ", "bad"), (printable(str(trace.error)), "strong")]
            elif not session.replay.finished:
                yield [("The trace breaks off here, before the run has finished.", "tight")]
        if trace.failure is not None:
            yield [(f"✗ No verdict: {trace.failure}", "bad")]
        elif trace.error is None and (report := trace.findings.report) and report.error:
            yield [(f"✗ No verdict: {printable(report.error)}", "bad")]

    def _gap_notes(self) -> Iterator[StyledLine]:
        """Yield a note if the run meets a gap in the paper's own argument at this event."""
        if report := self.session.trace.findings.report:
            for gap in report.gaps:
                if gap.seq == self.session.seq:
                    yield [("Note: ", "tight"), (printable(f"{gap.message}."), "strong")]

    def row(self, position: int, width: int) -> StyledLine:
        return self._lines[position]

    def action_move(self, rows: int) -> None:
        """Scroll the text."""
        self.scroll_rows(rows)
