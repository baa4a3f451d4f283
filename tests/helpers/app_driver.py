"""Drives the replay app without a terminal. `make screens` runs this module."""

import asyncio
import functools
import io
import os
from contextlib import asynccontextmanager, closing
from tempfile import TemporaryFile
from unittest.mock import patch

from tests.helpers.traces import DATA, ROOT, TRACES, trace_of
from tracer.graphs.read import read_graph
from tracer.run.live_trace import LiveTrace
from tui.cli.demo import GRAPH
from tui.view.app import Viewer
from tui.view.session import Session

SMALL, LARGE = (80, 24), (160, 48)
DEMO = trace_of(read_graph(str(GRAPH), str(GRAPH.with_suffix(".weights")), "keep").instance)
SCREENS = {
    "demo-start-small": (DEMO, SMALL, None, []),
    "demo-raise-large": (DEMO, LARGE, 30, []),
    "demo-vertex-small": (DEMO, SMALL, 47, ["v", "e", "enter"]),
    "faulty-small": ((TRACES / "faulty-collisions-ignored.jsonl").read_bytes(), SMALL, None, ["2"]),
}


def asynchronous(test):
    @functools.wraps(test)
    def run(*args, **kwargs):
        return asyncio.run(test(*args, **kwargs))

    return run


def live(data, **options):
    with TemporaryFile(buffering=0) as file:
        file.write(data)
        file.seek(0)
        return LiveTrace(io.FileIO(os.dup(file.fileno())), "demo", **options)


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app
        self.session, self.desk = pilot.app.session, pilot.app.debugger

    async def press(self, *keys):
        await self.pilot.press(*keys)
        await self.pilot.pause()
        return self.session.seq

    async def answer(self, key, text):
        """Opens a prompt, and replaces what it suggests."""
        await self.press(key)
        self.app.screen.query_one("Input").value = text
        await self.press("enter")
        return await self.press()

    async def until(self, condition):
        for _ in range(1000):
            if condition():
                return
            await self.pilot.pause(0.02)
        raise AssertionError(self.screen)

    def pane(self, name):
        lines = self.desk.query_one(f"#{name}").sheet.lines
        return "\n".join("".join(text for text, _ in line) for line in lines)

    def words(self, name):
        return " ".join(self.pane(name).replace("▐", " ").split())

    @property
    def screen(self):
        strips = self.app.screen._compositor.render_strips()
        return "".join(f"{strip.text.rstrip()}\n" for strip in strips)


@asynccontextmanager
async def viewing(trace, size=LARGE, at=None, no_color=False, **options):
    """Bytes are read and checked first. A LiveTrace is shown as it is."""
    if isinstance(trace, bytes):
        trace = live(trace, **options)
        assert trace.checked.wait(60)
    with closing(trace), patch.dict(os.environ, NO_COLOR="1"):
        if not no_color:
            del os.environ["NO_COLOR"]
        async with Viewer(Session(trace, at)).run_test(size=size, notifications=True) as pilot:
            await pilot.pause()
            yield User(pilot)


@asynchronous
async def shot(name):
    """The screen as text, and as SVG."""
    trace, size, at, keys = SCREENS[name]
    async with viewing(trace, size, at) as user:
        await user.press(*keys)
        await user.press()
        return user.screen, user.app.export_screenshot(title="diamonds demo", simplify=True)


if __name__ == "__main__":
    for name in SCREENS:
        (DATA / "screens" / f"{name}.txt").write_text(shot(name)[0], encoding="utf-8")
    (ROOT / "docs" / "view.svg").write_text(shot("demo-raise-large")[1], encoding="utf-8")
