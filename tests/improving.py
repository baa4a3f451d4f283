"""Improvement that ends by a count and not by the clock, so that tests can rely on its result."""

import io
from contextlib import contextmanager
from functools import partial
from itertools import count, islice
from unittest.mock import patch

from core import solver
from core.improve import annealing, cutting, phase
from tracer.log.writer import TraceWriter


@contextmanager
def _in_this_process(rounds, instance, log, seconds):
    found = [None, *islice(cutting.certificates(instance, log, 3600), rounds)]
    yield lambda: found[-1]


def improved_trace(instance, algorithm="nine", batches=300, rounds=30):
    def improve(instance, answer, record):
        asked, bounder = count(), partial(_in_this_process, rounds)

        def enough():
            return next(asked) > batches

        return phase.improve(instance, answer, record, 3600, bounder, enough, solver.no_progress)

    stream = io.BytesIO()
    with patch.object(annealing, "monotonic", lambda: 0.0):
        solver.solve(instance, TraceWriter(stream), algorithm, improve=improve)
    return stream.getvalue()
