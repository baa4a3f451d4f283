"""Stops a program when the reader of its output has gone, even while it has nothing to write.

The system tells a writer of a closed pipe only at its next write, and a search may be silent for
hours. So a thread waits for the pipe to close, and then interrupts the main thread with a signal.
"""

import errno
import os
import select
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_REPEAT_SECONDS = 1.0
"""The signal is repeated, since an exception is lost if it is raised in a callback from C."""


class _ReaderGone(KeyboardInterrupt):
    """Unwinds the main thread. Unlike an OSError, it is not taken for the failure of some file."""


@contextmanager
def ending_with_reader(descriptor: int) -> Iterator[None]:
    """Break off the block with BrokenPipeError once nobody reads from this pipe or socket.

    This does nothing for any other kind of file, outside the main thread, or on Windows.
    """
    mode = os.fstat(descriptor).st_mode
    in_main_thread = threading.current_thread() is threading.main_thread()
    possible = in_main_thread and hasattr(select, "poll")
    if not possible or not (stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)):
        yield
        return
    gone, finished = threading.Event(), threading.Event()
    wake_reader, wake_writer = os.pipe()

    def watch() -> None:
        poller = select.poll()
        poller.register(descriptor, 0)  # Errors and hang-ups are reported without being asked for.
        poller.register(wake_reader, select.POLLIN)
        poller.poll()
        while not finished.is_set():
            gone.set()
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGPIPE)
            finished.wait(_REPEAT_SECONDS)

    def interrupt(*_: object) -> None:
        # A write to any other closed pipe, such as a dead worker's, sends the same signal.
        if gone.is_set() and not finished.is_set():
            raise _ReaderGone

    before = signal.signal(signal.SIGPIPE, interrupt)
    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            yield
        finally:
            finished.set()
    except _ReaderGone:
        raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
    finally:
        finished.set()
        os.write(wake_writer, b".")
        watcher.join()
        os.close(wake_reader)
        os.close(wake_writer)
        signal.signal(signal.SIGPIPE, before)
