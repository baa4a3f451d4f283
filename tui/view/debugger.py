"""The actions that move through a trace. Whatever may scan it runs in a thread."""

from asyncio import to_thread
from bisect import bisect_left
from time import monotonic
from typing import ClassVar

from textual.binding import BindingType
from textual.timer import Timer

from tracer.log.text import label
from tracer.replay.queries.select import Query, nearest, parse_query
from tracer.replay.queries.vertex import account_of
from tracer.system.errors import excerpt
from tui.view import keys
from tui.view.desk import Desk
from tui.view.dialogs import Breakpoints, Help, Prompt
from tui.view.panes.base import Inspect, Seek
from tui.view.session import SPEEDS, Session

_POLL_SECONDS = 0.2
_FRAMES_A_SECOND = 20
_WITNESS_BUDGET = 100_000
_TERMS = "A vertex, an event type, or text. Also type:T vertex:V iteration:2..5 seq:100.."


class Debugger(Desk):
    BINDINGS: ClassVar[list[BindingType]] = keys.bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._player: Timer | None = None
        self._progress: object = None
        self._accounted = 0
        self._account_due = 0.0

    def on_mount(self) -> None:
        self._poller = self.set_interval(_POLL_SECONDS, self.poll)

    async def poll(self) -> None:
        """Show what the workers have done."""
        session, trace = self.session, self.session.trace
        done, read, before = trace.checked.is_set(), trace.read.is_set(), session.awaited
        progress = session.last, trace.findings.judged, trace.ratios, read, done
        if progress != self._progress:
            self._progress = progress
            session.catch_up()
            if before is not None and read and before > session.last:
                self._say(f"There is no event {before}: the last is {session.last}.")
            self.redraw()
            if read:
                # A program that wrote into our pipe may have printed over the screen as it ended.
                self.refresh()
        stale = self._accounted != session.last and (read or monotonic() > self._account_due)
        if session.selected is not None and stale:
            await self._account_for(session.selected)
        if done:
            self._poller.stop()

    def _say(self, text: str) -> None:
        self.app.clear_notifications()
        self.notify(text, markup=False, timeout=3)

    def _go(self, seq: int | None, otherwise: str = "") -> None:
        if seq is None:
            self._say(otherwise)
        else:
            self.session.go(seq)
            self.redraw()

    def on_seek(self, message: Seek) -> None:
        self._go(message.seq)

    def action_step(self, events: int) -> None:
        self.session.step(events)
        self.redraw()

    def action_first(self) -> None:
        self._go(0)

    def action_last(self) -> None:
        self.session.go_to_end()
        self.redraw()

    def action_iteration(self, direction: int) -> None:
        self.session.step_iteration(direction)
        self.redraw()

    async def action_go_to(self) -> None:
        session = self.session

        def parse(text: str) -> int:
            digits = text.strip().replace(",", "")
            known = digits.isdecimal() and len(digits) < 19
            if not known or (int(digits) > session.last and session.trace.read.is_set()):
                raise ValueError(f"{excerpt(text)} is no seq from 0 to {session.last}")
            return int(digits)

        await self.app.push_screen(Prompt("Go to seq", f"0 to {session.last}", parse), self._go)

    def action_play(self) -> None:
        session = self.session
        if not session.playing and session.seq == session.last and session.trace.read.is_set():
            session.go(0)
        self._set_playing(not session.playing)

    def action_speed(self, change: int) -> None:
        position = bisect_left(SPEEDS, self.session.speed) + change
        self.session.speed = SPEEDS[max(0, min(position, len(SPEEDS) - 1))]
        self._set_playing(self.session.playing)

    def _set_playing(self, playing: bool) -> None:
        self.session.playing = playing
        if self._player is not None:
            self._player.stop()
        frames = min(self.session.speed, _FRAMES_A_SECOND)
        self._player = self.set_interval(1 / frames, self._advance) if playing else None
        self.redraw()

    def _advance(self) -> None:
        session = self.session
        if not session.playing:
            return
        stride = max(round(session.speed / _FRAMES_A_SECOND), 1)
        stop = session.next_stop(1, stride)
        self.action_step(stride if stop is None else stop - session.seq)
        if stop is not None or (session.seq == session.last and session.trace.read.is_set()):
            self._set_playing(False)

    def action_violation(self) -> None:
        faults = [found.seq for found in self.session.violations]
        following = nearest(faults, self.session.seq, 1)
        first = faults[0] if faults else None
        self._go(first if following is None else following, "The checker has found no violation.")

    def action_worst(self) -> None:
        ratios = self.session.trace.ratios
        self._go(ratios[ratios.worst_first[0]].seq if ratios else None, "There is no ratio yet.")
        self.action_page("ratios")

    async def action_breakpoints(self) -> None:
        def keep(types: set[str] | None) -> None:
            self.session.breakpoints = types or set()
            self.redraw()

        await self.app.push_screen(Breakpoints(self.session.breakpoints), keep)

    def _vertex_named(self, text: str) -> str:
        """Also takes a label as the app shows it, in quotes and with escapes."""
        index = self.session.replay.history
        for spelling in (text, text.strip()):
            if spelling in index.declared:
                return spelling
        if text.startswith(("'", '"')):
            for v in index.labels:
                if label(v) == text:
                    return v
        raise ValueError(f"there is no vertex {excerpt(text)}")

    def _suggested(self) -> str:
        session = self.session
        named = session.replay.named_in(range(session.seq, session.seq + 1), 1)
        v = next(iter(named), None) if session.selected is None else session.selected
        return "" if v is None else v if v.isprintable() else label(v)

    async def action_watchpoint(self) -> None:
        def toggle(v: str | None) -> None:
            if v is not None:
                self.session.watched ^= {v}
                verb = "Watching" if v in self.session.watched else "No longer watching"
                self._say(f"{verb} {label(v)}.")
                self.redraw()

        watched = ", ".join(map(label, sorted(self.session.watched))) or "nothing"
        hint = f"c and C stop where an event names it or shaves it. Watching {watched}."
        prompt = Prompt("Watch a vertex, or stop", hint, self._vertex_named, self._suggested())
        await self.app.push_screen(prompt, toggle)

    async def action_resume(self, direction: int) -> None:
        session = self.session
        if (stop := await to_thread(session.next_stop, direction)) is None:
            stop = session.last if direction > 0 else 0
            self._say("Nothing stopped the run. b sets breakpoints, and w watches a vertex.")
        self._go(stop)

    async def action_inspect(self) -> None:
        prompt = Prompt("Select a vertex", "Its label", self._vertex_named, self._suggested())
        await self.app.push_screen(prompt, self._inspect)

    async def on_inspect(self, message: Inspect) -> None:
        await self._inspect(message.vertex)

    async def _inspect(self, v: str | None) -> None:
        if v is not None:
            await self._account_for(v)
            self.action_page("vertex")

    async def _account_for(self, v: str) -> None:
        session, self._accounted = self.session, self.session.last
        session.account = await to_thread(account_of, session.replay, v, _WITNESS_BUDGET)
        self._account_due = monotonic() + 2
        self.redraw()

    def _query(self, text: str) -> tuple[str, Query | None]:
        labels = self.session.replay.history.declared
        return text, parse_query(text, labels) if text.strip() else None

    async def action_search(self) -> None:
        async def begin(found: tuple[str, Query | None] | None) -> None:
            self.session.search = found[1] if found else None
            await self.action_match(1)

        await self.app.push_screen(Prompt("Search", _TERMS, self._query), begin)

    async def action_match(self, direction: int) -> None:
        missing = "No event matches." if self.session.search else "Press / to search."
        self._go(await to_thread(self.session.next_match, direction), missing)

    async def action_filter(self) -> None:
        async def apply(found: tuple[str, Query | None] | None) -> None:
            await to_thread(self.session.set_filter, *(found or ("", None)))
            self.action_page("events")

        prompt = Prompt("Filter the event list", _TERMS, self._query, self.session.filter_text)
        await self.app.push_screen(prompt, apply)

    def action_clear(self) -> None:
        if self.enlarged is not None:
            self.action_enlarge()
        elif self.session.account is not None or self.tabs.page == "vertex":
            self.session.account = None
            self.action_page("events")
        else:
            self.session.set_filter("", None)
            self.redraw()

    async def action_help(self) -> None:
        await self.app.push_screen(Help())
