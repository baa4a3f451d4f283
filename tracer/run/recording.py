"""Runs the solver and records its events as a trace.

A run has up to three phases: the paper's algorithm, the improvement if one is asked for, and the
closing event. The solver emits the same events whether or not a trace is kept.
"""

import math
from collections.abc import Callable
from contextlib import nullcontext

from attrs import frozen

from core.events import Algorithm, Event, Shaving
from core.primal_dual import solver
from core.primal_dual.recorder import Recorder
from core.problem import Answer, Instance
from tracer.log.writer import Destination, Sink, TraceWriter, open_writer
from tracer.run.compiling import compiling
from tracer.system.garbage_collection import collector_paused

__all__ = ["DEFAULT_MEMORY_GIB", "Answer", "InterruptedAnswer", "UnsupportedError", "record"]

DEFAULT_MEMORY_GIB = 2.0
"""The memory that the proof of an improved bound may take."""
_MAX_SECONDS = 1e9
"""Time limits must be below this. For no limit, there is `exact`."""


class UnsupportedError(ValueError):
    """An option has an invalid value, or the algorithm cannot solve this instance."""


@frozen
class InterruptedAnswer(Answer):
    """The best that an improvement had when it was stopped, before the bound met the cost."""


def record(
    instance: Instance,
    trace: Destination | Sink | None,
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    *,
    improve: float | None = None,
    exact: bool = False,
    memory: float = DEFAULT_MEMORY_GIB,
    overwrite: bool = False,
    copy: Sink | None = None,
    progress: Callable[[str, int, int], object] | None = None,
    stop: Callable[[], bool] = lambda: False,
) -> Answer:
    """Solve the instance, write its trace to `trace` and to `copy`, and return the answer.

    `improve` is the number of seconds to spend on a cheaper answer and a higher bound. `exact`
    improves without a time limit, unless `improve` sets one. `memory` limits the proof of the
    bound, in GiB. The improvement ends as on Ctrl-C once `stop` returns true.
    UnsupportedError is raised before any file is created.
    """
    try:
        solver.require_supported(instance, algorithm, shaving)
    except ValueError as error:
        raise UnsupportedError(str(error)) from None
    if improve is not None and not 0 <= improve < _MAX_SECONDS:
        raise UnsupportedError(f"{improve!r} is not a valid number of seconds to improve for")
    if not memory > 0:
        raise UnsupportedError(f"{memory!r} is not a positive number of GiB for the proof")
    seconds = math.inf if exact and improve is None else float(improve or 0)
    progress = progress or solver.no_progress
    output = (
        nullcontext(TraceWriter()) if trace is None else open_writer(trace, overwrite=overwrite)
    )
    with collector_paused(), output as writer:
        if copy is not None:
            writer.streams.append(copy)
        emit = writer if writer.streams else _discard
        recorder = Recorder(instance, emit, improving=seconds > 0)
        with compiling():
            answer = solver.run(instance, recorder, algorithm, shaving, progress)
        if seconds:
            from tracer.run import improvement

            writer.flush()
            with compiling(seconds):
                answer, interrupted = improvement.improve(
                    instance, answer, recorder, seconds, memory * 2**30, progress, stop
                )
            if interrupted and answer.cost != answer.lower_bound:
                answer = InterruptedAnswer(answer.hitting_set, answer.cost, answer.lower_bound)
        recorder.finish(answer)
    return answer


def _discard(event: Event) -> None:
    """Drop an event, without the cost of encoding it."""
