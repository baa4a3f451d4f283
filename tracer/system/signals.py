"""Handles Ctrl-C and the other termination signals, which ask a program to end."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, current_thread, main_thread

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_TERMINATION_SIGNALS: list[signal.Signals] = [
    getattr(signal, name) for name in _NAMES if hasattr(signal, name)
]


@contextmanager
def deferred_interrupts() -> Iterator[Callable[[], bool]]:
    """Record signals instead of raising KeyboardInterrupt. Yield a test for whether one came.

    Handlers that the program installed itself are left alone. Outside the main thread, which alone
    may set handlers, the test is always false.
    """
    received = Event()
    replaced = []
    if current_thread() is main_thread():
        replaced = [
            each
            for each in _TERMINATION_SIGNALS
            if signal.getsignal(each) is signal.default_int_handler
        ]
    for each in replaced:
        signal.signal(each, lambda *_: received.set())
    try:
        yield received.is_set
    finally:
        for each in replaced:
            signal.signal(each, signal.default_int_handler)


@contextmanager
def signals_blocked() -> Iterator[None]:
    """Block the termination signals in this thread while it starts child processes.

    A child inherits the block, so no signal reaches it before `ignore_termination_signals`.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _TERMINATION_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def ignore_termination_signals() -> None:
    """Make a child process ignore the termination signals, and unblock them.

    These signals often go to a whole process group. The parent decides when the child ends.
    """
    for each in _TERMINATION_SIGNALS:
        # Unlike SIG_IGN, a handler is not passed on to the programs that the child runs.
        signal.signal(each, lambda *_: None)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _TERMINATION_SIGNALS)
