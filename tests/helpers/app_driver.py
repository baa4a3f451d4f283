"""Drives the replay app without a terminal. `make screens` runs this module."""

import asyncio
import functools
import gc
import io
import os
from contextlib import ExitStack, asynccontextmanager, closing
from tempfile import TemporaryFile
from time import monotonic
from unittest.mock import patch

from tests.helpers.traces import DATA, ROOT, TRACES, trace_of
from tracer.graphs.read import read_graph
from tracer.run.live_trace import LiveTrace
from tui.cli.demo import DEMO_GRAPH
from tui.view.app import ViewerApp
from tui.view.reading_screen import ReadingScreen
from tui.view.session import Session

TIMEOUT_SECONDS = 300
"""How long a test waits for a condition. Only a failing test waits this long."""
SMALL, LARGE = (80, 24), (160, 48)
DEMO = trace_of(
    read_graph(str(DATA / "sampler.edges"), str(DATA / "sampler.weights"), "keep").instance
)
TOUR = trace_of(
    read_graph(str(DEMO_GRAPH), str(DEMO_GRAPH.with_suffix(".weights")), "keep").instance
)
"""The run of `diamonds demo`."""
SCREENS = {
    "tour-necklace-small": (TOUR, SMALL, None, ["T", *["right"] * 5]),
    "proof-tight-large": ((TRACES / "worst-blended.jsonl").read_bytes(), LARGE, 5, ["p"]),
    "demo-start-small": (DEMO, SMALL, None, []),
    "demo-raise-large": (DEMO, LARGE, 30, []),
    "demo-vertex-small": (DEMO, SMALL, 47, ["v", "e", "enter"]),
    "faulty-small": ((TRACES / "faulty-collisions-ignored.jsonl").read_bytes(), SMALL, None, ["2"]),
}
"""For each file of tests/data/screens: the trace, the size, the event and the keys to press."""


def asynchronous(test):
    """Turn a coroutine function into a plain one that runs it."""

    @functools.wraps(test)
    def run(*args, **kwargs):
        return asyncio.run(test(*args, **kwargs))

    return run


def open_live_trace(data, **options):
    """Return a LiveTrace that has begun to read these bytes."""
    with TemporaryFile(buffering=0) as file:
        file.write(data)
        file.seek(0)
        return LiveTrace(io.FileIO(os.dup(file.fileno())), "demo", **options)


class User:
    """Presses keys and reads the screen, as a user of the app would."""

    def __init__(self, pilot):
        self.pilot = pilot
        self.app = pilot.app
        self.session = pilot.app.session
        self.debugger = pilot.app.debugger
        self.waits = True
        """Whether a key press waits for the work that it starts in the background."""

    async def press(self, *keys):
        """Press the keys, let the app handle them, and return the current event's number."""
        for key in keys:
            await self.pilot.press(key)
            await self.settle()
        await self.pilot.pause()
        await self.settle()
        return self.session.seq

    async def settle(self):
        """Let a proof or the tour finish what it computes in the background."""
        if isinstance(self.app.screen, ReadingScreen) and self.waits:
            await self.pilot.pause()
            while any(not worker.is_finished for worker in self.app.workers):
                await self.pilot.pause(0.01)

    async def fill_prompt(self, key, text):
        """Open a prompt with a key, submit a text, and return the current event's number."""
        await self.press(key)
        self.app.screen.query_one("Input").value = text
        await self.press("enter")
        return await self.press()

    async def until(self, condition):
        """Let the app run until the condition holds."""
        deadline = monotonic() + TIMEOUT_SECONDS
        while not condition():
            assert monotonic() < deadline, self.screen
            await self.pilot.pause(0.02)

    def pane(self, name):
        """Return the text of the pane with this id."""
        screen = self.app.screen if isinstance(self.app.screen, ReadingScreen) else self.debugger
        lines = screen.query_one(f"#{name}").content.lines
        return "\n".join("".join(text for text, _ in line) for line in lines)

    def words(self, name):
        """Return the text of a pane on one line, without its scroll bar and padding."""
        return " ".join(self.pane(name).replace("▐", " ").split())

    @property
    def screen(self):
        """The text of the whole screen."""
        strips = self.app.screen._compositor.render_strips()
        return "".join(f"{strip.text.rstrip()}\n" for strip in strips)


@asynccontextmanager
async def viewing(trace, size=LARGE, at=None, no_color=False, colours="", **options):
    """Run the app and yield its User. Bytes are read and checked first, but a LiveTrace is not."""
    with ExitStack() as cleanup:
        if not gc.get_freeze_count():
            # Reading a long trace freezes all objects.
            cleanup.callback(gc.unfreeze)
        checked_first = isinstance(trace, bytes)
        if checked_first:
            trace = open_live_trace(trace, **options)
        cleanup.enter_context(closing(trace))
        if checked_first:
            assert trace.checked.wait(TIMEOUT_SECONDS)
        cleanup.enter_context(patch.dict(os.environ, NO_COLOR="1", COLORFGBG=colours))
        if not no_color:
            del os.environ["NO_COLOR"]
        async with ViewerApp(Session(trace, at)).run_test(size=size, notifications=True) as pilot:
            await pilot.pause()
            yield User(pilot)


@asynchronous
async def screenshot(name):
    """Return one of the SCREENS as text and as SVG."""
    trace, size, at, keys = SCREENS[name]
    async with viewing(trace, size, at) as user:
        await user.press(*keys)
        await user.press()
        return user.screen, user.app.export_screenshot(title="diamonds view", simplify=True)


if __name__ == "__main__":
    for name in SCREENS:
        (DATA / "screens" / f"{name}.txt").write_text(screenshot(name)[0], encoding="utf-8")
    (ROOT / "docs" / "view.svg").write_text(screenshot("demo-raise-large")[1], encoding="utf-8")
    (ROOT / "docs" / "view-proof.svg").write_text(
        screenshot("proof-tight-large")[1], encoding="utf-8"
    )
