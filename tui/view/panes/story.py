"""The current event in words or as JSON, under anything that is wrong with it."""

from collections.abc import Iterator

from tracer.log.text import printable
from tracer.replay.explanations.story import story
from tui.view.lines import Line, inked, wrapped
from tui.view.panes.base import Rows, Sheet

_MOST_RAW = 4000


class Story(Rows):
    raw = False
    _told: object = None

    def prepare(self, width: int) -> tuple[Sheet, int]:
        session, now = self.session, self.session.now
        if self._told != (now.seq, self.raw):
            self._told, self._top = (now.seq, self.raw), 0
        faults = list(self._faults())
        self.set_class(bool(faults), "-faulty")
        faults += self._gaps()
        if self.raw:
            text = session.replay.text(now.seq)
            more = f" … and {len(text) - _MOST_RAW:,} more characters" * (len(text) > _MOST_RAW)
            body: Line = [(printable(text[:_MOST_RAW]), "text"), (more, "dim")]
        else:
            body = inked(story(session.replay, now.seq, now.witness))
            body += [(" Press → to step, and ? for help.", "tight")] if not now.seq else []
        paragraphs = [body, *faults] if self.raw else [*faults, body]
        self._lines = [line for each in paragraphs for line in wrapped(each, width)]
        title = f"{now.event.type} · seq {now.seq} · line {session.replay.line_number(now.seq)}"
        note = "r: in words" if self.raw else "r: raw JSON"
        note = f"9, then ↓: more · {note}" if len(self._lines) > self.size.height else note
        return Sheet([], title, note), len(self._lines)

    def _faults(self) -> Iterator[Line]:
        session, trace = self.session, self.session.trace
        for found in session.violations:
            if found.seq == session.seq:
                yield [(f"✗ {found.rule}: ", "bad"), (printable(found.message), "strong")]
        if session.violations and (first := session.violations[0].seq) < session.seq:
            yield [(f"After the violation at seq {first}, this is only a claim:", "tight")]
        if session.seq == session.last and trace.read.is_set():
            if trace.error is not None:
                yield [("✗ Unreadable from here: ", "bad"), (printable(str(trace.error)), "strong")]
            elif not session.replay.finished:
                yield [("The trace breaks off here, before the run has finished.", "tight")]
        if trace.failure is not None:
            yield [(f"✗ No verdict: {trace.failure}", "bad")]

    def _gaps(self) -> Iterator[Line]:
        report = self.session.trace.findings.report
        for gap in report.gaps if report else ():
            if gap.seq == self.session.seq:
                yield [("Note: ", "tight"), (printable(f"{gap.message}."), "strong")]

    def has_cursor(self) -> bool:
        return False

    def row(self, position: int, width: int) -> Line:
        return self._lines[position]

    def action_move(self, rows: int) -> None:
        self.scroll_rows(rows)
