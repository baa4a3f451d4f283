"""What the improvement needs of the system: a process for the LP, and Ctrl-C as a request."""

import signal
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event, Thread, current_thread, main_thread
from time import time

from core.improve.certificate import Certificate
from core.improve.own_rows import Logged
from core.improve.phase import improve
from core.problem import Answer, Instance
from core.recorder import Recorder
from core.solver import Progress
from tracer.helpers import GONE, Channel, Helper, serving


def improve_for(
    seconds: float, progress: Progress, instance: Instance, answer: Answer, record: Recorder
) -> Answer:
    with _interruptions() as interrupted:
        return improve(instance, answer, record, seconds, _in_a_helper, interrupted, progress)


@contextmanager
def _interruptions() -> Iterator[Callable[[], bool]]:
    """A program that has its own use for Ctrl-C keeps it."""
    asked = Event()
    ours = current_thread() is main_thread()
    ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, lambda *_: asked.set())
    try:
        yield asked.is_set
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def _in_a_helper(
    instance: Instance, log: Sequence[Logged], seconds: float
) -> Iterator[Callable[[], Certificate | None]]:
    """The LP has its own core there, and is killed when the time is up, whatever it is doing."""
    helper, due, closing = Helper(__name__), time() + seconds, Event()
    latest: Certificate | None = None
    failure = None

    def listen() -> None:
        nonlocal latest, failure
        try:
            helper.send((instance, log, due))
            while isinstance(message := helper.receive(), Certificate):
                latest = message
            failure = message
        except GONE:
            failure = None if closing.is_set() else "its process ended early"

    listener = Thread(target=listen, daemon=True)
    listener.start()
    try:
        yield lambda: latest
    finally:
        closing.set()
        helper.kill()
        listener.join()
        helper.release()
    if failure is not None:
        warnings.warn(
            f"the search for a higher bound failed: {failure}", RuntimeWarning, stacklevel=1
        )


def _serve(parent: Channel) -> None:
    instance, log, due = parent.receive()
    try:
        from core.improve.cutting import certificates

        for certificate in certificates(instance, log, due - time()):
            parent.send(certificate)
    except Exception as error:
        parent.send(repr(error))
    else:
        parent.send(None)


if __name__ == "__main__":
    _serve(serving())
