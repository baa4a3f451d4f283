"""The bars of one line: the status at the top, the tabs of a small terminal, and the timeline."""

import os
from itertools import groupby

from textual import events
from textual.message import Message

from core.events import RunFinished
from tracer.log.text import printable
from tracer.replay.explanations.optimality import totals_text
from tui.view.palette import StyleName
from tui.view.panes.base import GoToEvent, Pane, PaneContent
from tui.view.styled_text import StyledLine, fit_line, fit_text, line_width

TABS = {
    "events": "Events",
    "costs": "Costs",
    "triples": "L",
    "hitting-set": "X",
    "rules": "Proof",
    "ratios": "Ratios",
    "plot": "Plot",
    "vertex": "Vertex",
}
"""The name of the tab for each pane's id, in the order of their keys 1 to 8."""

_MIN_WIDTH_FOR_APP_NAME = 100
_MIN_CELLS_PER_TICK = 4
"""The timeline marks the iterations only if it has this many cells for each."""


class StatusBar(Pane):
    """Shows the trace's name, the numbers of breakpoints and watchpoints, phase and verdict.

    Of a run that is followed or piped in, it also shows the latest cost and bound, whatever the
    current event.
    """

    shows_phase = True
    """False on a screen that is not about the current event."""

    def draw(self, width: int, height: int) -> PaneContent:
        session = self.session
        left: StyledLine = [(" ◆ ", "support")]
        if width >= _MIN_WIDTH_FOR_APP_NAME:
            left.append(("Diamond Tracer  ", "strong"))
        name = printable(os.path.basename(session.trace.name))
        left.append((fit_text(name, width // 4).rstrip(), "text"))
        left.append((f"  {session.replay.start.algorithm}", "dim"))
        if session.breakpoints:
            left.append((f"  ● {len(session.breakpoints)}", "bad"))
        if session.watched:
            left.append((f"  ◉ {len(session.watched)}", "tight"))
        phase = self._phase() if self.shows_phase else ""
        right: StyledLine = [(f" {phase}  ", "text"), self._verdict(), (" ", "text")]
        if totals := self._latest_totals():
            right = [(f" {totals} ", "strong"), *right]
        return PaneContent([fit_line(left, width - line_width(right)) + right], highlighted=0)

    def _latest_totals(self) -> str:
        """Return the cost and the bound at the end of a live trace, once X hits every diamond."""
        session = self.session
        last = session.last
        if not session.trace.is_live or session.violations:
            return ""
        if session.replay.history.loop_end > last:
            return ""
        state = session.replay.state_at(last)
        return f"latest: {totals_text(state.cost, state.lower_bound)}"

    def _phase(self) -> str:
        moment, history = self.session.moment, self.session.replay.history
        if isinstance(moment.event, RunFinished):
            return "answer"
        if moment.seq >= history.improvement_start:
            return "improvement"
        if moment.iteration:
            return f"iteration {moment.iteration:,}/{len(history.iteration_starts):,}"
        return "reverse delete" if moment.seq >= history.loop_end else "preparation"

    def _verdict(self) -> tuple[str, StyleName]:
        """Return the verdict, or how far the reader and the checker have come."""
        trace = self.session.trace
        findings = trace.findings
        if findings.violations:
            return f"✗ violated at {findings.violations[0].seq}", "bad"
        if trace.failure is not None:
            return "✗ not checked", "bad"
        if trace.error is not None:
            return f"✗ unreadable after {self.session.last}", "bad"
        if findings.report is not None:
            if findings.report.error is not None:  # The proof is beyond a limit of the checker.
                return "✗ not checked", "bad"
            verified = findings.report.verdict == "verified"
            return ("✓ verified", "good") if verified else ("… incomplete", "tight")
        if trace.read.is_set():
            return f"checking {100 * findings.checked_events // len(trace.replay)}%", "tight"
        if (share := trace.share_read) is not None:
            return f"reading {int(100 * share)}%", "tight"
        return "following" if trace.follow else "reading", "tight"


class TabBar(Pane):
    """Lets the user of a small terminal choose the pane beside the graph."""

    class Selected(Message):
        """Tells the screen that a tab was clicked."""

        def __init__(self, pane_id: str) -> None:
            super().__init__()
            self.pane_id = pane_id

    current = "events"
    """The id of the chosen pane."""

    def draw(self, width: int, height: int) -> PaneContent:
        line: StyledLine = []
        for key, (pane_id, name) in enumerate(TABS.items(), 1):
            line.append((f" {key} {name} ", "mark" if pane_id == self.current else "dim"))
        return PaneContent([line])

    def on_click(self, event: events.Click) -> None:
        for key, pane_id in enumerate(TABS, 1):
            if event.x < line_width(self.content.lines[0][:key]):
                self.post_message(self.Selected(pane_id))
                return


class TimelineBar(Pane):
    """Shows the speed of playback and the position in the trace. Clicking or dragging seeks."""

    _track_start = 0
    _track_length = 1

    def draw(self, width: int, height: int) -> PaneContent:
        session = self.session
        last = f"{session.last:,}"
        playback = f" {'▶' if session.playing else '‖'} {session.speed:g}/s".ljust(10)
        position = f" {session.seq:>{len(last)},}/{last} "
        self._track_start = len(playback)
        self._track_length = max(width - len(playback) - len(position), 2)
        style: StyleName = "good" if session.playing else "dim"
        return PaneContent([[(playback, style), *self._track(), (position, "text")]])

    def _track(self) -> StyledLine:
        """Return the track, with ticks for the iterations and later phases, and the violations."""
        session, history = self.session, self.session.replay.history
        last, length = session.last, self._track_length

        def column(seq: int) -> int:
            return round(min(seq, last) * (length - 1) / max(last, 1))

        here = column(session.seq)
        cells: StyledLine = [("━", "accent") if x < here else ("─", "faint") for x in range(length)]
        if len(history.iteration_starts) * _MIN_CELLS_PER_TICK <= length:
            for x in map(column, history.iteration_starts):
                cells[x] = ("┯", "accent") if x < here else ("┬", "dim")
        for seq in (history.loop_end, history.improvement_start):
            if seq <= last:
                x = column(seq)
                cells[x] = ("┿", "accent") if x < here else ("┼", "dim")
        for violation in session.violations:
            cells[column(violation.seq)] = "✗", "bad"
        cells[here] = ("◆", "bad") if cells[here][0] == "✗" else ("◆", "tight")
        runs = groupby(cells, key=lambda cell: cell[1])
        return [("".join(text for text, _ in run), style) for style, run in runs]

    def _seek(self, x: int) -> None:
        share = max(0, min((x - self._track_start) / (self._track_length - 1), 1))
        self.post_message(GoToEvent(round(share * self.session.last)))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.x >= self._track_start - 1:
            self._seek(event.x)
        else:
            self.call_next(self.run_action, "screen.play")

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button == 1 and event.x >= self._track_start - 1:
            self._seek(event.x)
