"""Opens a trace from a file or a pipe, prepares the terminal, and runs the app."""

import io
import os
import signal
import sys
from time import sleep

from tracer.run.live_trace import LiveTrace
from tracer.system.errors import InputError
from tracer.system.garbage_collection import release_large_freed_blocks
from tracer.system.signals import deferred_interrupts
from tui.view.app import ViewerApp
from tui.view.session import Session

_VERDICT_WAIT_SECONDS = 0.6
"""A small trace is checked in this time, so that the first screen has its verdict."""


def open_trace(path: str, *, wait: bool = False) -> io.FileIO:
    """Open a file, or standard input for "-". With `wait`, wait until the file exists."""
    if path == "-":
        return io.FileIO(os.dup(0))
    while wait and not os.path.exists(path):
        sleep(0.05)
    try:
        return io.FileIO(path)
    except OSError as error:
        raise InputError(path, None, error.strerror or str(error)) from None


def _attach_keyboard() -> None:
    """Make the terminal standard input, if that was a pipe or a file, so that keys arrive."""
    if not sys.stdin.isatty():
        terminal = os.open("CONIN$" if os.name == "nt" else os.ttyname(1), os.O_RDWR)
        os.dup2(terminal, 0)
        os.close(terminal)


def show(
    trace: LiveTrace, at: int | None = None, *, light: bool | None = None, tour: bool = False
) -> int:
    """Run the app on a trace whose reading has begun, and return Textual's exit status."""
    if trace.error is not None and not len(trace.replay):
        raise trace.error
    release_large_freed_blocks()
    if trace.read.wait(0.1):
        trace.checked.wait(_VERDICT_WAIT_SECONDS)
    _attach_keyboard()
    # The reader thread would otherwise hold up the screen at each of its system calls.
    sys.setswitchinterval(0.001)
    # Textual cannot end on a terminal that has hung up, and the app has nothing to save.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) is signal.default_int_handler:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
    # KeyboardInterrupt in the midst of Textual would leave the terminal in its raw mode.
    with deferred_interrupts() as interrupted:
        app = ViewerApp(Session(trace, at), light=light, tour=tour, interrupted=interrupted)
        app.run()
    if interrupted():
        raise KeyboardInterrupt
    return app.return_code or 0
