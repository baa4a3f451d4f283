"""The strips of one line: the status, the tabs of a small screen, and the timeline."""

import os
from itertools import groupby

from textual import events
from textual.message import Message

from tracer.log.text import printable
from tui.view.lines import Line, cell, fitted, width_of
from tui.view.palette import Ink
from tui.view.panes.base import Pane, Seek, Sheet

PAGES = {
    "events": "Events",
    "inequality": "Costs",
    "triples": "L",
    "chosen": "X",
    "rules": "Proof",
    "ratios": "Ratios",
    "plot": "Plot",
    "vertex": "Vertex",
}
"""The panes in the order of their keys."""


class Status(Pane):
    def draw(self, width: int, height: int) -> Sheet:
        session, index = self.session, self.session.replay.history
        phase = "reverse delete" if session.seq >= index.loop_end else "preparation"
        if session.now.event.type == "run_finished":
            phase = "answer"
        elif session.seq >= index.improvement_start:
            phase = "improvement"
        elif iteration := session.now.iteration:
            phase = f"iteration {iteration:,}/{len(index.iteration_starts):,}"
        right: Line = [(f" {phase}  ", "text"), *self._verdict(), (" ", "text")]
        left: Line = [(" ◆ ", "support"), ("Diamond Tracer  " * (width >= 100), "strong")]
        name = printable(os.path.basename(session.trace.name))
        left += [
            (cell(name, width // 4).rstrip(), "text"),
            (f"  {session.replay.start.algorithm}", "dim"),
        ]
        if session.breakpoints:
            left.append((f"  ● {len(session.breakpoints)}", "bad"))
        if session.watched:
            left.append((f"  ◉ {len(session.watched)}", "tight"))
        return Sheet([fitted(left, width - width_of(right)) + right], lit=0)

    def _verdict(self) -> Line:
        trace = self.session.trace
        findings = trace.findings
        if findings.violations:
            return [(f"✗ violated at {findings.violations[0].seq}", "bad")]
        if trace.failure is not None:
            return [("✗ not checked", "bad")]
        if trace.error is not None:
            return [(f"✗ unreadable after {self.session.last}", "bad")]
        if findings.report is not None:
            verified = findings.report.verdict == "verified"
            return [("✓ verified", "good") if verified else ("… incomplete", "tight")]
        if trace.read.is_set():
            return [(f"checking {findings.judged / len(trace.replay):.0%}", "tight")]
        if (share := trace.share_read) is not None:
            return [(f"reading {share:.0%}", "tight")]
        return [("following" if trace.follow else "reading", "tight")]


class Tabs(Pane):
    class Chosen(Message):
        def __init__(self, page: str) -> None:
            super().__init__()
            self.page = page

    page = "events"

    def draw(self, width: int, height: int) -> Sheet:
        line: Line = []
        for key, (page, name) in enumerate(PAGES.items(), 1):
            line.append((f" {key} {name} ", "mark" if page == self.page else "dim"))
        return Sheet([line])

    def on_click(self, event: events.Click) -> None:
        for position, page in enumerate(PAGES, 1):
            if event.x < width_of(self.sheet.lines[0][:position]):
                self.post_message(self.Chosen(page))
                return


class Timeline(Pane):
    """Ticks mark iterations, where there is room, and the starts of the later phases."""

    _start, _length = 0, 1

    def draw(self, width: int, height: int) -> Sheet:
        session, index = self.session, self.session.replay.history
        last = session.last
        state = f" {'▶' if session.playing else '‖'} {session.speed:g}/s".ljust(10)
        place = f" {session.seq:>{len(f'{last:,}')},}/{last:,} "
        self._start, self._length = len(state), max(width - len(state) - len(place), 2)

        def column(seq: int) -> int:
            return round(min(seq, last) * (self._length - 1) / max(last, 1))

        here = column(session.seq)
        cells: Line = [("━", "accent") if x < here else ("─", "faint") for x in range(self._length)]
        starts = index.iteration_starts
        for x in map(column, starts if len(starts) * 4 <= self._length else ()):
            cells[x] = ("┯", "accent") if x < here else ("┬", "dim")
        for x in (column(seq) for seq in (index.loop_end, index.improvement_start) if seq <= last):
            cells[x] = ("┿", "accent") if x < here else ("┼", "dim")
        for found in session.violations:
            cells[column(found.seq)] = "✗", "bad"
        cells[here] = "◆", "bad" if cells[here][0] == "✗" else "tight"
        runs = groupby(cells, lambda each: each[1])
        track: Line = [("".join(text for text, _ in run), ink) for ink, run in runs]
        ink: Ink = "good" if session.playing else "dim"
        return Sheet([[(state, ink), *track, (place, "text")]])

    def _seek(self, x: int) -> None:
        share = max(0, min((x - self._start) / (self._length - 1), 1))
        self.post_message(Seek(round(share * self.session.last)))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.x >= self._start - 1:
            self._seek(event.x)
        else:
            self.call_next(self.run_action, "screen.play")

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and event.x >= self._start - 1:
            self._seek(event.x)
