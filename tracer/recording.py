"""Runs the solver into a trace."""

from collections.abc import Callable
from contextlib import nullcontext

from core import solver
from core.events import Algorithm, Event, Shaving
from core.problem import Answer, Instance
from tracer.heap import collector_paused
from tracer.log.writer import Destination, open_writer


class UnsupportedError(ValueError):
    """The algorithm does not exist, or cannot solve this instance."""


def record(
    instance: Instance,
    trace: Destination | None,
    algorithm: Algorithm = "nine",
    shaving: Shaving | None = None,
    *,
    overwrite: bool = False,
    progress: Callable[[str, int, int], object] | None = None,
) -> Answer:
    """A run that is refused leaves no file behind."""
    try:
        solver.require_supported(instance, algorithm, shaving)
    except ValueError as error:
        raise UnsupportedError(str(error)) from None
    sink = nullcontext(_discard) if trace is None else open_writer(trace, overwrite=overwrite)
    with collector_paused(), sink as emit:
        return solver.solve(instance, emit, algorithm, shaving, progress or solver.no_progress)


def _discard(event: Event) -> None:
    """The solver emits its events whether or not anyone keeps them."""
