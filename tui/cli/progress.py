"""A progress bar on standard error, for work that turns out to be long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 0.5
"""Work that ends sooner shows no bar, and does not pay for importing Rich."""
_REDRAW_SECONDS = 0.1


class _ProgressBar:
    """A progress callback that is cheap enough to call for every event."""

    def __init__(self) -> None:
        self._due = monotonic() + _DELAY_SECONDS
        self._display: Progress | None = None
        self._stage = ""

    def __call__(self, stage: str, done: int, total: int) -> None:
        if (now := monotonic()) < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        with suppress(OSError):
            self._draw(stage, done, total)

    def _draw(self, stage: str, done: int, total: int) -> None:
        if self._display is None:
            self._display = _start_display()
        display = self._display
        if (name := stage.partition(":")[0]) != self._stage:
            self._stage = name
            for task in display.task_ids:
                display.remove_task(task)
            display.add_task(stage, total=total or None)
        display.update(display.task_ids[0], description=stage, completed=done, refresh=True)

    def close(self) -> None:
        if self._display is not None:
            with suppress(OSError):
                self._display.stop()


def _start_display() -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    display = Progress(
        console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    )
    display.start()
    return display


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """Yield a function `progress(stage, done, total)`, or None unless stderr is a terminal.

    A `total` of 0 means that it is unknown. The bar starts again when the name of the stage, which
    is its text before any colon, changes.
    """
    bar = _ProgressBar()
    try:
        yield bar if sys.stderr.isatty() else None
    finally:
        bar.close()
