"""Runs the solver into a trace."""

import math
from collections.abc import Callable
from contextlib import nullcontext

from core.events import Algorithm, Event, Shaving
from core.primal_dual import solver
from core.primal_dual.recorder import Recorder
from core.problem import Answer, Instance
from tracer.log.writer import Destination, Sink, TraceWriter, open_writer
from tracer.system.garbage_collection import collector_paused

__all__ = ["USUAL_MEMORY", "Answer", "UnsupportedError", "record"]

USUAL_MEMORY = 2.0
"""GiB, for the proof of an improved bound."""


class UnsupportedError(ValueError):
    """The algorithm does not exist, or cannot solve this instance."""


def record(
    instance: Instance,
    trace: Destination | None,
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    *,
    improve: float | None = None,
    exact: bool = False,
    memory: float = USUAL_MEMORY,
    overwrite: bool = False,
    copy: Sink | None = None,
    progress: Callable[[str, int, int], object] | None = None,
) -> Answer:
    """The phases in turn: the paper's run, the improvement, the finish.

    `exact` sets no time limit unless `improve` does. A run that is refused leaves no file behind.
    `copy` gets the lines of the trace as well.
    """
    try:
        solver.require_supported(instance, algorithm, shaving)
    except ValueError as error:
        raise UnsupportedError(str(error)) from None
    if improve is not None and not 0 <= improve < 1e9:
        raise UnsupportedError(f"{improve!r} is no number of seconds to improve for")
    if not memory > 0:
        raise UnsupportedError(f"{memory!r} is no number of GiB for the proof")
    seconds = math.inf if exact and improve is None else float(improve or 0)
    told = progress or solver.no_progress
    sink = nullcontext(TraceWriter()) if trace is None else open_writer(trace, overwrite=overwrite)
    with collector_paused(), sink as writer:
        writer.streams += [copy] if copy else []
        recorder = Recorder(instance, writer if writer.streams else _discard, improving=seconds > 0)
        answer = solver.run(instance, recorder, algorithm, shaving, told)
        if seconds:
            from tracer.run import improvement

            writer.flush()
            answer = improvement.improve(instance, answer, recorder, seconds, memory * 2**30, told)
        recorder.finish(answer)
    return answer


def _discard(event: Event) -> None:
    """The solver emits its events whether or not anyone keeps them."""
