"""Ctrl-C, and the other signals that ask a program to end."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, current_thread, main_thread

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_REQUESTS: list[signal.Signals] = [
    getattr(signal, name) for name in _NAMES if hasattr(signal, name)
]


@contextmanager
def interruptions() -> Iterator[Callable[[], bool]]:
    """What would raise KeyboardInterrupt is only noted. A program's own handlers stay."""
    asked = Event()
    taken = [each for each in _REQUESTS if signal.getsignal(each) is signal.default_int_handler]
    taken = taken if current_thread() is main_thread() else []
    for each in taken:
        signal.signal(each, lambda *_: asked.set())
    try:
        yield asked.is_set
    finally:
        for each in taken:
            signal.signal(each, signal.default_int_handler)


@contextmanager
def held_back() -> Iterator[None]:
    """A child that is started meanwhile gets none before it calls `leave_to_the_parent`."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _REQUESTS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def leave_to_the_parent() -> None:
    """In a child. These often go to a whole group of processes, and its parent will end it."""
    for each in _REQUESTS:
        # Unlike SIG_IGN, a handler is not passed on to the programs that the child runs.
        signal.signal(each, lambda *_: None)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _REQUESTS)
