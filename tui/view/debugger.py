"""The main screen's actions for moving through a trace: step, play, break, search and select.

Anything that may scan the whole trace runs in a thread, so that the screen stays responsive.
"""

from asyncio import to_thread
from bisect import bisect_left
from time import monotonic
from typing import ClassVar

from textual.binding import BindingType
from textual.timer import Timer

from tracer.log.text import label
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.topics import AboutGuarantee, Topic
from tracer.replay.queries.select import Query, nearest, parse_query
from tracer.replay.queries.vertex import vertex_history_of
from tracer.system.errors import excerpt
from tui.view import keys
from tui.view.dialogs import BreakpointsDialog, PromptDialog
from tui.view.pane_screen import PaneScreen
from tui.view.panes.base import GoToEvent, SelectVertex
from tui.view.proof_screen import ProofScreen
from tui.view.session import SPEEDS, WITNESS_BUDGET, Session
from tui.view.tour_screen import TourScreen

_POLL_SECONDS = 0.2
_MAX_FRAME_RATE = 20
"""Playback at more events a second than this skips events."""
_ACCOUNT_REFRESH_SECONDS = 2
"""How often the account of the selected vertex is recomputed while the trace is being read."""
_MAX_SEQ_DIGITS = 18
_QUERY_HINT = "A vertex, an event type, or text. Also type:T vertex:V iteration:2..5 seq:100.."

_ParsedQuery = tuple[str, Query | None]
"""What the user typed, and its query. Blank text has none."""


class DebuggerScreen(PaneScreen):
    """The app's main screen. `keys.py` lists its actions. A `direction` is 1 or -1."""

    KEYS = keys.MAIN_KEYS
    BINDINGS: ClassVar[list[BindingType]] = KEYS.bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._playback_timer: Timer | None = None
        self._shown_progress: object = None
        """How far the reader and the checker were at the last poll."""
        self._account_last_seq = 0
        """The last event that had been read when the selected vertex's account was computed."""
        self._account_refresh_time = 0.0

    def on_mount(self) -> None:
        self._poll_timer = self.set_interval(_POLL_SECONDS, self._poll)

    async def _poll(self) -> None:
        """Show the progress of the reader and the checker, until both are done."""
        session, trace = self.session, self.session.trace
        # These are read first, so that the last poll cannot miss the last of the progress.
        checked = trace.checked.is_set()
        read = trace.read.is_set()
        progress = session.last, trace.findings.checked_events, trace.ratios, read, checked
        if progress != self._shown_progress:
            self._shown_progress = progress
            pending = session.pending_seq
            session.catch_up()
            if pending is not None and read and pending > session.last:
                self.tell(f"There is no event {pending}: the last is {session.last}.")
            self.redraw()
            if read:
                # A program that wrote into our pipe may have printed over the screen as it ended.
                self.refresh()
        outdated = self._account_last_seq != session.last
        due = read or monotonic() > self._account_refresh_time
        if session.selected_vertex is not None and outdated and due:
            await self._compute_account(session.selected_vertex)
        if checked:
            self._poll_timer.stop()

    def _go(self, seq: int | None, otherwise: str = "") -> None:
        """Go to an event, or show the message `otherwise` if there is none."""
        if seq is None:
            self.tell(otherwise)
        else:
            self.session.go(seq)
            self.redraw()

    def _at_final_event(self) -> bool:
        return self.session.seq == self.session.last and self.session.trace.read.is_set()

    # Moving

    def on_go_to_event(self, message: GoToEvent) -> None:
        self._go(message.seq)

    def action_step(self, events: int) -> None:
        """Move by a number of events, which is negative for backwards."""
        self.session.step(events)
        self.redraw()

    def action_first(self) -> None:
        """Go to the first event."""
        self._go(0)

    def action_last(self) -> None:
        """Go to the last event, and keep up with it while the trace grows."""
        self.session.go_to_end()
        self.redraw()

    def action_iteration(self, direction: int) -> None:
        """Go to the next or the previous start of an iteration or a phase."""
        self.session.step_iteration(direction)
        self.redraw()

    async def action_go_to(self) -> None:
        """Ask for the number of an event, and go there."""
        session = self.session

        def parse(text: str) -> int:
            digits = text.strip().replace(",", "")
            is_number = digits.isdecimal() and len(digits) <= _MAX_SEQ_DIGITS
            if not is_number or (int(digits) > session.last and session.trace.read.is_set()):
                raise ValueError(f"{excerpt(text)} is not a seq from 0 to {session.last}")
            return int(digits)

        prompt = PromptDialog("Go to seq", f"0 to {session.last}", parse)
        await self.app.push_screen(prompt, self._go)

    def action_next_violation(self) -> None:
        """Go to the next violation, or from the last one to the first."""
        seqs = [violation.seq for violation in self.session.violations]
        target = nearest(seqs, self.session.seq, 1)
        if target is None and seqs:
            target = seqs[0]
        self._go(target, "The checker has found no violation.")

    def action_worst_ratio(self) -> None:
        """Go to the inequality whose ratio is highest relative to its bound."""
        ratios = self.session.trace.ratios
        self._go(ratios[ratios.worst_first[0]].seq if ratios else None, "There is no ratio yet.")
        self.action_show_pane("ratios")

    # Playing

    def action_play(self) -> None:
        """Start or pause playback. At the end of the trace, it starts from the beginning."""
        if not self.session.playing and self._at_final_event():
            self.session.go(0)
        self._set_playing(not self.session.playing)

    def action_speed(self, change: int) -> None:
        """Choose the next faster or slower speed."""
        position = bisect_left(SPEEDS, self.session.speed) + change
        self.session.speed = SPEEDS[max(0, min(position, len(SPEEDS) - 1))]
        self._set_playing(self.session.playing)

    def _set_playing(self, playing: bool) -> None:
        self.session.playing = playing
        if self._playback_timer is not None:
            self._playback_timer.stop()
            self._playback_timer = None
        if playing:
            frame_rate = min(self.session.speed, _MAX_FRAME_RATE)
            self._playback_timer = self.set_interval(1 / frame_rate, self._play_frame)
        self.redraw()

    def _play_frame(self) -> None:
        """Advance by one frame's events, but pause at a stop or at the end."""
        session = self.session
        if not session.playing:
            return
        stride = max(round(session.speed / _MAX_FRAME_RATE), 1)
        stop = session.next_stop(1, stride)
        self.action_step(stride if stop is None else stop - session.seq)
        if stop is not None or self._at_final_event():
            self._set_playing(False)

    # Breakpoints and watchpoints

    async def action_breakpoints(self) -> None:
        """Ask for the types of event to stop at."""

        def apply(types: set[str] | None) -> None:
            self.session.breakpoints = types or set()
            self.redraw()

        await self.app.push_screen(BreakpointsDialog(self.session.breakpoints), apply)

    async def action_watchpoint(self) -> None:
        """Ask for a vertex, and start or stop watching it."""

        def toggle(v: str | None) -> None:
            if v is not None:
                self.session.watched ^= {v}
                verb = "Watching" if v in self.session.watched else "No longer watching"
                self.tell(f"{verb} {label(v)}.")
                self.redraw()

        watched = ", ".join(map(label, sorted(self.session.watched))) or "nothing"
        hint = f"c and C stop where an event names it or shaves it. Watching {watched}."
        await self.app.push_screen(self._vertex_prompt("Watch or unwatch a vertex", hint), toggle)

    async def action_resume(self, direction: int) -> None:
        """Continue to the next breakpoint, watchpoint or violation, or else to the end."""
        session = self.session
        stop = await to_thread(session.next_stop, direction)
        if stop is None:
            stop = session.last if direction > 0 else 0
            self.tell("Nothing stopped the run. b sets breakpoints, and w watches a vertex.")
        self._go(stop)

    # Selecting a vertex

    async def action_select_vertex(self) -> None:
        """Ask for a vertex, and explain it in the vertex pane."""
        prompt = self._vertex_prompt("Select a vertex", "Its label")
        await self.app.push_screen(prompt, self._select_vertex)

    async def on_select_vertex(self, message: SelectVertex) -> None:
        await self._select_vertex(message.vertex)

    async def _select_vertex(self, v: str | None) -> None:
        if v is not None:
            await self._compute_account(v)
            self.action_show_pane("vertex")

    async def _compute_account(self, v: str) -> None:
        session = self.session
        self._account_last_seq = session.last
        session.account = await to_thread(vertex_history_of, session.replay, v, WITNESS_BUDGET)
        self._account_refresh_time = monotonic() + _ACCOUNT_REFRESH_SECONDS
        self.redraw()

    def _vertex_prompt(self, title: str, hint: str) -> PromptDialog[str]:
        """Return a prompt that suggests the selected vertex, or else one that the event names."""
        session = self.session
        v = session.selected_vertex
        if v is None:
            v = next(iter(session.replay.named_in(range(session.seq, session.seq + 1), 1)), None)
        suggestion = ""
        if v is not None:
            suggestion = v if v.isprintable() else label(v)
        return PromptDialog(title, hint, self._parse_vertex, suggestion)

    def _parse_vertex(self, text: str) -> str:
        """Return the vertex with this label, which may be quoted and escaped as on the screen."""
        history = self.session.replay.history
        for spelling in (text, text.strip()):
            if spelling in history.declared:
                return spelling
        if text.startswith(("'", '"')):
            for v in history.labels:
                if label(v) == text:
                    return v
        raise ValueError(f"there is no vertex {excerpt(text)}")

    # Searching and filtering

    def _parse_query(self, text: str) -> _ParsedQuery:
        labels = self.session.replay.history.declared
        return text, parse_query(text, labels) if text.strip() else None

    async def action_search(self) -> None:
        """Ask for a query, and go to its next match."""

        async def apply(parsed: _ParsedQuery | None) -> None:
            _, self.session.search = parsed or ("", None)
            await self.action_next_match(1)

        await self.app.push_screen(PromptDialog("Search", _QUERY_HINT, self._parse_query), apply)

    async def action_next_match(self, direction: int) -> None:
        """Go to the next or the previous match of the search."""
        otherwise = "No event matches." if self.session.search else "Press / to search."
        self._go(await to_thread(self.session.next_match, direction), otherwise)

    async def action_filter(self) -> None:
        """Ask for a query, and list only the events that match it."""

        async def apply(parsed: _ParsedQuery | None) -> None:
            text, query = parsed or ("", None)
            await to_thread(self.session.set_filter, text, query)
            self.action_show_pane("events")

        current = self.session.filter_text
        prompt = PromptDialog("Filter the event list", _QUERY_HINT, self._parse_query, current)
        await self.app.push_screen(prompt, apply)

    def action_clear(self) -> None:
        """Leave full screen, or else deselect the vertex, or else clear the filter."""
        if self.full_screen_pane is not None:
            self.action_full_screen()
        elif self.session.account is not None or self.tab_bar.current == "vertex":
            self.session.account = None
            self.action_show_pane("events")
        else:
            self.session.set_filter("", None)
            self.redraw()

    # The proofs and the tour

    async def action_proof(self) -> None:
        """Open the step of a proof that the current event belongs to."""
        await self._read(Explainer(self.session.replay).proof_at(self.session.seq))

    async def action_whole_proof(self) -> None:
        """Open the argument for the whole run."""
        await self._read(AboutGuarantee())

    async def _read(self, topic: Topic) -> None:
        self._set_playing(False)
        await ProofScreen(self.session, topic).open_in(self.app)

    async def action_tour(self) -> None:
        """Start the guided tour of this run."""
        self._set_playing(False)
        await TourScreen(self.session).open_in(self.app)
